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

use std::ops::Range;

use fearless_simd::f32x8;
use fearless_simd::prelude::*;
use glam::{IVec2, Vec2, Vec3, Vec3Swizzles};

/// How many pixels of a row are worked on together.
pub(crate) const GROUP: usize = 8;

/// The pixels from `low` up to `high`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Window {
    pub(super) low: IVec2,
    pub(super) high: IVec2,
}

impl Window {
    /// The part that lies at `places` along an axis.
    #[inline]
    pub(super) fn cut_to(mut self, axis: usize, places: Range<i32>) -> Self {
        (self.low[axis], self.high[axis]) = (places.start, places.end);
        self
    }
}

#[derive(Clone, Copy)]
pub(super) struct SmoothLine {
    ends: [Vec3; 2],
    /// Of unit length.
    direction: Vec2,
    length: f32,
    /// The change of nearness for each unit of length.
    approach: f32,
    /// No pixel whose centre is farther from the segment is touched.
    reach: f32,
}

/// What a line has for each pixel of a group.
pub(super) struct Touch<S: Simd> {
    /// From 0 to 1.
    pub(super) coverage: f32x8<S>,
    /// As coverage, but with square ends, so that it adds up to the area however short the line is.
    pub(super) ink: f32x8<S>,
    pub(super) nearness: f32x8<S>,
}

impl SmoothLine {
    #[inline(always)]
    pub(super) fn new(ends: [Vec3; 2], width: f32) -> Self {
        /// A shorter line is a point.
        const SHORTEST: f32 = 1e-6;
        let (along, reach) = (ends[1] - ends[0], 0.5 * width + 0.5);
        let length = along.xy().length();
        let step = if length > SHORTEST { along * length.recip() } else { Vec3::X };
        Self { ends, direction: step.xy(), length, approach: step.z, reach }
    }

    /// The part of `all` that it may touch.
    #[inline(always)]
    pub(super) fn window(&self, all: Window) -> Window {
        let [from, to] = [self.ends[0].xy(), self.ends[1].xy()];
        let (low, high) = (from.min(to) - self.reach, from.max(to) + self.reach);
        Window { low: (low + 0.5).as_ivec2().max(all.low), high: (high + 0.5).as_ivec2().min(all.high) }
    }

    /// The one along which it is longer.
    #[inline]
    pub(super) fn axis(&self) -> usize {
        usize::from(self.direction.y.abs() > self.direction.x.abs())
    }

    /// Calls `at` with each place in `window` along its axis, and the point of the segment that is beside that.
    /// It is never an end, since a hidden edge may end on a corner that is in sight.
    #[inline]
    pub(super) fn walk(&self, window: Window, mut at: impl FnMut(i32, Vec3)) {
        let (axis, from, along) = (self.axis(), self.ends[0], self.ends[1] - self.ends[0]);
        let per_step = Some(along[axis].recip()).filter(|share| share.is_finite()).unwrap_or(0.0);
        let inset = (0.5 * per_step.abs()).min(0.5);
        let Range { start, end } =
            if axis == 1 { window.low.y..window.high.y } else { self.columns_in(window) };
        for place in start..end {
            let alpha = (place as f32 + 0.5 - from[axis]) * per_step;
            at(place, from + along * alpha.max(inset).min(1.0 - inset));
        }
    }

    /// How far x moves from one row to the next, and how far to each side of that a row is touched.
    #[inline(always)]
    fn slant(&self) -> [f32; 2] {
        /// A line that is more level than this is taken to touch all of its window.
        const LEVEL: f32 = 1e-3;
        let per_row = self.direction.y.recip();
        if self.direction.y.abs() > LEVEL {
            [self.direction.x * per_row, self.reach * per_row.abs() + 0.01]
        } else {
            [0.0, 1e6]
        }
    }

    #[inline]
    fn columns_in(&self, window: Window) -> Range<i32> {
        let [slope, half] = self.slant();
        let [top, bottom] =
            [window.low.y, window.high.y].map(|y| self.ends[0].x + (y as f32 - self.ends[0].y) * slope);
        window.low.x.max((top.min(bottom) - half) as i32)
            ..window.high.x.min((top.max(bottom) + half + 1.0) as i32)
    }

    /// Gives `surface` each group of pixels that it may touch in `window`. They end within rows of `stride`.
    #[inline(always)]
    pub(super) fn cover<S: Simd>(&self, simd: S, window: Window, stride: i32, surface: &mut impl Surface<S>) {
        let (Window { low, high }, Self { ends: [from, _], direction, length, approach, reach }) =
            (window, *self);
        if high.x <= low.x {
            return;
        }
        // Every row takes as many groups, so that the processor can tell where the loop ends.
        let [slope, half] = self.slant();
        let span = ((high.x - low.x).min((2.0 * half) as i32 + 1) as usize).next_multiple_of(GROUP) as i32;
        let last_start = low.x.max(high.x - span).min(stride - span);
        let (first_start, lanes) = (low.x.min(last_start), f32x8::from_fn(simd, |lane| lane as f32 + 0.5));
        let (middle, half_width) = (0.5 * (low.x + high.x) as f32, 0.5 * (high.x - low.x) as f32);
        for y in low.y..high.y {
            let down = y as f32 + 0.5 - from.y;
            let left =
                (from.x - half + 0.5 + down * slope).max(first_start as f32).min(last_start as f32) as i32;
            for x in (left..left + span).step_by(GROUP) {
                let centres = lanes + x as f32;
                let across = centres - from.x;
                let (u, v) =
                    (across * direction.x + down * direction.y, across * direction.y - down * direction.x);
                let along = u.max(0.0).min(length);
                let distance = ((u - along) * (u - along) + v * v).sqrt();
                let coverage = (-distance + reach).max(0.0).min(1.0);
                let is_in_window = (centres - middle).abs().simd_lt(half_width);
                let overlap = ((u + 0.5).min(length) - (u - 0.5).max(0.0)).max(0.0);
                let touch = Touch {
                    coverage: is_in_window.select(coverage, f32x8::splat(simd, 0.0)),
                    ink: (-v.abs() + reach).min(1.0) * overlap,
                    nearness: along * approach + from.z,
                };
                surface.touch(IVec2::new(x, y), touch);
            }
        }
    }
}

/// What a line is drawn on. A closure would not be compiled for the caller's width of vector.
pub(super) trait Surface<S: Simd> {
    /// Only the pixels that have some coverage count.
    fn touch(&mut self, first: IVec2, touch: Touch<S>);
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};
    use glam::ivec2;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    struct Sums {
        coverage: [[f32; 64]; 64],
        ink: f32,
    }

    impl<S: Simd> Surface<S> for Sums {
        fn touch(&mut self, first: IVec2, touch: Touch<S>) {
            for lane in (0..GROUP).filter(|&lane| touch.coverage[lane] > 0.0) {
                self.coverage[first.y as usize][first.x as usize + lane] += touch.coverage[lane];
                self.ink += touch.ink[lane];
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
            let (line, mut sums) = (SmoothLine::new([from.extend(0.0), to.extend(0.0)], width), Sums { coverage: [[0.0; 64]; 64], ink: 0.0 });
            for places in [0..cut, cut..64] {
                let window = line.window(Window { low: IVec2::ZERO, high: IVec2::splat(64) }.cut_to(axis, places));
                dispatch!(Level::new(), simd => line.cover(simd, window, 64, &mut sums));
            }
            for pixel in (0..64 * 64).map(|k| ivec2(k % 64, k / 64)) {
                let centre = pixel.as_vec2() + 0.5;
                let share = ((centre - from).dot(to - from) / from.distance_squared(to).max(1e-9)).clamp(0.0, 1.0);
                let expected = (0.5 * width + 0.5 - centre.distance(from.lerp(to, share))).clamp(0.0, 1.0);
                prop_assert!((sums.coverage[pixel.y as usize][pixel.x as usize] - expected).abs() < 1e-3, "at {}", pixel);
            }
            prop_assert!((sums.ink - width * from.distance(to)).abs() < 0.1 * from.distance(to) + 0.2 * width, "{}", sums.ink);
        }
    }
}
