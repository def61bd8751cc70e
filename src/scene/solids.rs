//! Checks the fields of extrusions, solids of revolution and arrows.

use glam::{DVec2, DVec4, Vec4Swizzles};

use super::checks::{Mistake, positive};
use crate::geometry::{Mesh, extrusion, primitives};
use crate::notation::{Numbers, Point, Real};

pub(super) fn extrude(rings: &[Vec<Point>], depth: Option<Real>) -> Result<Mesh, Mistake> {
    if rings.iter().flatten().any(|Point(point)| point.z != 0.0 || point.w != 1.0) {
        let cause = "the rings of an extrusion lie in the XY plane; write each point as (x, y)";
        return Err(Mistake::in_field("rings", cause));
    }
    let rings: Vec<Vec<DVec2>> =
        rings.iter().map(|ring| ring.iter().map(|Point(point)| point.xy()).collect()).collect();
    match depth.map_or(1.0, |Real(depth)| depth) {
        0.0 => Err(Mistake::in_field("depth", "`depth` must not be 0; a flat area is a Polygon")),
        depth => extrusion(&rings, depth).map_err(|cause| Mistake::in_field("rings", cause)),
    }
}

pub(super) fn profile(points: &[Numbers<Real, 2>]) -> Result<Vec<DVec2>, Mistake> {
    let mut profile: Vec<DVec2> = points.iter().map(|point| point.values().into()).collect();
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

pub(super) fn arrow(from: Option<Point>, Point(to): Point, head: Option<Real>) -> Result<Mesh, Mistake> {
    /// The default length of the head, as a fraction of the arrow's.
    const HEAD: f64 = 0.14;
    let [from, to] = [from.map_or(DVec4::W, |Point(from)| from), to].map(DVec4::project);
    if !from.distance(to).is_normal() {
        let cause = "an arrow needs two different ends, neither of them at infinity";
        return Err(Mistake::in_field("to", cause));
    }
    Ok(primitives::arrow(from, to, positive("head", head, HEAD * from.distance(to))?))
}
