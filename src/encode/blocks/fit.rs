//! Finds the block glyph and the two colours that best match the pixels of a cell.
//!
//! A glyph splits the cell in two parts, and the best colour for a part is its mean. The squared error is
//! least where `|sum|^2 / count`, added over both parts, is greatest. So the sums of the cell's rows,
//! columns and eight dots are enough to score every glyph.

use glam::{UVec2, Vec4};
use ratatui::symbols::pixel::{OCTANTS, QUADRANTS};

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
    /// One sum for each eighth of the cell. Some stay zero if the cell is under eight pixels high or wide.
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

/// A glyph to be scored, with the sum of the pixels that it covers.
struct Candidate {
    glyph: char,
    sum: Vec4,
    /// The fraction of the cell that the glyph covers.
    area: f32,
}

impl CellSums {
    /// Each side of `size` is a power of two, with at least a pixel for each dot. `row(y)` gives row y.
    #[inline]
    pub(super) fn new<Row: Iterator<Item = Vec4>>(size: UVec2, row: impl Fn(u32) -> Row) -> Self {
        let mut sums = Self { size, ..Self::default() };
        let weight = 1.0 / size.element_product() as f32;
        let eighth = |pixel: u32, side: u32| (pixel << 3 >> side.ilog2()) as usize % 8;
        for y in 0..size.y {
            let mut halves = [Vec4::ZERO; 2];
            for (color, x) in row(y).zip(0..) {
                sums.columns[eighth(x, size.x)] += color * weight;
                halves[eighth(x, size.x) / 4] += color * weight;
            }
            let level = eighth(y, size.y);
            sums.rows[level] += halves[0] + halves[1];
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
        let consider = |Candidate { glyph, sum, area }: Candidate| {
            let gain = (sum - mean * area).length_squared() / (area * (1.0 - area));
            if gain > best_gain {
                best = GlyphFit { glyph, inside: sum / area, outside: (mean - sum) / (1.0 - area) };
                best_gain = gain;
            }
        };
        match marker {
            Marker::Ascii => {}
            Marker::Octant => self.bars().chain(self.octants()).for_each(consider),
            Marker::Braille | Marker::Quadrant => self.bars().chain(self.quadrants()).for_each(consider),
        }
        best
    }

    /// The horizontal and vertical bars whose edge falls between two pixels.
    fn bars(&self) -> impl Iterator<Item = Candidate> {
        let eighths =
            |pixels: u32| (1..8_usize).filter(move |eighths| (eighths * pixels as usize).is_multiple_of(8));
        let bar = |glyph: char, sums: &[Vec4]| Candidate {
            glyph,
            sum: sums.iter().sum(),
            area: sums.len() as f32 / 8.0,
        };
        let lower =
            eighths(self.size.y).map(move |count| bar(LOWER_BARS[count - 1], &self.rows[8 - count..]));
        lower.chain(eighths(self.size.x).map(move |count| bar(LEFT_BARS[count - 1], &self.columns[..count])))
    }

    /// The four corners and the diagonal. The other quadrant glyphs are bars, or the reverse of these.
    fn quadrants(&self) -> impl Iterator<Item = Candidate> {
        [0b0001_u8, 0b0010, 0b0100, 0b1000, 0b1001].into_iter().map(|quadrants| {
            let (upper, lower) = (quadrants & 0b11, quadrants >> 2);
            self.candidate(QUADRANTS[usize::from(quadrants)], (upper | lower << 4) * 0b101)
        })
    }

    /// Seven octant glyphs: the dots are sorted by likeness to the outlier, and split at each place.
    fn octants(&self) -> impl Iterator<Item = Candidate> {
        let offsets = self.dots.map(|sum| sum - self.mean() / 8.0);
        let outlier = offsets.into_iter().max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
        let likeness = offsets.map(|offset| offset.dot(outlier.unwrap_or_default()));
        let mut order: [usize; 8] = std::array::from_fn(|bit| bit);
        order.sort_by(|&a, &b| likeness[b].total_cmp(&likeness[a]));
        order.into_iter().take(7).scan(0_u8, |dots, bit| {
            *dots |= 1 << bit;
            Some(self.candidate(OCTANTS[usize::from(*dots)], *dots))
        })
    }

    fn candidate(&self, glyph: char, dots: u8) -> Candidate {
        let sum = (0..8).filter(|bit| dots >> bit & 1 == 1).map(|bit| self.dots[bit]).sum();
        Candidate { glyph, sum, area: dots.count_ones() as f32 / 8.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn glyph(marker: Marker, is_white: impl Fn(u32, u32) -> bool) -> char {
        let color = |at: UVec2| if is_white(at.x, at.y) { Vec4::splat(255.0) } else { Vec4::ZERO };
        let fit = CellSums::new(UVec2::new(8, 16), |y| (0..8).map(move |x| UVec2::new(x, y)).map(color))
            .best(marker);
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
