//! The glyphs that show a cell's 2 x 4 dots, and the choice between them and pixels.

use ratatui::symbols::braille::BRAILLE;
use ratatui::symbols::pixel::{OCTANTS, QUADRANTS};

/// A set of glyphs to show a canvas with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Marker {
    /// 2 x 4 dots a cell, which nearly every font has.
    #[default]
    Braille,
    /// 2 x 4 blocks a cell with no gaps, for fonts that have Unicode 16.
    Octant,
    /// 2 x 2 blocks a cell.
    Quadrant,
    /// The ASCII character that looks most like the dots.
    Ascii,
}

impl Marker {
    pub(crate) const ALL: [Self; 4] = [Self::Braille, Self::Octant, Self::Quadrant, Self::Ascii];

    #[cfg(feature = "cli")]
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Braille => "braille",
            Self::Octant => "octant",
            Self::Quadrant => "quadrant",
            Self::Ascii => "ascii",
        }
    }

    /// Blank Braille is U+2800, so that text keeps its columns in fonts whose space is narrower.
    pub(crate) fn glyph(self, dots: u8) -> char {
        match self {
            Self::Braille => BRAILLE[usize::from(dots)],
            Self::Octant => OCTANTS[usize::from(dots)],
            Self::Quadrant => {
                let paired = dots | dots >> 2;
                QUADRANTS[usize::from(paired & 0b11 | paired >> 2 & 0b1100)]
            }
            Self::Ascii => ascii(dots),
        }
    }
}

/// What the viewer shows a picture with. Pixels are not a [`Marker`], since a canvas cannot be shown as pixels.
#[cfg(feature = "cli")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Medium {
    Glyphs(Marker),
    Pixels,
}

#[cfg(feature = "cli")]
impl Medium {
    #[cfg(feature = "cli")]
    pub(crate) const BRAILLE: Self = Self::Glyphs(Marker::Braille);
    #[cfg(feature = "cli")]
    pub(crate) const ALL: [Self; 5] = [
        Self::BRAILLE,
        Self::Pixels,
        Self::Glyphs(Marker::Octant),
        Self::Glyphs(Marker::Quadrant),
        Self::Glyphs(Marker::Ascii),
    ];

    #[cfg(feature = "cli")]
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Glyphs(marker) => marker.name(),
            Self::Pixels => "pixels",
        }
    }
}

/// The ASCII character nearest in density, slope and height to `dots`, in which bit `2 * row + column` is a dot.
fn ascii(dots: u8) -> char {
    let mean_row = |dots: u8| {
        (0..8).filter(|bit| dots >> bit & 1 == 1).map(|bit| bit / 2).sum::<u32>() as f32
            / dots.count_ones() as f32
    };
    let (left, right) = (dots & 0b0101_0101, dots & 0b1010_1010);
    let Some(lowest_row) = dots.checked_ilog2().map(|bit| bit / 2) else { return ' ' };
    let height = 1 + lowest_row - dots.trailing_zeros() / 2;
    let descent = if left == 0 || right == 0 { 0.0 } else { mean_row(right) - mean_row(left) };
    let level = |glyphs: [char; 4]| glyphs[mean_row(dots).round() as usize];
    match dots.count_ones() {
        7.. => '#',
        6 => '%',
        5 => '*',
        1 => level(['\'', '\'', '.', '.']),
        _ if descent >= 1.0 => '\\',
        _ if descent <= -1.0 => '/',
        2 if height > 2 => ':',
        _ if left == 0 || right == 0 => '|',
        _ if height > 2 => '+',
        _ => level(['"', '-', '-', '_']),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_marker_shows_the_same_strokes() {
        let strokes = [0, 0b0101_0101, 0b1100_0000, 0b1010_0101, 0b0101_1010, 0xff];
        let shown = Marker::ALL.map(|marker| String::from_iter(strokes.map(|dots| marker.glyph(dots))));
        assert_eq!(shown, ["⠀⡇⣀⢣⡜⣿", " ▌▂▚▞█", " ▌▄▚▞█", " |_\\/#"]);
    }
}
