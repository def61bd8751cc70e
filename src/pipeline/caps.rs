//! The cap of a cut: the part of a clip volume's wall that lies inside a closed solid.
//!
//! A plane meets a closed surface in rings. Under the even-odd rule they are the solid's section, with
//! its holes and whatever is nested in them, and that polygon is clipped to the wall like any other.

use glam::{DVec3, DVec4};

use super::draw_list::Item;
use super::faces::on_device;
use super::frame::Part;
use super::sections::{cutting, meeting};
use crate::clip::{Plane, is_outside};
use crate::color::Role;
use crate::device::{Shade, TO_LIGHT};
use crate::geometry::{Mesh, Surface, loops};
use crate::style::{Look, Style};

/// Each wall is clipped by all the other planes, so the cost grows with the square of their number.
const MOST_PLANES: usize = 100;

pub(super) struct Cap {
    pub(super) rings: Vec<Vec<DVec3>>,
    pub(super) shade: Shade,
}

/// On the device.
pub(super) fn caps(item: &Item<'_>, mesh: &Mesh) -> Vec<Cap> {
    let frame = item.frame;
    let is_wanted = frame.view.look != Look::Plain
        && frame.part == Part::Whole
        && frame.style != Style::Points
        && frame.shows_cuts();
    let Some(volume) = is_wanted.then(|| cutting(item, mesh)).flatten() else { return Vec::new() };
    let Some(surface) = mesh.surface().filter(|surface| surface.is_closed) else { return Vec::new() };
    if volume.every_plane().count() > MOST_PLANES {
        return Vec::new();
    }
    let viewpoint = surface.seen_from(&item.place.to_world, &item.transform.t1);
    let cap = |plane: Plane| {
        let rings = on_device(item, &volume.wall(plane), loops(&section(mesh, surface, plane)));
        let normal = viewpoint.normal_of_plane(plane.coefficients / plane.normal().length());
        let shade = Shade::facing(Role::Section.into(), normal.dot(frame.view.camera.axes() * TO_LIGHT));
        (!rings.is_empty()).then_some(Cap { rings, shade })
    };
    volume.planes().into_iter().filter_map(cap).collect()
}

fn section(mesh: &Mesh, surface: &Surface, plane: Plane) -> Vec<[DVec4; 2]> {
    let mut segments = Vec::new();
    surface.triangles.bvh.visit(&(), |branch, ()| {
        let sides = branch.hull.padded().corners().map(|corner| is_outside(plane.boundary(corner)));
        if branch.hull.is_bounded() && sides == [sides[0]; 8] {
            return None;
        }
        if let Some(cluster) = surface.triangles.at(branch) {
            let triangles =
                cluster.elements.iter().map(|&element| cluster.ids(element).map(|id| mesh.vertex(id)));
            segments.extend(triangles.filter_map(|corners| meeting(corners, plane)));
        }
        Some(())
    });
    segments
}
