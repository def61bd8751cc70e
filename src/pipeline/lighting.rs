//! How much light the faces of one copy of a mesh catch.

use glam::{DVec3, DVec4, Vec3Swizzles, Vec4Swizzles};

use super::item::Item;
use crate::color::{Paint, Rgb, Role};
use crate::device::{Shade, Shading, TO_LIGHT};
use crate::geometry::{Cluster, Mesh, SmoothLight, Surface, Viewpoint};

pub(super) struct Lighting<'a> {
    mesh: &'a Mesh,
    paint: Paint,
    /// Empty if the faces take their colours from their vertices.
    triangle_colors: &'a [Option<Rgb>],
    /// A paint for all faces, whatever their own.
    override_paint: Option<Paint>,
    viewpoint: Viewpoint<'a>,
    to_light: DVec3,
    /// Without this, each face has one shade.
    smooth: Option<SmoothLight<'a>>,
    /// For an open mesh that is cut, whether the fronts of its faces are its outside.
    fronts_are_outside: Option<bool>,
}

impl<'a> Lighting<'a> {
    /// Returns `None` if faces are not shaded.
    pub(super) fn new(item: &Item<'_>, mesh: &'a Mesh, surface: &'a Surface) -> Option<Self> {
        let frame = item.frame;
        if frame.plan.shading == Shading::None {
            return None;
        }
        let shows_interior =
            frame.plan.darkens_interiors && !surface.is_closed && item.volume_cutting(mesh).is_some();
        let viewpoint = surface.seen_from(&item.place.to_world, &item.transform.t1);
        let to_light = frame.view.camera.axes() * TO_LIGHT;
        Some(Self {
            mesh,
            paint: item.place.paint,
            triangle_colors: &surface.triangle_colors,
            override_paint: frame.plan.is_ghost.then_some(Role::Fade.into()),
            viewpoint,
            to_light,
            smooth: (frame.plan.shading == Shading::Smooth).then(|| viewpoint.smooth_light(to_light)),
            fronts_are_outside: shows_interior.then(|| mesh.faces_outwards()),
        })
    }

    /// The shades at the corners of one of a cluster's triangles. One that is smaller than a pixel has
    /// nothing to be smoothed.
    #[inline]
    pub(super) fn shades(&self, cluster: &Cluster<'_, 3>, index: usize, is_subpixel: bool) -> [Shade; 3] {
        let triangle = cluster.first + index;
        let [a, b, c] = cluster.elements[index].map(usize::from);
        let is_interior =
            self.fronts_are_outside.is_some_and(|fronts| fronts != self.viewpoint.sees_front_of(triangle));
        let override_paint = if is_interior { Some(Role::Ink.into()) } else { self.override_paint };
        let paint = |vertex: usize| match override_paint {
            Some(paint) => paint,
            None if self.mesh.colors.is_empty() => self.paint,
            None => {
                let of_face = self.triangle_colors.get(triangle).copied();
                of_face
                    .unwrap_or_else(|| self.mesh.color(cluster.vertex_ids[vertex]))
                    .map_or(self.paint, Paint::Rgb)
            }
        };
        let Some(light) = &self.smooth else {
            return [Shade::facing(paint(a), self.viewpoint.normal_of(triangle).dot(self.to_light)); 3];
        };
        let corners = match cluster.blocks {
            [] => [a, b, c].map(|vertex| self.mesh.vertex(cluster.vertex_ids[vertex]).project()),
            _ => [cluster.position(a).xyz(), cluster.position(b).xyz(), cluster.position(c).xyz()],
        };
        let cosines = if is_subpixel {
            [light.flat_cosine(corners); 3]
        } else {
            light.cosines(triangle, corners, &self.mesh.vertices)
        };
        [
            Shade::facing(paint(a), cosines[0]),
            Shade::facing(paint(b), cosines[1]),
            Shade::facing(paint(c), cosines[2]),
        ]
    }
}

/// The shade at a point of a triangle on the device, whose corners are not yet divided by w.
pub(super) fn shade_at(point: DVec3, corners: [DVec4; 3], shades: [Shade; 3]) -> Shade {
    if shades == [shades[0]; 3] {
        return shades[0];
    }
    // A corner's barycentric weight is the area that the point makes with the other two corners.
    let [a, b, c] = corners.map(|corner| corner.truncate().xy() - point.xy() * corner.w);
    let areas = DVec3::new(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b));
    let weights = areas / areas.element_sum();
    let light = weights.dot(shades.map(|shade| f64::from(shade.light())).into());
    let paint = match shades.map(Shade::paint) {
        [Paint::Rgb(a), Paint::Rgb(b), Paint::Rgb(c)] => {
            let channel =
                |k: usize| weights.dot([a, b, c].map(|rgb| f64::from(rgb.0[k])).into()).round() as u8;
            Paint::Rgb(Rgb([0, 1, 2].map(channel)))
        }
        paints => paints[weights.max_position()],
    };
    Shade::new(paint, light.clamp(0.0, 1.0))
}
