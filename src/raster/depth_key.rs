//! Which of two lines in one place is seen.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8, mask32x8};

use crate::color::Paint;
use crate::device::{Pen, Stroke};

/// Stroke, depth and paint in one word, from the top bit down. The
/// greatest key wins, so the picture does not depend on the order of drawing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct DepthKey(u64);

impl DepthKey {
    /// The bits of a positive float sort as the float does. The leading ones are enough.
    const DEPTH_MASK: u32 = 0x7fff_e000;
    /// This shift puts the depth's bits at the foot of the key's high half.
    const DEPTH_SHIFT: u32 = 32 - Self::DEPTH_MASK.trailing_zeros();
    const STROKE_SHIFT: u32 = 56;
    const OUTLINE: u64 = 1 << Paint::BITS;

    pub(crate) fn of(pen: Pen) -> Self {
        Self::packed(pen.stroke, pen.paint.pack())
    }

    #[inline]
    pub(crate) fn packed(stroke: Stroke, paint: u32) -> Self {
        debug_assert!(paint >> Paint::BITS == 0);
        let (rank, flag) = match stroke {
            Stroke::Outline => (Stroke::Normal, Self::OUTLINE),
            other => (other, 0),
        };
        Self((rank as u64) << Self::STROKE_SHIFT | flag | u64::from(paint))
    }

    #[inline]
    pub(crate) fn with_packed_paint(self, paint: u32) -> Self {
        debug_assert!(paint >> Paint::BITS == 0);
        Self(self.0 >> Paint::BITS << Paint::BITS | u64::from(paint))
    }

    #[inline]
    pub(crate) fn at(self, depth: f32) -> Self {
        self.at_non_negative(depth.max(0.0))
    }

    /// As [`Self::at`], for a depth that is known not to be negative.
    #[inline]
    pub(crate) fn at_non_negative(self, depth: f32) -> Self {
        debug_assert!(depth >= 0.0);
        Self(self.0 | u64::from(depth.to_bits() & Self::DEPTH_MASK) << Self::DEPTH_SHIFT)
    }

    /// The high half is the key's rank, which is the stroke and the depth. The low half is the rest of its pen.
    #[inline]
    pub(crate) fn halves(self) -> [i32; 2] {
        [(self.0 >> 32) as i32, self.0 as i32]
    }

    #[inline]
    pub(crate) fn from_halves(rank: i32, pen: i32) -> Self {
        Self((rank as u64) << 32 | u64::from(pen as u32))
    }

    /// The high halves of [`Self::at`].
    #[inline(always)]
    pub(crate) fn ranks_at<S: Simd>(self, depth: f32x8<S>) -> i32x8<S> {
        depth.bitcast::<i32x8<S>>().max(0) >> Self::DEPTH_MASK.trailing_zeros() | self.halves()[0]
    }

    #[inline(always)]
    pub(crate) fn depths_in<S: Simd>(ranks: i32x8<S>) -> f32x8<S> {
        (ranks << Self::DEPTH_MASK.trailing_zeros()).bitcast()
    }

    #[inline(always)]
    pub(crate) fn have_stroke_of<S: Simd>(self, ranks: i32x8<S>) -> mask32x8<S> {
        const STROKE_BITS: i32 = 0xf << (DepthKey::STROKE_SHIFT - 32);
        ((ranks ^ self.halves()[0]) & STROKE_BITS).simd_eq(0)
    }

    pub(crate) fn depth(self) -> f32 {
        f32::from_bits((self.0 >> Self::DEPTH_SHIFT) as u32 & Self::DEPTH_MASK)
    }

    /// The stroke and the paint, whatever the depth.
    pub(crate) fn pen(self) -> Self {
        Self(self.0 & !(u64::from(Self::DEPTH_MASK) << Self::DEPTH_SHIFT))
    }

    pub(crate) fn paint(self) -> Paint {
        Paint::unpack(self.0 as u32)
    }

    #[inline]
    pub(crate) fn packed_paint(self) -> u32 {
        self.0 as u32 % (1 << Paint::BITS)
    }

    /// Whether the line is a ghost or is hidden, and so is drawn faintly.
    pub(crate) fn recedes(self) -> bool {
        self.is(Stroke::Ghost) || self.is(Stroke::Hidden)
    }

    pub(crate) fn is_outline(self) -> bool {
        self.0 & Self::OUTLINE != 0
    }

    /// An outline counts as a normal stroke.
    pub(crate) fn is(self, stroke: Stroke) -> bool {
        self.0 >> Self::STROKE_SHIFT == stroke as u64
    }
}
