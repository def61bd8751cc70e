//! From the fragments of a line to a layer's pixels.

use fearless_simd::i32x8;
use fearless_simd::prelude::*;
use glam::IVec2;

use super::layer::{LayerPixels, LayerRows};
use super::smooth_line::{Blitter, Fragments};
use super::tone::MAX_INK;
use crate::raster::depth_key::DepthKey;
use crate::simd::PIXEL_LANES;

/// Puts the fragments of a line on a layer, and adds up their ink if the plan has tone.
pub(super) struct LayerBlitter<'a> {
    pub(super) layer: LayerRows<'a>,
    pub(super) ink: &'a mut [i32],
    pub(super) key: DepthKey,
    /// The ink that each level of coverage adds.
    pub(super) ink_per_level: f32,
}

impl<S: Simd> Blitter<S> for LayerBlitter<'_> {
    #[inline(always)]
    fn blit(&mut self, first: IVec2, Fragments { coverage, depth }: Fragments<S>) {
        let (simd, first) = (coverage.token(), self.layer.index(first));
        let (ranks, pens) = (self.key.ranks_at(depth), i32x8::splat(simd, self.key.halves()[1]));
        self.layer.stroke(first, LayerPixels { coverage: coverage.to_int(), ranks, pens });
        if let Some(sums) = self.ink.get_mut(first..first + PIXEL_LANES) {
            let added: i32x8<S> = (coverage * self.ink_per_level).to_int();
            (i32x8::from_slice(simd, sums) + added).min(MAX_INK).store_slice(sums);
        }
    }
}
