//! Checks the fields of extrusions, solids of revolution and arrows.

use glam::{DVec2, DVec4, Vec4Swizzles};

use super::checks::Mistake;
use super::values::Values;
use crate::geometry::{Mesh, extrusion, primitives};
use crate::mistakes::each;
use crate::notation::{Numbers, Point, Real};

/// `field` is the one that the rings came from.
pub(super) fn extrude(field: &str, rings: &[Vec<DVec4>], depth: f64) -> Result<Mesh, Mistake> {
    if rings.iter().flatten().any(|point| point.z != 0.0 || point.w != 1.0) {
        let cause = "the rings of an extrusion lie in the XY plane; write each point as (x, y)";
        return Err(Mistake::in_field(field, cause));
    }
    if depth == 0.0 {
        return Err(Mistake::in_field("depth", "`depth` must not be 0; a flat area is a Polygon"));
    }
    let rings: Vec<Vec<DVec2>> =
        rings.iter().map(|ring| ring.iter().map(|point| point.xy()).collect()).collect();
    extrusion(&rings, depth).map_err(|cause| Mistake::in_field(field, cause))
}

pub(super) fn profile(values: Values<'_>, points: &[Numbers<Real, 2>]) -> Result<Vec<DVec2>, Mistake> {
    let mut profile = each(points.iter().map(|point| values.reals(point).map(DVec2::from)))?;
    profile.dedup();
    let cause = match profile.iter().find(|point| point.x < 0.0) {
        Some(point) => format!("a point of a profile is (radius, y), and a radius cannot be {}", point.x),
        None if profile.len() < 2 => "a profile needs at least 2 different points".to_owned(),
        None if profile.iter().all(|point| point.x == 0.0) => {
            "this profile lies on the axis, so it makes no solid".to_owned()
        }
        None => return Ok(profile),
    };
    Err(Mistake::in_field("profile", cause))
}

pub(super) fn arrow(
    values: Values<'_>,
    from: &Option<Point>,
    to: &Point,
    head: &Option<Real>,
) -> Result<Mesh, Mistake> {
    /// The default length of the head, as a fraction of the arrow's.
    const HEAD: f64 = 0.14;
    let from = from.as_ref().map_or(Ok(DVec4::W), |from| values.point(from))?.project();
    let to = values.point(to)?.project();
    if !from.distance(to).is_normal() {
        let cause = "an arrow needs two different ends, neither of them at infinity";
        return Err(Mistake::in_field("to", cause));
    }
    Ok(primitives::arrow(from, to, values.positive("head", head, HEAD * from.distance(to))?))
}
