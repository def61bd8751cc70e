//! A canvas as text with colour escapes, for a terminal or a pager.

use std::fmt::Write;

use ratatui::style::{Color, Modifier, Style};

use super::Picture;
use crate::theme::BASIC_COLORS;

pub(crate) fn to_ansi(picture: Picture<'_>) -> String {
    let last_column = usize::from(picture.canvas.size.columns) - 1;
    let mut text = String::new();
    let mut current = Style::new();
    picture.for_each_cell(|column, _, cell| {
        let shows_no_change = cell.glyph == ' ' && shown(cell.style.bg) == shown(current.bg);
        if cell.style != current && !shows_no_change {
            select(&mut text, cell.style);
            current = cell.style;
        }
        text.push(cell.glyph);
        if column == last_column {
            text.push_str(if std::mem::take(&mut current) == Style::new() { "\n" } else { "\x1b[0m\n" });
        }
    });
    text
}

fn shown(color: Option<Color>) -> Option<Color> {
    color.filter(|&color| color != Color::Reset)
}

fn select(text: &mut String, style: Style) {
    text.push_str(if style.add_modifier.contains(Modifier::DIM) { "\x1b[0;2" } else { "\x1b[0" });
    for (layer, color) in [(30, style.fg), (40, style.bg)] {
        // Writing to a string cannot fail.
        let _ = match color {
            Some(Color::Rgb(red, green, blue)) => write!(text, ";{};2;{red};{green};{blue}", layer + 8),
            Some(Color::Indexed(index)) => write!(text, ";{};5;{index}", layer + 8),
            _ => match BASIC_COLORS.iter().position(|&basic| Some(basic) == color) {
                Some(index) => write!(text, ";{}", layer + index % 8 + index / 8 * 60),
                None => Ok(()),
            },
        };
    }
    text.push('m');
}
