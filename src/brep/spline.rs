//! A spline as rational Bézier pieces end to end. Every free-form curve and surface is kept in this form.

use glam::{DVec3, DVec4, Vec4Swizzles};

use crate::geometry::{Aabb, Knots, part_of_bezier};

pub(crate) const MAX_DEGREE: usize = 25;

/// The spans of a parameter, and the control points that belong to each. Two neighbours share one point.
#[derive(Clone, Debug)]
pub(super) struct Spans {
    /// The parameter at the start of each span, and at the end of the last.
    pub(super) breaks: Vec<f64>,
    /// The index of the control point at each break.
    starts: Vec<usize>,
}

/// The Bernstein polynomials that are not zero at one parameter, and their derivatives.
pub(super) struct Basis {
    first: usize,
    degree: usize,
    values: [f64; MAX_DEGREE + 1],
    slopes: [f64; MAX_DEGREE + 1],
}

/// The share of one control point in a point of the curve, and in the derivative there.
pub(super) struct Term {
    pub(super) control: usize,
    pub(super) value: f64,
    pub(super) slope: f64,
}

impl Spans {
    pub(super) fn range(&self) -> [f64; 2] {
        [self.breaks[0], self.breaks[self.len()]]
    }

    pub(super) fn len(&self) -> usize {
        self.breaks.len() - 1
    }

    pub(super) fn degree(&self, span: usize) -> usize {
        self.starts[span + 1] - self.starts[span]
    }

    /// The parameter that is a `fraction` of the way through a span.
    pub(super) fn within(&self, span: usize, fraction: f64) -> f64 {
        self.breaks[span] + fraction * (self.breaks[span + 1] - self.breaks[span])
    }

    pub(super) fn basis(&self, parameter: f64) -> Basis {
        let span = self.breaks[1..self.len()].partition_point(|&start| start <= parameter);
        let (degree, width) = (self.degree(span), self.breaks[span + 1] - self.breaks[span]);
        let t = (parameter - self.breaks[span]) / width;
        let (mut values, mut slopes) = ([0.0; MAX_DEGREE + 1], [0.0; MAX_DEGREE + 1]);
        values[0] = 1.0;
        for level in 1..=degree {
            for k in (0..=level).rev() {
                let before = if k == 0 { 0.0 } else { values[k - 1] };
                slopes[k] = (before - values[k]) * level as f64 / width;
                values[k] = t * before + (1.0 - t) * values[k];
            }
        }
        Basis { first: self.starts[span], degree, values, slopes }
    }
}

impl Basis {
    pub(super) fn terms(&self) -> impl Iterator<Item = Term> {
        (0..=self.degree).map(|k| Term {
            control: self.first + k,
            value: self.values[k],
            slope: self.slopes[k],
        })
    }
}

/// The derivative of a point in space, from a homogeneous `point` and its derivative.
pub(super) fn rational_derivative(point: DVec4, derivative: DVec4) -> DVec3 {
    (derivative.xyz() - point.project() * derivative.w) / point.w
}

/// A spline has at least one piece, no degree above [`MAX_DEGREE`], and only positive weights.
#[derive(Clone, Debug)]
pub(crate) struct Spline {
    pub(super) spans: Spans,
    pub(super) controls: Vec<DVec4>,
}

impl Spline {
    pub(crate) fn of_nurbs(knots: &Knots, points: &[DVec4]) -> Self {
        let mut spline = Self::empty(knots.range()[0]);
        for span in knots.spans() {
            spline.push(&knots.bezier_controls(points, span), knots.end_of(span));
        }
        spline
    }

    /// Each of `pieces` takes one unit of the parameter. There must be at least one.
    pub(crate) fn of_pieces(pieces: impl IntoIterator<Item = impl AsRef<[DVec4]>>) -> Self {
        let mut spline = Self::empty(0.0);
        for (piece, end) in pieces.into_iter().zip(1..) {
            spline.push(piece.as_ref(), f64::from(end));
        }
        spline
    }

    pub(crate) fn line(ends: [DVec3; 2]) -> Self {
        Self::of_pieces([ends.map(|end| end.extend(1.0))])
    }

    fn empty(start: f64) -> Self {
        Self { spans: Spans { breaks: vec![start], starts: vec![0] }, controls: Vec::new() }
    }

    /// Scaling all the weights of a piece leaves its shape alone, so it can always share its first point.
    fn push(&mut self, piece: &[DVec4], end: f64) {
        if self.controls.is_empty() {
            self.controls.push(piece[0]);
        }
        let scale = self.controls[self.controls.len() - 1].w / piece[0].w;
        self.controls.extend(piece[1..].iter().map(|&control| control * scale));
        self.spans.breaks.push(end);
        self.spans.starts.push(self.controls.len() - 1);
    }

    pub(crate) fn pieces(&self) -> impl DoubleEndedIterator<Item = &[DVec4]> {
        self.spans.starts.windows(2).map(|ends| &self.controls[ends[0]..=ends[1]])
    }

    pub(crate) fn ends(&self) -> [DVec3; 2] {
        [self.controls[0].project(), self.controls[self.controls.len() - 1].project()]
    }

    pub(crate) fn hull(&self) -> Aabb {
        Aabb::around(self.controls.iter().copied())
    }

    pub(crate) fn reversed(&self) -> Self {
        Self::of_pieces(self.pieces().rev().map(|piece| Vec::from_iter(piece.iter().rev().copied())))
    }

    /// Moves the two ends, which files place only to within a tolerance.
    pub(super) fn with_ends(mut self, ends: [DVec3; 2]) -> Self {
        for (index, end) in [0, self.controls.len() - 1].into_iter().zip(ends) {
            self.controls[index] = end.extend(1.0) * self.controls[index].w;
        }
        self
    }

    pub(super) fn point(&self, parameter: f64) -> DVec3 {
        self.point_and_derivative(parameter)[0]
    }

    fn point_and_derivative(&self, parameter: f64) -> [DVec3; 2] {
        let (mut point, mut derivative) = (DVec4::ZERO, DVec4::ZERO);
        for term in self.spans.basis(parameter).terms() {
            point += self.controls[term.control] * term.value;
            derivative += self.controls[term.control] * term.slope;
        }
        [point.project(), rational_derivative(point, derivative)]
    }

    /// The parameter of the point that is nearest to `target`.
    pub(super) fn nearest(&self, target: DVec3) -> f64 {
        const SAMPLES: u32 = 12;
        const NEWTON_STEPS: usize = 12;
        let distance = |parameter: f64| self.point(parameter).distance(target);
        let nearer = |a: f64, b: f64| if distance(b) < distance(a) { b } else { a };
        let [start, end] = self.spans.range();
        let mut best = nearer(start, end);
        for (span, piece) in self.pieces().enumerate() {
            let hull = Aabb::around(piece.iter().copied());
            if target.max(hull.min).min(hull.max).distance(target) >= distance(best) {
                continue;
            }
            let [low, high] = [0.0, 1.0].map(|fraction| self.spans.within(span, fraction));
            let samples =
                (0..SAMPLES).map(|k| self.spans.within(span, (f64::from(k) + 0.5) / f64::from(SAMPLES)));
            let mut parameter = samples.reduce(nearer).unwrap_or(low);
            for _ in 0..NEWTON_STEPS {
                let [point, derivative] = self.point_and_derivative(parameter);
                let step = (target - point).dot(derivative) / derivative.length_squared();
                parameter = nearer(parameter, (parameter + step).max(low).min(high));
            }
            best = nearer(best, parameter);
        }
        best
    }

    /// The pieces between two parameters. There are none unless `from` is less than `to`.
    pub(super) fn pieces_between(&self, from: f64, to: f64) -> impl Iterator<Item = Vec<DVec4>> {
        self.pieces().zip(self.spans.breaks.windows(2)).filter_map(move |(piece, ends)| {
            let [low, high] =
                [from, to].map(|limit| ((limit - ends[0]) / (ends[1] - ends[0])).clamp(0.0, 1.0));
            // A shorter piece is only the rounding error of a vertex that lies on a break.
            (high - low > 1e-6).then(|| part_of_bezier(piece, low, high))
        })
    }
}
