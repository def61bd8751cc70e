//! A dense cloud of points as a lit surface, from nothing but its depths.
//!
//! Each point is spread until it meets its neighbours, and the depths are smoothed. Their slope then
//! stands in for a normal. Boucheny's eye-dome lighting darkens each pixel by how far those around
//! it stand in front of it, which draws a shadow behind every edge.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, mask32x8};
use rayon::iter::{IndexedParallelIterator, ParallelIterator};
use rayon::slice::ParallelSliceMut;

use super::cloud::{Cloud, PointSample};
use crate::camera::DepthScale;
use crate::device::{Shade, TO_LIGHT};
use crate::simd::{PIXEL_LANES, SimdLevel, dispatch, set_lanes};

/// How far a point is spread, in multiples of the spacing. Half of a solid's points are on its far side.
const SPREAD: f32 = 1.6;
/// A slope that is steeper than this is a jump from one surface to another.
const CLIFF: f32 = 6.0;
/// How much the dome darkens for each unit of slope.
const DOME: f32 = 0.3;
const ROWS_PER_TASK: usize = 16;

/// The shade of each pixel. `pixel_depth` gives the change of depth over a step as long as a pixel is wide.
pub(super) fn relief(
    cloud: &Cloud,
    spacing: f32,
    pixel_depth: DepthScale,
    level: SimdLevel,
) -> Vec<Option<Shade>> {
    let (radius, width) = (SPREAD * spacing + 0.7, cloud.size.x as usize);
    let samples = spread(cloud, radius);
    let mut depths = DepthImage::new(&samples, width, ((0.7 * radius) as usize).max(1), pixel_depth);
    let mut spare = vec![0.0; depths.depth.len()];
    for step in [1, depths.stride, 1, depths.stride] {
        depths.smooth_into(&mut spare, step, level);
        std::mem::swap(&mut spare, &mut depths.depth);
    }
    let mut shades = vec![None; samples.len()];
    shades.par_chunks_mut(width).with_min_len(ROWS_PER_TASK).enumerate().for_each(|(y, row)| {
        dispatch!(level, simd => for x in (0..width).step_by(PIXEL_LANES) {
            let Some(group) = depths.group(simd, (y + depths.reach) * depths.stride + depths.reach + x) else { continue };
            let light = Shade::lights_facing(group.cosine()) * group.dome();
            for lane in set_lanes(group.own.simd_gt(0.0).to_bitmask()) {
                row[x + lane] = Some(Shade::new(samples[y * width + x + lane].paint(), light[lane % PIXEL_LANES].into()));
            }
        });
    });
    shades
}

fn spread(cloud: &Cloud, radius: f32) -> Vec<PointSample> {
    let (width, reach) = (cloud.size.x as usize, radius as usize);
    let rows = &cloud.rows;
    let points_of =
        |row: &Vec<PointSample>| (0..row.len()).filter(|&x| row[x] != PointSample::NONE).collect();
    let points: Vec<Vec<usize>> = rows.iter().map(points_of).collect();
    let mut samples = vec![PointSample::NONE; width * rows.len()];
    samples.par_chunks_mut(width).with_min_len(ROWS_PER_TASK).enumerate().for_each(|(y, row)| {
        for source in y.saturating_sub(reach)..rows.len().min(y + reach + 1) {
            let half = (radius * radius - source.abs_diff(y).pow(2) as f32).sqrt() as usize;
            for &x in &points[source] {
                let (sample, near) = (rows[source][x], x.saturating_sub(half)..width.min(x + half + 1));
                row[near].iter_mut().for_each(|kept| *kept = sample.max(*kept));
            }
        }
    });
    samples
}

struct DepthImage {
    stride: usize,
    /// The depth is 0 where there is no point, as in the border that lies all round.
    depth: Vec<f32>,
    /// The least distance, in pixels, over which a slope means something. The border is as wide.
    reach: usize,
    pixel_depth: DepthScale,
}

impl DepthImage {
    fn new(samples: &[PointSample], width: usize, reach: usize, pixel_depth: DepthScale) -> Self {
        let stride = width.next_multiple_of(PIXEL_LANES) + 2 * reach;
        let mut depth = vec![0.0; stride * (samples.len() / width + 2 * reach)];
        for (row, samples) in depth.chunks_mut(stride).skip(reach).zip(samples.chunks(width)) {
            row[reach..].iter_mut().zip(samples).for_each(|(depth, sample)| *depth = sample.depth());
        }
        Self { stride, depth, reach, pixel_depth }
    }

    /// The eight pixels from `first` on, unless none of them has a point.
    #[inline(always)]
    fn group<S: Simd>(&self, simd: S, first: usize) -> Option<PixelGroup<'_, S>> {
        let own = f32x8::from_slice(simd, &self.depth[first..first + PIXEL_LANES]);
        let step = own * self.pixel_depth.slope as f32 + self.pixel_depth.at_zero as f32;
        let unit_slope = (step.abs() * self.reach as f32).max(f32::MIN_POSITIVE);
        own.simd_gt(0.0).any_true().then_some(PixelGroup { depths: self, first, own, unit_slope })
    }

    /// Smooths along the rows or the columns. `step` leads from one index to the next.
    fn smooth_into(&self, smooth: &mut [f32], step: usize, level: SimdLevel) {
        let Self { stride, reach, .. } = *self;
        let inner = &mut smooth[reach * stride..self.depth.len() - reach * stride];
        inner.par_chunks_mut(stride).with_min_len(ROWS_PER_TASK).enumerate().for_each(|(y, row)| {
            dispatch!(level, simd => for x in (reach..stride - reach).step_by(PIXEL_LANES) {
                if let Some(group) = self.group(simd, (y + reach) * stride + x) {
                    group.smoothed(step).store_slice(&mut row[x..x + PIXEL_LANES]);
                }
            });
        });
    }
}

/// Eight pixels of a row.
struct PixelGroup<'a, S: Simd> {
    depths: &'a DepthImage,
    first: usize,
    own: f32x8<S>,
    /// The rise of a neighbour that stands as far in front as it is to the side.
    unit_slope: f32x8<S>,
}

/// How much nearer some pixels are than those of a group, or 0 where they have no point.
struct Rise<S: Simd> {
    amount: f32x8<S>,
    /// Whether they have a point, on the same surface.
    is_gentle: mask32x8<S>,
}

impl<S: Simd> Rise<S> {
    /// The amount and a count of 1 where the rise is gentle, and elsewhere two zeros.
    #[inline(always)]
    fn vote(&self) -> [f32x8<S>; 2] {
        let zero = f32x8::splat(self.amount.token(), 0.0);
        [self.is_gentle.select(self.amount, zero), self.is_gentle.select(zero + 1.0, zero)]
    }
}

impl<S: Simd> PixelGroup<'_, S> {
    #[inline(always)]
    fn rise(&self, first: usize) -> Rise<S> {
        let other = f32x8::from_slice(self.own.token(), &self.depths.depth[first..first + PIXEL_LANES]);
        let amount = other.simd_gt(0.0).select(other - self.own, other);
        Rise { amount, is_gentle: other.simd_gt(0.0) & amount.abs().simd_le(self.unit_slope * CLIFF) }
    }

    /// The rises ahead and behind.
    #[inline(always)]
    fn rises(&self, step: usize) -> [Rise<S>; 2] {
        [self.rise(self.first + self.depths.reach * step), self.rise(self.first - self.depths.reach * step)]
    }

    #[inline(always)]
    fn smoothed(&self, step: usize) -> f32x8<S> {
        let [mut total, mut count] = [f32x8::splat(self.own.token(), 0.0); 2];
        for place in 0..2 * self.depths.reach + 1 {
            let [amount, vote] = self.rise(self.first + place * step - self.depths.reach * step).vote();
            (total, count) = (total + amount, count + vote);
        }
        self.own.simd_gt(0.0).select(self.own + total / count, self.own)
    }

    #[inline(always)]
    fn slope(&self, step: usize) -> f32x8<S> {
        let [ahead, behind] = self.rises(step);
        let ([rise, ahead], [fall, behind]) = (ahead.vote(), behind.vote());
        (rise - fall) / (self.unit_slope * (ahead + behind).max(1.0))
    }

    /// The cosine of the angle between the surface's normal and the light.
    #[inline(always)]
    fn cosine(&self) -> f32x8<S> {
        let (right, down, light) = (self.slope(1), self.slope(self.depths.stride), TO_LIGHT.as_vec3());
        (down * light.y - right * light.x + light.z) / (right * right + down * down + 1.0).sqrt()
    }

    /// The fraction of the light that eye-dome lighting leaves.
    #[inline(always)]
    fn dome(&self) -> f32x8<S> {
        let ([right, left], [below, above]) = (self.rises(1), self.rises(self.depths.stride));
        let rise =
            right.amount.max(0.0) + left.amount.max(0.0) + below.amount.max(0.0) + above.amount.max(0.0);
        self.unit_slope / (self.unit_slope + rise * (DOME / 4.0))
    }
}
