//! Which pixels a line of some width covers, and how much of each, eight pixels of a row at a time.
//!
//! A line is all that lies within half its width of a segment, so it is as wide at any slope, and its
//! ends are round. A pixel is covered by as much as its centre is inside that, over one pixel's width.
//!
//! ```text
//!      .-------------------.
//!     (  o---------------o  )
//!      `-------------------'
//! ```
//!
//! What a pixel gets depends on nothing but its place, so a line can be drawn in parts.

use std::f32::consts::FRAC_PI_4;
use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x8, i32x4};
use glam::{IVec2, Vec2, Vec3, Vec3Swizzles, ivec2};

use crate::simd::PIXEL_LANES;

/// The pixels from `low` up to `high`.
#[derive(Clone, Copy, Debug)]
pub(super) struct PixelRect {
    pub(super) low: IVec2,
    pub(super) high: IVec2,
}

impl PixelRect {
    /// The part of the rectangle that lies at `pixels` along an axis.
    #[inline]
    pub(super) fn cut_to(mut self, axis: usize, pixels: Range<i32>) -> Self {
        (self.low[axis], self.high[axis]) = (pixels.start, pixels.end);
        self
    }
}

#[derive(Clone, Copy)]
pub(super) struct SmoothLine {
    ends: [Vec3; 2],
    /// A unit vector along the line.
    direction: Vec2,
    length: f32,
    /// The change of depth for each unit of length.
    depth_slope: f32,
    /// No pixel whose centre is farther from the segment is touched.
    reach: f32,
}

/// What a line has for each of eight pixels of a row.
pub(super) struct Fragments<S: Simd> {
    /// The coverage runs from 0 to 255, with a half added for rounding.
    pub(super) coverage: f32x8<S>,
    pub(super) depth: f32x8<S>,
}

impl SmoothLine {
    #[inline(always)]
    pub(super) fn new(ends: [Vec3; 2], width: f32) -> Self {
        /// A shorter line is a point.
        const SHORTEST: f32 = 1e-6;
        let (along, reach) = (ends[1] - ends[0], 0.5 * width + 0.5);
        let length = along.xy().length();
        let step = if length > SHORTEST { along * length.recip() } else { Vec3::X };
        Self { ends, direction: step.xy(), length, depth_slope: step.z, reach }
    }

    /// The fraction of the line's ink that is not in its round ends.
    #[inline(always)]
    pub(super) fn body_share(&self) -> f32 {
        let width = 2.0 * self.reach - 1.0;
        self.length * width / (self.length * width + FRAC_PI_4 * (width * width + 1.0 / 3.0))
    }

    /// The part of `all` that the line may touch.
    #[inline(always)]
    pub(super) fn bounds<S: Simd>(&self, simd: S, all: PixelRect) -> PixelRect {
        let [from, to] = [
            f32x4::from_slice(simd, &self.ends[0].xyxy().to_array()),
            f32x4::from_slice(simd, &self.ends[1].xyxy().to_array()),
        ];
        let [left, top, ..] = (from.min(to) + (0.5 - self.reach)).to_int::<i32x4<S>>().to_array();
        let [right, bottom, ..] = (from.max(to) + (0.5 + self.reach)).to_int::<i32x4<S>>().to_array();
        PixelRect { low: ivec2(left, top).max(all.low), high: ivec2(right, bottom).min(all.high) }
    }

    /// The axis along which the line is longer.
    #[inline]
    pub(super) fn axis(&self) -> usize {
        usize::from(self.direction.y.abs() > self.direction.x.abs())
    }

    /// Each pixel of `rect` along the line's axis, and the point of the segment that is beside it.
    /// That point is never an end, since a hidden edge may end on a corner that is in sight.
    #[inline(always)]
    pub(super) fn walk(&self, rect: PixelRect) -> impl Iterator<Item = (i32, Vec3)> {
        let (axis, from, along) = (self.axis(), self.ends[0], self.ends[1] - self.ends[0]);
        let per_step = Some(along[axis].recip()).filter(|share| share.is_finite()).unwrap_or(0.0);
        let inset = (0.5 * per_step.abs()).min(0.5);
        let pixels = if axis == 1 { rect.low.y..rect.high.y } else { self.columns_in(rect) };
        pixels.map(move |place| {
            let alpha = (place as f32 + 0.5 - from[axis]) * per_step;
            (place, from + along * alpha.max(inset).min(1.0 - inset))
        })
    }

    /// How far x moves from one row to the next, and how far to each side of that a row is touched.
    #[inline(always)]
    fn slant(&self) -> [f32; 2] {
        /// A line that is more level than this is taken to touch all of its rect.
        const LEVEL: f32 = 1e-3;
        let per_row = self.direction.y.recip();
        if self.direction.y.abs() > LEVEL {
            [self.direction.x * per_row, self.reach * per_row.abs() + 0.01]
        } else {
            [0.0, 1e6]
        }
    }

    #[inline]
    fn columns_in(&self, rect: PixelRect) -> Range<i32> {
        let [slope, half] = self.slant();
        let [top, bottom] =
            [rect.low.y, rect.high.y].map(|y| self.ends[0].x + (y as f32 - self.ends[0].y) * slope);
        rect.low.x.max((top.min(bottom) - half) as i32)
            ..rect.high.x.min((top.max(bottom) + half + 1.0) as i32)
    }

    /// Gives `blitter` each group of pixels in `rect` that the line may touch. No group reaches past `stride`.
    /// Only with `CUT` is the line sure to stay within the rect's sides.
    #[inline(always)]
    pub(super) fn cover<S: Simd, const CUT: bool>(
        &self,
        simd: S,
        rect: PixelRect,
        stride: i32,
        blitter: &mut impl Blitter<S>,
    ) {
        /// Lengths are in levels of coverage, of which a pixel has this many.
        const LEVELS: f32 = 255.0;
        let (PixelRect { low, high }, Self { ends: [from, _], direction, length, depth_slope, reach }) =
            (rect, *self);
        if high.x <= low.x {
            return;
        }
        // Every row takes as many groups, so that the processor can tell where the loop ends.
        let [slope, half] = self.slant();
        let groups = ((high.x - low.x).min(truncated(simd, 2.0 * half) + 1) as usize).div_ceil(PIXEL_LANES);
        let last_start =
            low.x.max(high.x - (groups * PIXEL_LANES) as i32).min(stride - (groups * PIXEL_LANES) as i32);
        let (first_start, lanes) = (low.x.min(last_start), f32x8::from_fn(simd, |lane| lane as f32 + 0.5));
        let (middle, half_width) = (0.5 * (low.x + high.x) as f32, 0.5 * (high.x - low.x) as f32);
        let (direction, length, depth_slope, reach) =
            (direction * LEVELS, length * LEVELS, depth_slope / LEVELS, reach * LEVELS + 0.5);
        // In fixed point, the start of each row is known long before the last is drawn.
        let top = truncated(simd, from.y);
        let fixed = |number: f32| (number * (1_u64 << 32) as f32) as i64;
        let (start, slope) =
            (fixed(from.x - half + 0.5) + fixed((0.5 - (from.y - top as f32)) * slope), fixed(slope));
        for y in low.y..high.y {
            let down = y as f32 + (0.5 - from.y);
            let left = ((start + i64::from(y - top) * slope) >> 32) as i32;
            for x in
                (0..groups).map(|group| left.max(first_start).min(last_start) + (group * PIXEL_LANES) as i32)
            {
                let centres = lanes + x as f32;
                let across = centres - from.x;
                let (u, v) =
                    (across * direction.x + down * direction.y, across * direction.y - down * direction.x);
                let along = u.max(0.0).min(length);
                let mut coverage = (f32x8::splat(simd, reach) - ((u - along) * (u - along) + v * v).sqrt())
                    .max(0.0)
                    .min(LEVELS);
                if CUT {
                    coverage = (centres - middle)
                        .abs()
                        .simd_lt(half_width)
                        .select(coverage, f32x8::splat(simd, 0.0));
                }
                blitter.blit(ivec2(x, y), Fragments { coverage, depth: along * depth_slope + from.z });
            }
        }
    }
}

/// Converts a number that is known to fit. A cast would spend longer on its range check than on converting.
#[inline(always)]
fn truncated<S: Simd>(simd: S, number: f32) -> i32 {
    f32x4::splat(simd, number).to_int::<i32x4<S>>()[0]
}

/// What a line is drawn on. A closure would not be compiled for the caller's SIMD level.
pub(super) trait Blitter<S: Simd> {
    fn blit(&mut self, first: IVec2, fragments: Fragments<S>);
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::simd::{SimdLevel, dispatch};
    use crate::testing::seeded;

    struct Coverages([[f32; 64]; 64]);

    impl<S: Simd> Blitter<S> for Coverages {
        fn blit(&mut self, first: IVec2, fragments: Fragments<S>) {
            for lane in 0..PIXEL_LANES {
                self.0[first.y as usize][first.x as usize + lane] += fragments.coverage[lane].floor() / 255.0;
            }
        }
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn a_line_drawn_in_parts_covers_each_pixel_once_by_its_distance(
            ends in prop::array::uniform4(prop_oneof![5.0..59.0_f32, Just(30.0)]), width in 1.0..6.0_f32, cut in 0..64, axis in 0..2_usize,
        ) {
            let [from, to] = [0, 2].map(|k| Vec2::new(ends[k], ends[k + 1]));
            let (line, mut sums) = (SmoothLine::new([from.extend(0.0), to.extend(0.0)], width), Coverages([[0.0; 64]; 64]));
            for pixels in [0..cut, cut..64] {
                let all = PixelRect { low: IVec2::ZERO, high: IVec2::splat(64) }.cut_to(axis, pixels);
                dispatch!(SimdLevel::default(), simd => line.cover::<_, true>(simd, line.bounds(simd, all), 64, &mut sums));
            }
            for pixel in (0..64 * 64).map(|k| ivec2(k % 64, k / 64)) {
                let centre = pixel.as_vec2() + 0.5;
                let share = ((centre - from).dot(to - from) / from.distance_squared(to).max(1e-9)).clamp(0.0, 1.0);
                let expected = (0.5 * width + 0.5 - centre.distance(from.lerp(to, share))).clamp(0.0, 1.0);
                prop_assert!((sums.0[pixel.y as usize][pixel.x as usize] - expected).abs() < 3e-3, "at {}", pixel);
            }
            let ink = sums.0.as_flattened().iter().sum::<f32>() * line.body_share();
            prop_assert!((ink - width * from.distance(to)).abs() <= 0.15 * from.distance(to), "{}", ink);
        }
    }
}
