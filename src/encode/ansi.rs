//! A canvas as text with colour escapes, for a terminal or a pager.

use std::fmt::Write;

use ratatui::style::{Color, Modifier};

use super::Picture;
use super::cells::{Cell, Glyph};
use crate::sgr::Sgr;
use crate::theme::Ink;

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
    let attributes = if cell.ink.is_dim { Modifier::DIM } else { Modifier::empty() };
    // Writing to a string cannot fail.
    let _ = write!(text, "{}", Sgr { foreground: cell.ink.color, background: cell.background, attributes });
}
