//! Planar areas, as rings of points under the even-odd rule.

use glam::DVec3;

use super::soup::sides;

/// The plane of `rings`, as the z at a point's x and y: `dot((x, y, 1))`. Edge-on there is none.
pub(crate) fn depth_plane(rings: &[impl AsRef<[DVec3]>]) -> Option<DVec3> {
    let origin = *rings.first()?.as_ref().first()?;
    let normals = rings
        .iter()
        .flat_map(|ring| ring.as_ref().windows(2).map(|side| (side[0] - origin).cross(side[1] - origin)));
    plane_through(origin, normals.max_by(|a, b| a.z.abs().total_cmp(&b.z.abs()))?)
}

/// As [`depth_plane`].
#[inline(always)]
pub(crate) fn triangle_plane([a, b, c]: [DVec3; 3]) -> Option<DVec3> {
    plane_through(a, (b - a).cross(c - a))
}

#[inline(always)]
fn plane_through(origin: DVec3, normal: DVec3) -> Option<DVec3> {
    let plane = DVec3::new(-normal.x, -normal.y, normal.dot(origin)) / normal.z;
    plane.is_finite().then_some(plane)
}

/// As [`depth_plane`], moved the way that is `away` from the eye until it has no point behind it. A
/// polygon that is only nearly planar would otherwise hide some of its own border.
pub(crate) fn plane_behind(rings: &[Vec<DVec3>], away: DVec3) -> Option<DVec3> {
    let plane = depth_plane(rings)?;
    let behind = |point: &DVec3| (point.z - plane.dot(point.with_z(1.0))) * away.z;
    Some(plane + away * rings.iter().flatten().map(behind).fold(0.0, f64::max))
}

/// The sides of all of `rings`.
pub(crate) fn ring_sides(rings: &[Vec<DVec3>]) -> impl Iterator<Item = [DVec3; 2]> {
    rings.iter().flat_map(|ring| sides(ring))
}
