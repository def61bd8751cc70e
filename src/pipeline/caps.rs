//! The cap of a cut: the part of a clip volume's wall that lies inside a solid.
//!
//! A plane meets a closed surface in rings. Under the even-odd rule they are the solid's section, with
//! its holes and whatever is nested in them, and that polygon is clipped to the wall like any other. A surface
//! with cracks or holes has a cap wherever the plane meets it in a ring all the same.

use glam::DVec4;

use super::cap_cache::{Cap, Caps, CutCopy};
use super::cap_colors;
use super::item::Item;
use crate::clip::{Plane, Volume, crossing, is_outside};
use crate::device::{Shade, TO_LIGHT};
use crate::geometry::{Mesh, Surface, closed_loops, loops};

/// Each wall is clipped by all the other planes, so the cost grows with the square of their number.
const MAX_PLANES: usize = 100;
/// A gap in a contour is only a crack if it is less than this share of the mesh's size.
const MAX_CRACK: f64 = 1e-3;

pub(super) fn caps(item: &Item<'_>, mesh: &Mesh) -> Caps {
    let volume = if item.frame.plan.caps_cuts { item.volume_cutting(mesh) } else { None };
    let Some(volume) = volume.filter(|volume| volume.every_plane().count() <= MAX_PLANES) else {
        return Caps::default();
    };
    let Some(surface) = mesh.surface() else { return Caps::default() };
    item.frame
        .caps
        .get_or_cut(CutCopy::new(item.path, &item.transform.t1), || cut(item, mesh, surface, &volume))
}

fn cut(item: &Item<'_>, mesh: &Mesh, surface: &Surface, volume: &Volume) -> Caps {
    let viewpoint = surface.seen_from(&item.place.to_world, &item.transform.t1);
    let role = cap_colors::role_of(item);
    let cap = |plane: Plane| {
        let segments = cross_section(mesh, surface, plane);
        let rings = if surface.is_closed {
            loops(&segments)
        } else {
            closed_loops(&segments, MAX_CRACK * mesh.hull().size().length())
        };
        let rings = item.clip_polygon(&volume.wall(plane), rings);
        let normal = viewpoint.normal_of_plane(plane.coefficients / plane.normal().length());
        let shade = Shade::facing(role.into(), normal.dot(item.frame.view.camera.axes() * TO_LIGHT));
        (!rings.is_empty()).then_some(Cap { rings, shade })
    };
    volume.planes().into_iter().filter_map(cap).collect()
}

fn cross_section(mesh: &Mesh, surface: &Surface, plane: Plane) -> Vec<[DVec4; 2]> {
    let mut segments = Vec::new();
    surface.triangles.bvh.visit(&(), |node, ()| {
        let sides = node.hull.padded().corners().map(|corner| is_outside(plane.boundary(corner)));
        if node.hull.is_bounded() && sides == [sides[0]; 8] {
            return None;
        }
        if let Some(cluster) = surface.triangles.at(node) {
            let triangles =
                cluster.elements.iter().map(|&element| cluster.ids(element).map(|id| mesh.vertex(id)));
            segments.extend(triangles.filter_map(|corners| intersect(corners, plane)));
        }
        Some(())
    });
    segments
}

/// The segment in which a plane meets a triangle.
pub(super) fn intersect([a, b, c]: [DVec4; 3], plane: Plane) -> Option<[DVec4; 2]> {
    // An edge is always cut from its inside end, so that the two faces on it get the very same point.
    let cut = |[from, to]: [DVec4; 2]| {
        let [inside, outside] = if is_outside(plane.boundary(from)) { [to, from] } else { [from, to] };
        let (kept, lost) = (plane.boundary(inside), plane.boundary(outside));
        (is_outside(lost) && !is_outside(kept)).then(|| inside.lerp(outside, crossing(kept, lost)))
    };
    let mut cuts = [[a, b], [b, c], [c, a]].into_iter().filter_map(cut);
    let [from, to] = [cuts.next()?, cuts.next()?];
    (from != to).then_some([from, to])
}
