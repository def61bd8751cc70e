//! The transform stage: T1, from a shape's own coordinates to clip space.

use glam::{DMat4, DVec3, DVec4};

use super::viewport::{Viewport, divided};
use crate::clip::Transformed;

pub(super) struct Transform {
    pub(super) t1: DMat4,
    /// T1 and T2 in one, for what needs no clipping between them.
    pub(super) merged: DMat4,
}

impl Transform {
    pub(super) fn new(t1: DMat4, viewport: &Viewport) -> Self {
        Self { t1, merged: viewport.t2 * t1 }
    }

    #[inline]
    pub(super) fn apply(&self, modelled: DVec4) -> Transformed {
        Transformed { modelled, in_clip_space: self.t1 * modelled }
    }

    /// Takes points that are known to be visible straight to the device, into `room`.
    #[inline]
    pub(super) fn to_device<'a>(
        &self,
        points: impl Iterator<Item = DVec4>,
        room: &'a mut Vec<DVec3>,
    ) -> &'a [DVec3] {
        room.clear();
        room.extend(points.map(|point| divided(self.merged * point)));
        room
    }
}
