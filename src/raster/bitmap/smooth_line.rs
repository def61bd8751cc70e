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
//! A pixel's coverage depends only on its position, so a line can be drawn in parts.
//!
//! Most lines of a dense wireframe are a pixel or two long, and would take longer to set up than to draw. So
//! eight lines are set up at a time.

use std::f32::consts::FRAC_PI_4;
use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};
use glam::{IVec2, Vec2, Vec3, ivec2, vec2, vec3};

use crate::simd::PIXEL_LANES;

/// Distances are measured in levels of coverage, of which a pixel has this many.
const LEVELS: f32 = 255.0;

/// The pixels from `low` up to `high`.
#[derive(Clone, Copy, Debug)]
pub(super) struct PixelRect {
    pub(super) low: IVec2,
    pub(super) high: IVec2,
}

impl PixelRect {
    /// The part of the rectangle that lies at `pixels` along an axis.
    #[inline(always)]
    fn cut_to(self, axis: usize, pixels: Range<i32>) -> Self {
        let Self { low, high } = self;
        match axis {
            0 => Self { low: low.with_x(pixels.start), high: high.with_x(pixels.end) },
            _ => Self { low: low.with_y(pixels.start), high: high.with_y(pixels.end) },
        }
    }
}

/// Eight lines, a lane each, set up to be drawn.
pub(super) struct SmoothLines<S: Simd> {
    from: [f32x8<S>; 3],
    along: [f32x8<S>; 3],
    /// The change of x, y and depth for each unit of length.
    step: [f32x8<S>; 3],
    pub(super) length: f32x8<S>,
    /// The pixels that each line may touch: left, top, right and bottom.
    rect: [i32x8<S>; 4],
    reach: f32,
}

impl<S: Simd> SmoothLines<S> {
    #[inline(always)]
    pub(super) fn new([from, to]: [[f32x8<S>; 3]; 2], width: f32, within: PixelRect) -> Self {
        /// A shorter line is a point.
        const SHORTEST: f32 = 1e-6;
        let (zero, reach) = (f32x8::splat(from[0].token(), 0.0), 0.5 * width + 0.5);
        let along = [to[0] - from[0], to[1] - from[1], to[2] - from[2]];
        let length = (along[0] * along[0] + along[1] * along[1]).sqrt();
        let (is_line, scale) = (length.simd_gt(SHORTEST), (zero + 1.0) / length);
        let step = [
            is_line.select(along[0] * scale, zero + 1.0),
            is_line.select(along[1] * scale, zero),
            is_line.select(along[2] * scale, zero),
        ];
        let rect = [
            (from[0].min(to[0]) + (0.5 - reach)).to_int::<i32x8<S>>().max(within.low.x),
            (from[1].min(to[1]) + (0.5 - reach)).to_int::<i32x8<S>>().max(within.low.y),
            (from[0].max(to[0]) + (0.5 + reach)).to_int::<i32x8<S>>().min(within.high.x),
            (from[1].max(to[1]) + (0.5 + reach)).to_int::<i32x8<S>>().min(within.high.y),
        ];
        Self { from, along, step, length, rect, reach }
    }

    /// A bit for each line that may touch a pixel.
    #[inline(always)]
    pub(super) fn touching(&self) -> u64 {
        let [left, top, right, bottom] = self.rect;
        (left.simd_lt(right) & top.simd_lt(bottom)).to_bitmask()
    }

    #[inline(always)]
    pub(super) fn points_along(&self, alphas: f32x8<S>) -> [f32x8<S>; 3] {
        let Self { from, along, .. } = self;
        [from[0] + along[0] * alphas, from[1] + along[1] * alphas, from[2] + along[2] * alphas]
    }

    #[inline(always)]
    pub(super) fn midpoints(&self) -> [f32x8<S>; 3] {
        self.points_along(f32x8::splat(self.length.token(), 0.5))
    }

    /// The fraction of each line's ink that is not in its round ends.
    #[inline(always)]
    pub(super) fn body_shares(&self) -> f32x8<S> {
        let width = 2.0 * self.reach - 1.0;
        self.length * width / (self.length * width + FRAC_PI_4 * (width * width + 1.0 / 3.0))
    }

    #[inline(always)]
    pub(super) fn get(&self, lane: usize) -> SmoothLine {
        let (Self { from, along, step, length, rect, reach }, lane) = (self, lane % PIXEL_LANES);
        SmoothLine {
            from: vec3(from[0][lane], from[1][lane], from[2][lane]),
            along: vec3(along[0][lane], along[1][lane], along[2][lane]),
            direction: vec2(step[0][lane], step[1][lane]),
            depth_slope: step[2][lane],
            length: length[lane],
            reach: *reach,
            rect: PixelRect {
                low: ivec2(rect[0][lane], rect[1][lane]),
                high: ivec2(rect[2][lane], rect[3][lane]),
            },
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct SmoothLine {
    from: Vec3,
    along: Vec3,
    /// A unit vector along the line.
    direction: Vec2,
    /// The change of depth for each unit of length.
    depth_slope: f32,
    length: f32,
    /// No pixel whose centre is farther from the segment is touched.
    reach: f32,
    /// The pixels that the line may touch.
    pub(super) rect: PixelRect,
}

/// What a line has for each of eight pixels of a row.
pub(super) struct Fragments<S: Simd> {
    /// The coverage runs from 0 to 255, with a half added for rounding.
    pub(super) coverage: f32x8<S>,
    pub(super) depth: f32x8<S>,
}

/// What a line is drawn on. It is a trait because a closure would not be compiled for the caller's SIMD level.
pub(super) trait Blitter<S: Simd> {
    fn blit(&mut self, first: IVec2, fragments: Fragments<S>);
}

impl SmoothLine {
    /// The axis along which the line is longer.
    #[inline(always)]
    fn axis(&self) -> usize {
        usize::from(self.direction.y.abs() > self.direction.x.abs())
    }

    /// The pixels along the line's axis that it may touch, in any band.
    #[inline(always)]
    pub(super) fn whole_span(&self) -> Range<i32> {
        let [start, run] = self.on_axis();
        (start + run.min(0.0) + (0.5 - self.reach)) as i32..(start + run.max(0.0) + (0.5 + self.reach)) as i32
    }

    /// The start's coordinate on the line's axis, and how far the line runs along that axis.
    #[inline(always)]
    fn on_axis(&self) -> [f32; 2] {
        if self.axis() == 0 { [self.from.x, self.along.x] } else { [self.from.y, self.along.y] }
    }

    /// The pixels that the line may touch at `pixels` along its axis.
    #[inline(always)]
    pub(super) fn part(&self, pixels: Range<i32>) -> PixelRect {
        let PixelRect { low, high } = self.rect.cut_to(self.axis(), pixels);
        PixelRect { low: low.max(self.rect.low), high: high.min(self.rect.high) }
    }

    /// The pixels of [`Self::rect`] along the line's axis that it may touch.
    #[inline(always)]
    pub(super) fn span(&self) -> Range<i32> {
        let PixelRect { low, high } = self.rect;
        if self.axis() == 1 {
            return low.y..high.y;
        }
        let [slope, half] = self.slant();
        let (top, bottom) = ((low.y as f32 - self.from.y) * slope, (high.y as f32 - self.from.y) * slope);
        let (left, right) =
            (self.from.x + top.min(bottom) - half, self.from.x + top.max(bottom) + half + 1.0);
        low.x.max(left as i32)..high.x.min(right as i32)
    }

    /// The points of the segment that are beside eight pixels along its axis, from `first` on. They are never
    /// an end, since a hidden edge may end on a corner that is in sight.
    #[inline(always)]
    pub(super) fn points_at<S: Simd>(&self, simd: S, first: i32) -> [f32x8<S>; 3] {
        let Self { from, along, .. } = *self;
        let [start, run] = self.on_axis();
        let inset = (0.5 / run.abs()).min(0.5);
        let per_pixel = if run == 0.0 { 0.0 } else { run.recip() };
        let alphas = ((lane_centres(simd) + first as f32 - start) * per_pixel).max(inset).min(1.0 - inset);
        [alphas * along.x + from.x, alphas * along.y + from.y, alphas * along.z + from.z]
    }

    /// How far x moves from one row to the next, and how far to each side of that a row is touched.
    #[inline(always)]
    fn slant(&self) -> [f32; 2] {
        /// A line that is more level than this is taken to touch all of its rectangle.
        const LEVEL: f32 = 1e-3;
        let per_row = self.direction.y.recip();
        if self.direction.y.abs() > LEVEL {
            [self.direction.x * per_row, self.reach * per_row.abs() + 0.01]
        } else {
            [0.0, 1e6]
        }
    }

    /// Gives `blitter` each group of pixels in `rect` that the line may touch. No group reaches past `stride`.
    /// Only with `CUT` is the line sure to stay within the rectangle's sides.
    #[inline(always)]
    pub(super) fn cover<S: Simd, const CUT: bool>(
        &self,
        simd: S,
        rect: PixelRect,
        stride: i32,
        blitter: &mut impl Blitter<S>,
    ) {
        const GROUP: i32 = PIXEL_LANES as i32;
        let PixelRect { low, high } = rect;
        if high.x - low.x <= GROUP {
            let x = low.x.min(stride - GROUP);
            for y in low.y..high.y {
                blitter.blit(ivec2(x, y), self.fragments::<S, CUT>(simd, ivec2(x, y), rect));
            }
            return;
        }
        // Every row takes as many groups, so that the processor can tell where the loop ends.
        let [slope, half] = self.slant();
        let width = ((high.x - low.x).min((2.0 * half) as i32 + 1) + GROUP - 1) / GROUP * GROUP;
        let last_start = low.x.max(high.x - width).min(stride - width);
        // In fixed point, the start of each row is known long before the last is drawn.
        let (top, fixed) = (self.from.y as i32, |number: f32| (number * (1_u64 << 32) as f32) as i64);
        let start = fixed(self.from.x - half + 0.5) + fixed((0.5 - (self.from.y - top as f32)) * slope);
        let slope = fixed(slope);
        for y in low.y..high.y {
            let left = (((start + i64::from(y - top) * slope) >> 32) as i32).max(low.x).min(last_start);
            for group in 0..width / GROUP {
                let first = ivec2(left + group * GROUP, y);
                blitter.blit(first, self.fragments::<S, CUT>(simd, first, rect));
            }
        }
    }

    #[inline(always)]
    fn fragments<S: Simd, const CUT: bool>(&self, simd: S, first: IVec2, rect: PixelRect) -> Fragments<S> {
        let (zero, direction) = (f32x8::splat(simd, 0.0), self.direction * LEVELS);
        let centres = lane_centres(simd) + first.x as f32;
        let (across, down) = (centres - self.from.x, first.y as f32 + (0.5 - self.from.y));
        // u runs along the line and v across it.
        let (u, v) = (across * direction.x + down * direction.y, across * direction.y - down * direction.x);
        let nearest = u.max(zero).min(self.length * LEVELS);
        let distance = ((u - nearest) * (u - nearest) + v * v).sqrt();
        let mut coverage = (-distance + (self.reach * LEVELS + 0.5)).max(zero).min(LEVELS);
        if CUT {
            coverage = (centres.simd_gt(rect.low.x as f32) & centres.simd_lt(rect.high.x as f32))
                .select(coverage, zero);
        }
        Fragments { coverage, depth: nearest * (self.depth_slope * LEVELS.recip()) + self.from.z }
    }
}

#[inline(always)]
fn lane_centres<S: Simd>(simd: S) -> f32x8<S> {
    f32x8::from_slice(simd, &[0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5])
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
            let (mut sums, mut body_share) = (Coverages([[0.0; 64]; 64]), 0.0);
            for pixels in [0..cut, cut..64] {
                let part = PixelRect { low: IVec2::ZERO, high: IVec2::splat(64) }.cut_to(axis, pixels);
                dispatch!(SimdLevel::default(), simd => {
                    let ends = [from, to].map(|end| [end.x, end.y, 0.0].map(|value| f32x8::splat(simd, value)));
                    let lines = SmoothLines::new(ends, width, part);
                    body_share = lines.body_shares()[0];
                    lines.get(0).cover::<_, true>(simd, lines.get(0).rect, 64, &mut sums);
                });
            }
            for pixel in (0..64 * 64).map(|k| ivec2(k % 64, k / 64)) {
                let centre = pixel.as_vec2() + 0.5;
                let share = ((centre - from).dot(to - from) / from.distance_squared(to).max(1e-9)).clamp(0.0, 1.0);
                let expected = (0.5 * width + 0.5 - centre.distance(from.lerp(to, share))).clamp(0.0, 1.0);
                prop_assert!((sums.0[pixel.y as usize][pixel.x as usize] - expected).abs() < 3e-3, "at {}", pixel);
            }
            let ink = sums.0.as_flattened().iter().sum::<f32>() * body_share;
            prop_assert!((ink - width * from.distance(to)).abs() <= 0.15 * from.distance(to), "{}", ink);
        }
    }
}
