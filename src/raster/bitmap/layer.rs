//! How much of each pixel has ink on it, and whose colour that has.

use std::hint::select_unpredictable;
use std::ops::Range;

use fearless_simd::i32x8;
use fearless_simd::prelude::*;
use glam::{IVec2, UVec2};

use crate::raster::damage::{Damage, DamageRows};
use crate::raster::depth_key::DepthKey;
#[cfg(feature = "cli")]
use crate::raster::ink::inked;
use crate::simd::PIXEL_LANES;

/// A pixel is in the body of a line, and not on its fringe, from this coverage on.
const BODY: u8 = 128;
/// Bits above any rank, so that a fringe never takes the colour from a body, nor a blank from a fringe.
const IN_BODY: i32 = 1 << 30;
const IN_LINE: i32 = 1 << 29;
const RANK: i32 = IN_LINE - 1;
/// A fill covers this fraction of what is still clear.
const TINT: f32 = 0.25;

/// Ink by pixel, in rows that are padded to whole SIMD registers. What it holds does not depend on the order of drawing.
#[derive(Clone, Debug, Default)]
pub(crate) struct PixelLayer {
    pub(crate) stride: usize,
    pub(crate) coverage: Vec<u8>,
    /// The halves of a [`DepthKey`]. Only where there is some coverage do they mean anything.
    ranks: Vec<i32>,
    pens: Vec<i32>,
    pub(crate) damage: Damage,
}

/// What a layer has in eight pixels of a row.
pub(crate) struct LayerPixels<S: Simd> {
    /// From 0 to 255.
    pub(crate) coverage: i32x8<S>,
    pub(crate) ranks: i32x8<S>,
    pub(crate) pens: i32x8<S>,
}

impl PixelLayer {
    pub(super) fn reset(&mut self, size: UVec2) {
        self.damage.erase(&mut self.coverage, self.stride);
        self.damage.reset(size.as_ivec2());
        self.stride = (size.x as usize).next_multiple_of(PIXEL_LANES);
        let pixels = self.stride * size.y as usize;
        self.coverage.resize(pixels, 0);
        // Fresh zeroed memory costs nothing until it is written to.
        if self.ranks.len() != pixels {
            (self.ranks, self.pens) = (vec![0; pixels], vec![0; pixels]);
        }
    }

    #[cfg(feature = "cli")]
    pub(super) fn is_blank(&self) -> bool {
        inked(&self.coverage).next().is_none()
    }

    #[inline]
    pub(crate) fn index(&self, pixel: IVec2) -> usize {
        pixel.y as usize * self.stride + pixel.x as usize
    }

    #[inline]
    pub(crate) fn key(&self, index: usize) -> DepthKey {
        DepthKey::from_halves(self.ranks[index] & RANK, self.pens[index])
    }

    #[inline(always)]
    pub(crate) fn pixels<S: Simd>(&self, simd: S, first: usize) -> LayerPixels<S> {
        LayerPixels {
            coverage: widened(simd, &self.coverage[first..]),
            ranks: i32x8::from_slice(simd, &self.ranks[first..first + PIXEL_LANES]) & RANK,
            pens: i32x8::from_slice(simd, &self.pens[first..first + PIXEL_LANES]),
        }
    }

    /// Cuts the layer into bands of `rows` rows.
    pub(super) fn bands(&mut self, rows: usize) -> impl Iterator<Item = LayerRows<'_>> {
        let (stride, pixels) = (self.stride, (rows * self.stride).max(1));
        let planes = self
            .coverage
            .chunks_mut(pixels)
            .zip(self.ranks.chunks_mut(pixels))
            .zip(self.pens.chunks_mut(pixels))
            .zip(self.damage.bands(rows));
        planes.enumerate().map(move |(index, (((coverage, ranks), pens), damage))| {
            let rows = (index * rows) as i32..(index * rows + coverage.len() / stride) as i32;
            LayerRows { rows, stride, coverage, ranks, pens, damage }
        })
    }

    /// Clears the pixels from `low` up to `high`, as far as they are on the layer.
    pub(super) fn erase(&mut self, low: IVec2, high: IVec2) {
        let (low, high) = (low.max(IVec2::ZERO).as_uvec2(), high.max(IVec2::ZERO).as_uvec2());
        for row in self.coverage.chunks_mut(self.stride).take(high.y as usize).skip(low.y as usize) {
            row.iter_mut().take(high.x as usize).skip(low.x as usize).for_each(|coverage| *coverage = 0);
        }
    }
}

/// A band of a [`PixelLayer`]. Pixels have the coordinates that they have in the whole picture.
pub(super) struct LayerRows<'a> {
    pub(super) rows: Range<i32>,
    pub(super) stride: usize,
    pub(super) coverage: &'a mut [u8],
    pub(super) ranks: &'a mut [i32],
    pens: &'a mut [i32],
    pub(super) damage: DamageRows<'a>,
}

impl LayerRows<'_> {
    #[inline(always)]
    pub(super) fn index(&self, pixel: IVec2) -> usize {
        debug_assert!(self.rows.contains(&pixel.y));
        (pixel.y - self.rows.start) as usize * self.stride + pixel.x as usize
    }

    /// Coverage is the greatest of any line, so the joints of a path are no darker than the rest. The
    /// nearest line gives the colour.
    #[inline(always)]
    pub(super) fn stroke<S: Simd>(
        &mut self,
        first: usize,
        LayerPixels { coverage, ranks, pens }: LayerPixels<S>,
    ) {
        let (simd, group) = (coverage.token(), first..first + PIXEL_LANES);
        let (covered, kept_ranks, kept_pens) =
            (&mut self.coverage[group.clone()], &mut self.ranks[group.clone()], &mut self.pens[group]);
        let (old_coverage, old_pens) = (widened(simd, covered), i32x8::from_slice(simd, kept_pens));
        let old_ranks = i32x8::from_slice(simd, kept_ranks) & old_coverage.simd_gt(0).to_vector();
        let body = (coverage & i32::from(BODY)) << (IN_BODY.ilog2() - BODY.ilog2());
        let ranks = (ranks | IN_LINE | body) & coverage.simd_gt(0).to_vector();
        // A true mask is -1, so the greater pen wins between equal ranks.
        let wins = (ranks - pens.simd_gt(old_pens).to_vector()).simd_gt(old_ranks);
        ranks.max(old_ranks).store_slice(kept_ranks);
        wins.select(pens, old_pens).store_slice(kept_pens);
        narrow_into(coverage.max(old_coverage), covered);
    }

    /// Fills grow darker where they overlap.
    #[inline]
    pub(super) fn tint(&mut self, pixel: IVec2, key: DepthKey) {
        let index = self.index(pixel);
        if self.coverage[index] == 0 || key > DepthKey::from_halves(self.ranks[index], self.pens[index]) {
            [self.ranks[index], self.pens[index]] = key.halves();
        }
        self.coverage[index] += (f32::from(u8::MAX - self.coverage[index]) * TINT) as u8;
    }

    /// As [`Self::stroke`], for `N` pixels of a row that are wholly covered.
    #[inline(always)]
    pub(super) fn cover<const N: usize>(&mut self, first: usize, key: DepthKey) {
        let [rank, pen] = key.halves();
        let (new, pixels) = (DepthKey::from_halves(rank | IN_BODY | IN_LINE, pen), first..first + N);
        let (coverage, ranks, pens) =
            (&mut self.coverage[pixels.clone()], &mut self.ranks[pixels.clone()], &mut self.pens[pixels]);
        for pixel in 0..N {
            // Which line is nearer is unpredictable, so this avoids a branch.
            let old = DepthKey::from_halves(
                select_unpredictable(coverage[pixel] == 0, 0, ranks[pixel]),
                pens[pixel],
            );
            [ranks[pixel], pens[pixel]] = select_unpredictable(new > old, new, old).halves();
        }
        coverage.fill(u8::MAX);
    }
}

/// The first eight of `bytes`, a lane each.
#[inline(always)]
pub(super) fn widened<S: Simd>(simd: S, bytes: &[u8]) -> i32x8<S> {
    let bytes = &bytes[..PIXEL_LANES];
    i32x8::from_fn(simd, |lane| bytes[lane].into())
}

#[inline(always)]
pub(super) fn narrow_into<S: Simd>(values: i32x8<S>, bytes: &mut [u8]) {
    let (low, high) = values.cast_unsigned().split();
    let words = low.relaxed_narrow(high);
    bytes[..PIXEL_LANES].copy_from_slice(&words.relaxed_narrow(words).as_slice()[..PIXEL_LANES]);
}
