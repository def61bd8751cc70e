//! One copy of a shape, with all that it takes to draw it.

use glam::{DVec3, DVec4};

use super::frame::Frame;
use super::trace::HullOwner;
use super::transform::ModelTransform;
use crate::brep::Solid;
use crate::clip::{Fate, Ring, Volume, clip_rings};
use crate::color::{Paint, Role};
use crate::device::{Pen, Stroke};
use crate::geometry::{Aabb, Curves, Mesh};
use crate::style::Style;
use crate::world::{NodePath, Placement};

pub(super) struct Item<'a> {
    pub(super) frame: &'a Frame<'a>,
    pub(super) place: &'a Placement,
    pub(super) path: NodePath<'a>,
    /// 1, or -1 in the second pass of a double pyramid.
    pub(super) sign: f64,
    pub(super) transform: ModelTransform,
}

impl Item<'_> {
    #[inline]
    pub(super) fn style(&self) -> Style {
        self.place.appearance.style.unwrap_or(self.frame.plan.default_style)
    }

    pub(super) fn has_faces(&self) -> bool {
        self.style().hides_lines() && !self.place.appearance.is_transparent
    }

    #[inline]
    pub(super) fn pen(&self) -> Pen {
        if self.frame.plan.is_ghost {
            Pen::new(Role::Muted, Stroke::Ghost)
        } else {
            Pen::new(self.place.paint, Stroke::Normal)
        }
    }

    /// The pen that a segment's fate calls for, if segments are coloured by fate.
    #[inline]
    pub(super) fn fate_pen(&self, fate: Fate) -> Option<Pen> {
        self.frame.plan.colors_by_fate.then(|| Pen::new(Role::from(fate), Stroke::Coded))
    }

    /// Whether vertex colours apply. Fate and ghost colours override them.
    #[inline]
    pub(super) fn shows_colors(&self, mesh: &Mesh, pen: Pen) -> bool {
        !mesh.colors.is_empty() && !self.frame.plan.is_ghost && pen.stroke != Stroke::Coded
    }

    /// The paint of a vertex that is drawn with `pen`.
    #[inline]
    pub(super) fn vertex_paint(&self, mesh: &Mesh, vertex: u32, pen: Pen) -> Paint {
        if self.shows_colors(mesh, pen) {
            mesh.color(vertex).map_or(pen.paint, Paint::Rgb)
        } else {
            pen.paint
        }
    }

    /// The pen of a piece of some curves, which may have a colour of its own.
    #[inline]
    pub(super) fn piece_pen(&self, curves: &Curves, index: usize) -> Pen {
        match curves.color(index) {
            Some(color) if !self.frame.plan.is_ghost => Pen { paint: Paint::Rgb(color), ..self.pen() },
            _ => self.pen(),
        }
    }

    /// The mesh of a solid, at the level of detail that this view needs.
    pub(super) fn mesh_of<'s>(&self, solid: &'s Solid) -> &'s Mesh {
        /// How far the mesh may be from the true shape, in dots or pixels.
        const TOLERANCE: f64 = 0.5;
        solid.mesh_within(TOLERANCE / self.magnification(&solid.hull))
    }

    /// The clip volume without the planes that miss `mesh`, if any is left that cuts it.
    pub(super) fn volume_cutting(&self, mesh: &Mesh) -> Option<Volume> {
        let volume = &self.place.scope.volume;
        if !volume.has_walls() || !mesh.hull().is_bounded() {
            return None;
        }
        let volume = volume.within(&mesh.hull().padded().corners());
        volume.has_walls().then_some(volume)
    }

    /// Takes a polygon through the transform, the clipper and the viewport. A ring that reaches the eye, as
    /// it can with Z clipping off, is seen edge-on and is left out.
    pub(super) fn clip_polygon(&self, volume: &Volume, rings: Vec<Ring>) -> Vec<Vec<DVec3>> {
        let on_device =
            |ring: Ring| ring.into_iter().map(|point: DVec4| self.frame.viewport.point(point)).collect();
        clip_rings(rings, volume, &self.transform.t1, self.frame.view.z_clip)
            .into_iter()
            .filter_map(on_device)
            .collect()
    }

    /// About how many device units a unit of length spans, where `hull` is nearest. It is infinite at the eye.
    #[inline]
    pub(super) fn magnification(&self, hull: &Aabb) -> f64 {
        let t1 = &self.transform.t1;
        (t1.row(1) - 0.5 * t1.row(3)).truncate().length() * self.frame.viewport.size.y
            / self.least_w(hull).max(0.0)
    }

    /// The least w that T1 gives to a point of `hull`.
    #[inline]
    pub(super) fn least_w(&self, hull: &Aabb) -> f64 {
        let w = self.transform.t1.row(3);
        w.dot(hull.centre().extend(1.0)) - 0.5 * w.truncate().abs().dot(hull.size())
    }
}

impl<'a> From<&Item<'a>> for HullOwner<'a> {
    fn from(item: &Item<'a>) -> Self {
        Self { to_world: &item.place.to_world, path: item.path }
    }
}
