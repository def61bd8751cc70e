//! A dense cloud of points as a lit surface, from nothing but its depths.
//!
//! Each point is spread until it meets its neighbours, and the depths are smoothed. Their slope then
//! stands in for a normal. Boucheny's eye-dome lighting darkens each pixel by how far those around
//! it stand in front of it, which draws a shadow behind every edge.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, mask32x8, u32x8};
use glam::{IVec2, vec2};
use rayon::iter::{IndexedParallelIterator, ParallelIterator};
use rayon::slice::ParallelSliceMut;

use super::cloud::{Cloud, PointSample};
use crate::camera::DepthScale;
use crate::device::{LaneShades, Shade, TO_LIGHT};
use crate::raster::damage::Damage;
use crate::simd::{PIXEL_LANES, SimdLevel, dispatch};

/// How far a point is spread, in multiples of the spacing. Half of a solid's points are on its far side.
const SPREAD: f32 = 1.6;
/// A slope that is steeper than this is a jump from one surface to another.
const CLIFF: f32 = 6.0;
/// How much the dome darkens for each unit of slope.
const DOME: f32 = 0.3;
const ROWS_PER_TASK: usize = 16;

/// The planes are kept from frame to frame, and hold zeros outside the damage.
#[derive(Clone, Debug, Default)]
pub(crate) struct Relief {
    pub(crate) damage: Damage,
    depths: DepthImage,
    /// Scratch space for smoothing.
    spare: Vec<f32>,
    /// The packed paint of each pixel, laid out as the depths are.
    paints: Vec<u32>,
}

impl Relief {
    pub(super) fn clear(&mut self) {
        let border = self.depths.index(0, 0);
        for plane in [&mut self.depths.depth, &mut self.spare] {
            self.damage.erase(&mut plane[border..], self.depths.stride);
        }
        self.damage.reset(IVec2::ZERO);
    }

    /// Makes a surface of points that are `spacing` apart. `pixel_depth` gives the change of depth over a step as
    /// long as a pixel is wide.
    pub(super) fn build(&mut self, cloud: &Cloud, spacing: f32, pixel_depth: DepthScale, level: SimdLevel) {
        let radius = SPREAD * spacing + 0.7;
        self.depths.reach = ((0.7 * radius) as usize).max(1);
        self.depths.stride = (cloud.size.x as usize).next_multiple_of(PIXEL_LANES) + 2 * self.depths.reach;
        self.depths.pixel_depth = pixel_depth;
        let len = self.depths.stride * (cloud.rows.len() + 2 * self.depths.reach);
        self.depths.depth.resize(len, 0.0);
        self.spare.resize(len, 0.0);
        self.paints.resize(len, 0);

        self.damage.reset(cloud.size.as_ivec2());
        let spans = cloud.spans();
        for mut whole in self.damage.bands(cloud.rows.len()) {
            for (y, columns) in spans.iter().enumerate().filter(|(_, columns)| !columns.is_empty()) {
                let (low, high) = (vec2(columns.start as f32, y as f32), vec2(columns.end as f32, y as f32));
                whole.add(low - radius, high + radius);
            }
        }
        self.spread(cloud, radius, level);
        for step in [1, self.depths.stride, 1, self.depths.stride] {
            self.depths.smooth_into(&mut self.spare, step, &self.damage, level);
            std::mem::swap(&mut self.spare, &mut self.depths.depth);
        }
    }

    /// Gives each pixel the depth and the paint of the nearest point within `radius` of it.
    fn spread(&mut self, cloud: &Cloud, radius: f32, level: SimdLevel) {
        let (border, stride) = (self.depths.index(0, 0), self.depths.stride);
        let rows = self.depths.depth[border..]
            .par_chunks_mut(stride)
            .zip(self.paints[border..].par_chunks_mut(stride));
        rows.with_min_len(ROWS_PER_TASK).enumerate().for_each_init(
            Vec::new,
            |samples, (y, (depths, paints))| {
                let columns = self.damage.columns(y);
                let columns = columns.start..columns.end.min(cloud.size.x as usize);
                dispatch!(level, _simd => {
                    dilate_row(cloud, y, columns.clone(), radius, samples);
                    let pixels = depths[columns.clone()].iter_mut().zip(&mut paints[columns]);
                    for ((depth, paint), sample) in pixels.zip(samples.iter()) {
                        (*depth, *paint) = (sample.depth(), sample.packed_paint());
                    }
                });
            },
        );
    }

    /// The shades of the eight pixels from `x` on in row `y`, unless none of them is on the surface.
    #[inline(always)]
    pub(crate) fn shades<S: Simd>(&self, simd: S, x: usize, y: usize) -> Option<LaneShades<S>> {
        let first = self.depths.index(x, y);
        let group = self.depths.group(simd, first)?;
        Some(LaneShades {
            is_covered: group.own.simd_gt(0.0),
            paints: u32x8::from_slice(simd, &self.paints[first..first + PIXEL_LANES]).cast_signed(),
            lights: Shade::lights_facing(group.cosine()) * group.dome(),
        })
    }
}

/// Finds the nearest point within `radius` of each of some `columns` of row `y`.
///
/// The disc is grown from its middle row outwards. What has been gathered is widened by as much as the next two
/// rows of the disc are narrower, and then those rows are added. So the work is in step with the radius, not its square.
#[inline(always)]
fn dilate_row(cloud: &Cloud, y: usize, columns: Range<usize>, radius: f32, samples: &mut Vec<PointSample>) {
    samples.clear();
    samples.resize(columns.len(), PointSample::NONE);
    let half_width = |offset: usize| (radius * radius - (offset * offset) as f32).max(0.0).sqrt() as usize;
    for offset in 0..=radius as usize {
        for source in [y.wrapping_sub(offset), y + offset].into_iter().take(1 + offset) {
            let points = cloud.rows.get(source).and_then(|row| row.get(columns.clone()));
            for (sample, point) in samples.iter_mut().zip(points.unwrap_or_default()) {
                *sample = sample.nearer(*point);
            }
        }
        for _ in half_width(offset + 1)..half_width(offset) {
            for x in 1..samples.len() {
                samples[x - 1] = samples[x - 1].nearer(samples[x]);
            }
            for x in (1..samples.len()).rev() {
                samples[x] = samples[x].nearer(samples[x - 1]);
            }
        }
    }
}

#[derive(Clone, Debug, Default)]
struct DepthImage {
    stride: usize,
    /// The depth is 0 where there is no point, as in the border that lies all round.
    depth: Vec<f32>,
    /// The least distance, in pixels, over which a slope means something. The border is as wide.
    reach: usize,
    pixel_depth: DepthScale,
}

impl DepthImage {
    #[inline(always)]
    fn index(&self, x: usize, y: usize) -> usize {
        (y + self.reach) * self.stride + self.reach + x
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
    fn smooth_into(&self, smooth: &mut [f32], step: usize, damage: &Damage, level: SimdLevel) {
        let rows = smooth[self.index(0, 0)..].par_chunks_mut(self.stride);
        rows.with_min_len(ROWS_PER_TASK).enumerate().for_each(|(y, row)| {
            dispatch!(level, simd => for x in damage.columns(y).step_by(PIXEL_LANES) {
                if let Some(group) = self.group(simd, self.index(x, y)) {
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
    /// The difference in depth to a neighbouring pixel on a slope of 45 degrees.
    unit_slope: f32x8<S>,
}

/// How much nearer some pixels are than those of a group, or 0 where they have no point.
struct Rise<S: Simd> {
    amount: f32x8<S>,
    /// Whether each neighbouring pixel has a point that lies on the same surface.
    is_gentle: mask32x8<S>,
}

impl<S: Simd> Rise<S> {
    /// Gives the amount and a count of 1 where the step in depth is small, and two zeros elsewhere.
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

    /// The steps in depth to the next pixel and to the previous one.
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
