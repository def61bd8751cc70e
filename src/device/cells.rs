//! From dots to coloured cells: lines, fills, shading and dither.

use std::hint::select_unpredictable;
use std::sync::LazyLock;

use ratatui::buffer::{Buffer, Cell as BufferCell};
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier};
use ratatui::widgets::Widget;

use super::canvas::Canvas;
use super::cue::Inks;
use super::depth::Sample;
use super::{Marker, Stroke};
use crate::color::Role;
use crate::style::Style;
use crate::theme::{ColorMode, Ink, Theme};

/// A [`Canvas`] in the colours of a [`Theme`], as a ratatui widget.
#[derive(Clone, Copy, Debug)]
pub struct Picture<'a> {
    pub(super) canvas: &'a Canvas,
    pub(super) theme: &'a Theme,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cell {
    pub(super) glyph: Glyph,
    pub(super) ink: Ink,
    pub(super) background: Color,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Glyph {
    Dots(u8),
    UpperHalf,
    LowerHalf,
}

impl Glyph {
    pub(super) const BLANK: Self = Self::Dots(0);

    pub(super) fn char(self, marker: Marker) -> char {
        match self {
            Self::BLANK => ' ',
            Self::Dots(dots) => marker.glyph(dots),
            Self::UpperHalf => '▀',
            Self::LowerHalf => '▄',
        }
    }
}

impl Canvas {
    /// The canvas as a widget, which draws from the top left corner of the area that it is given.
    pub fn picture<'a>(&'a self, theme: &'a Theme) -> Picture<'a> {
        Picture { canvas: self, theme }
    }

    pub(super) fn dots_without_color(&self, column: usize, row: usize) -> u8 {
        let cell = row * self.lines.columns + column;
        match [self.lines.dots[cell], self.fills.dots[cell]] {
            [0, 0] if self.style == Style::Shaded => self.dither(column, row),
            [0, dots] | [dots, _] => dots,
        }
    }

    /// The faces under a cell's dots, in the order of the dots' bits.
    fn samples(&self, column: usize, row: usize) -> [Option<Sample>; 8] {
        std::array::from_fn(|bit| self.depth.at(2 * column + bit % 2, 4 * row + bit / 2))
    }

    /// Light as a density of dots, thin enough for lines to stand out.
    fn dither(&self, column: usize, row: usize) -> u8 {
        const BAYER: [[u8; 8]; 2] = [[0, 8, 12, 4, 3, 11, 15, 7], [2, 10, 14, 6, 1, 9, 13, 5]];
        let is_lit = |sample: Sample, bit: usize| {
            6.4 * sample.light().powi(3) > f32::from(BAYER[column % 2][bit]) + 0.2
        };
        let samples = self.samples(column, row);
        (0..8).map(|bit| u8::from(samples[bit].is_some_and(|sample| is_lit(sample, bit))) << bit).sum()
    }
}

impl Picture<'_> {
    /// Calls `emit` with the column and the row of every cell, row by row.
    #[inline]
    pub(super) fn for_each_cell(&self, mut emit: impl FnMut(usize, usize, Cell)) {
        let Self { canvas, theme } = self;
        let mut inks = Inks::new(&canvas.lines, theme);
        let background = theme.color(Role::Background);
        let (is_shaded, has_colors) = (canvas.style == Style::Shaded, theme.mode() >= ColorMode::Indexed);
        let (dither_ink, outline_ink) =
            (Ink::plain(theme.color(Role::Muted)), Ink::plain(theme.color(Role::Ink)));
        let mut index = 0;
        for row in 0..canvas.size.rows.into() {
            for column in 0..canvas.size.columns.into() {
                // Lit and blank cells alternate too irregularly for a branch.
                let layer = select_unpredictable(canvas.lines.dots[index] != 0, &canvas.lines, &canvas.fills);
                let mut cell = Cell {
                    glyph: Glyph::Dots(layer.dots[index]),
                    ink: inks.of(layer.claims[index]),
                    background,
                };
                if is_shaded && !has_colors && cell.glyph == Glyph::BLANK {
                    cell =
                        Cell { glyph: Glyph::Dots(canvas.dither(column, row)), ink: dither_ink, background };
                }
                if is_shaded && has_colors {
                    let ink = if canvas.lines.claims[index].is(Stroke::Plain) {
                        outline_ink
                    } else {
                        Ink::plain(cell.ink.color)
                    };
                    cell = self.shaded(&canvas.samples(column, row), cell, ink);
                }
                emit(column, row, cell);
                index += 1;
            }
        }
    }

    /// Puts the faces behind a cell's lines, which are then in `ink`. A cell without lines shows two
    /// shades, one above the other.
    fn shaded(&self, samples: &[Option<Sample>; 8], cell: Cell, ink: Ink) -> Cell {
        let shade = |samples: &[Option<Sample>]| {
            let covered = samples.iter().flatten();
            let count = Some(covered.clone().count()).filter(|count| 2 * count > samples.len())?;
            let light = covered.clone().map(|sample| sample.light()).sum::<f32>() / count as f32;
            covered.max().map(|nearest| self.theme.shade(nearest.paint(), light))
        };
        if cell.glyph != Glyph::BLANK || self.canvas.marker == Marker::Ascii {
            return shade(samples).map_or(cell, |background| Cell { ink, background, ..cell });
        }
        match [shade(&samples[..4]), shade(&samples[4..])] {
            [None, None] => cell,
            [Some(upper), None] => Cell { glyph: Glyph::UpperHalf, ink: Ink::plain(upper), ..cell },
            [None, Some(lower)] => Cell { glyph: Glyph::LowerHalf, ink: Ink::plain(lower), ..cell },
            [Some(upper), Some(background)] if upper == background => Cell { background, ..cell },
            [Some(upper), Some(background)] => {
                Cell { glyph: Glyph::UpperHalf, ink: Ink::plain(upper), background }
            }
        }
    }
}

impl Widget for Picture<'_> {
    fn render(self, area: Rect, buffer: &mut Buffer) {
        /// By marker and dots. Copying a cell is several times as quick as encoding its glyph.
        static READY_MADE: LazyLock<[[BufferCell; 256]; 4]> = LazyLock::new(|| {
            Marker::ALL.map(|marker| std::array::from_fn(|dots| Glyph::Dots(dots as u8).char(marker).into()))
        });
        let area = area.intersection(buffer.area);
        if area.is_empty() {
            return;
        }
        let (marker, first, stride) =
            (self.canvas.marker, buffer.index_of(area.x, area.y), usize::from(buffer.area.width));
        let ready_made = &READY_MADE[marker as usize];
        self.for_each_cell(|column, row, cell| {
            if column < area.width.into() && row < area.height.into() {
                let target = &mut buffer.content[first + row * stride + column];
                match cell.glyph {
                    Glyph::Dots(dots) => target.clone_from(&ready_made[usize::from(dots)]),
                    half => *target = half.char(marker).into(),
                }
                (target.fg, target.bg) = (cell.ink.color, cell.background);
                target.modifier = if cell.ink.is_dim { Modifier::DIM } else { Modifier::empty() };
            }
        });
    }
}
