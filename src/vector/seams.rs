//! The lines along which faces pass through one another.
//!
//! A projection keeps planes flat, so this is done in clip space, after all the clipping.

use glam::DVec3;

use super::triangle::Triangle;
use crate::clip::crossing;
use crate::geometry::{depth_behind, sides};

/// A point is on a plane or at a corner if it is closer than this.
const TOLERANCE: f64 = 1e-9;

/// The segment in which two triangles intersect. Triangles that share a corner are taken to have none.
pub(super) fn seam(a: &Triangle, b: &Triangle) -> Option<[DVec3; 2]> {
    if a.corners.iter().any(|ours| b.corners.iter().any(|&theirs| ours.abs_diff_eq(theirs, TOLERANCE))) {
        return None;
    }
    // Each triangle meets the other's plane in a segment of the one line that the planes share.
    let (ours, theirs) = (cut_by_plane(a, b.plane)?, cut_by_plane(b, a.plane)?);
    let along = ours[1] - ours[0];
    let [start, end] = theirs.map(|point| (point - ours[0]).dot(along) / along.length_squared());
    let [start, end] = [start.min(end).max(0.0), start.max(end).min(1.0)];
    (start.max(end).is_finite() && (end - start) * along.length() > TOLERANCE)
        .then(|| [start, end].map(|alpha| ours[0] + along * alpha))
}

fn cut_by_plane(triangle: &Triangle, plane: DVec3) -> Option<[DVec3; 2]> {
    let tolerance = TOLERANCE * (1.0 + plane.x.abs() + plane.y.abs());
    let depth = |point: DVec3| {
        let depth = depth_behind(plane, point);
        if depth.abs() > tolerance { depth } else { 0.0 }
    };
    let cut = |[from, to]: [DVec3; 2]| {
        ((depth(from) < 0.0) != (depth(to) < 0.0)).then(|| from.lerp(to, crossing(depth(from), depth(to))))
    };
    let mut cuts = sides(&triangle.corners).filter_map(cut);
    let [from, to] = [cuts.next()?, cuts.next()?];
    (from != to).then_some([from, to])
}
