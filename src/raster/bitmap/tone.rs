//! Lines that are too dense to be told apart, shown as tone.
//!
//! Coverage is the greatest of any line, so a pixel that five cross looks like one that one crosses.
//! Here their lengths are added up as well. Where the sum is high the pen is made finer, until the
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

use glam::{IVec2, UVec2, Vec2, ivec2, uvec2};

/// The sums are whole numbers, so that their order does not matter. This is one pixel of length.
const UNIT: f32 = 256.0;
/// The side of the squares that the density around a pixel is judged by.
const TILE: u32 = 8;
/// Up to this share of a tile, ink is drawn as it is.
const SPARSE: f32 = 0.2;
/// The percentile of the inked tiles that is made solid.
const SOLID: usize = 95;

#[derive(Clone, Debug, Default)]
pub(super) struct Density {
    size: UVec2,
    /// By pixel, the length of the lines through it. Empty if the frame has no tone.
    pub(super) lengths: Vec<u32>,
}

#[inline]
pub(super) fn add_length(sum: &mut u32, length: f32) {
    *sum = sum.saturating_add((length * UNIT + 0.5) as u32);
}

impl Density {
    pub(super) fn reset(&mut self, size: UVec2) {
        self.size = size;
        self.lengths.clear();
        self.lengths.resize(size.element_product() as usize, 0);
    }

    /// For lines that are `line_width` wide. None if there are none.
    pub(super) fn tones(&self, line_width: f32) -> Option<Tones<'_>> {
        let counts = (self.size + (TILE - 1)) / TILE;
        let mut sums = vec![0_u64; counts.element_product() as usize];
        for (row, y) in self.lengths.chunks(self.size.x.max(1) as usize).zip(0..) {
            for (run, sum) in row.chunks(TILE as usize).zip(&mut sums[(y / TILE * counts.x) as usize..]) {
                *sum += run.iter().map(|&length| u64::from(length)).sum::<u64>();
            }
        }
        let per_length = line_width / UNIT;
        let tiles: Vec<f32> =
            sums.iter().map(|&sum| sum as f32 * per_length / (TILE * TILE) as f32).collect();
        let mut inked: Vec<f32> = tiles.iter().copied().filter(|&density| density > 0.0).collect();
        let rank = Some(inked.len() * SOLID / 100).filter(|_| !inked.is_empty())?;
        let exposure = *inked.select_nth_unstable_by(rank, f32::total_cmp).1;
        Some(Tones { density: self, per_length, counts, tiles, exposure: exposure.max(2.0 * SPARSE) })
    }

    /// Over the pixel and those around it, or fine hatching would beat against the grid.
    fn blurred(&self, pixel: UVec2) -> f32 {
        let last = self.size.as_ivec2() - 1;
        let weighted = |step: IVec2| {
            let near = (pixel.as_ivec2() + step).clamp(IVec2::ZERO, last).as_uvec2();
            self.lengths[(near.y * self.size.x + near.x) as usize] as f32
                * (2 - step.abs()).element_product() as f32
        };
        (0..9).map(|k| weighted(ivec2(k % 3, k / 3) - 1)).sum::<f32>() / 16.0
    }
}

/// Densities here are the share of the paper that the ink would cover if no lines overlapped.
pub(super) struct Tones<'a> {
    density: &'a Density,
    per_length: f32,
    counts: UVec2,
    tiles: Vec<f32>,
    exposure: f32,
}

impl Tones<'_> {
    /// Whether lines run together in much of the picture.
    pub(super) fn are_needed(&self) -> bool {
        self.exposure > 1.0
    }

    /// What takes the place of a pixel's `coverage`. Both run from 0 to 1.
    pub(super) fn at(&self, pixel: UVec2, coverage: f32) -> f32 {
        let around = self.around(pixel);
        if around <= SPARSE {
            return coverage;
        }
        // It comes in by degrees, so that nothing jumps during a zoom.
        let merging = (2.0 * (around - SPARSE)).min(2.0 * (self.exposure - 1.0)).min(1.0);
        self.exposed(coverage + merging * (self.density.blurred(pixel) * self.per_length - coverage), around)
    }

    /// As [`Self::at`], where no coverage was kept.
    pub(super) fn alone(&self, pixel: UVec2) -> f32 {
        let length = self.density.lengths[(pixel.y * self.density.size.x + pixel.x) as usize];
        self.exposed(length as f32 * self.per_length, self.around(pixel).max(SPARSE))
    }

    fn exposed(&self, ink: f32, around: f32) -> f32 {
        let tone = SPARSE + (1.0 - SPARSE) * (around - SPARSE) / (self.exposure - SPARSE);
        (ink * tone / around).min(1.0)
    }

    /// Between the four nearest tiles.
    fn around(&self, pixel: UVec2) -> f32 {
        let place = ((pixel.as_vec2() + 0.5) / TILE as f32 - 0.5).max(Vec2::ZERO);
        let (first, share) = (place.as_uvec2(), place - place.as_uvec2().as_vec2());
        let [a, b, c, d] = [uvec2(0, 0), uvec2(1, 0), uvec2(0, 1), uvec2(1, 1)].map(|step| {
            let tile = (first + step).min(self.counts - 1);
            self.tiles[(tile.y * self.counts.x + tile.x) as usize]
        });
        let (upper, lower) = (a + (b - a) * share.x, c + (d - c) * share.x);
        upper + (lower - upper) * share.y
    }
}
