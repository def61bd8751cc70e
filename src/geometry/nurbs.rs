//! NURBS curves and surfaces, turned into Bézier pieces by blossoming.
//!
//! De Boor's algorithm with a different parameter at each level gives the curve's blossom. Over a
//! knot span `[a, b]`, the Bézier control points are the blossom at (a..a), (a..a, b), ... (b..b).

use glam::DVec4;

use super::curves::CurvesBuilder;
use crate::limits;

/// A degree and a knot vector that suit some number of control points.
#[derive(Clone, Debug)]
pub(crate) struct Knots {
    degree: usize,
    values: Vec<f64>,
}

impl Knots {
    /// With no `values`, the knots are evenly spaced and the curve meets its first and last points.
    pub(crate) fn new(degree: usize, values: Option<Vec<f64>>, points: usize) -> Result<Self, String> {
        let limit = limits::DEGREE;
        if !(1..=limit).contains(&degree) {
            return Err(format!("the degree is {degree}; it must be from 1 to the limit of {limit}"));
        }
        if points <= degree {
            let fewest = degree + 1;
            return Err(format!("degree {degree} needs at least {fewest} control points, not {points}"));
        }
        let needed = points + degree + 1;
        let values = values.unwrap_or_else(|| (0..needed).map(|k| k.clamp(degree, points) as f64).collect());
        if values.len() != needed {
            let found = values.len();
            return Err(format!(
                "{points} control points of degree {degree} need {needed} knots (points + degree + 1), not {found}"
            ));
        }
        if let Some(pair) = values.windows(2).find(|pair| pair[0] > pair[1]) {
            return Err(format!("knots must not decrease, but {} follows {}", pair[1], pair[0]));
        }
        if values[degree] == values[points] {
            return Err(format!(
                "knots {degree} and {points} are equal, which leaves no curve; the later must be greater"
            ));
        }
        Ok(Self { degree, values })
    }

    /// The knots of a single Bézier curve.
    pub(crate) fn bezier(points: usize) -> Result<Self, String> {
        if points < 2 {
            return Err(format!("a Bézier curve needs at least 2 control points, not {points}"));
        }
        Self::new(points - 1, None, points)
    }

    /// The index of the first knot of each span that is not empty.
    pub(crate) fn spans(&self) -> impl Iterator<Item = usize> {
        (self.degree..self.point_count()).filter(|&span| self.values[span] < self.values[span + 1])
    }

    pub(crate) fn end_of(&self, span: usize) -> f64 {
        self.values[span + 1]
    }

    /// The first and the last parameter of the curve.
    pub(crate) fn range(&self) -> [f64; 2] {
        [self.values[self.degree], self.values[self.point_count()]]
    }

    /// The control points of the Bézier piece that the curve is over one span.
    pub(crate) fn bezier_controls(&self, points: &[DVec4], span: usize) -> Vec<DVec4> {
        let control =
            |k: usize| self.blossom(points, span, |level| self.values[span + usize::from(level <= k)]);
        (0..=self.degree).map(control).collect()
    }

    fn point_count(&self) -> usize {
        self.values.len() - self.degree - 1
    }

    fn blossom(&self, points: &[DVec4], span: usize, parameter: impl Fn(usize) -> f64) -> DVec4 {
        let first = span - self.degree;
        let mut level_points = points[first..=span].to_vec();
        for level in 1..=self.degree {
            for k in (level..=self.degree).rev() {
                let (low, high) = (self.values[first + k], self.values[span + k + 1 - level]);
                level_points[k] =
                    level_points[k - 1].lerp(level_points[k], (parameter(level) - low) / (high - low));
            }
        }
        level_points[self.degree]
    }

    /// The curve's point a `fraction` of the way through its parameter.
    fn point_at(&self, points: &[DVec4], fraction: f64) -> DVec4 {
        let [start, end] = self.range();
        let parameter = start + fraction * (end - start);
        let span = self.values.partition_point(|&knot| knot <= parameter && knot < end) - 1;
        self.blossom(points, span, |_| parameter)
    }
}

pub(crate) fn add_nurbs(curves: &mut CurvesBuilder, knots: &Knots, points: &[DVec4]) {
    let mut previous_span = None;
    for span in knots.spans() {
        let controls = knots.bezier_controls(points, span);
        // A knot that is repeated more often than the degree breaks the curve.
        if previous_span.replace(span).is_none_or(|previous| span - previous > knots.degree) {
            curves.move_to(controls[0]);
        }
        curves.curve_to(&controls[1..]);
    }
}

/// Adds `lines` parameter curves in each direction; `lines` is at least 2.
pub(crate) fn add_nurbs_surface(
    curves: &mut CurvesBuilder,
    knots: &[Knots; 2],
    rows: &[Vec<DVec4>],
    lines: u32,
) {
    let [down, along] = knots;
    let columns: Vec<Vec<DVec4>> =
        (0..rows[0].len()).map(|k| rows.iter().map(|row| row[k]).collect()).collect();
    for (fixed, free, strands) in [(down, along, &columns[..]), (along, down, rows)] {
        for line in 0..lines {
            let fraction = f64::from(line) / f64::from(lines - 1);
            let controls: Vec<DVec4> =
                strands.iter().map(|strand| fixed.point_at(strand, fraction)).collect();
            add_nurbs(curves, free, &controls);
        }
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec4;

    use super::*;
    use crate::geometry::split_in_half;

    /// The Cox-de Boor recursion, which shares nothing with blossoming.
    fn basis(knots: &[f64], index: usize, degree: usize, t: f64) -> f64 {
        if degree == 0 {
            return f64::from((knots[index]..knots[index + 1]).contains(&t));
        }
        let rise = |k: usize| {
            if knots[k + degree] > knots[k] { (t - knots[k]) / (knots[k + degree] - knots[k]) } else { 0.0 }
        };
        rise(index) * basis(knots, index, degree - 1, t)
            + (1.0 - rise(index + 1)) * basis(knots, index + 1, degree - 1, t)
    }

    #[test]
    fn the_middle_of_each_piece_is_on_the_curve() {
        let values = vec![0.0, 0.5, 1.0, 2.0, 3.0, 3.0, 5.0, 6.0, 7.0, 9.0];
        let points: Vec<DVec4> =
            (0..6).map(f64::from).map(|k| dvec4(k, k * k, (k * 3.0) % 4.0, 1.0 + k % 2.0)).collect();
        let mut curves = CurvesBuilder::default();
        add_nurbs(&mut curves, &Knots::new(3, Some(values.clone()), 6).unwrap(), &points);
        let curves = curves.build();

        assert_eq!((curves.len(), curves.continues(1)), (2, true));
        for (piece, t) in [(0, 2.5), (1, 4.0)] {
            let expected: DVec4 = (0..6).map(|k| points[k] * basis(&values, k, 3, t)).sum();
            assert!(split_in_half(curves.piece(piece))[3].abs_diff_eq(expected, 1e-12));
        }
    }
}
