//! One cell of a picture, as a terminal is to show it.

use ratatui::style::{Color, Modifier};

use crate::marker::Marker;
use crate::theme::Ink;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cell {
    pub(super) glyph: Glyph,
    pub(super) ink: Ink,
    pub(super) background: Color,
}

impl Cell {
    pub(super) const fn blank(background: Color) -> Self {
        Self { glyph: Glyph::BLANK, ink: Ink::plain(Color::Reset), background }
    }

    #[inline]
    pub(super) fn attributes(self) -> Modifier {
        let flag = |attribute: Modifier, is_on: bool| {
            Modifier::from_bits_retain(attribute.bits() * u16::from(is_on))
        };
        flag(Modifier::DIM, self.ink.is_dim)
            | flag(Modifier::REVERSED, matches!(self.glyph, Glyph::Reversed(_)))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Glyph {
    Dots(u8),
    Block(char),
    /// The ink is on all of the cell but the glyph.
    Reversed(char),
}

impl Glyph {
    pub(super) const BLANK: Self = Self::Dots(0);

    pub(super) fn char(self, marker: Marker) -> char {
        match self {
            Self::BLANK => ' ',
            Self::Dots(dots) => marker.glyph(dots),
            Self::Block(glyph) | Self::Reversed(glyph) => glyph,
        }
    }
}
