//! Bézier and NURBS curves and surfaces: checks their knots, and splits them into Bézier pieces.

use glam::DVec4;

use super::checks::Mistake;
use super::values::Values;
use crate::geometry::{CurvesBuilder, Knots, add_nurbs, add_nurbs_surface};
use crate::mistakes::each;
use crate::notation::{List, Real, Whole};
use crate::world::Shape;

pub(super) const DEFAULT_DEGREE: usize = 3;

/// A degree that is not given follows from the number of knots, or else is as near to cubic as the points allow.
pub(super) fn nurbs_knots(
    values: Values<'_>,
    degree: Option<&Whole>,
    knots: Option<&List<Real>>,
    points: usize,
) -> Result<Knots, Mistake> {
    let knots = knots.map(|List(knots)| each(knots.iter().map(|knot| values.real(knot)))).transpose()?;
    let degree = degree.map(|degree| values.whole(degree)).transpose()?;
    let implied = knots
        .as_ref()
        .map_or(DEFAULT_DEGREE.min(points.saturating_sub(1)), |knots| knots.len().saturating_sub(points + 1));
    let degree = degree.map_or(implied.max(1), |degree| usize::try_from(degree).unwrap_or(usize::MAX));
    Ok(Knots::new(degree, knots, points)?)
}

pub(super) fn curve(knots: &Knots, points: &[DVec4]) -> Shape {
    let mut curves = CurvesBuilder::default();
    add_nurbs(&mut curves, knots, points);
    curves.build().into()
}

/// `knots` is called with a direction (0 down the rows, 1 along a row) and the number of points that way.
pub(super) fn surface(
    rows: &[Vec<DVec4>],
    lines: u32,
    knots: impl Fn(usize, usize) -> Result<Knots, Mistake>,
) -> Result<Shape, Mistake> {
    let width = rows.first().map_or(0, Vec::len);
    if let Some(ragged) = rows.iter().position(|row| row.len() != width) {
        let cause = format!(
            "every row must have the same number of points, but row 0 has {width} and row {ragged} has {}",
            rows[ragged].len()
        );
        return Err(Mistake::in_field("points", cause));
    }
    let along = |way: &'static str| {
        move |mistake: Mistake| Mistake { cause: format!("{way}: {}", mistake.cause), ..mistake }
    };
    let knots = [
        knots(0, rows.len()).map_err(along("down the rows"))?,
        knots(1, width).map_err(along("along a row"))?,
    ];
    let mut curves = CurvesBuilder::default();
    add_nurbs_surface(&mut curves, &knots, rows, lines);
    Ok(curves.build().into())
}
