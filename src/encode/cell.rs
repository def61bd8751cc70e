//! One cell of a picture, as a terminal is to show it.

use ratatui::style::{Color, Modifier};

use crate::marker::Marker;
use crate::theme::Ink;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cell {
    pub(super) glyph: CellGlyph,
    pub(super) ink: Ink,
    pub(super) background: Color,
}

impl Cell {
    pub(super) const fn blank(background: Color) -> Self {
        Self { glyph: CellGlyph::BLANK, ink: Ink::undimmed(Color::Reset), background }
    }

    #[inline]
    pub(super) fn attributes(self) -> Modifier {
        let mut attributes = Modifier::empty();
        attributes.set(Modifier::DIM, self.ink.is_dim);
        attributes.set(Modifier::REVERSED, matches!(self.glyph, CellGlyph::Reversed(_)));
        attributes
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum CellGlyph {
    Dots(u8),
    Block(char),
    /// A block in reverse video: the ink covers all of the cell except the glyph.
    Reversed(char),
}

impl CellGlyph {
    pub(super) const BLANK: Self = Self::Dots(0);

    pub(super) fn char(self, marker: Marker) -> char {
        match self {
            Self::BLANK => ' ',
            Self::Dots(dots) => marker.glyph(dots),
            Self::Block(glyph) | Self::Reversed(glyph) => glyph,
        }
    }
}
