//! The viewport stage. It takes clipped points through T2, divides by w, and tells the device to
//! move only where a line does not go on from the last.

use glam::{DMat4, DVec3, DVec4, Vec4Swizzles};

use crate::camera::Projection;
use crate::clip::{Clipper, Span};
use crate::device::{Device, Pen};

/// Names a point for as long as one shape is being drawn.
pub(super) type PointId = u64;

pub(crate) struct Stylus<'a, D> {
    pub(crate) device: &'a mut D,
    pub(super) t2: DMat4,
    pen: Option<Pen>,
    resting_on: Option<PointId>,
}

impl<'a, D: Device> Stylus<'a, D> {
    pub(crate) fn new(device: &'a mut D, projection: &Projection) -> Self {
        Self { t2: device.viewport(projection), device, pen: None, resting_on: None }
    }

    pub(crate) fn select(&mut self, pen: Pen) {
        if self.pen.replace(pen) != Some(pen) {
            self.device.select(pen);
            self.lift();
        }
    }

    pub(super) fn lift(&mut self) {
        self.resting_on = None;
    }

    pub(crate) fn to_device(&self, in_clip_space: DVec4) -> DVec3 {
        divided(self.t2 * in_clip_space)
    }

    /// Draws between two points of the device. An end that the clipper made has no id.
    pub(super) fn line(&mut self, ids: [Option<PointId>; 2], [from, to]: [DVec3; 2]) {
        if ids[0].is_none() || ids[0] != self.resting_on {
            self.device.move_to(from);
        }
        self.device.draw_to(to);
        self.resting_on = ids[1];
    }

    /// Draws part of the segment between two points in clip space.
    pub(super) fn span(&mut self, ids: [Option<PointId>; 2], [from, to]: [DVec4; 2], span: Span) {
        let Some(ends) = drawable_ends([from, to], span) else { return self.lift() };
        let ids = [ids[0].filter(|_| ends[0] == from), ids[1].filter(|_| ends[1] == to)];
        self.line(ids, ends.map(|end| self.to_device(end)));
    }

    /// Draws what `clipper` left of the segment between two points of its table.
    pub(crate) fn clipped(&mut self, clipper: &Clipper, points: [usize; 2]) {
        for &span in clipper.visible() {
            self.span([None; 2], points.map(|point| clipper.position(point)), span);
        }
    }

    pub(crate) fn dot(&mut self, in_clip_space: DVec4) {
        if in_clip_space.w > 0.0 {
            self.device.dot(self.to_device(in_clip_space));
            self.lift();
        }
    }
}

/// One division and three multiplications, as every path to the device does it.
#[inline]
pub(super) fn divided(point: DVec4) -> DVec3 {
    point.xyz() * point.w.recip()
}

/// The ends of part of a segment in clip space, each with a w that can be divided by.
///
/// With Z clipping off, a segment can reach the eye itself, where w is 0 and so are x and y. Seen
/// from there the whole segment is one point, so its other end serves for both.
pub(super) fn drawable_ends([from, to]: [DVec4; 2], span: Span) -> Option<[DVec4; 2]> {
    let vanishing = 1e-12 * from.w.abs().max(to.w.abs());
    let [start, end] = span.ends(from, to);
    match [start.w > vanishing, end.w > vanishing] {
        [true, true] => Some([start, end]),
        [true, false] => Some([start; 2]),
        [false, true] => Some([end; 2]),
        [false, false] => None,
    }
}
