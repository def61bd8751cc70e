//! Select Graphic Rendition: the escape that sets the colours of the text that follows.

use std::fmt;

use ratatui::style::{Color, Modifier};

use crate::color::BASIC_COLORS;

const ATTRIBUTES: [(Modifier, u8); 3] = [(Modifier::BOLD, 1), (Modifier::DIM, 2), (Modifier::REVERSED, 7)];

/// A text style. It displays as an escape that starts with a reset, so earlier styles do not leak into it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Sgr {
    pub(crate) foreground: Color,
    pub(crate) background: Color,
    pub(crate) attributes: Modifier,
}

impl fmt::Display for Sgr {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("\x1b[0")?;
        for (_, code) in ATTRIBUTES.iter().filter(|(attribute, _)| self.attributes.contains(*attribute)) {
            write!(out, ";{code}")?;
        }
        write_color(out, 30, self.foreground)?;
        write_color(out, 40, self.background)?;
        out.write_str("m")
    }
}

/// `black` is the code of the first colour: 30 for text and 40 for its background.
fn write_color(out: &mut fmt::Formatter<'_>, black: usize, color: Color) -> fmt::Result {
    match color {
        Color::Rgb(red, green, blue) => write!(out, ";{};2;{red};{green};{blue}", black + 8),
        Color::Indexed(index) => write!(out, ";{};5;{index}", black + 8),
        _ => match BASIC_COLORS.iter().position(|&basic| basic == color) {
            Some(index) => write!(out, ";{}", black + index % 8 + index / 8 * 60),
            None => Ok(()),
        },
    }
}
