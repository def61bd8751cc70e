//! Turns a canvas into coloured cells: the dots of lines and fills, over block glyphs where there is tone.

use std::hint::select_unpredictable;
use std::sync::LazyLock;

use ratatui::buffer::{Buffer, Cell as BufferCell};
use ratatui::layout::Rect;
use ratatui::style::Style as CellStyle;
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
use crate::theme::{Ink, Theme};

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
}

impl<'a> CellRows<'a> {
    pub(super) fn new(picture: Picture<'a>) -> Self {
        let Picture { canvas, mosaic, theme } = picture;
        let underlay = mosaic.and_then(|mosaic| Underlay::of_mosaic(mosaic, theme));
        let underlay = underlay.or_else(|| Underlay::of_canvas(canvas, theme));
        Self { picture, inks: InkCache::new(&canvas.lines, theme), underlay }
    }

    /// Pairs the cells of a row with `targets`, from the left, and calls `emit` with each pair.
    #[inline]
    pub(super) fn row<Target>(
        &mut self,
        row: usize,
        targets: impl Iterator<Item = Target>,
        mut emit: impl FnMut(Target, Cell),
    ) {
        let Self { picture: Picture { canvas, theme, .. }, inks, underlay } = self;
        let cells = row * canvas.lines.columns..(row + 1) * canvas.lines.columns;
        let background = theme.color(Role::Background);
        let [lines, fills] = [&canvas.lines, &canvas.fills]
            .map(|layer| layer.dots[cells.clone()].iter().zip(&layer.keys[cells.clone()]));
        // Lit and blank cells alternate too irregularly for a branch.
        let marks = lines.zip(fills).map(|(line, fill)| select_unpredictable(*line.0 != 0, line, fill));
        let dotted = targets.zip(marks.map(|(&dots, &key)| Cell {
            glyph: CellGlyph::Dots(dots),
            ink: inks.of(key),
            background,
        }));
        if let Some(underlay) = underlay {
            dotted.zip(cells).for_each(|((target, cell), index)| emit(target, underlay.under(cell, index)));
        } else if canvas.shows_faces() {
            let ink = Ink::undimmed(theme.color(Role::Muted));
            for (column, (target, cell)) in dotted.enumerate() {
                let dithered =
                    || Cell { glyph: CellGlyph::Dots(dither(canvas, column, row)), ink, background };
                emit(target, if cell.glyph == CellGlyph::BLANK { dithered() } else { cell });
            }
        } else {
            dotted.for_each(|(target, cell)| emit(target, cell));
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
        for row in 0..area.height.min(self.canvas.size.rows) {
            let first = buffer.index_of(area.x, area.y + row);
            rows.row(row.into(), buffer.content[first..][..area.width.into()].iter_mut(), |target, cell| {
                *target = match cell.glyph {
                    CellGlyph::BLANK => BufferCell::EMPTY,
                    // A symbol of known length is copied in registers, five times as fast as by `set_char`.
                    CellGlyph::Dots(dots) if symbols[usize::from(dots)].len() == 3 => {
                        BufferCell::new(&symbols[usize::from(dots)])
                    }
                    other => other.char(marker).into(),
                };
                target.fg = cell.ink.color;
                target.bg = cell.background;
                target.modifier = cell.attributes();
            });
        }
        self.write_labels(area, buffer);
    }
}
