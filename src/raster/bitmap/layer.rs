//! How much of each pixel has ink on it, and whose colour that has.

use glam::{UVec2, uvec2};
use rayon::iter::{IndexedParallelIterator, ParallelIterator};
use rayon::slice::{ParallelSlice, ParallelSliceMut};

use crate::device::Stroke;
use crate::raster::depth_key::DepthKey;
use crate::raster::smooth_line::Slice;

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
        self.coverage.iter().all(|&coverage| coverage == 0)
    }

    /// `width` is the layer's.
    #[inline]
    pub(super) fn cover(&mut self, slice: &Slice<'_>, width: u32, key: DepthKey) {
        slice.cover(|pixel, coverage| {
            self.stroke((pixel.y * width + pixel.x) as usize, (coverage * 255.0 + 0.5) as u8, key)
        });
    }

    /// Coverage is the greatest of any line, so the joints of a path are no darker than the rest. The
    /// colour is that of the nearest, except that a fringe never takes it from a body.
    #[inline]
    fn stroke(&mut self, pixel: usize, coverage: u8, key: DepthKey) {
        let rank = |coverage: u8| u8::from(coverage > 0) + u8::from(coverage >= BODY);
        let (covered, kept) = (&mut self.coverage[pixel], &mut self.keys[pixel]);
        if (rank(coverage), key) > (rank(*covered), *kept) {
            *kept = key;
        }
        *covered = coverage.max(*covered);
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
