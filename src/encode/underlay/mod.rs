//! The blocks under a picture's dots, and which of the two each cell shows.

#[cfg(test)]
mod tests;

use super::blocks::{Block, Clear, Fitter};
use super::cell::{Cell, Glyph};
use super::image::Image;
use super::pixels::to_image;
use crate::color::{Paint, Rgb, Role};
use crate::device::Stroke;
use crate::raster::{Canvas, Mosaic};
use crate::style::Style;
use crate::theme::{BLACK, Ink, Theme, over_face};

/// A cell that is covered by as much as this is a background for dots, and not the edge of a shape.
const COVERED: f32 = 0.85;

pub(super) struct Underlay<'a> {
    canvas: &'a Canvas,
    theme: &'a Theme,
    blocks: Vec<Option<Block>>,
    clear: Clear,
}

impl<'a> Underlay<'a> {
    pub(super) fn of_mosaic(mosaic: &'a Mosaic, theme: &'a Theme) -> Option<Self> {
        let clear = if mosaic.is_toned() { Clear::Tone } else { Clear::Surroundings };
        Some(Self::new(&mosaic.canvas, &to_image(mosaic.fine()?, &theme.for_blocks(), None), theme, clear))
    }

    /// A canvas on its own has a sample of the faces for each dot.
    pub(super) fn of_canvas(canvas: &'a Canvas, theme: &'a Theme) -> Option<Self> {
        (canvas.style == Style::Shaded && theme.can_blend())
            .then(|| Self::new(canvas, &faces_of(canvas, &theme.for_blocks()), theme, Clear::Surroundings))
    }

    fn new(canvas: &'a Canvas, image: &Image, theme: &'a Theme, clear: Clear) -> Self {
        Self {
            canvas,
            theme,
            blocks: Fitter { theme, marker: canvas.marker, clear }.blocks(image, canvas.size),
            clear,
        }
    }

    /// What is shown in the cell at `index`, whose dots are `dotted`.
    pub(super) fn under(&self, dotted: Cell, index: usize) -> Cell {
        let key = self.canvas.lines.keys[index];
        let Some(block) = self.blocks[index] else {
            return if key.is_outline() { Cell::blank(dotted.background) } else { dotted };
        };
        let has_meaning = dotted.glyph != Glyph::BLANK && !key.is(Stroke::Plain) && !key.recedes();
        match self.clear {
            Clear::Tone if !key.is(Stroke::Overlay) => {
                if self.is_near_crowd(index) {
                    block.cell
                } else {
                    dotted
                }
            }
            _ if has_meaning => self.over(block, dotted, key.paint()),
            _ if dotted.glyph == Glyph::BLANK || key.is_outline() => block.cell,
            _ if block.opacity >= COVERED && !key.recedes() => self.over(block, dotted, key.paint()),
            _ if block.cell.glyph == Glyph::BLANK && block.cell.background == dotted.background => dotted,
            _ => block.cell,
        }
    }

    fn over(&self, block: Block, dotted: Cell, paint: Paint) -> Cell {
        block.mean.map_or(dotted, |face| {
            let ink = over_face(self.theme.line_rgb(paint, self.theme.ground()), face);
            Cell { ink: Ink::plain(self.theme.nearest(ink)), background: self.theme.nearest(face), ..dotted }
        })
    }

    /// Away from where the dots have run together, they are crisper than any tone.
    fn is_near_crowd(&self, index: usize) -> bool {
        const FULL: u32 = 7;
        let (dots, columns) = (&self.canvas.lines.dots, self.canvas.lines.columns);
        let (column, row) = (index % columns, index / columns);
        let mut rows = dots.chunks(columns).take(row + 2).skip(row.saturating_sub(1));
        rows.any(|cells| {
            cells[column.saturating_sub(2)..columns.min(column + 3)]
                .iter()
                .any(|dots| dots.count_ones() >= FULL)
        })
    }
}

/// A pixel for each dot. An outline only darkens the face that it lies on.
fn faces_of(canvas: &Canvas, theme: &Theme) -> Image {
    const OUTLINE: f32 = 0.25;
    let (size, columns, ink) =
        (canvas.size.dots(), canvas.lines.columns, theme.rgb(Role::Ink).unwrap_or(BLACK));
    let mut pixels = vec![[0; 4]; size.element_product() as usize];
    for (index, (dots, key)) in canvas.lines.dots.iter().zip(&canvas.lines.keys).enumerate() {
        let (column, row) = (index % columns, index / columns);
        for (bit, shade) in canvas.samples(column, row).into_iter().enumerate() {
            let Some(shade) = shade else { continue };
            let darkening = if key.is_outline() && dots >> bit & 1 == 1 { OUTLINE } else { 0.0 };
            let Rgb([red, green, blue]) = theme.shade_rgb(shade.paint(), shade.light()).mix(ink, darkening);
            pixels[(4 * row + bit / 2) * 2 * columns + 2 * column + bit % 2] = [red, green, blue, u8::MAX];
        }
    }
    Image { width: size.x, height: size.y, pixels }
}
