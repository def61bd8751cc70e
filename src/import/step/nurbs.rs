//! The knots and control points that B-spline curves and surfaces are both written with.

use glam::DVec4;

use super::entity::{Entity, Value};
use super::exchange::Outcome;
use super::placement::point;
use crate::brep::MAX_DEGREE;
use crate::geometry::Knots;

pub(super) fn control_points(
    entity: Entity<'_>,
    points: Value<'_>,
    weights: Option<Value<'_>>,
) -> Outcome<Vec<DVec4>> {
    let mut points = points.list(|reference| Ok(point(reference)?.extend(1.0)))?;
    if let Some(weights) = weights {
        let weights = weights.list(Value::number)?;
        if weights.len() != points.len() || weights.iter().any(|&weight| weight <= 0.0) {
            return Err(entity.unusable("lacks a positive weight for each control point"));
        }
        points.iter_mut().zip(weights).for_each(|(point, weight)| *point *= weight);
    }
    Ok(points)
}

/// `listed` holds the multiplicities and the distinct knots. Without them, the entity's type implies the knots.
pub(super) fn knots(
    entity: Entity<'_>,
    degree: Value<'_>,
    points: usize,
    listed: Option<[Value<'_>; 2]>,
) -> Outcome<Knots> {
    let degree = degree.count()?;
    if degree > MAX_DEGREE {
        return Err(
            entity.fatal(format_args!("the degree is {degree}, which is past the limit of {MAX_DEGREE}"))
        );
    }
    let needed = points + degree + 1;
    let is_form = |form: &str| entity.is(&format!("{form}_CURVE")) || entity.is(&format!("{form}_SURFACE"));
    let values: Vec<f64> = if let Some([multiplicities, distinct]) = listed {
        let (multiplicities, distinct) = (multiplicities.list(Value::count)?, distinct.list(Value::number)?);
        let total = multiplicities.iter().fold(0, |sum: usize, &count| sum.saturating_add(count));
        if total != needed {
            return Err(
                entity.unusable(format_args!("has {total} knots, where its control points need {needed}"))
            );
        }
        distinct
            .into_iter()
            .zip(multiplicities)
            .flat_map(|(knot, count)| std::iter::repeat_n(knot, count))
            .collect()
    } else if is_form("UNIFORM") {
        (0..needed).map(|k| k as f64 - degree as f64).collect()
    } else if is_form("BEZIER") {
        (0..needed)
            .map(|k| {
                (k.clamp(1, needed.saturating_sub(2).max(1)) - 1).checked_div(degree).unwrap_or(0) as f64
            })
            .collect()
    } else {
        (0..needed).map(|k| k.min(points).saturating_sub(degree) as f64).collect()
    };
    Knots::new(degree, Some(values), points)
        .map_err(|cause| entity.unusable(format_args!("is no valid spline: {cause}")))
}
