//! The dots that are lit, and which line has each cell's colour.

use glam::IVec2;

use super::size::Size;
use super::{Pen, Stroke};
use crate::color::Paint;

/// A key on a cell's colour: stroke, nearness and paint in one word, from the top bit down. The
/// greatest wins, so the picture does not depend on the order of drawing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct DepthKey(pub(super) u64);

impl DepthKey {
    /// The bits of a positive float sort as the float does. The leading ones are enough.
    pub(super) const NEARNESS_MASK: u32 = 0x7fff_e000;
    pub(super) const NEARNESS_SHIFT: u32 = 16;
    const STROKE_SHIFT: u32 = 56;

    pub(super) fn of(pen: Pen) -> Self {
        Self((pen.stroke as u64) << Self::STROKE_SHIFT | u64::from(pen.paint.pack()))
    }

    #[inline]
    pub(super) fn at(self, nearness: f32) -> Self {
        self.at_least_zero(nearness.max(0.0))
    }

    /// As [`Self::at`], for a nearness that is known not to be negative.
    #[inline]
    pub(super) fn at_least_zero(self, nearness: f32) -> Self {
        Self(self.0 | u64::from(nearness.to_bits() & Self::NEARNESS_MASK) << Self::NEARNESS_SHIFT)
    }

    pub(super) fn nearness(self) -> f32 {
        f32::from_bits((self.0 >> Self::NEARNESS_SHIFT) as u32 & Self::NEARNESS_MASK)
    }

    /// The stroke and the paint, whatever the depth.
    pub(super) fn pen(self) -> Self {
        Self(self.0 & !(u64::from(Self::NEARNESS_MASK) << Self::NEARNESS_SHIFT))
    }

    pub(super) fn paint(self) -> Paint {
        Paint::unpack(self.0 as u32)
    }

    pub(super) fn is(self, stroke: Stroke) -> bool {
        self.0 >> Self::STROKE_SHIFT == stroke as u64
    }
}

/// Dots and keys, by cell. Bit `2 * y + x` is the dot at (x, y) in the cell.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layer {
    pub(super) columns: usize,
    pub(super) dots: Vec<u8>,
    pub(super) keys: Vec<DepthKey>,
}

impl Layer {
    pub(super) fn reset(&mut self, size: Size) {
        self.columns = size.columns.into();
        let cells = self.columns * usize::from(size.rows);
        self.dots.clear();
        self.dots.resize(cells, 0);
        self.keys.clear();
        self.keys.resize(cells, DepthKey::default());
    }

    #[inline]
    pub(super) fn plot(&mut self, dot: IVec2, key: DepthKey) {
        let cell = (dot.y >> 2) as usize * self.columns + (dot.x >> 1) as usize;
        self.dots[cell] |= 1 << ((dot.y & 3) * 2 + (dot.x & 1));
        self.keys[cell] = self.keys[cell].max(key);
    }

    /// Whether every dot from `low` to `high` is lit, in cells that `key` would not win.
    pub(super) fn is_saturated(&self, low: IVec2, high: IVec2, key: DepthKey) -> bool {
        (low.y >> 2..=high.y >> 2).all(|row| {
            let rows = 0xff << (2 * (low.y - 4 * row).max(0)) & 0xff >> (2 * (4 * row + 3 - high.y).max(0));
            (low.x >> 1..=high.x >> 1).all(|column| {
                let columns =
                    if 2 * column >= low.x { 0x55 } else { 0 } | if 2 * column < high.x { 0xaa } else { 0 };
                let cell = row as usize * self.columns + column as usize;
                rows & columns & !self.dots[cell] == 0 && self.keys[cell] >= key
            })
        })
    }

    pub(super) fn blank_copy(&self) -> Self {
        Self {
            columns: self.columns,
            dots: vec![0; self.dots.len()],
            keys: vec![DepthKey::default(); self.keys.len()],
        }
    }

    /// The result is what one layer would hold if both had been drawn on it, in any order.
    pub(super) fn merge(&mut self, other: &Self) {
        self.dots.iter_mut().zip(&other.dots).for_each(|(dots, other)| *dots |= other);
        self.keys.iter_mut().zip(&other.keys).for_each(|(key, other)| *key = *other.max(key));
    }
}
