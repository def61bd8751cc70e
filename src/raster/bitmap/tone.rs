//! Lines that are too dense to be told apart, shown as tone.
//!
//! Coverage is the greatest of any line, so a pixel that five cross looks like one that one crosses.
//! Here their ink is added up as well. Where the sum is high the pen is made finer, until the
//! densest parts of the picture are just solid. A line that stands alone keeps its full strength.
//!
//! ```text
//!     tone 1 |                  ____
//!            |           __--~~
//!     SPARSE |    __--~~~
//!            |  /
//!          0 +----+------------+---- density
//!              SPARSE       exposure
//! ```

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};
use rayon::iter::{IndexedParallelIterator, IntoParallelIterator, ParallelIterator};
use rayon::slice::{ParallelSlice, ParallelSliceMut};

use super::layer::{LayerRows, PixelLayer, narrow_into, widened};
use crate::color::Paint;
use crate::device::{Pen, RenderPlan, Stroke, Tone};
use crate::raster::damage::Damage;
use crate::raster::depth_key::DepthKey;
use crate::simd::{PIXEL_LANES, dispatch};

/// The sums are whole numbers, so that their order does not matter. This is the ink that covers one pixel.
pub(super) const FULL_PIXEL: f32 = 2048.0;
/// A pixel's ink is capped at this, so that the sum of a tile cannot overflow.
pub(super) const MAX_INK: i32 = 1 << 24;
/// The side of the squares that the density around a pixel is judged by.
const TILE: usize = PIXEL_LANES;
/// Where ink covers no more than this fraction of a tile, it is drawn as it is.
const SPARSE: f32 = 0.2;
/// The percentile of the inked tiles that is made solid.
const SOLID: usize = 95;

#[derive(Clone, Debug, Default)]
pub(super) struct Density {
    stride: usize,
    /// For each pixel of a layer, the ink of all the lines through it. It is empty if the frame has no tone.
    pub(super) ink: Vec<i32>,
}

impl Density {
    /// Erases the ink of the last frame, which lies within its `damage`.
    pub(super) fn erase(&mut self, damage: &Damage) {
        damage.erase(&mut self.ink, self.stride);
    }

    /// Makes room for the ink of `layer`, or for none.
    pub(super) fn resize(&mut self, layer: Option<&PixelLayer>) {
        self.stride = layer.map_or(0, |layer| layer.stride);
        self.ink.resize(layer.map_or(0, |layer| layer.coverage.len()), 0);
    }

    /// Returns `None` if there are no lines. All the ink lies within `damage`.
    pub(super) fn tones(&self, damage: &Damage) -> Option<Tones<'_>> {
        if self.ink.is_empty() {
            return None;
        }
        let columns = self.stride / TILE;
        let mut tiles = vec![0.0; columns * self.ink.len().div_ceil(self.stride * TILE)];
        let strips = tiles.par_chunks_mut(columns).zip(self.ink.par_chunks(self.stride * TILE));
        strips.enumerate().for_each(|(strip, (tiles, rows))| {
            let mut sums = vec![0; self.stride];
            for (y, row) in (strip * TILE..).zip(rows.chunks(self.stride)) {
                for (sum, ink) in sums[damage.columns(y)].iter_mut().zip(&row[damage.columns(y)]) {
                    *sum += ink;
                }
            }
            for (tile, sums) in tiles.iter_mut().zip(sums.as_chunks::<TILE>().0) {
                *tile = sums.iter().sum::<i32>() as f32 / (FULL_PIXEL * (TILE * TILE) as f32);
            }
        });
        let mut inked: Vec<f32> = tiles.iter().copied().filter(|&density| density > 0.0).collect();
        if inked.is_empty() {
            return None;
        }
        let rank = inked.len() * SOLID / 100;
        let exposure = *inked.select_nth_unstable_by(rank, f32::total_cmp).1;
        Some(Tones { density: self, columns, tiles, exposure: exposure.max(2.0 * SPARSE) })
    }

    /// The ink of row `y`, or of the nearest row that there is.
    #[inline(always)]
    fn row(&self, y: i32) -> &[i32] {
        &self.ink[(y.max(0) as usize * self.stride).min(self.ink.len() - self.stride)..][..self.stride]
    }
}

/// A density here is the fraction of the paper that the ink would cover if no lines overlapped.
pub(super) struct Tones<'a> {
    density: &'a Density,
    columns: usize,
    tiles: Vec<f32>,
    exposure: f32,
}

impl Tones<'_> {
    /// Whether lines run together in much of the picture.
    pub(super) fn are_needed(&self) -> bool {
        self.exposure > 1.0
    }

    /// Gives each pixel of a line, but not of an overlay, a new coverage.
    pub(super) fn retouch(&self, layer: &mut PixelLayer, plan: &RenderPlan) {
        let bands: Vec<LayerRows<'_>> = layer.bands(4 * TILE).collect();
        bands.into_par_iter().for_each(|mut band| {
            let mut columns = vec![0; band.stride + 2];
            dispatch!(plan.simd, simd => for y in band.rows.clone() {
                self.retouch_row(simd, &mut band, y, plan.tone, &mut columns);
            });
        });
    }

    /// `columns` is scratch space for a row, with one more entry at each end.
    #[inline(always)]
    fn retouch_row<S: Simd>(
        &self,
        simd: S,
        band: &mut LayerRows<'_>,
        y: i32,
        tone: Tone,
        columns: &mut [i32],
    ) {
        let start = band.index(glam::ivec2(0, y));
        let groups = band.coverage[start..][..band.stride].as_chunks_mut::<PIXEL_LANES>().0;
        let is_inked = |group: &[u8; PIXEL_LANES]| *group != [0; PIXEL_LANES];
        let (Some(first), Some(last)) = (groups.iter().position(is_inked), groups.iter().rposition(is_inked))
        else {
            return;
        };
        let [above, own, below] = [self.density.row(y - 1), self.density.row(y), self.density.row(y + 1)];
        let near = (first * PIXEL_LANES).saturating_sub(1)..band.stride.min((last + 1) * PIXEL_LANES + 1);
        let rows = above[near.clone()].iter().zip(&own[near.clone()]).zip(&below[near.clone()]);
        for (column, ((above, own), below)) in columns[near.start + 1..].iter_mut().zip(rows) {
            *column = above + 2 * own + below;
        }
        let overlay = DepthKey::of(Pen::new(Paint::default(), Stroke::Overlay));
        for (tile, group) in
            groups.iter_mut().enumerate().take(last + 1).skip(first).filter(|(_, group)| is_inked(group))
        {
            let (x, old, around) = (tile * PIXEL_LANES, widened(simd, group), self.around(simd, tile, y));
            let coverage = old.to_float::<f32x8<S>>() * (1.0 / 255.0);
            let toned = if tone == Tone::Underlay {
                self.exposed(
                    load(simd, &own[x..]).to_float::<f32x8<S>>() * FULL_PIXEL.recip(),
                    around.max(SPARSE),
                )
            } else {
                // The ink is blurred over the neighbours, or fine hatching would make a moire with the pixel grid.
                let sums = load(simd, &columns[x..])
                    + (load(simd, &columns[x + 1..]) << 1)
                    + load(simd, &columns[x + 2..]);
                let blurred = sums.to_float::<f32x8<S>>() * (16.0 * FULL_PIXEL).recip();
                // The blur comes in by degrees, so that nothing jumps during a zoom.
                let merging = ((around - SPARSE) * 2.0).min((2.0 * (self.exposure - 1.0)).min(1.0));
                around
                    .simd_gt(SPARSE)
                    .select(self.exposed(coverage + merging * (blurred - coverage), around), coverage)
            };
            let is_kept = old.simd_eq(0) | overlay.have_stroke_of(load(simd, &band.ranks[start + x..]));
            narrow_into(is_kept.select(old, (toned * 255.0 + 0.5).to_int()), group);
        }
    }

    #[inline(always)]
    fn exposed<S: Simd>(&self, ink: f32x8<S>, around: f32x8<S>) -> f32x8<S> {
        let tone = (around - SPARSE) * ((1.0 - SPARSE) / (self.exposure - SPARSE)) + SPARSE;
        (ink * tone / around).min(1.0)
    }

    /// The density around the pixels of a row that are in one column of tiles, interpolated between the four nearest tiles.
    #[inline(always)]
    fn around<S: Simd>(&self, simd: S, column: usize, y: i32) -> f32x8<S> {
        let place = ((y as f32 + 0.5) / TILE as f32 - 0.5).max(0.0);
        let upper = place as i32 as usize * self.columns;
        let (lower, share) =
            ((upper + self.columns).min(self.tiles.len() - self.columns), place - (place as i32) as f32);
        let at = |column: usize| {
            self.tiles[upper + column] + (self.tiles[lower + column] - self.tiles[upper + column]) * share
        };
        let (left, own, right) =
            (at(column.saturating_sub(1)), at(column), at((column + 1).min(self.columns - 1)));
        let offsets = f32x8::from_fn(simd, |lane| (lane as f32 + 0.5) / TILE as f32 - 0.5);
        offsets.min(0.0) * (own - left) + offsets.max(0.0) * (right - own) + own
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, values: &[i32]) -> i32x8<S> {
    i32x8::from_slice(simd, &values[..PIXEL_LANES])
}
