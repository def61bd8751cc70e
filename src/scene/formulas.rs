//! Parametric curves and surfaces, whose coordinates are given by formulas.

use glam::DVec3;

use super::checks::Mistake;
use super::values::{Values, expression};
use crate::expression::Expression;
use crate::geometry::{Mesh, sampled_curve, sampled_surface};
use crate::mistakes::{each, try_all};
use crate::notation::{Numbers, Real};

/// Evaluating this many bytes of formula takes about as long as making one edge.
pub(super) const BYTES_PER_EDGE: u64 = 16;

pub(super) type Coordinates<'a> = [&'a Option<Real>; 3];
pub(super) type ParameterRange = Option<Numbers<Real, 2>>;

/// The cost of evaluating the formulas at one point, in edges towards the limit on generated edges.
pub(super) fn cost_in_edges(coordinates: Coordinates<'_>) -> u64 {
    let bytes =
        |real: &Real| if let Real::Formula(formula) = real { formula.source.text.len() as u64 } else { 0 };
    coordinates.into_iter().flatten().map(bytes).sum::<u64>() / BYTES_PER_EDGE
}

pub(super) fn curve(
    values: Values<'_>,
    coordinates: Coordinates<'_>,
    t: &ParameterRange,
    steps: Result<u32, Mistake>,
) -> Result<Mesh, Mistake> {
    try_all!(point = sampler(values, coordinates), t = parameter_range(values, t), steps = steps);
    let mut point = point;
    Ok(sampled_curve(linspace(t, steps).map(|t| point(&[t], DVec3::new(t, 0.0, 0.0)))))
}

pub(super) fn surface(
    values: Values<'_>,
    coordinates: Coordinates<'_>,
    [u, v]: [&ParameterRange; 2],
    steps: Result<Vec<u32>, Mistake>,
) -> Result<Mesh, Mistake> {
    try_all!(
        point = sampler(values, coordinates),
        u = parameter_range(values, u),
        v = parameter_range(values, v),
        steps = steps
    );
    let mut point = point;
    let pairs = linspace(u, steps[0]).flat_map(|u| linspace(v, steps[1]).map(move |v| [u, v]));
    Ok(sampled_surface(pairs.map(|[u, v]| point(&[u, v], DVec3::new(u, 0.0, v))).collect(), steps[1] + 1))
}

enum Coordinate<'a> {
    Default,
    Constant(f64),
    Computed(&'a Expression),
}

/// Makes the function from the shape's own variables to a point. A coordinate that is left out takes its default.
fn sampler<'a>(
    Values(outer): Values<'a>,
    coordinates: Coordinates<'a>,
) -> Result<impl FnMut(&[f64], DVec3) -> DVec3 + 'a, Mistake> {
    let coordinates = each(coordinates.map(|given| match given {
        None => Ok(Coordinate::Default),
        Some(Real::Number(number)) => Ok(Coordinate::Constant(*number)),
        Some(Real::Formula(formula)) => expression(formula).map(Coordinate::Computed),
    }))?;
    let mut all = outer.to_vec();
    Ok(move |own: &[f64], defaults: DVec3| {
        all.truncate(outer.len());
        all.extend(own);
        DVec3::from([0, 1, 2].map(|axis| match coordinates[axis] {
            Coordinate::Default => defaults[axis],
            Coordinate::Constant(number) => number,
            Coordinate::Computed(expression) => expression.evaluate(&all),
        }))
    })
}

fn parameter_range(values: Values<'_>, given: &ParameterRange) -> Result<[f64; 2], Mistake> {
    given.as_ref().map_or(Ok([0.0, 1.0]), |range| values.reals(range))
}

/// `steps + 1` evenly spaced values. Multiplying before dividing hits round numbers exactly.
fn linspace([from, to]: [f64; 2], steps: u32) -> impl Iterator<Item = f64> {
    (0..steps).map(move |step| from + (to - from) * f64::from(step) / f64::from(steps)).chain([to])
}
