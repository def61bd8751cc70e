//! Finds the block glyph and the two colours that best match the pixels of a cell.
//!
//! A glyph splits the cell in two parts, and the best colour for a part is its mean. The squared error is
//! least where `|sum|^2 / count`, added over both parts, is greatest. So the sums of the cell's rows,
//! columns and eight dots are enough to score every glyph.

use glam::{UVec2, Vec4};
use ratatui::symbols::pixel::OCTANTS;

use crate::marker::Marker;

/// Bars that fill from one to seven eighths of a cell.
const LOWER_BARS: [char; 7] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇'];
const LEFT_BARS: [char; 7] = ['▏', '▎', '▍', '▌', '▋', '▊', '▉'];
/// A glyph must lower the mean squared error (of channels from 0 to 255) by this much. Otherwise flat
/// faces would have a faint texture that changes with every frame.
const MIN_GAIN: f32 = 2.0;

/// Sums of a cell's pixels, each weighted by its fraction of the cell's area.
#[derive(Default)]
pub(super) struct CellSums {
    /// One sum for each eighth of the cell, from the bottom or the left. A small cell leaves some at zero.
    rows: [Vec4; 8],
    columns: [Vec4; 8],
    /// One sum for each dot, in the order of a glyph's bits.
    dots: [Vec4; 8],
    /// The cell's size in pixels.
    size: UVec2,
}

/// A glyph, and the mean colours under it and beside it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct GlyphFit {
    pub(super) glyph: char,
    pub(super) inside: Vec4,
    pub(super) outside: Vec4,
}

impl CellSums {
    /// Each side of the cell is a power of two, with at least a pixel for each dot.
    #[inline]
    pub(super) fn new<const WIDTH: usize, const HEIGHT: usize>(pixel: impl Fn(usize, usize) -> Vec4) -> Self {
        let mut sums = Self { size: UVec2::new(WIDTH as u32, HEIGHT as u32), ..Self::default() };
        let weight = 1.0 / (WIDTH * HEIGHT) as f32;
        for y in 0..HEIGHT {
            let mut halves = [Vec4::ZERO; 2];
            for x in 0..WIDTH {
                let color = pixel(x, y) * weight;
                sums.columns[x * 8 / WIDTH] += color;
                halves[x * 2 / WIDTH] += color;
            }
            let level = y * 8 / HEIGHT;
            sums.rows[7 - level] += halves[0] + halves[1];
            sums.dots[level / 2 * 2] += halves[0];
            sums.dots[level / 2 * 2 + 1] += halves[1];
        }
        sums
    }

    pub(super) fn mean(&self) -> Vec4 {
        self.dots.iter().sum()
    }

    /// The best glyph that `marker` allows, or a space if none is better than a flat colour.
    pub(super) fn best(&self, marker: Marker) -> GlyphFit {
        let mean = self.mean();
        let mut best = GlyphFit { glyph: ' ', inside: mean, outside: mean };
        let mut best_gain = MIN_GAIN;
        // `sum` is over the pixels that the glyph covers, and `area` is their fraction of the cell.
        let mut consider = |glyph: char, sum: Vec4, area: f32| {
            let gain = (sum - mean * area).length_squared() / (area * (1.0 - area));
            if gain > best_gain {
                best = GlyphFit { glyph, inside: sum / area, outside: (mean - sum) / (1.0 - area) };
                best_gain = gain;
            }
        };
        if marker != Marker::Ascii {
            self.bars(&mut consider);
            if marker == Marker::Octant { self.octants(consider) } else { self.quadrants(consider) }
        }
        best
    }

    /// Offers the horizontal and vertical bars whose edge falls between two pixels.
    fn bars(&self, mut consider: impl FnMut(char, Vec4, f32)) {
        let sides = [(LOWER_BARS, &self.rows, self.size.y), (LEFT_BARS, &self.columns, self.size.x)];
        for (glyphs, sums, pixels) in sides {
            let mut sum = Vec4::ZERO;
            for eighths in 1..8 {
                sum += sums[eighths - 1];
                if (eighths * pixels as usize).is_multiple_of(8) {
                    consider(glyphs[eighths - 1], sum, eighths as f32 / 8.0);
                }
            }
        }
    }

    /// Offers the four corners and the diagonal. The other quadrant glyphs are bars, or the reverse of these.
    fn quadrants(&self, mut consider: impl FnMut(char, Vec4, f32)) {
        let corners = [0, 1, 4, 5].map(|upper_dot| self.dots[upper_dot] + self.dots[upper_dot + 2]);
        ['▘', '▝', '▖', '▗'].into_iter().zip(corners).for_each(|(glyph, sum)| consider(glyph, sum, 0.25));
        consider('▚', corners[0] + corners[3], 0.5);
    }

    /// Offers seven octant glyphs: the dots are sorted by likeness to the outlier, and split at each place.
    fn octants(&self, mut consider: impl FnMut(char, Vec4, f32)) {
        let offsets = self.dots.map(|sum| sum - self.mean() / 8.0);
        let outlier = offsets.into_iter().max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
        let likeness = offsets.map(|offset| offset.dot(outlier.unwrap_or_default()));
        let mut order: [usize; 8] = std::array::from_fn(|bit| bit);
        order.sort_by(|&a, &b| likeness[b].total_cmp(&likeness[a]));
        let (mut dots, mut sum) = (0_usize, Vec4::ZERO);
        for &bit in &order[..7] {
            dots |= 1 << bit;
            sum += self.dots[bit];
            consider(OCTANTS[dots], sum, dots.count_ones() as f32 / 8.0);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn glyph(marker: Marker, is_white: impl Fn(usize, usize) -> bool) -> char {
        let color = |x, y| if is_white(x, y) { Vec4::splat(255.0) } else { Vec4::ZERO };
        let fit = CellSums::new::<8, 16>(color).best(marker);
        assert!(fit.glyph == ' ' || fit.inside.distance(fit.outside) > 400.0, "{fit:?}");
        fit.glyph
    }

    #[test]
    fn a_picture_of_a_glyph_gets_that_glyph_or_its_reverse() {
        assert_eq!(glyph(Marker::Braille, |_, _| true), ' ');
        assert_eq!(glyph(Marker::Braille, |_, y| y >= 10), '▃');
        assert_eq!(glyph(Marker::Braille, |_, y| y < 2), '▇');
        assert_eq!(glyph(Marker::Braille, |x, _| x < 5), '▋');
        assert_eq!(glyph(Marker::Braille, |x, y| x >= 4 && y < 8), '▝');
        assert_eq!(glyph(Marker::Braille, |x, y| (x < 4) == (y < 8)), '▚');
        assert_eq!(glyph(Marker::Ascii, |x, _| x < 5), ' ');
        for dots in 1..255_usize {
            let fitted = glyph(Marker::Octant, |x, y| dots >> (y / 4 * 2 + x / 4) & 1 == 1);
            assert!([OCTANTS[dots], OCTANTS[255 - dots]].contains(&fitted), "{dots:08b}");
        }
    }
}
