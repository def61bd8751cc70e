//! Points, directions, and the placements that are made of them.

use glam::{DMat4, DVec3};

use super::entity::{Entity, Value};
use super::exchange::Outcome;
use crate::brep::Axes;

pub(super) fn point(reference: Value<'_>) -> Outcome<DVec3> {
    coordinates(reference.entity()?)
}

pub(super) fn coordinates(point: Entity<'_>) -> Outcome<DVec3> {
    if !point.is("CARTESIAN_POINT") {
        return Err(point.unsupported());
    }
    point.attributes_of::<1>("CARTESIAN_POINT", 1)?[0].vector()
}

/// A unit vector, or `default` if the attribute is not set.
fn direction_or(reference: Value<'_>, default: DVec3) -> Outcome<DVec3> {
    if reference.is_unset() {
        return Ok(default);
    }
    let direction = reference.entity()?;
    let [_, ratios] = direction.attributes()?;
    ratios.vector()?.try_normalize().ok_or_else(|| direction.unusable("is a direction of no length"))
}

/// The unit direction of a `VECTOR`, and its magnitude.
pub(super) struct Vector {
    pub(super) direction: DVec3,
    pub(super) magnitude: f64,
}

pub(super) fn vector(reference: Value<'_>) -> Outcome<Vector> {
    let [_, direction, magnitude] = reference.entity()?.attributes()?;
    Ok(Vector { direction: direction_or(direction, DVec3::X)?, magnitude: magnitude.number()? })
}

pub(super) fn axes(placement: Entity<'_>) -> Outcome<Axes> {
    let [_, origin, first] = placement.attributes()?;
    let [z, x] = match placement.name() {
        "AXIS2_PLACEMENT_3D" => {
            [direction_or(first, DVec3::Z)?, direction_or(placement.attributes::<4>()?[3], DVec3::X)?]
        }
        "AXIS2_PLACEMENT_2D" => [DVec3::Z, direction_or(first, DVec3::X)?],
        "AXIS1_PLACEMENT" => [direction_or(first, DVec3::Z)?, DVec3::X],
        _ => return Err(placement.unsupported()),
    };
    Ok(Axes::new(point(origin)?, z, x))
}

/// The matrix of a placement or of a transformation operator. Its translation is multiplied by `scale`.
pub(super) fn matrix(item: Entity<'_>, scale: f64) -> Outcome<DMat4> {
    let matrix = if item.name() == "CARTESIAN_TRANSFORMATION_OPERATOR_3D" {
        operator(item)?
    } else {
        axes(item)?.matrix()
    };
    Ok(DMat4 { w_axis: (matrix.w_axis.truncate() * scale).extend(1.0), ..matrix })
}

/// Unlike a placement, an operator can scale and mirror.
fn operator(item: Entity<'_>) -> Outcome<DMat4> {
    // Writers differ in how many names they put in front, so the attributes are counted from the end.
    let all = item.all_attributes()?;
    let &[.., x, y, origin, factor, z] = &all[..] else {
        return Err(item.unusable("has too few attributes"));
    };
    let mut axes = Axes::new(point(origin)?, direction_or(z, DVec3::Z)?, direction_or(x, DVec3::X)?);
    axes.y *= direction_or(y, axes.y)?.dot(axes.y).signum();
    let factor = if factor.is_unset() { 1.0 } else { factor.number()? };
    Ok(axes.matrix() * DMat4::from_scale(DVec3::splat(factor)))
}
