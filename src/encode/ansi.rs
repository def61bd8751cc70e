//! A canvas as text with colour escapes, for a terminal or a pager.

use std::fmt::Write;

use ratatui::style::Color;

use super::Picture;
use super::cells::{Cell, Glyph};
use crate::theme::{BASIC_COLORS, Ink};

const PLAIN: Cell = Cell { glyph: Glyph::BLANK, ink: Ink::plain(Color::Reset), background: Color::Reset };

/// Every line starts and ends in the terminal's own colours.
pub(crate) fn to_ansi(picture: Picture<'_>) -> String {
    let (mut text, mut inks) = (String::new(), picture.inks());
    for row in 0..picture.canvas.size.rows.into() {
        let mut current = PLAIN;
        picture.row(row, &mut inks, std::iter::repeat(()), |(), cell| {
            if cell.background != current.background
                || (cell.ink != current.ink && cell.glyph != Glyph::BLANK)
            {
                select(&mut text, cell);
                current = Cell { glyph: Glyph::BLANK, ..cell };
            }
            text.push(cell.glyph.char(picture.canvas.marker));
        });
        text.push_str(if current == PLAIN { "\n" } else { "\x1b[0m\n" });
    }
    text
}

fn select(text: &mut String, cell: Cell) {
    text.push_str(if cell.ink.is_dim { "\x1b[0;2" } else { "\x1b[0" });
    for (layer, color) in [(30, cell.ink.color), (40, cell.background)] {
        // Writing to a string cannot fail.
        let _ = match color {
            Color::Rgb(red, green, blue) => write!(text, ";{};2;{red};{green};{blue}", layer + 8),
            Color::Indexed(index) => write!(text, ";{};5;{index}", layer + 8),
            _ => match BASIC_COLORS.iter().position(|&basic| basic == color) {
                Some(index) => write!(text, ";{}", layer + index % 8 + index / 8 * 60),
                None => Ok(()),
            },
        };
    }
    text.push('m');
}
