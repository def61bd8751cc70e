//! Which block glyph, in which two colours, is most like the pixels of a cell.
//!
//! A glyph parts the cell in two, and the best colour for a part is its mean. What is left of the
//! squared error is least where `|sum|^2 / count` of the two parts is greatest, so sums are all that
//! it takes: those of the rows, of the columns and of the eight dots serve every glyph.

use glam::{UVec2, Vec4};
use ratatui::symbols::pixel::{OCTANTS, QUADRANTS};

use crate::marker::Marker;

/// By eighths of the cell, from one.
const LOWER: [char; 7] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇'];
const LEFT: [char; 7] = ['▏', '▎', '▍', '▌', '▋', '▊', '▉'];
/// A glyph must take this much off the mean squared error of channels that run to 255. Otherwise flat
/// faces would have a faint texture that changes with every frame.
const LEAST_GAIN: f32 = 2.0;

/// The colours of a cell, added up.
#[derive(Default)]
pub(super) struct Sums {
    /// By eighth. Where the pixels are coarser than that, some are empty.
    rows: [Vec4; 8],
    columns: [Vec4; 8],
    /// In the order of the bits of a glyph's dots.
    dots: [Vec4; 8],
    /// In pixels.
    size: UVec2,
}

/// A glyph, and the mean colours under it and beside it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Fit {
    pub(super) glyph: char,
    pub(super) inside: Vec4,
    pub(super) outside: Vec4,
}

/// What a glyph covers.
struct Part {
    glyph: char,
    sum: Vec4,
    /// Of the cell's area.
    share: f32,
}

impl Sums {
    /// Each side of `size` is a power of two, and no less than a cell has dots. `row` gives the colours of one.
    #[inline]
    pub(super) fn new<Row: Iterator<Item = Vec4>>(size: UVec2, row: impl Fn(u32) -> Row) -> Self {
        let (mut sums, weight) = (Self { size, ..Self::default() }, 1.0 / size.element_product() as f32);
        let eighth = |place: u32, side: u32| (place << 3 >> side.ilog2()) as usize % 8;
        for y in 0..size.y {
            let mut halves = [Vec4::ZERO; 2];
            for (color, x) in row(y).zip(0..) {
                sums.columns[eighth(x, size.x)] += color * weight;
                halves[eighth(x, size.x) / 4] += color * weight;
            }
            let level = eighth(y, size.y);
            sums.rows[level] += halves[0] + halves[1];
            (0..2).for_each(|side| sums.dots[level / 2 * 2 + side] += halves[side]);
        }
        sums
    }

    pub(super) fn mean(&self) -> Vec4 {
        self.dots.iter().sum()
    }

    /// A space if no glyph is better than one colour.
    pub(super) fn best(&self, marker: Marker) -> Fit {
        let mean = self.mean();
        let (mut best, mut most) = (Fit { glyph: ' ', inside: mean, outside: mean }, LEAST_GAIN);
        let consider = |Part { glyph, sum, share }: Part| {
            let gain = (sum - mean * share).length_squared() / (share * (1.0 - share));
            if gain > most {
                (best, most) =
                    (Fit { glyph, inside: sum / share, outside: (mean - sum) / (1.0 - share) }, gain);
            }
        };
        match marker {
            Marker::Ascii => {}
            Marker::Octant => self.bars().chain(self.octants()).for_each(consider),
            Marker::Braille | Marker::Quadrant => self.bars().chain(self.quadrants()).for_each(consider),
        }
        best
    }

    /// Only those that end between two pixels.
    fn bars(&self) -> impl Iterator<Item = Part> {
        let eighths =
            |pixels: u32| (1..8_usize).filter(move |eighths| (eighths * pixels as usize).is_multiple_of(8));
        let part = |glyph: char, sums: &[Vec4]| Part {
            glyph,
            sum: sums.iter().sum(),
            share: sums.len() as f32 / 8.0,
        };
        let lower = eighths(self.size.y).map(move |count| part(LOWER[count - 1], &self.rows[8 - count..]));
        lower.chain(eighths(self.size.x).map(move |count| part(LEFT[count - 1], &self.columns[..count])))
    }

    /// The four corners and the diagonal. The rest are bars, or the reverse of these.
    fn quadrants(&self) -> impl Iterator<Item = Part> {
        [0b0001_u8, 0b0010, 0b0100, 0b1000, 0b1001].into_iter().map(|quadrants| {
            let (upper, lower) = (quadrants & 0b11, quadrants >> 2);
            self.part(QUADRANTS[usize::from(quadrants)], (upper | lower << 4) * 0b101)
        })
    }

    /// Those that part the dots by how like the oddest one they are.
    fn octants(&self) -> impl Iterator<Item = Part> {
        let offsets = self.dots.map(|sum| sum - self.mean() / 8.0);
        let oddest = offsets.into_iter().max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
        let likeness = offsets.map(|offset| offset.dot(oddest.unwrap_or_default()));
        let mut order: [usize; 8] = std::array::from_fn(|bit| bit);
        order.sort_by(|&a, &b| likeness[b].total_cmp(&likeness[a]));
        order.into_iter().take(7).scan(0_u8, |dots, bit| {
            *dots |= 1 << bit;
            Some(self.part(OCTANTS[usize::from(*dots)], *dots))
        })
    }

    fn part(&self, glyph: char, dots: u8) -> Part {
        let sum = (0..8).filter(|bit| dots >> bit & 1 == 1).map(|bit| self.dots[bit]).sum();
        Part { glyph, sum, share: dots.count_ones() as f32 / 8.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn glyph(marker: Marker, is_white: impl Fn(u32, u32) -> bool) -> char {
        let color = |at: UVec2| if is_white(at.x, at.y) { Vec4::splat(255.0) } else { Vec4::ZERO };
        let fit =
            Sums::new(UVec2::new(8, 16), |y| (0..8).map(move |x| UVec2::new(x, y)).map(color)).best(marker);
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
