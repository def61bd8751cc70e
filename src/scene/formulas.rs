//! Parametric curves and surfaces, whose coordinates are given by formulas.

use glam::{DVec3, dvec3};

use super::checks::Mistake;
use crate::expression::{Expression, FormulaError};
use crate::geometry::{Mesh, sampled_curve, sampled_surface};
use crate::mistakes::{Mistakes, each, try_all};
use crate::notation::{FormulaText, Numbers};

/// Evaluating this many bytes of formula takes about as long as making one edge.
const BYTES_PER_EDGE: u64 = 16;

pub(super) type Coordinates<'a> = [&'a Option<FormulaText>; 3];
pub(super) type ParameterRange = Option<Numbers<FormulaText, 2>>;

/// The cost of evaluating the formulas at one point, in edges towards the limit on generated edges.
pub(super) fn cost_in_edges(coordinates: Coordinates<'_>) -> u64 {
    coordinates.into_iter().flatten().map(|formula| formula.text.len() as u64).sum::<u64>() / BYTES_PER_EDGE
}

pub(super) fn curve(
    coordinates: Coordinates<'_>,
    t: &ParameterRange,
    steps: Result<u32, Mistake>,
) -> Result<Mesh, Mistake> {
    let point = PointFormulas::parse(coordinates, ["t", "0", "0"], &["t"]);
    try_all!(point = point, t = parameter_range("t", t), steps = steps);
    let mut point = point;
    Ok(sampled_curve(linspace(t, steps).map(|t| point.at(&[t]))))
}

pub(super) fn surface(
    coordinates: Coordinates<'_>,
    [u, v]: [&ParameterRange; 2],
    steps: Result<Vec<u32>, Mistake>,
) -> Result<Mesh, Mistake> {
    try_all!(
        point = PointFormulas::parse(coordinates, ["u", "0", "v"], &["u", "v"]),
        u = parameter_range("u", u),
        v = parameter_range("v", v),
        steps = steps
    );
    let mut point = point;
    let pairs = linspace(u, steps[0]).flat_map(|u| linspace(v, steps[1]).map(move |v| [u, v]));
    Ok(sampled_surface(pairs.map(|pair| point.at(&pair)).collect(), steps[1] + 1))
}

/// The formulas of x, y and z.
struct PointFormulas(Vec<Expression>);

impl PointFormulas {
    fn parse(coordinates: Coordinates<'_>, defaults: [&str; 3], variables: &[&str]) -> Result<Self, Mistake> {
        let coordinate = |axis: usize| {
            let default = FormulaText { text: defaults[axis].to_owned(), at: None };
            expression(["x", "y", "z"][axis], coordinates[axis].as_ref().unwrap_or(&default), variables)
        };
        each((0..3).map(coordinate)).map(Self)
    }

    fn at(&mut self, values: &[f64]) -> DVec3 {
        dvec3(self.0[0].evaluate(values), self.0[1].evaluate(values), self.0[2].evaluate(values))
    }
}

fn expression(field: &str, formula: &FormulaText, variables: &[&str]) -> Result<Expression, Mistake> {
    let placed = |FormulaError { offset, cause }: FormulaError| Mistake {
        at: formula.at.map(|at| at.after(offset)),
        ..Mistake::in_field(field, cause)
    };
    Expression::parse(&formula.text, variables)
        .map_err(|errors| errors.into_iter().map(placed).reduce(Mistakes::and).unwrap_or_default())
}

fn parameter_range(field: &str, given: &ParameterRange) -> Result<[f64; 2], Mistake> {
    let Some(Numbers([from, to])) = given else { return Ok([0.0, 1.0]) };
    let limit = |formula: &FormulaText| match expression(field, formula, &[])?.evaluate(&[]) {
        value if value.is_finite() => Ok(value),
        value => Err(Mistake {
            at: formula.at,
            ..Mistake::in_field(field, format!("a limit of `{field}` must be finite, not {value}"))
        }),
    };
    try_all!(from = limit(from), to = limit(to));
    Ok([from, to])
}

/// `steps + 1` evenly spaced values. Multiplying before dividing hits round numbers exactly.
fn linspace([from, to]: [f64; 2], steps: u32) -> impl Iterator<Item = f64> {
    (0..steps).map(move |step| from + (to - from) * f64::from(step) / f64::from(steps)).chain([to])
}
