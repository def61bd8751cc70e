//! Planar areas, as rings of points under the even-odd rule.

use glam::DVec3;

use super::soup::sides;

/// The plane of `rings`, in the form `z = plane.dot((x, y, 1))`. None if they are seen edge-on.
pub(crate) fn depth_plane(rings: &[impl AsRef<[DVec3]>]) -> Option<DVec3> {
    let origin = *rings.first()?.as_ref().first()?;
    let normals = rings
        .iter()
        .flat_map(|ring| ring.as_ref().windows(2).map(|side| (side[0] - origin).cross(side[1] - origin)));
    plane_through(origin, normals.max_by(|a, b| a.z.abs().total_cmp(&b.z.abs()))?)
}

/// As [`depth_plane`], for a triangle.
#[inline(always)]
pub(crate) fn triangle_plane([a, b, c]: [DVec3; 3]) -> Option<DVec3> {
    plane_through(a, (b - a).cross(c - a))
}

#[inline(always)]
fn plane_through(origin: DVec3, normal: DVec3) -> Option<DVec3> {
    let plane = DVec3::new(-normal.x, -normal.y, normal.dot(origin)) / normal.z;
    plane.is_finite().then_some(plane)
}

/// How far `point` is behind a plane from [`depth_plane`], along Z.
#[inline]
pub(crate) fn depth_behind(plane: DVec3, point: DVec3) -> f64 {
    point.z - plane.dot(point.with_z(1.0))
}

/// As [`depth_plane`], but moved along `away`, from the eye, until no corner is behind it. A
/// polygon that is only nearly planar would otherwise hide some of its own border.
pub(crate) fn plane_behind(rings: &[Vec<DVec3>], away: DVec3) -> Option<DVec3> {
    let plane = depth_plane(rings)?;
    let behind = |&point: &DVec3| depth_behind(plane, point) * away.z;
    Some(plane + away * rings.iter().flatten().map(behind).fold(0.0, f64::max))
}

pub(crate) fn ring_sides(rings: &[Vec<DVec3>]) -> impl Iterator<Item = [DVec3; 2]> {
    rings.iter().flat_map(|ring| sides(ring))
}
