//! A canvas as text with colour escapes, for a terminal or a pager.

use std::fmt::Write;

use ratatui::style::Modifier;

use super::cell::CellGlyph;
use super::labels::LabelLayout;
use super::picture::{CellRows, Picture};
use crate::sgr::Sgr;

/// Every line of the text starts and ends in the terminal's default colours.
pub(crate) fn to_ansi(picture: Picture<'_>) -> String {
    let mut text = String::new();
    let mut rows = CellRows::new(picture);
    let captions = LabelLayout::of(picture.canvas);
    for row in 0..picture.canvas.size.rows.into() {
        let mut current = Sgr::default();
        rows.row(row, 0.., |column, cell| {
            let caption = captions.at(column, row);
            let cell = caption.map_or(cell, |(_, paint)| picture.label_cell(paint));
            let wanted = Sgr {
                foreground: cell.ink.color,
                background: cell.background,
                attributes: cell.attributes(),
            };
            // A blank cell shows only its background, so a change of foreground needs no escape.
            let looks_the_same = cell.glyph == CellGlyph::BLANK
                && wanted.background == current.background
                && !current.attributes.contains(Modifier::REVERSED);
            if wanted != current && !looks_the_same {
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
