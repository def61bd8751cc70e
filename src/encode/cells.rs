//! From dots to coloured cells: lines, fills and shading.

use std::hint::select_unpredictable;
use std::sync::LazyLock;

use ratatui::buffer::{Buffer, Cell as BufferCell};
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier};
use ratatui::widgets::Widget;

use super::cue::Inks;
use super::text::dither;
use crate::color::Role;
use crate::device::{Shade, Stroke};
use crate::marker::Marker;
use crate::raster::Canvas;
use crate::style::Style;
use crate::theme::{Ink, Theme};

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
}

impl Picture<'_> {
    pub(super) fn inks(&self) -> Inks<'_> {
        Inks::new(&self.canvas.lines, self.theme)
    }

    /// Calls `emit` with each of `targets` and the cell that stands there in a row.
    #[inline]
    pub(super) fn row<Target>(
        &self,
        row: usize,
        inks: &mut Inks<'_>,
        targets: impl Iterator<Item = Target>,
        mut emit: impl FnMut(Target, Cell),
    ) {
        let Self { canvas, theme } = self;
        let (cells, background) =
            (row * canvas.lines.columns..(row + 1) * canvas.lines.columns, theme.color(Role::Background));
        let [lines, fills] = [&canvas.lines, &canvas.fills]
            .map(|layer| layer.dots[cells.clone()].iter().zip(&layer.keys[cells.clone()]));
        // Lit and blank cells alternate too irregularly for a branch.
        let marks = lines.zip(fills).map(|(line, fill)| select_unpredictable(*line.0 != 0, line, fill));
        let plain = marks
            .map(|(&dots, &key)| (Cell { glyph: Glyph::Dots(dots), ink: inks.of(key), background }, key));
        if canvas.style != Style::Shaded {
            return targets.zip(plain).for_each(|(target, (cell, _))| emit(target, cell));
        }
        for (column, (target, (cell, key))) in targets.zip(plain).enumerate() {
            let shaded = if theme.can_blend() {
                let ink =
                    Ink::plain(if key.is(Stroke::Plain) { theme.color(Role::Ink) } else { cell.ink.color });
                self.shaded(&canvas.samples(column, row), cell, ink)
            } else if cell.glyph == Glyph::BLANK {
                Cell {
                    glyph: Glyph::Dots(dither(canvas, column, row)),
                    ink: Ink::plain(theme.color(Role::Muted)),
                    background,
                }
            } else {
                cell
            };
            emit(target, shaded);
        }
    }

    /// Puts the faces behind a cell's lines, which are then in `ink`. A cell without lines shows two
    /// shades, one above the other.
    fn shaded(&self, samples: &[Option<Shade>; 8], cell: Cell, ink: Ink) -> Cell {
        let shade = |samples: &[Option<Shade>]| {
            let covered = samples.iter().flatten();
            let count = Some(covered.clone().count()).filter(|count| 2 * count > samples.len())?;
            let light = covered.clone().map(|sample| sample.light()).sum::<f32>() / count as f32;
            covered.map(|sample| sample.paint()).nth(count / 2).map(|paint| self.theme.shade(paint, light))
        };
        if samples.iter().all(Option::is_none) {
            return cell;
        }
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
        /// By marker and dots.
        static SYMBOLS: LazyLock<[[String; 256]; 4]> = LazyLock::new(|| {
            Marker::ALL.map(|marker| std::array::from_fn(|dots| marker.glyph(dots as u8).into()))
        });
        let area = area.intersection(buffer.area);
        if area.is_empty() {
            return;
        }
        let (marker, mut inks) = (self.canvas.marker, self.inks());
        let symbols: &'static [String; 256] = &SYMBOLS[marker as usize];
        for row in 0..area.height.min(self.canvas.size.rows) {
            let first = buffer.index_of(area.x, area.y + row);
            self.row(
                row.into(),
                &mut inks,
                buffer.content[first..][..area.width.into()].iter_mut(),
                |target, cell| {
                    *target = match cell.glyph {
                        Glyph::BLANK => BufferCell::EMPTY,
                        // With its length known, a cell is made in registers: five times as fast as by `set_char`.
                        Glyph::Dots(dots) if symbols[usize::from(dots)].len() == 3 => {
                            BufferCell::new(&symbols[usize::from(dots)])
                        }
                        other => other.char(marker).into(),
                    };
                    (target.fg, target.bg) = (cell.ink.color, cell.background);
                    target.modifier = select_unpredictable(cell.ink.is_dim, Modifier::DIM, Modifier::empty());
                },
            );
        }
    }
}
