//! Finds the block glyph and the two colours that best match the pixels of a cell.
//!
//! A glyph splits the cell in two parts, and the best colour for a part is its mean. The squared error is
//! least where `|sum|^2 / count`, added over both parts, is greatest. So the sums of the cell's rows,
//! columns and eight dots are enough to score every glyph.

use glam::Vec4;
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
    /// One sum for each eighth of the cell. Some stay zero if the cell is under eight pixels high or wide.
    rows: [Vec4; 8],
    columns: [Vec4; 8],
    /// One sum for each dot, in the order of a glyph's bits.
    dots: [Vec4; 8],
    /// The cell's size in pixels.
    width: usize,
    height: usize,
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
    /// Each side of the cell is a power of two, with at least a pixel for each dot.
    #[inline]
    pub(super) fn new<const WIDTH: usize, const HEIGHT: usize>(
        pixel_at: impl Fn(usize, usize) -> Vec4,
    ) -> Self {
        let mut sums = Self { width: WIDTH, height: HEIGHT, ..Self::default() };
        let weight = 1.0 / (WIDTH * HEIGHT) as f32;
        for y in 0..HEIGHT {
            let mut halves = [Vec4::ZERO; 2];
            for x in 0..WIDTH {
                let color = pixel_at(x, y) * weight;
                sums.columns[x * 8 / WIDTH] += color;
                halves[x * 2 / WIDTH] += color;
            }
            let level = y * 8 / HEIGHT;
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
        if marker == Marker::Ascii {
            return best;
        }
        let mut consider = |Candidate { glyph, sum, area }: Candidate| {
            let gain = (sum - mean * area).length_squared() / (area * (1.0 - area));
            if gain > best_gain {
                best = GlyphFit { glyph, inside: sum / area, outside: (mean - sum) / (1.0 - area) };
                best_gain = gain;
            }
        };
        bars(LOWER_BARS, self.rows.iter().rev(), self.height, &mut consider);
        bars(LEFT_BARS, self.columns.iter(), self.width, &mut consider);
        if marker == Marker::Octant {
            self.octants().for_each(consider);
        } else {
            self.quadrants(consider);
        }
        best
    }

    /// Offers the four corners and the diagonal. The other quadrant glyphs are bars, or the reverse of these.
    fn quadrants(&self, mut consider: impl FnMut(Candidate)) {
        let corner = |upper_dot: usize| self.dots[upper_dot] + self.dots[upper_dot + 2];
        for (glyph, upper_dot) in [('▘', 0), ('▝', 1), ('▖', 4), ('▗', 5)] {
            consider(Candidate { glyph, sum: corner(upper_dot), area: 0.25 });
        }
        consider(Candidate { glyph: '▚', sum: corner(0) + corner(5), area: 0.5 });
    }

    /// Seven octant glyphs: the dots are sorted by likeness to the outlier, and split at each place.
    fn octants(&self) -> impl Iterator<Item = Candidate> {
        let offsets = self.dots.map(|sum| sum - self.mean() / 8.0);
        let outlier = offsets.into_iter().max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
        let likeness = offsets.map(|offset| offset.dot(outlier.unwrap_or_default()));
        let mut order: [usize; 8] = std::array::from_fn(|bit| bit);
        order.sort_by(|&a, &b| likeness[b].total_cmp(&likeness[a]));
        order.into_iter().take(7).scan((0_u8, Vec4::ZERO), |(dots, sum), bit| {
            *dots |= 1 << bit;
            *sum += self.dots[bit];
            Some(Candidate {
                glyph: OCTANTS[usize::from(*dots)],
                sum: *sum,
                area: dots.count_ones() as f32 / 8.0,
            })
        })
    }
}

/// Offers the bars that grow over `eighths` of a cell's side, and whose edge falls between two of its `pixels`.
#[inline]
fn bars<'a>(
    glyphs: [char; 7],
    eighths: impl Iterator<Item = &'a Vec4>,
    pixels: usize,
    consider: &mut impl FnMut(Candidate),
) {
    let mut sum = Vec4::ZERO;
    for (count, (&glyph, eighth)) in (1_usize..).zip(glyphs.iter().zip(eighths)) {
        sum += eighth;
        if (count * pixels).is_multiple_of(8) {
            consider(Candidate { glyph, sum, area: count as f32 / 8.0 });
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
