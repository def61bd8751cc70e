//! The points of a frame. They are kept until its end, when it is known whether they are dots or a surface.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, u32x16};
use glam::{IVec2, UVec2, Vec2, Vec3, Vec3Swizzles, uvec2};
use rayon::prelude::*;

use crate::color::Paint;
use crate::device::{ScreenBounds, VertexBuffer};
use crate::geometry::MAX_VERTICES;
use crate::simd::{LANES, SimdLevel, dispatch};

/// Fewer points than this are never a surface.
const MIN_CLOUD: u64 = 2000;
/// The side of the squares by which the area of a cloud is measured.
const TILE: u32 = 16;
/// A point's place within its pixel is kept to this many bits each way.
const SUBPIXEL_BITS: u32 = 3;
const SUBPIXELS: u32 = 1 << SUBPIXEL_BITS;

/// A point's depth, its place within its pixel and its paint, from the top bit down, so that `max` keeps the nearest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PointSample(u64);

impl PointSample {
    pub(super) const NONE: Self = Self(0);

    #[inline]
    fn new(depth: f32, within: Vec2, paint: u32) -> Self {
        debug_assert!(paint >> Paint::BITS == 0);
        let place = (within * SUBPIXELS as f32)
            .as_ivec2()
            .max(IVec2::ZERO)
            .as_uvec2()
            .min(UVec2::splat(SUBPIXELS - 1));
        let low = (place.y * SUBPIXELS + place.x) << Paint::BITS | paint;
        Self(u64::from(depth.max(f32::MIN_POSITIVE).to_bits()) << 32 | u64::from(low))
    }

    #[inline]
    pub(super) fn depth(self) -> f32 {
        f32::from_bits((self.0 >> 32) as u32)
    }

    #[inline(always)]
    pub(super) fn nearer(self, other: Self) -> Self {
        // A depth is positive, and SIMD compares only signed words.
        Self((self.0 as i64).max(other.0 as i64) as u64)
    }

    #[inline(always)]
    pub(super) fn packed_paint(self) -> u32 {
        self.0 as u32 % (1 << Paint::BITS)
    }

    fn paint(self) -> Paint {
        Paint::unpack(self.0 as u32)
    }

    fn point_in(self, pixel: UVec2) -> Vec3 {
        let place = self.0 as u32 >> Paint::BITS;
        let within = uvec2(place % SUBPIXELS, place / SUBPIXELS).as_vec2() / SUBPIXELS as f32;
        (pixel.as_vec2() + within).extend(self.depth())
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Cloud {
    pub(super) size: UVec2,
    /// For each row, the nearest point in each pixel. A row is empty until it has a point, since most frames have none.
    pub(super) rows: Vec<Vec<PointSample>>,
}

impl Cloud {
    pub(super) fn reset(&mut self, size: UVec2) {
        self.size = size;
        self.rows.resize_with(size.y as usize, Vec::new);
        self.rows.iter_mut().for_each(Vec::clear);
    }

    pub(super) fn bands(&mut self, height: usize) -> impl Iterator<Item = CloudRows<'_>> {
        let size = self.size;
        self.rows.chunks_mut(height).enumerate().map(move |(index, samples)| {
            let first = (index * height) as u32;
            CloudRows { size, rows: first..first + samples.len() as u32, samples }
        })
    }

    pub(super) fn points(&self) -> impl Iterator<Item = (Vec3, Paint)> {
        self.rows.iter().zip(0..).flat_map(|(row, y)| {
            let samples = row.iter().zip(0..).filter(|(sample, _)| **sample != PointSample::NONE);
            samples.map(move |(sample, x)| (sample.point_in(uvec2(x, y)), sample.paint()))
        })
    }

    /// For each row, the columns from its first point to its last.
    pub(super) fn spans(&self) -> Vec<Range<usize>> {
        let span = |row: &Vec<PointSample>| {
            let is_point = |sample: &PointSample| *sample != PointSample::NONE;
            row.iter().position(is_point).unwrap_or(0)
                ..row.iter().rposition(is_point).map_or(0, |last| last + 1)
        };
        self.rows.par_iter().map(span).collect()
    }

    /// The mean distance in pixels between neighbours among `count` points, if there are enough to speak of one.
    pub(super) fn spacing(&self, count: u64) -> Option<f32> {
        if count < MIN_CLOUD {
            return None;
        }
        let occupied_tiles = |rows: &[Vec<PointSample>]| {
            let mut is_occupied = vec![false; self.size.x.div_ceil(TILE) as usize];
            for row in rows {
                for (run, is_occupied) in row.chunks(TILE as usize).zip(&mut is_occupied) {
                    *is_occupied = *is_occupied || run.iter().fold(0, |any, sample| any | sample.0) != 0;
                }
            }
            is_occupied.iter().filter(|&&is_occupied| is_occupied).count()
        };
        let tiles: usize = self.rows.par_chunks(TILE as usize).map(occupied_tiles).sum();
        Some(TILE as f32 * (tiles as f32 / count as f32).sqrt())
    }
}

/// A band of a [`Cloud`].
pub(super) struct CloudRows<'a> {
    /// The size of the whole picture.
    size: UVec2,
    rows: Range<u32>,
    samples: &'a mut [Vec<PointSample>],
}

impl CloudRows<'_> {
    #[inline]
    fn pixel_of(&self, point: Vec3) -> UVec2 {
        point.xy().as_ivec2().clamp(IVec2::ZERO, self.size.as_ivec2() - 1).as_uvec2()
    }

    /// `row` counts from the top of the band. A row outside the band takes nothing.
    #[inline(always)]
    fn keep(&mut self, column: u32, row: u32, sample: PointSample) {
        let Some(samples) = self.samples.get_mut(row as usize) else { return };
        if samples.is_empty() {
            samples.resize(self.size.x as usize, PointSample::NONE);
        }
        samples[column as usize] = sample.max(samples[column as usize]);
    }

    /// The scalar reference for [`Self::add_all`].
    pub(super) fn add(&mut self, point: Vec3, paint: u32) {
        let pixel = self.pixel_of(point);
        self.keep(
            pixel.x,
            pixel.y.wrapping_sub(self.rows.start),
            PointSample::new(point.z, point.xy() - pixel.as_vec2(), paint),
        );
    }

    pub(super) fn add_all(&mut self, level: SimdLevel, vertices: &VertexBuffer) {
        let [mut columns, mut rows, mut highs, mut lows] = [[0; MAX_VERTICES]; 4];
        dispatch!(level, simd => for first in (0..vertices.len).step_by(LANES) {
            let lanes = first..first + LANES;
            let [x, y, z] = vertices.load(simd, first);
            let ([column, across], [row, down]) = (pixel_and_place(x, self.size.x), pixel_and_place(y, self.size.y));
            let paints = u32x16::from_slice(simd, &vertices.paints[lanes.clone()]).cast_signed();
            column.store_slice(&mut columns[lanes.clone()]);
            (row - self.rows.start as i32).store_slice(&mut rows[lanes.clone()]);
            z.max(f32::MIN_POSITIVE).bitcast::<i32x16<_>>().store_slice(&mut highs[lanes.clone()]);
            ((down << SUBPIXEL_BITS | across) << Paint::BITS | paints).store_slice(&mut lows[lanes]);
        });
        let mut keep = |index: usize| {
            let index = index % MAX_VERTICES;
            let sample = PointSample((highs[index] as u64) << 32 | u64::from(lows[index] as u32));
            self.keep(columns[index] as u32, rows[index] as u32, sample);
        };
        // Neighbours often share a pixel, and each would wait for the other's write.
        let quarter = vertices.len / 4;
        for index in 0..quarter {
            (0..4).for_each(|part| keep(part * quarter + index));
        }
        (4 * quarter..vertices.len).for_each(keep);
    }

    /// Whether each of the band's pixels in `bounds` has a nearer point.
    #[inline]
    pub(super) fn covers(&self, bounds: &ScreenBounds) -> bool {
        let (low, high) = (self.pixel_of(bounds.low), self.pixel_of(bounds.high));
        let nearest = bounds.high.z.max(f32::MIN_POSITIVE);
        (low.y.max(self.rows.start)..self.rows.end.min(high.y + 1)).all(|y| {
            let run = self.samples[(y - self.rows.start) as usize].get(low.x as usize..=high.x as usize);
            run.is_some_and(|run| run.iter().all(|sample| sample.depth() > nearest))
        })
    }
}

#[inline(always)]
fn pixel_and_place<S: Simd>(coordinate: f32x16<S>, pixels: u32) -> [i32x16<S>; 2] {
    let subpixels: i32x16<S> =
        (coordinate * SUBPIXELS as f32).max(0.0).min((pixels * SUBPIXELS - 1) as f32).to_int();
    [subpixels >> SUBPIXEL_BITS, subpixels & (SUBPIXELS as i32 - 1)]
}
