//! Free-form surfaces as a net of rational Bézier patches.

use glam::{DMat2, DVec2, DVec3, DVec4, Vec4Swizzles, dvec2};

use super::grid::GridAxis;
use super::spline::{Spans, Spline, rational_derivative};
use super::surface::{Pole, SurfacePoint};
use super::tolerance::Tolerance;
use crate::geometry::{Aabb, Knots};

#[derive(Debug)]
pub(crate) struct SplineSurface {
    spans: [Spans; 2],
    /// The control points, by their index along u and then along v.
    net: Vec<Vec<DVec4>>,
    pub(super) periods: [Option<f64>; 2],
    pub(super) poles: Vec<Pole>,
}

/// A point of a surface, and its derivatives by u and by v.
struct Jet {
    position: DVec3,
    derivatives: [DVec3; 2],
}

/// Parameters with their two coordinates in either order: `along` goes in the place `axis`.
fn parameters(axis: usize, along: f64, across: f64) -> DVec2 {
    if axis == 0 { dvec2(along, across) } else { dvec2(across, along) }
}

impl SplineSurface {
    /// `rows` has a row of control points for each index along u.
    pub(crate) fn of_nurbs(knots: &[Knots; 2], rows: &[Vec<DVec4>]) -> Self {
        let rows: Vec<Spline> = rows.iter().map(|row| Spline::of_nurbs(&knots[1], row)).collect();
        let column = |k: usize| Vec::from_iter(rows.iter().map(|row| row.controls[k]));
        let columns: Vec<Spline> =
            (0..rows[0].controls.len()).map(|k| Spline::of_nurbs(&knots[0], &column(k))).collect();
        let row = |k: usize| columns.iter().map(|column| column.controls[k]).collect();
        Self::new([&columns[0], &rows[0]], (0..columns[0].controls.len()).map(row).collect())
    }

    /// The flags in a file are often wrong, so seams and poles are found from the shape itself.
    pub(super) fn new(along: [&Spline; 2], net: Vec<Vec<DVec4>>) -> Self {
        let gap = 1e-5 * Aabb::around(net.iter().flatten().copied()).size().length();
        let spans = along.map(|spline| spline.spans.clone());
        let mut surface = Self { spans, net, periods: [None; 2], poles: Vec::new() };
        for axis in 0..2 {
            let range @ [start, end] = surface.spans[axis].range();
            let borders = range.map(|value| -> Vec<DVec3> {
                let samples = surface.samples(1 - axis, 8);
                samples
                    .into_iter()
                    .map(|across| surface.jet(parameters(axis, value, across)).position)
                    .collect()
            });
            for (border, value) in borders.iter().zip(range) {
                if border.iter().all(|point| point.distance(border[0]) <= gap) {
                    surface.poles.push(Pole { axis, value, is_upper: value == end });
                }
            }
            if borders[0].iter().zip(&borders[1]).all(|(a, b)| a.distance(*b) <= gap) {
                surface.periods[axis] = Some(end - start);
            }
        }
        surface
    }

    /// At least `fewest` values of one parameter, with some in every span and one at each end.
    fn samples(&self, axis: usize, fewest: usize) -> Vec<f64> {
        let spans = &self.spans[axis];
        let in_span = |span: usize| {
            // One span of a high degree may hold several turns of a screw thread.
            let for_degree = match spans.degree(span) {
                degree @ 0..=3 => degree.min(2),
                degree => 2 * degree,
            };
            let count = fewest.div_ceil(spans.len()).max(for_degree);
            (0..count).map(move |k| spans.within(span, k as f64 / count as f64))
        };
        (0..spans.len()).flat_map(in_span).chain([spans.range()[1]]).collect()
    }

    /// Brings parameters into their range, by whole periods where the surface is closed.
    fn in_range(&self, uv: DVec2) -> DVec2 {
        DVec2::from_array([0, 1].map(|axis| {
            let [start, end] = self.spans[axis].range();
            match self.periods[axis] {
                Some(period) if !(start..=end).contains(&uv[axis]) => {
                    start + (uv[axis] - start).rem_euclid(period)
                }
                _ => uv[axis].max(start).min(end),
            }
        }))
    }

    fn jet(&self, uv: DVec2) -> Jet {
        let (along_u, along_v) = (self.spans[0].basis(uv.x), self.spans[1].basis(uv.y));
        let [mut point, mut by_u, mut by_v] = [DVec4::ZERO; 3];
        for outer in along_u.terms() {
            let (row, mut row_point, mut row_slope) = (&self.net[outer.control], DVec4::ZERO, DVec4::ZERO);
            for inner in along_v.terms() {
                row_point += row[inner.control] * inner.value;
                row_slope += row[inner.control] * inner.slope;
            }
            point += row_point * outer.value;
            by_u += row_point * outer.slope;
            by_v += row_slope * outer.value;
        }
        Jet {
            position: point.xyz() / point.w,
            derivatives: [by_u, by_v].map(|by| rational_derivative(point, by)),
        }
    }

    pub(super) fn at(&self, uv: DVec2) -> SurfacePoint {
        let mut uv = self.in_range(uv);
        let Jet { position, mut derivatives } = self.jet(uv);
        // One derivative vanishes at a pole, so the normal there is taken from a little way off.
        for pole in &self.poles {
            let [start, end] = self.spans[pole.axis].range();
            let margin = 1e-3 * (end - start);
            if (uv[pole.axis] - pole.value).abs() < margin {
                uv[pole.axis] = pole.value + if pole.is_upper { -margin } else { margin };
                derivatives = self.jet(uv).derivatives;
            }
        }
        SurfacePoint { position, normal: derivatives[0].cross(derivatives[1]).normalize_or_zero() }
    }

    pub(super) fn nearest(&self, target: DVec3, hint: Option<DVec2>, tolerance: f64) -> DVec2 {
        /// A coil has several turns that are all near a point, so more than one seed is tried.
        const MAX_SEEDS: usize = 6;
        let distance = |uv: DVec2| self.jet(uv).position.distance(target);
        let mut best = hint.map(|hint| self.descend(self.in_range(hint), target));
        if best.is_none_or(|best| distance(best) > tolerance) {
            for seed in self.seeds(target).into_iter().take(MAX_SEEDS) {
                let found = self.descend(seed, target);
                // A hint keeps a loop on one side of a seam, so only a clearly better point replaces it.
                best = best.filter(|&best| distance(best) <= 2.0 * distance(found)).or(Some(found));
                if distance(found) <= tolerance {
                    break;
                }
            }
        }
        best.unwrap_or_default()
    }

    /// Places spread over the surface, the nearest to `target` first.
    fn seeds(&self, target: DVec3) -> Vec<DVec2> {
        const MAX_SEEDS_EACH_WAY: usize = 200;
        let [us, vs] = [0, 1].map(|axis| -> Vec<f64> {
            let samples = self.samples(axis, 6);
            let middles = samples.windows(2).map(|pair| pair[0].midpoint(pair[1]));
            middles.step_by(samples.len().div_ceil(MAX_SEEDS_EACH_WAY)).collect()
        });
        let mut seeds: Vec<DVec2> = us.iter().flat_map(|&u| vs.iter().map(move |&v| dvec2(u, v))).collect();
        // The bits of a float that is not negative are in the same order as the float.
        seeds.sort_by_cached_key(|&seed| self.jet(seed).position.distance_squared(target).to_bits());
        seeds
    }

    /// The Gauss-Newton method, with each step halved until it gets nearer.
    fn descend(&self, mut uv: DVec2, target: DVec3) -> DVec2 {
        const MAX_EVALUATIONS: usize = 60;
        let (mut jet, mut scale) = (self.jet(uv), 1.0);
        for _ in 0..MAX_EVALUATIONS {
            let next = self.in_range(uv + scale * self.newton_step(uv, &jet, target));
            let there = self.jet(next);
            let (gap, moved) = (jet.position.distance(target), there.position.distance(jet.position));
            let is_nearer = there.position.distance(target) < gap;
            let has_converged = moved <= 1e-3 * gap || moved <= 1e-13 * target.length();
            if is_nearer {
                (uv, jet, scale) = (next, there, 1.0);
            } else {
                scale /= 2.0;
            }
            if has_converged {
                break;
            }
        }
        uv
    }

    fn newton_step(&self, uv: DVec2, jet: &Jet, target: DVec3) -> DVec2 {
        let [by_u, by_v] = jet.derivatives;
        let pull = dvec2(by_u.dot(target - jet.position), by_v.dot(target - jet.position));
        let metric =
            DMat2::from_cols_array(&[by_u.dot(by_u), by_u.dot(by_v), by_u.dot(by_v), by_v.dot(by_v)]);
        let mut step = metric.inverse() * pull;
        // At a border that the step would cross, the best that can be done is to slide along it.
        for axis in (0..2).filter(|&axis| self.periods[axis].is_none()) {
            let ([start, end], other) = (self.spans[axis].range(), 1 - axis);
            if (uv[axis] <= start && step[axis] < 0.0) || (uv[axis] >= end && step[axis] > 0.0) {
                step = parameters(other, pull[other] / metric.col(other)[other], 0.0);
            }
        }
        if step.is_finite() { step } else { DVec2::ZERO }
    }

    /// Spaces the grid's lines by how much the surface bends, as seen along a few lines across the face.
    pub(super) fn grid_axis(&self, axis: usize, [low, high]: [DVec2; 2], tolerance: Tolerance) -> GridAxis {
        const PROBES: [f64; 5] = [0.02, 0.27, 0.5, 0.71, 0.98];
        let samples = self.samples(axis, 16);
        let mut steps = vec![0.0_f64; samples.len() - 1];
        for across in PROBES.map(|fraction| low.lerp(high, fraction)[1 - axis]) {
            let jets: Vec<Jet> = samples
                .iter()
                .map(|&along| self.jet(self.in_range(parameters(axis, along, across))))
                .collect();
            let length = |pair: &[Jet]| pair[0].position.distance(pair[1].position);
            let whole_length: f64 = jets.windows(2).map(length).sum();
            for (most, pair) in steps.iter_mut().zip(jets.windows(2)) {
                // Even a straight stretch gets a share of one step, so that the map can be inverted.
                let share = (0.5 * length(pair) / whole_length).max(1e-6);
                *most = most.max(share).max(tolerance.steps(turn(&pair[0], &pair[1], axis), length(pair)));
            }
        }
        let (sum, mut so_far) = (steps.iter().sum::<f64>(), 0.0);
        let mut table = vec![dvec2(samples[0], 0.0)];
        for (&parameter, step) in samples[1..].iter().zip(steps) {
            so_far += step;
            table.push(dvec2(parameter, so_far / sum * sum.ceil()));
        }
        GridAxis::curved(table, self.periods[axis].is_some())
    }
}

/// About how many radians the tangent along `axis`, or else the normal, turns between two points.
fn turn(from: &Jet, to: &Jet, axis: usize) -> f64 {
    let between = |a: DVec3, b: DVec3| match (a.try_normalize(), b.try_normalize()) {
        (Some(a), Some(b)) => a.distance(b),
        _ => 0.0,
    };
    let normal = |jet: &Jet| jet.derivatives[0].cross(jet.derivatives[1]);
    between(from.derivatives[axis], to.derivatives[axis]).max(between(normal(from), normal(to)))
}
