//! The lines along which faces pass through one another.
//!
//! A projection keeps planes flat, so this is done in clip space, after all the clipping.

use glam::DVec3;

use super::triangle::Triangle;
use crate::clip::crossing;
use crate::geometry::sides;

/// Nearer than this to a plane or to a corner is on it.
const ROUNDING: f64 = 1e-9;

/// Neighbours in a surface have none.
pub(super) fn seam(a: &Triangle, b: &Triangle) -> Option<[DVec3; 2]> {
    if a.corners.iter().any(|ours| b.corners.iter().any(|&theirs| ours.abs_diff_eq(theirs, ROUNDING))) {
        return None;
    }
    // Each meets the other's plane in a segment of the one line that the planes share.
    let (ours, theirs) = (meeting(a, b.plane)?, meeting(b, a.plane)?);
    let along = ours[1] - ours[0];
    let [start, end] = theirs.map(|point| (point - ours[0]).dot(along) / along.length_squared());
    let [start, end] = [start.min(end).max(0.0), start.max(end).min(1.0)];
    (start.max(end).is_finite() && (end - start) * along.length() > ROUNDING)
        .then(|| [start, end].map(|alpha| ours[0] + along * alpha))
}

fn meeting(triangle: &Triangle, plane: DVec3) -> Option<[DVec3; 2]> {
    let rounding = ROUNDING * (1.0 + plane.x.abs() + plane.y.abs());
    let depth = |point: DVec3| {
        Some(point.z - plane.dot(point.with_z(1.0))).filter(|depth| depth.abs() > rounding).unwrap_or(0.0)
    };
    let cut = |[from, to]: [DVec3; 2]| {
        ((depth(from) < 0.0) != (depth(to) < 0.0)).then(|| from.lerp(to, crossing(depth(from), depth(to))))
    };
    let mut cuts = sides(&triangle.corners).filter_map(cut);
    Some([cuts.next()?, cuts.next()?]).filter(|[from, to]| from != to)
}
