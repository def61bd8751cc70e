//! How much light the faces of one copy of a mesh catch.

use glam::{DVec3, DVec4, Vec3Swizzles};

use super::draw_list::Item;
use crate::color::{Paint, Rgb};
use crate::device::{Shade, TO_LIGHT};
use crate::geometry::{Mesh, Viewpoint};

pub(super) struct Lighting<'a> {
    mesh: &'a Mesh,
    paint: Paint,
    viewpoint: Viewpoint<'a>,
    to_light: DVec3,
    is_smooth: bool,
}

impl<'a> Lighting<'a> {
    pub(super) fn new(item: &Item<'_>, mesh: &'a Mesh, is_smooth: bool) -> Option<Self> {
        let viewpoint = mesh.surface()?.seen_from(&item.place.to_world, &item.transform.t1);
        Some(Self {
            mesh,
            paint: item.place.paint,
            viewpoint,
            to_light: item.frame.view.camera.axes() * TO_LIGHT,
            is_smooth,
        })
    }

    /// At the corners of a triangle, which is counted among all of the mesh's and has the vertices `ids`.
    #[inline]
    pub(super) fn shades(&self, triangle: usize, ids: [u32; 3]) -> [Shade; 3] {
        if !self.is_smooth {
            return [self.shade(ids[0], self.viewpoint.normal_of(triangle)); 3];
        }
        let normals = self.viewpoint.corner_normals_of(triangle, &self.mesh.vertices);
        [0, 1, 2].map(|corner| self.shade(ids[corner], normals[corner]))
    }

    #[inline]
    fn shade(&self, vertex: u32, normal: DVec3) -> Shade {
        Shade::facing(self.mesh.color(vertex).map_or(self.paint, Paint::Rgb), normal.dot(self.to_light))
    }
}

/// At a point of a triangle on the device, whose corners are not yet divided by w.
pub(super) fn shade_at(point: DVec3, corners: [DVec4; 3], shades: [Shade; 3]) -> Shade {
    if shades == [shades[0]; 3] {
        return shades[0];
    }
    // Each corner's share is the area that the point makes with the other two.
    let [a, b, c] = corners.map(|corner| corner.truncate().xy() - point.xy() * corner.w);
    let areas = DVec3::new(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b));
    let shares = areas / areas.element_sum();
    let light = shares.dot(shades.map(|shade| f64::from(shade.light())).into());
    let paint = match shades.map(Shade::paint) {
        [Paint::Rgb(a), Paint::Rgb(b), Paint::Rgb(c)] => Paint::Rgb(Rgb(
            [0, 1, 2].map(|k| shares.dot([a, b, c].map(|rgb| f64::from(rgb.0[k])).into()).round() as u8)
        )),
        paints => paints[shares.max_position()],
    };
    Shade::new(paint, light.clamp(0.0, 1.0))
}
