//! A raster device as the fast path sees it: one layer, one pen, and perhaps a depth buffer to test against.

use fearless_simd::prelude::*;
use fearless_simd::{Level, i32x16};
use glam::{IVec2, Vec3};

use super::depth::DepthBuffer;
use super::depth_key::DepthKey;
use crate::color::Paint;
use crate::device::{Extent, Pen, Stroke};

/// How many dots, lines or triangles the vector code takes at a time.
pub(crate) const LANES: usize = 16;

/// Those that have a bit in a mask.
#[inline(always)]
pub(crate) fn lanes_in(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(lane)
    })
}

/// The bits of an address that are below its slot.
pub(super) const SLOT_SHIFT: u32 = 8;

/// Where a device keeps the dots that lines have lit.
///
/// It keeps them in slots, each with one depth key. A dot's address is its slot, above a bit for the
/// dot within that, so the OR of two addresses in one slot is the address of both dots.
pub(crate) trait Layer: Send + Sized {
    fn addresses<S: Simd>(&self, x: i32x16<S>, y: i32x16<S>) -> i32x16<S>;

    fn plot(&mut self, dot: IVec2, key: DepthKey);

    /// Lights the dots at an address, whose slot keeps the greater key.
    fn plotter(&mut self) -> impl FnMut(i32, DepthKey);

    /// Whether a dot is lit, in a slot that `key` would not win.
    fn has(&self, dot: IVec2, key: DepthKey) -> bool;

    /// Whether every dot from `low` to `high` is lit, in slots that `key` would not win.
    fn is_saturated(&self, low: IVec2, high: IVec2, key: DepthKey) -> bool;

    /// The same for the dots of `extent`, up to the `last` that there is, and for `key` at its nearest.
    #[inline]
    fn is_saturated_over(&self, extent: &Extent, key: DepthKey, last: IVec2) -> bool {
        let dot = |corner: Vec3| corner.truncate().as_ivec2().clamp(IVec2::ZERO, last);
        self.is_saturated(dot(extent.low), dot(extent.high), key.at(extent.high.z))
    }

    fn blank_copy(&self) -> Self;

    /// The result is what one layer would hold if both had been drawn on it, in any order.
    fn merge(&mut self, other: &Self);
}

pub(crate) struct Target<'a, L> {
    pub(super) layer: &'a mut L,
    pub(super) depth: Option<&'a DepthBuffer>,
    pub(super) key: DepthKey,
    /// Whether each line has a paint of its own, in place of the key's.
    pub(super) has_paints: bool,
    /// The last dot. Its x and y fit in 15 bits each.
    pub(super) last: IVec2,
    /// The widest vectors to use.
    pub(crate) vectors: Level,
}

impl<L: Layer> Target<'_, L> {
    /// The width and the height in dots.
    pub(crate) fn size(&self) -> IVec2 {
        self.last + 1
    }

    /// For lines of many paints, with which it can skip only what no paint would win.
    pub(crate) fn for_any_paint(self, stroke: Stroke) -> Self {
        Self { key: DepthKey::of(Pen::new(Paint::MAX, stroke)), has_paints: true, ..self }
    }

    /// Whether all of `extent` is hidden, or its dots are lit already by something nearer.
    #[inline]
    pub(crate) fn is_unchanged_by(&self, extent: &Extent) -> bool {
        self.layer.is_saturated_over(extent, self.key, self.last)
            || self.depth.is_some_and(|depth| depth.hides_all(extent))
    }

    /// Runs `draw` with a blank target for each of `count` threads, and then merges them into this.
    pub(crate) fn split<Outcome>(
        &mut self,
        count: usize,
        draw: impl FnOnce(Vec<Target<'_, L>>) -> Outcome,
    ) -> Outcome {
        let mut layers: Vec<L> = (0..count).map(|_| self.layer.blank_copy()).collect();
        let outcome = draw(layers.iter_mut().map(|layer| Target { layer, ..*self }).collect());
        layers.iter().for_each(|layer| self.layer.merge(layer));
        outcome
    }
}
