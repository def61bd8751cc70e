//! The shapes that are given by formulas.

use glam::{DVec3, dvec3};

use super::checks::Mistake;
use crate::expression::{Expression, Slip};
use crate::geometry::{Mesh, sampled_curve, sampled_surface};
use crate::mistakes::{Mistakes, each, try_all};
use crate::notation::{Formula, Numbers};

/// A formula this long takes as long to work out as an edge does to make.
const LETTERS_AN_EDGE: u64 = 16;

pub(super) type Coordinates<'a> = [&'a Option<Formula>; 3];
pub(super) type Limits = Option<Numbers<Formula, 2>>;

/// How many edges each point counts as, beyond its own.
pub(super) fn effort(coordinates: Coordinates<'_>) -> u64 {
    coordinates.into_iter().flatten().map(|formula| formula.text.len() as u64).sum::<u64>() / LETTERS_AN_EDGE
}

pub(super) fn curve(
    coordinates: Coordinates<'_>,
    t: &Limits,
    steps: Result<u32, Mistake>,
) -> Result<Mesh, Mistake> {
    try_all!(point = Point::parse(coordinates, ["t", "0", "0"], &["t"]), t = limits("t", t), steps = steps);
    let mut point = point;
    Ok(sampled_curve(evenly(t, steps).map(|t| point.at(&[t]))))
}

pub(super) fn surface(
    coordinates: Coordinates<'_>,
    [u, v]: [&Limits; 2],
    steps: Result<Vec<u32>, Mistake>,
) -> Result<Mesh, Mistake> {
    try_all!(
        point = Point::parse(coordinates, ["u", "0", "v"], &["u", "v"]),
        u = limits("u", u),
        v = limits("v", v),
        steps = steps
    );
    let (mut point, pairs) =
        (point, evenly(u, steps[0]).flat_map(|u| evenly(v, steps[1]).map(move |v| [u, v])));
    Ok(sampled_surface(pairs.map(|pair| point.at(&pair)).collect(), steps[1] + 1))
}

/// The formulas of x, y and z.
struct Point(Vec<Expression>);

impl Point {
    fn parse(coordinates: Coordinates<'_>, defaults: [&str; 3], variables: &[&str]) -> Result<Self, Mistake> {
        let coordinate = |axis: usize| {
            let default = Formula { text: defaults[axis].to_owned(), at: None };
            expression(["x", "y", "z"][axis], coordinates[axis].as_ref().unwrap_or(&default), variables)
        };
        each((0..3).map(coordinate)).map(Self)
    }

    fn at(&mut self, values: &[f64]) -> DVec3 {
        dvec3(self.0[0].at(values), self.0[1].at(values), self.0[2].at(values))
    }
}

fn expression(field: &str, formula: &Formula, variables: &[&str]) -> Result<Expression, Mistake> {
    let placed = |Slip { offset, cause }: Slip| Mistake {
        at: formula.at.map(|at| at.after(offset)),
        ..Mistake::in_field(field, cause)
    };
    Expression::parse(&formula.text, variables)
        .map_err(|slips| slips.into_iter().map(placed).reduce(Mistakes::and).unwrap_or_default())
}

fn limits(field: &str, given: &Limits) -> Result<[f64; 2], Mistake> {
    let Some(Numbers([from, to])) = given else { return Ok([0.0, 1.0]) };
    let limit = |formula: &Formula| match expression(field, formula, &[])?.at(&[]) {
        value if value.is_finite() => Ok(value),
        value => Err(Mistake {
            at: formula.at,
            ..Mistake::in_field(field, format!("a limit of `{field}` must be finite, not {value}"))
        }),
    };
    try_all!(from = limit(from), to = limit(to));
    Ok([from, to])
}

/// The product comes before the division, so that a round number is met exactly, and so is the end.
fn evenly([from, to]: [f64; 2], steps: u32) -> impl Iterator<Item = f64> {
    (0..steps).map(move |step| from + (to - from) * f64::from(step) / f64::from(steps)).chain([to])
}
