//! What is the same for all of one frame. Nothing changes it, so threads can share it.

use fearless_simd::Level;
use glam::DMat4;

use super::lanes::extent_on_device;
use super::legibility::crowd;
use super::view::View;
use super::viewport::Viewport;
use crate::camera::Projection;
use crate::clip::{Containment, Scope};
use crate::device::{Device, Extent, Plan, Stroke};
use crate::geometry::Aabb;
use crate::style::Style;
use crate::world::World;

/// Which part of the scene a frame has, and so how it is painted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    Whole,
    /// From outside: what lies in a camera's view volume, and what does not.
    Seen,
    Lost,
}

impl Part {
    pub(super) fn stroke(self) -> Stroke {
        if self == Self::Lost { Stroke::Ghost } else { Stroke::Plain }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Frame<'a> {
    pub(super) world: &'a World,
    pub(super) view: &'a View,
    pub(super) part: Part,
    pub(super) style: Style,
    pub(super) projection: Projection,
    pub(super) viewport: Viewport,
    pub(super) vectors: Level,
}

impl<'a> Frame<'a> {
    pub(super) fn new(world: &'a World, view: &'a View, device: &impl Device) -> Self {
        Self::projected(world, view, view.projection(world, device.aspect()), device)
    }

    pub(super) fn projected(
        world: &'a World,
        view: &'a View,
        projection: Projection,
        device: &impl Device,
    ) -> Self {
        let (style, viewport) = (view.style_at(world, device.size()), Viewport::of(device, &projection));
        Self { world, view, part: Part::Whole, style, projection, viewport, vectors: Level::new() }
    }

    pub(super) fn plan(&self) -> Plan {
        Plan {
            style: self.style,
            look: self.view.look,
            hidden_lines: self.view.hidden_lines,
            crowd: crowd(self.world, self.style),
        }
    }

    /// Without hulls there is nothing to skip by.
    pub(super) fn may_skip(&self) -> bool {
        self.view.tuning.skips && self.view.global_clip
    }

    /// That of a hull which `merged` takes to the device, if it is all in front of the eye.
    #[inline]
    pub(super) fn extent(&self, merged: &DMat4, hull: &Aabb) -> Option<Extent> {
        extent_on_device(self.vectors, merged, hull)
    }

    /// Whether a cut has a contour. In a plain wireframe only the viewer's own section plane has one.
    pub(super) fn shows_cuts(&self) -> bool {
        self.part != Part::Lost && (self.style.hides_lines() || !self.view.section.is_everything())
    }

    /// What the hulls so far have decided. Without global clipping, nothing.
    pub(super) fn containment(&self, scope: &Scope) -> Containment {
        if self.view.global_clip { scope.containment() } else { Containment::Straddling }
    }
}
