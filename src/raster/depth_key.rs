//! Which of two lines in one place is seen.

use crate::color::Paint;
use crate::device::{Pen, Stroke};

/// Stroke, nearness and paint in one word, from the top bit down. The
/// greatest wins, so the picture does not depend on the order of drawing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct DepthKey(u64);

impl DepthKey {
    /// The bits of a positive float sort as the float does. The leading ones are enough.
    const NEARNESS_MASK: u32 = 0x7fff_e000;
    const NEARNESS_SHIFT: u32 = 16;
    const STROKE_SHIFT: u32 = 56;
    const OUTLINE: u64 = 1 << Paint::BITS;

    pub(crate) fn of(pen: Pen) -> Self {
        let (rank, flag) = match pen.stroke {
            Stroke::Outline => (Stroke::Plain, Self::OUTLINE),
            other => (other, 0),
        };
        Self((rank as u64) << Self::STROKE_SHIFT | flag | u64::from(pen.paint.pack()))
    }

    #[inline]
    pub(crate) fn with_packed_paint(self, paint: u32) -> Self {
        Self(self.0 >> Paint::BITS << Paint::BITS | u64::from(paint))
    }

    #[inline]
    pub(crate) fn at(self, nearness: f32) -> Self {
        self.at_least_zero(nearness.max(0.0))
    }

    /// As [`Self::at`], for a nearness that is known not to be negative.
    #[inline]
    pub(crate) fn at_least_zero(self, nearness: f32) -> Self {
        Self(self.0 | u64::from(nearness.to_bits() & Self::NEARNESS_MASK) << Self::NEARNESS_SHIFT)
    }

    pub(crate) fn nearness(self) -> f32 {
        f32::from_bits((self.0 >> Self::NEARNESS_SHIFT) as u32 & Self::NEARNESS_MASK)
    }

    /// The stroke and the paint, whatever the depth.
    pub(crate) fn pen(self) -> Self {
        Self(self.0 & !(u64::from(Self::NEARNESS_MASK) << Self::NEARNESS_SHIFT))
    }

    pub(crate) fn paint(self) -> Paint {
        Paint::unpack(self.0 as u32)
    }

    /// Whether it is of a line that is not to be seen there.
    pub(crate) fn recedes(self) -> bool {
        self.is(Stroke::Ghost) || self.is(Stroke::Hidden)
    }

    pub(crate) fn is_outline(self) -> bool {
        self.0 & Self::OUTLINE != 0
    }

    /// An outline is plain too.
    pub(crate) fn is(self, stroke: Stroke) -> bool {
        self.0 >> Self::STROKE_SHIFT == stroke as u64
    }
}
