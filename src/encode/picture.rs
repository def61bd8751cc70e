//! Turns a canvas into coloured cells: the dots of lines and fills, over block glyphs where there is tone.

#[cfg(feature = "cli")]
use std::ops::RangeFrom;
use std::sync::LazyLock;

use fearless_simd::prelude::*;
use fearless_simd::u8x64;
use ratatui::buffer::{Buffer, Cell as BufferCell};
use ratatui::layout::Rect;
use ratatui::style::{Color, Style as CellStyle};
use ratatui::widgets::Widget;

use super::cell::{Cell, CellGlyph};
use super::depth_cue::InkCache;
use super::labels::LabelLayout;
use super::text::dither;
use super::underlay::Underlay;
use crate::color::{Paint, Role};
use crate::device::PictureKind;
use crate::marker::Marker;
use crate::raster::{Canvas, Mosaic};
use crate::simd::{SimdLevel, dispatch, set_lanes};
use crate::theme::{Ink, Theme};

/// How many cells are tested for blankness at a time.
const CELL_LANES: usize = 64;

/// A [`Canvas`] in the colours of a [`Theme`], as a ratatui widget.
#[derive(Clone, Copy, Debug)]
pub struct Picture<'a> {
    pub(super) canvas: &'a Canvas,
    /// The mosaic that the canvas belongs to, if any.
    mosaic: Option<&'a Mosaic>,
    theme: &'a Theme,
}

impl Canvas {
    /// The canvas as a widget, which draws from the top left corner of the area that it is given.
    pub fn picture<'a>(&'a self, theme: &'a Theme) -> Picture<'a> {
        Picture { canvas: self, mosaic: None, theme }
    }
}

impl Theme {
    /// The kind of picture that cells in this theme can show.
    pub(crate) fn picture_kind(&self) -> PictureKind {
        if self.can_blend() { PictureKind::Illustration } else { PictureKind::Snapshot }
    }
}

impl Mosaic {
    pub(crate) fn picture<'a>(&'a self, theme: &'a Theme) -> Picture<'a> {
        Picture { canvas: &self.canvas, mosaic: Some(self), theme }
    }
}

impl Picture<'_> {
    /// The colours of a cell of a label.
    pub(super) fn label_cell(&self, paint: Paint) -> Cell {
        Cell {
            glyph: CellGlyph::Block(' '),
            ink: self.theme.ink(paint, 0.0),
            background: self.theme.color(Role::Background),
        }
    }

    pub(crate) fn write_labels(&self, area: Rect, buffer: &mut Buffer) {
        let captions = LabelLayout::of(self.canvas);
        for (row, y) in (area.top()..area.bottom()).enumerate() {
            for caption in captions.in_row(row) {
                if caption.columns.start < area.width.into() {
                    let Cell { ink, background, .. } = self.label_cell(caption.paint);
                    let style = CellStyle::reset().fg(ink.color).bg(background);
                    let first = caption.columns.start as u16;
                    let text = caption.symbols.concat();
                    buffer.set_stringn(area.x + first, y, text, (area.width - first).into(), style);
                }
            }
        }
    }
}

/// Makes the cells of a picture, a row at a time.
pub(super) struct CellRows<'a> {
    picture: Picture<'a>,
    inks: InkCache<'a>,
    underlay: Option<Underlay<'a>>,
    /// A byte for each cell of the current row, which is 0 only if the cell is blank.
    occupancy: Vec<[u8; CELL_LANES]>,
}

impl<'a> CellRows<'a> {
    pub(super) fn new(picture: Picture<'a>) -> Self {
        let Picture { canvas, mosaic, theme } = picture;
        let underlay = mosaic.and_then(|mosaic| Underlay::of_mosaic(mosaic, theme));
        let underlay = underlay.or_else(|| Underlay::of_canvas(canvas, theme));
        let occupancy = vec![[0; CELL_LANES]; canvas.lines.columns.div_ceil(CELL_LANES)];
        Self { picture, inks: InkCache::new(&canvas.lines, theme), underlay, occupancy }
    }

    /// Calls `emit` with each cell of a row, from the left, and with the matching entry of `columns`.
    #[cfg(feature = "cli")]
    pub(super) fn row(&mut self, row: usize, columns: RangeFrom<usize>, mut emit: impl FnMut(usize, Cell)) {
        let blank = Cell::blank(self.picture.theme.color(Role::Background));
        let mut cells = vec![blank; self.picture.canvas.lines.columns];
        self.sparse_row(row, |column, cell| cells[column] = cell);
        columns.zip(cells).for_each(|(column, cell)| emit(column, cell));
    }

    /// Calls `emit` with the column of each cell of a row and the cell, but may skip blank cells.
    #[inline]
    fn sparse_row(&mut self, row: usize, mut emit: impl FnMut(usize, Cell)) {
        let Self { picture: Picture { canvas, theme, .. }, inks, underlay, occupancy } = self;
        let cells = row * canvas.lines.columns..(row + 1) * canvas.lines.columns;
        let background = theme.color(Role::Background);
        let dither_ink = Ink::undimmed(theme.color(Role::Muted));
        let is_dithered = underlay.is_none() && canvas.shows_faces();
        let [lines, fills] = [&canvas.lines, &canvas.fills].map(|layer| &layer.dots[cells.clone()]);
        for (occupied, (line, fill)) in occupancy.as_flattened_mut().iter_mut().zip(lines.iter().zip(fills)) {
            *occupied = line | fill | u8::from(is_dithered);
        }
        if let Some(underlay) = underlay {
            let pairs = occupancy.as_flattened_mut().iter_mut().zip(&underlay.blocks[cells.clone()]);
            pairs.for_each(|(occupied, block)| *occupied |= u8::from(block.is_some()));
        }
        for (group, occupied) in occupancy.iter().enumerate() {
            // Lit and blank cells alternate too irregularly for a branch, so a bit mask picks the lit ones.
            let mask = dispatch!(SimdLevel::Baseline, simd => {
                u8x64::from_slice(simd, occupied).simd_gt(0).to_bitmask()
            });
            for column in set_lanes(mask).map(|lane| group * CELL_LANES + lane) {
                let index = cells.start + column;
                let (dots, ink) = match (lines[column], fills[column]) {
                    (0, 0) if is_dithered => (dither(canvas, column, row), dither_ink),
                    (0, 0) => (0, Ink::undimmed(Color::Reset)),
                    (0, fill) => (fill, inks.of(canvas.fills.keys[index])),
                    (line, _) => (line, inks.of(canvas.lines.keys[index])),
                };
                // Each arm builds its own cell, so that a cell with no underlay stays in registers.
                let glyph = CellGlyph::Dots(dots);
                match underlay {
                    Some(underlay) => emit(column, underlay.under(Cell { glyph, ink, background }, index)),
                    None => emit(column, Cell { glyph, ink, background }),
                }
            }
        }
    }
}

impl Widget for Picture<'_> {
    fn render(self, area: Rect, buffer: &mut Buffer) {
        /// The glyph for each marker and pattern of dots.
        static SYMBOLS: LazyLock<[[String; 256]; 4]> = LazyLock::new(|| {
            Marker::ALL.map(|marker| std::array::from_fn(|dots| marker.glyph(dots as u8).into()))
        });
        let area = area.intersection(buffer.area);
        if area.is_empty() {
            return;
        }
        let marker = self.canvas.marker;
        let mut rows = CellRows::new(self);
        let symbols: &'static [String; 256] = &SYMBOLS[marker as usize];
        let background = self.theme.color(Role::Background);
        let width = usize::from(area.width.min(self.canvas.size.columns));
        for row in 0..area.height.min(self.canvas.size.rows) {
            let first = buffer.index_of(area.x, area.y + row);
            let targets = &mut buffer.content[first..][..width];
            for target in targets.iter_mut() {
                *target = BufferCell::EMPTY;
                target.bg = background;
            }
            rows.sparse_row(
                row.into(),
                #[inline(always)]
                |column, cell| {
                    let Some(target) = targets.get_mut(column) else { return };
                    match cell.glyph {
                        CellGlyph::BLANK => {}
                        // A symbol of known length is copied five times as fast as by `set_char`.
                        CellGlyph::Dots(dots) if symbols[usize::from(dots)].len() == 3 => {
                            *target = BufferCell::new(&symbols[usize::from(dots)]);
                        }
                        other => *target = other.char(marker).into(),
                    }
                    (target.fg, target.bg) = (cell.ink.color, cell.background);
                    target.modifier = cell.attributes();
                },
            );
        }
        self.write_labels(area, buffer);
    }
}
