//! The block glyphs that lie under a picture's dots, and the choice between dots and block in each cell.

#[cfg(test)]
mod tests;

use super::blocks::{BlockFitter, FittedCell, Transparency};
use super::cell::{Cell, CellGlyph};
use super::image::Image;
use super::pixels::to_image;
use crate::color::{Paint, Rgb, Role};
use crate::device::Stroke;
use crate::raster::{Canvas, CellLayer, Mosaic};
use crate::theme::{BLACK, Ink, Theme, over_face};

/// A cell at least this opaque is inside a shape, not on its edge, and so can be a background for dots.
const MIN_INTERIOR_OPACITY: f32 = 0.85;

pub(super) struct Underlay<'a> {
    canvas: &'a Canvas,
    theme: &'a Theme,
    pub(super) blocks: Vec<Option<FittedCell>>,
    transparency: Transparency,
    /// Whether each cell is near one whose dots have run together. Empty unless the blocks are tone.
    is_near_crowd: Vec<bool>,
}

impl<'a> Underlay<'a> {
    pub(super) fn of_mosaic(mosaic: &'a Mosaic, theme: &'a Theme) -> Option<Self> {
        let transparency = if mosaic.is_toned() { Transparency::Tone } else { Transparency::Surroundings };
        Some(Self::new(
            &mosaic.canvas,
            &to_image(mosaic.fine()?, &theme.for_blocks(), None),
            theme,
            transparency,
        ))
    }

    /// A canvas on its own has a sample of the faces for each dot.
    pub(super) fn of_canvas(canvas: &'a Canvas, theme: &'a Theme) -> Option<Self> {
        if !canvas.shows_faces() || !theme.can_blend() {
            return None;
        }
        Some(Self::new(canvas, &faces_of(canvas, &theme.for_blocks()), theme, Transparency::Surroundings))
    }

    fn new(canvas: &'a Canvas, image: &Image, theme: &'a Theme, transparency: Transparency) -> Self {
        let blocks = BlockFitter { theme, marker: canvas.marker, transparency }.blocks(image, canvas.size);
        let is_tone = transparency == Transparency::Tone;
        let is_near_crowd = if is_tone { near_crowds(&canvas.lines) } else { Vec::new() };
        Self { canvas, theme, blocks, transparency, is_near_crowd }
    }

    /// Combines `dotted`, the dots of the cell at `index`, with the block under them.
    pub(super) fn under(&self, dotted: Cell, index: usize) -> Cell {
        let key = self.canvas.lines.keys[index];
        let Some(block) = self.blocks[index] else {
            return if key.is_outline() { Cell::blank(dotted.background) } else { dotted };
        };
        if self.transparency == Transparency::Tone && !key.is(Stroke::Overlay) {
            return if self.is_near_crowd[index] { block.cell } else { dotted };
        }
        let has_dots = dotted.glyph != CellGlyph::BLANK;
        let is_color_coded = has_dots && !key.is(Stroke::Normal) && !key.recedes();
        // The blocks already show outlines.
        let has_line = has_dots && !key.is_outline();
        let is_block_blank =
            block.cell.glyph == CellGlyph::BLANK && block.cell.background == dotted.background;
        if is_color_coded || (has_line && block.opacity >= MIN_INTERIOR_OPACITY && !key.recedes()) {
            self.dots_on_face(block, dotted, key.paint())
        } else if has_line && is_block_blank {
            dotted
        } else {
            block.cell
        }
    }

    fn dots_on_face(&self, block: FittedCell, dotted: Cell, paint: Paint) -> Cell {
        let Some(face) = block.mean else { return dotted };
        let ink = over_face(self.theme.line_rgb(paint, self.theme.known_background()), face);
        Cell {
            ink: Ink::undimmed(self.theme.nearest_color(ink)),
            background: self.theme.nearest_color(face),
            ..dotted
        }
    }
}

/// Whether dots have run together within two columns and a row of each cell, so that tone is clearer.
fn near_crowds(&CellLayer { ref dots, columns, .. }: &CellLayer) -> Vec<bool> {
    const MIN_CROWDED_DOTS: u32 = 7;
    let mut mask: Vec<bool> = dots.iter().map(|dots| dots.count_ones() >= MIN_CROWDED_DOTS).collect();
    dilate(&mut mask, columns);
    for _ in 0..2 {
        mask.chunks_mut(columns).for_each(|row| dilate(row, 1));
    }
    mask
}

/// Sets each entry of `mask` that is `stride` entries before or after one that is set.
fn dilate(mask: &mut [bool], stride: usize) {
    let source = mask.to_vec();
    mask[stride..].iter_mut().zip(&source).for_each(|(entry, before)| *entry |= before);
    mask.iter_mut().zip(&source[stride..]).for_each(|(entry, after)| *entry |= after);
}

/// The canvas's faces, with a pixel for each dot. An outline only darkens the face that it lies on.
fn faces_of(canvas: &Canvas, theme: &Theme) -> Image {
    const OUTLINE_DARKENING: f32 = 0.25;
    let size = canvas.size.dots();
    let columns = canvas.lines.columns;
    let ink = theme.rgb(Role::Ink).unwrap_or(BLACK);
    let mut pixels = vec![[0; 4]; size.element_product() as usize];
    for (index, (dots, key)) in canvas.lines.dots.iter().zip(&canvas.lines.keys).enumerate() {
        let (column, row) = (index % columns, index / columns);
        for (bit, shade) in canvas.samples(column, row).into_iter().enumerate() {
            let Some(shade) = shade else { continue };
            let darkening = if key.is_outline() && dots >> bit & 1 == 1 { OUTLINE_DARKENING } else { 0.0 };
            let Rgb([red, green, blue]) = theme.shade_rgb(shade.paint(), shade.light()).mix(ink, darkening);
            pixels[(4 * row + bit / 2) * 2 * columns + 2 * column + bit % 2] = [red, green, blue, u8::MAX];
        }
    }
    Image { width: size.x, height: size.y, pixels }
}
