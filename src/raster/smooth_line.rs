//! Which pixels a line of some width covers, and how much of each.
//!
//! A line is all that lies within half its width of a segment, so it is as wide at any slope, and its
//! ends are round. A pixel is covered by as much as its centre is inside that, over one pixel's width.
//!
//! ```text
//!      .-------------------.
//!     (  o---------------o  )
//!      `-------------------'
//! ```

use std::ops::Range;

use glam::{UVec2, Vec2, Vec3, Vec3Swizzles, vec2};

/// The pixels of a line that lie side by side, across its longer axis.
pub(super) struct Slice<'a> {
    line: &'a SmoothLine,
    /// Along the longer axis.
    pub(super) place: u32,
    /// The point of the segment that they are beside. It is never an end, since a hidden edge
    /// may end on a corner that is in sight.
    pub(super) point: Vec3,
    across: Range<u32>,
}

/// In here x is the axis along which the line is longer.
pub(super) struct SmoothLine {
    from: Vec3,
    along: Vec3,
    /// One over the square of the length, or 0.
    per_length: f32,
    /// No pixel whose centre is farther from the segment is touched.
    reach: f32,
    slope: f32,
    /// Its length for each unit of x.
    secant: f32,
    is_steep: bool,
    size: UVec2,
}

impl SmoothLine {
    /// `size` is the raster's.
    #[inline]
    pub(super) fn new(ends: [Vec3; 2], width: f32, size: UVec2) -> Self {
        let extent = (ends[1] - ends[0]).abs();
        let is_steep = extent.y > extent.x;
        let [a, b] = if is_steep { ends.map(Vec3::yxz) } else { ends };
        let [from, to] = if a.x <= b.x { [a, b] } else { [b, a] };
        let per_length =
            Some((to - from).xy().length_squared().recip()).filter(|inverse| inverse.is_finite());
        let size = if is_steep { UVec2::new(size.y, size.x) } else { size };
        let slope = if per_length.is_some() { (to.y - from.y) / (to.x - from.x) } else { 0.0 };
        Self {
            slope,
            secant: (1.0 + slope * slope).sqrt(),
            from,
            along: to - from,
            per_length: per_length.unwrap_or(0.0),
            reach: 0.5 * width + 0.5,
            is_steep,
            size,
        }
    }

    /// They cover no pixel outside `rows`.
    #[inline]
    pub(super) fn slices(&self, rows: Range<u32>) -> impl Iterator<Item = Slice<'_>> {
        let Self { from, along, reach, .. } = *self;
        let per_step = if self.per_length > 0.0 { along.x.recip() } else { 0.0 };
        // Measured along y, a sloping line is wider than it is.
        let half_height = reach * self.secant;
        let inset = (0.5 * per_step).min(0.5);
        let [places, acrosses] = if self.is_steep { [rows, 0..self.size.y] } else { [0..self.size.x, rows] };
        centres_between(from.x - reach, from.x + along.x + reach, &places).map(move |place| {
            let alpha = (place as f32 + 0.5 - from.x) * per_step;
            let middle = from.y + along.y * alpha.clamp(0.0, 1.0);
            let across = centres_between(middle - half_height, middle + half_height, &acrosses);
            let point = from + along * alpha.clamp(inset, 1.0 - inset);
            Slice { line: self, place, point: if self.is_steep { point.yxz() } else { point }, across }
        })
    }

    #[inline]
    fn coverage(&self, centre: Vec2) -> f32 {
        let (offset, along) = (centre - self.from.xy(), self.along.xy());
        let nearest = along * (offset.dot(along) * self.per_length).clamp(0.0, 1.0);
        (self.reach - offset.distance(nearest)).clamp(0.0, 1.0)
    }
}

impl Slice<'_> {
    /// Calls `cover` with each pixel, and how much of it is covered, from 0 to 1.
    #[inline]
    pub(super) fn cover(&self, mut cover: impl FnMut(UVec2, f32)) {
        let SmoothLine { from, along, reach, slope, secant, .. } = *self.line;
        let run = self.place as f32 + 0.5 - from.x;
        // Away from the ends, the distance is that from an endless line.
        let (is_in_middle, middle, cosine) =
            (run > reach && run < along.x - reach, from.y + slope * run - 0.5, secant.recip());
        for across in self.across.clone() {
            let coverage = match is_in_middle {
                true => (reach - (across as f32 - middle).abs() * cosine).min(1.0),
                false => self.line.coverage(vec2(self.place as f32, across as f32) + 0.5),
            };
            cover(self.pixel(across), coverage);
        }
    }

    /// Shares the length of the segment that is in this slice between the two pixels nearest to it.
    #[inline]
    pub(super) fn spread(&self, mut add: impl FnMut(UVec2, f32)) {
        let SmoothLine { from, along, size, secant, slope, .. } = *self.line;
        let [start, end] = [0.0, 1.0].map(|side| (self.place as f32 + side - from.x).max(0.0).min(along.x));
        if start < end {
            let (length, place) =
                ((end - start) * secant, (from.y + slope * 0.5 * (start + end) - 0.5).max(0.0));
            let first = (place as u32).min(size.y - 1);
            let share = (place - first as f32).min(1.0);
            add(self.pixel(first), length * (1.0 - share));
            add(self.pixel((first + 1).min(size.y - 1)), length * share);
        }
    }

    #[inline]
    fn pixel(&self, across: u32) -> UVec2 {
        if self.line.is_steep { UVec2::new(across, self.place) } else { UVec2::new(self.place, across) }
    }
}

/// The pixels whose centres are between two places, of `all`.
#[inline]
fn centres_between(low: f32, high: f32, all: &Range<u32>) -> Range<u32> {
    ((low + 0.5) as i32).max(all.start as i32) as u32..((high + 0.5) as i32).clamp(0, all.end as i32) as u32
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn a_line_has_the_ink_of_its_area_at_any_slope(ends in prop::array::uniform4(5.0..55.0_f32), width in 1.0..6.0_f32) {
            let [from, to] = [0, 2].map(|k| Vec3::new(ends[k], ends[k + 1], 0.0));
            let mut ink = 0.0;
            SmoothLine::new([from, to], width, UVec2::splat(60)).slices(0..60).for_each(|slice| slice.cover(|_, coverage| ink += coverage));
            let area = width * from.distance(to) + std::f32::consts::FRAC_PI_4 * width * width;
            prop_assert!((ink - area).abs() < 0.1 * from.distance(to) + 0.6, "{} for {}", ink, area);

            let mut length = 0.0;
            SmoothLine::new([from, to], width, UVec2::splat(60)).slices(0..60).for_each(|slice| slice.spread(|_, part| length += part));
            prop_assert!((length - from.distance(to)).abs() < 1e-3);
        }
    }
}
