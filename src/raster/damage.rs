//! Damage tracking: which part of each row of a picture may have been drawn on.
//!
//! Most of a picture is often blank. What lies outside the damage is not cleared, searched or coloured.

use std::ops::Range;

use glam::{IVec2, Vec2, vec2};
use rayon::prelude::*;

use crate::simd::PIXEL_LANES;

/// Some columns of a row, in whole SIMD registers. A blank row has `start` past `end`.
#[derive(Clone, Copy, Debug)]
struct Span {
    start: i32,
    end: i32,
}

impl Span {
    const BLANK: Self = Self { start: i32::MAX, end: 0 };
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Damage {
    width: i32,
    spans: Vec<Span>,
}

impl Damage {
    /// Makes all of a picture of this size blank.
    pub(super) fn reset(&mut self, size: IVec2) {
        self.width = size.x;
        self.spans.clear();
        self.spans.resize(size.y as usize, Span::BLANK);
    }

    /// The columns of row `y` that may have been drawn on. Both ends are multiples of [`PIXEL_LANES`].
    #[inline]
    pub(crate) fn columns(&self, y: usize) -> Range<usize> {
        match self.spans.get(y) {
            Some(&Span { start, end }) if start < end => start as usize..end as usize,
            _ => 0..0,
        }
    }

    pub(crate) fn is_blank(&self) -> bool {
        (0..self.spans.len()).all(|y| self.columns(y).is_empty())
    }

    /// Zeroes the damaged part of a plane whose rows are `stride` apart.
    pub(super) fn erase<T: Copy + Default + Send>(&self, plane: &mut [T], stride: usize) {
        const SAMPLES_PER_TASK: usize = 1 << 18;
        if !self.is_blank() && !plane.is_empty() {
            let rows = plane.par_chunks_mut(stride).with_min_len(SAMPLES_PER_TASK / stride);
            rows.enumerate().for_each(|(y, row)| row[self.columns(y)].fill(T::default()));
        }
    }

    /// Cuts the picture into bands of `height` rows.
    pub(super) fn bands(&mut self, height: usize) -> impl Iterator<Item = DamageRows<'_>> {
        let width = self.width;
        let bands = self.spans.chunks_mut(height).enumerate();
        bands.map(move |(index, spans)| DamageRows { width, top: (index * height) as i32, spans })
    }
}

/// A band of a [`Damage`]. Pixels have the coordinates that they have in the whole picture.
pub(super) struct DamageRows<'a> {
    width: i32,
    top: i32,
    spans: &'a mut [Span],
}

impl DamageRows<'_> {
    #[inline]
    pub(super) fn add_run(&mut self, y: usize, columns: Range<usize>) {
        self.add(vec2(columns.start as f32, y as f32), vec2(columns.end as f32, y as f32));
    }

    /// Adds the pixels that the box between two corners touches, as far as they are in the band.
    #[inline]
    pub(super) fn add(&mut self, low: Vec2, high: Vec2) {
        const GROUP: i32 = PIXEL_LANES as i32;
        let column = |x: f32| (x as i32).min(self.width - 1).max(0) / GROUP * GROUP;
        let (start, end) = (column(low.x), column(high.x) + GROUP);
        let row = |y: f32| ((y as i32).saturating_sub(self.top).max(0) as usize).min(self.spans.len());
        let rows = row(low.y)..row(high.y + 1.0);
        for span in self.spans.get_mut(rows).unwrap_or_default() {
            *span = Span { start: span.start.min(start), end: span.end.max(end) };
        }
    }
}

#[cfg(test)]
mod tests {
    use glam::ivec2;

    use super::*;

    #[test]
    fn a_box_damages_whole_groups_of_the_rows_that_it_touches_in_each_band() {
        let mut damage = Damage::default();
        damage.reset(ivec2(30, 6));
        for mut band in damage.bands(2) {
            band.add(vec2(9.5, 1.9), vec2(16.0, 3.1));
            band.add(vec2(25.0, 3.0), vec2(1e9, 4.5));
            band.add(vec2(0.0, -9.0), vec2(30.0, -2.0));
        }
        assert_eq!([0, 1, 2, 3, 4, 5].map(|y| damage.columns(y)), [0..0, 8..24, 8..24, 8..32, 24..32, 0..0]);
    }
}
