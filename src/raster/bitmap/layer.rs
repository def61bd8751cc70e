//! How much of each pixel has ink on it, and whose colour that has.

use std::hint::select_unpredictable;

use glam::{UVec2, uvec2};
use rayon::iter::{IndexedParallelIterator, ParallelIterator};
use rayon::slice::{ParallelSlice, ParallelSliceMut};

use crate::device::Stroke;
use crate::raster::depth_key::DepthKey;

/// A pixel is in the body of a line, and not on its fringe, from this coverage on.
const BODY: u8 = 128;
/// A fill takes this share of what is still clear.
const TINT: f32 = 0.25;

/// By pixel, row after row. What it holds does not depend on the order of drawing.
#[derive(Clone, Debug, Default)]
pub(crate) struct PixelLayer {
    pub(crate) coverage: Vec<u8>,
    /// Only where there is some coverage does a key mean anything.
    pub(crate) keys: Vec<DepthKey>,
}

impl PixelLayer {
    pub(super) fn reset(&mut self, pixels: usize) {
        self.coverage.clear();
        self.coverage.resize(pixels, 0);
        self.keys.resize(pixels, DepthKey::default());
    }

    pub(super) fn is_blank(&self) -> bool {
        inked(&self.coverage).next().is_none()
    }

    /// Gives each pixel of a line, but not of an overlay, a new coverage.
    pub(super) fn retouch(&mut self, width: u32, coverage_at: impl Fn(UVec2, f32) -> f32 + Sync) {
        let rows = self.coverage.par_chunks_mut(width as usize).zip(self.keys.par_chunks(width as usize));
        rows.enumerate().for_each(|(y, (row, keys))| {
            for ((coverage, key), x) in row.iter_mut().zip(keys).zip(0..) {
                if *coverage > 0 && !key.is(Stroke::Overlay) {
                    *coverage =
                        (coverage_at(uvec2(x, y as u32), f32::from(*coverage) / 255.0) * 255.0 + 0.5) as u8;
                }
            }
        });
    }

    /// Fills grow darker where they overlap.
    #[inline]
    pub(super) fn tint(&mut self, pixel: usize, key: DepthKey) {
        let (covered, kept) = (&mut self.coverage[pixel], &mut self.keys[pixel]);
        *kept = if *covered == 0 { key } else { key.max(*kept) };
        *covered += (f32::from(u8::MAX - *covered) * TINT) as u8;
    }
}

/// Coverage is the greatest of any line, so the joints of a path are no darker than the rest. The
/// colour is that of the nearest, except that a fringe never takes it from a body.
#[inline]
pub(super) fn stroke(covered: &mut u8, kept: &mut DepthKey, coverage: u8, key: DepthKey) {
    let [new, old] = [coverage, *covered].map(|coverage| u8::from(coverage > 0) + u8::from(coverage >= BODY));
    *kept = select_unpredictable((new > old) | ((new == old) & (key > *kept)), key, *kept);
    *covered = coverage.max(*covered);
}

/// The indices of the bytes that are not 0. Most of a picture is blank, and is passed over in blocks.
#[inline]
pub(crate) fn inked(ink: &[u8]) -> impl Iterator<Item = usize> {
    const BLOCK: usize = 32;
    let blocks =
        ink.chunks(BLOCK).enumerate().filter(|(_, block)| block.iter().fold(0, |any, byte| any | byte) != 0);
    blocks.flat_map(|(index, block)| {
        (index * BLOCK..).zip(block).filter(|(_, byte)| **byte != 0).map(|(index, _)| index)
    })
}
