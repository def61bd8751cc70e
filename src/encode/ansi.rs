//! A canvas as text with colour escapes, for a terminal or a pager.

use std::fmt::Write;

use ratatui::style::Modifier;

use super::cell::Glyph;
use super::labels::Captions;
use super::picture::{Picture, Rows};
use crate::sgr::Sgr;

/// Every line starts and ends in the terminal's own colours.
pub(crate) fn to_ansi(picture: Picture<'_>) -> String {
    let (mut text, mut rows) = (String::new(), Rows::new(picture));
    let captions = Captions::of(picture.canvas);
    for row in 0..picture.canvas.size.rows.into() {
        let mut current = Sgr::default();
        rows.row(row, 0.., |column, cell| {
            let caption = captions.at(column, row);
            let cell = caption.map_or(cell, |(_, paint)| picture.lettered(paint));
            let wanted = Sgr {
                foreground: cell.ink.color,
                background: cell.background,
                attributes: cell.attributes(),
            };
            let shows_as_it_is = cell.glyph == Glyph::BLANK
                && wanted.background == current.background
                && !current.attributes.contains(Modifier::REVERSED);
            if wanted != current && !shows_as_it_is {
                // Writing to a string cannot fail.
                let _ = write!(text, "{wanted}");
                current = wanted;
            }
            match caption {
                Some((symbol, _)) => text.push_str(symbol),
                None => text.push(cell.glyph.char(picture.canvas.marker)),
            }
        });
        text.push_str(if current == Sgr::default() { "\n" } else { "\x1b[0m\n" });
    }
    text
}
