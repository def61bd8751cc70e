//! The viewport stage: T2, from clip space to the device, and the division by w.

use glam::{DMat4, DVec2, DVec3, DVec4, Vec4Swizzles};

use crate::camera::Projection;
use crate::clip::{Clipped, Span};
use crate::device::Device;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Viewport {
    pub(super) t2: DMat4,
    /// The size of clip space's unit square, in device units.
    pub(crate) size: DVec2,
    /// The height of a line of terminal text, in device units.
    pub(super) text_height: f64,
}

/// A visible part of a segment, on the device.
#[derive(Clone, Copy, Debug)]
pub(crate) struct VisibleLine {
    pub(crate) ends: [DVec3; 2],
    /// For each end, whether the clipper made it.
    pub(super) is_cut: [bool; 2],
}

impl Viewport {
    pub(crate) fn of(device: &dyn Device, projection: &Projection) -> Self {
        let profile = device.profile();
        Self {
            t2: device.viewport(projection),
            size: profile.size * projection.coverage,
            text_height: profile.text_height,
        }
    }

    /// A point at the eye, which can be visible with Z clipping off, is nowhere in the picture.
    #[inline]
    pub(crate) fn point(&self, in_clip_space: DVec4) -> Option<DVec3> {
        (in_clip_space.w > 0.0).then(|| divided(self.t2 * in_clip_space))
    }

    #[inline]
    pub(crate) fn lines(&self, clipped: Clipped<'_>) -> impl Iterator<Item = VisibleLine> {
        clipped.visible.iter().filter_map(move |&span| {
            let (whole, part) = (clipped.ends, drawable_ends(clipped.ends, span)?);
            Some(VisibleLine {
                ends: part.map(|end| divided(self.t2 * end)),
                is_cut: [part[0] != whole[0], part[1] != whole[1]],
            })
        })
    }
}

/// The division by w, as one division and three multiplications. The SIMD kernels round the same way.
#[inline]
pub(super) fn divided(point: DVec4) -> DVec3 {
    point.xyz() * point.w.recip()
}

/// The ends of part of a segment in clip space, each with a w that can be divided by.
///
/// With Z clipping off, a segment can reach the eye itself, where w is 0 and so are x and y. Seen
/// from there the whole segment is one point, so its other end serves for both.
fn drawable_ends([from, to]: [DVec4; 2], span: Span) -> Option<[DVec4; 2]> {
    let vanishing = 1e-12 * from.w.abs().max(to.w.abs());
    let [start, end] = span.ends(from, to);
    match [start.w > vanishing, end.w > vanishing] {
        [true, true] => Some([start, end]),
        [true, false] => Some([start; 2]),
        [false, true] => Some([end; 2]),
        [false, false] => None,
    }
}
