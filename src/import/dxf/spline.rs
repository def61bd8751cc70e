//! Splines, by their control points or by the points that they pass through.

use glam::{DVec3, DVec4};

use super::record::Record;
use crate::error::Error;
use crate::geometry::Knots;
use crate::import::Context;
use crate::import::linework::Linework;

/// Each pass at least halves the error in the slopes.
const PASSES: usize = 56;

pub(super) struct DxfSpline {
    pub(super) degree: usize,
    pub(super) knots: Vec<f64>,
    pub(super) controls: Vec<DVec3>,
    pub(super) weights: Vec<f64>,
    pub(super) fit_points: Vec<DVec3>,
    /// The tangents at the start and at the end.
    pub(super) tangents: [Option<DVec3>; 2],
    pub(super) is_closed: bool,
}

impl DxfSpline {
    pub(super) fn of(record: Record<'_>) -> Self {
        Self {
            degree: record.number_or(71, 3.0) as usize,
            knots: record.numbers(40).collect(),
            controls: record.points(10),
            weights: record.numbers(41).collect(),
            fit_points: record.points(11),
            tangents: [12, 13].map(|code| record.point(code).try_normalize()),
            is_closed: record.has_flag(70, 1),
        }
    }

    pub(super) fn add_to(mut self, linework: &mut Linework, context: &mut Context<'_>) -> Result<(), Error> {
        if self.controls.is_empty() {
            if self.is_closed {
                self.fit_points.extend(self.fit_points.first().copied());
            }
            self.fit_points.dedup();
            for piece in self.fitted() {
                linework.curve(&piece);
            }
            return Ok(());
        }
        let weights = self.weights.iter().copied().chain(std::iter::repeat(1.0));
        let mut points: Vec<DVec4> =
            self.controls.iter().zip(weights).map(|(point, weight)| point.extend(1.0) * weight).collect();
        if self.is_closed && self.knots.len() == points.len() + 1 && self.degree < points.len() {
            self.unroll(&mut points);
        }
        let knots = (!self.knots.is_empty()).then_some(self.knots);
        match Knots::new(self.degree, knots, points.len()) {
            Ok(knots) => {
                context.count_generated_edges(points.len() * self.degree * self.degree)?;
                linework.nurbs(&knots, &points);
            }
            Err(cause) => context.warn(format!("a spline was left out: {cause}")),
        }
        Ok(())
    }

    /// A periodic spline may be written with just one period of its points and knots.
    fn unroll(&mut self, points: &mut Vec<DVec4>) {
        let (count, degree) = (points.len(), self.degree);
        let period = self.knots[count] - self.knots[0];
        let knot = |k: usize| self.knots[k % count] + period * (k / count) as f64;
        self.knots = (0..=count + 2 * degree).map(knot).collect();
        points.extend_from_within(..degree);
    }

    /// The C2 cubic spline through the fit points, parameterised by chord length, as Bézier pieces.
    fn fitted(&self) -> impl Iterator<Item = [DVec4; 4]> {
        let slopes = self.slopes();
        self.fit_points.windows(2).enumerate().map(move |(k, ends)| {
            let third = ends[0].distance(ends[1]) / 3.0;
            [ends[0], ends[0] + third * slopes[k], ends[1] - third * slopes[k + 1], ends[1]]
                .map(|point| point.extend(1.0))
        })
    }

    /// The derivative at each fit point, by Gauss-Seidel iteration. The system is diagonally dominant, so
    /// this converges for open and closed curves alike.
    fn slopes(&self) -> Vec<DVec3> {
        let chords: Vec<DVec3> = self.fit_points.windows(2).map(|ends| ends[1] - ends[0]).collect();
        let last = chords.len();
        let mut slopes = vec![DVec3::ZERO; last + 1];
        if last == 0 {
            return slopes;
        }
        for k in (0..PASSES).flat_map(|_| 0..=last) {
            let before = if k > 0 { Some(k - 1) } else { self.is_closed.then_some(last - 1) };
            let after = if k < last { Some(k) } else { self.is_closed.then_some(0) };
            let neighbours = [
                before.map(|span| (chords[span], slopes[span])),
                after.map(|span| (chords[span], slopes[span + 1])),
            ];
            let (mut sum, mut weight) = (DVec3::ZERO, 0.0);
            for (chord, slope) in neighbours.into_iter().flatten() {
                sum += (3.0 * chord.normalize_or_zero() - slope) / chord.length();
                weight += 2.0 / chord.length();
            }
            let given = match (before, after) {
                (None, _) => self.tangents[0],
                (_, None) => self.tangents[1],
                _ => None,
            };
            slopes[k] = given.unwrap_or(sum / weight);
        }
        slopes
    }
}
