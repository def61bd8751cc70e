//! How much light the faces of one copy of a mesh catch.

use glam::{DVec3, DVec4, Vec3Swizzles};

use super::draw_list::Item;
use super::frame::Part;
use super::sections::cutting;
use crate::color::{Paint, Rgb, Role};
use crate::device::{Shade, TO_LIGHT};
use crate::geometry::{Cluster, Mesh, Viewpoint};

pub(super) struct Lighting<'a> {
    mesh: &'a Mesh,
    paint: Paint,
    /// One that all faces have, whatever their own.
    tint: Option<Paint>,
    viewpoint: Viewpoint<'a>,
    to_light: DVec3,
    is_smooth: bool,
    /// Of an open mesh that is cut: whether the fronts of its faces are its outside.
    fronts_are_outside: Option<bool>,
}

impl<'a> Lighting<'a> {
    pub(super) fn new(item: &Item<'_>, mesh: &'a Mesh, is_smooth: bool) -> Option<Self> {
        let surface = mesh.surface()?;
        let viewpoint = surface.seen_from(&item.place.to_world, &item.transform.t1);
        let is_laid_open =
            item.frame.part == Part::Whole && !surface.is_closed && cutting(item, mesh).is_some();
        Some(Self {
            mesh,
            paint: item.place.paint,
            tint: (item.frame.part == Part::Lost).then_some(Role::Fade.into()),
            viewpoint,
            to_light: item.frame.view.camera.axes() * TO_LIGHT,
            is_smooth,
            fronts_are_outside: is_laid_open.then(|| mesh.faces_outwards()),
        })
    }

    /// At the corners of one of a cluster's triangles.
    #[inline]
    pub(super) fn shades(&self, cluster: &Cluster<'_, 3>, index: usize) -> [Shade; 3] {
        let (triangle, [a, b, c]) = (cluster.first + index, cluster.elements[index].map(usize::from));
        let is_inside =
            self.fronts_are_outside.is_some_and(|fronts| fronts != self.viewpoint.sees_front_of(triangle));
        let paint = if is_inside { Some(Role::Ink.into()) } else { self.tint };
        let own = |vertex: usize| match self.mesh.colors.is_empty() {
            true => self.paint,
            false => self.mesh.color(cluster.vertex_ids[vertex]).map_or(self.paint, Paint::Rgb),
        };
        let shade = |vertex: usize, normal: DVec3| {
            Shade::facing(paint.unwrap_or_else(|| own(vertex)), normal.dot(self.to_light))
        };
        if !self.is_smooth {
            return [shade(a, self.viewpoint.normal_of(triangle)); 3];
        }
        let place = |vertex: usize| match cluster.blocks {
            [] => self.mesh.vertex(cluster.vertex_ids[vertex]).project(),
            _ => cluster.position(vertex).truncate(),
        };
        let normals =
            self.viewpoint.corner_normals_of(triangle, [place(a), place(b), place(c)], &self.mesh.vertices);
        let smooth =
            |vertex: usize, corner: usize| shade(vertex, self.viewpoint.world_normal(normals[corner]));
        [smooth(a, 0), smooth(b, 1), smooth(c, 2)]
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
