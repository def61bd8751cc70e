//! Converts an image to terminal cells, each a block glyph in two colours.

mod fit;

use glam::{Vec3, Vec4, Vec4Swizzles};
use rayon::prelude::*;

use super::cell::{Cell, CellGlyph};
use super::image::Image;
use crate::color::{Rgb, Role};
use crate::marker::Marker;
use crate::raster::Size;
use crate::theme::{Ink, Theme};
use fit::{CellSums, GlyphFit};

/// A part of a cell that is less opaque than this is left to the background.
const MIN_OPACITY: f32 = 0.25;
/// The weight of opacity as a fourth channel. It keeps a shape's outline against a background of its colour.
const ALPHA_WEIGHT: f32 = 64.0;
/// Shade glyphs for zero to four quarters of opacity.
const SHADES: [char; 5] = [' ', '░', '▒', '▓', '█'];

/// The result of fitting one cell of the image.
#[derive(Clone, Copy)]
pub(super) struct FittedCell {
    pub(super) cell: Cell,
    /// The cell's mean colour, to put behind dots. None if the cell is too faint.
    pub(super) mean: Option<Rgb>,
    /// The fraction of the cell that the image covers.
    pub(super) opacity: f32,
}

/// What the transparent parts of an image mean.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Transparency {
    /// The empty space around a shape.
    Surroundings,
    /// The paper that shows between fine lines.
    Tone,
}

pub(super) struct BlockFitter<'a> {
    pub(super) theme: &'a Theme,
    pub(super) marker: Marker,
    pub(super) transparency: Transparency,
}

impl BlockFitter<'_> {
    /// Fits each cell, giving None for a blank one. `image` has one, two or four pixels for a dot each way.
    pub(super) fn blocks(&self, image: &Image, size: Size) -> Vec<Option<FittedCell>> {
        let (columns, rows) = (usize::from(size.columns), usize::from(size.rows));
        // With the size of a cell as a constant, the loops over its pixels are unrolled.
        let fit_row = match image.width as usize / columns {
            2 => Self::fit_row::<2, 4>,
            4 => Self::fit_row::<4, 8>,
            _ => Self::fit_row::<8, 16>,
        };
        let mut blocks = vec![None; columns * rows];
        let strips = image.pixels.par_chunks(image.pixels.len() / rows);
        blocks.par_chunks_mut(columns).zip(strips).for_each(|(blocks, strip)| fit_row(self, strip, blocks));
        blocks
    }

    /// Fits a row of cells, each `W` by `H` pixels, to the strip of the image that they cover.
    fn fit_row<const W: usize, const H: usize>(&self, strip: &[[u8; 4]], blocks: &mut [Option<FittedCell>]) {
        debug_assert_eq!(strip.len(), blocks.len() * W * H);
        let ground = self.theme.known_background().map_or([0.0; 3], |Rgb(rgb)| rgb.map(f32::from));
        let ground = Vec3::from(ground).extend(0.0);
        let (spans, columns) = (strip.as_chunks::<W>().0, blocks.len());
        let rows: [_; H] = std::array::from_fn(|y| &spans[y * columns..][..columns]);
        for (column, block) in blocks.iter_mut().enumerate() {
            let pixels = rows.iter().flat_map(|row| &row[column]);
            let [.., any_alpha] = pixels.fold(0, |any, &pixel| any | u32::from_le_bytes(pixel)).to_le_bytes();
            if any_alpha != 0 {
                let sums = CellSums::new::<W, H>(|x, y| composited(&rows[y][column][x], ground));
                *block = Some(self.block(&sums));
            }
        }
    }

    fn block(&self, sums: &CellSums) -> FittedCell {
        let mean = sums.mean();
        let background = self.theme.color(Role::Background);
        let opacity = mean.w / ALPHA_WEIGHT;
        let cell = if self.transparency == Transparency::Tone && self.theme.known_background().is_none() {
            // The background colour is unknown, so a shade glyph lets the terminal do the blending.
            let glyph = CellGlyph::Block(SHADES[(opacity * 4.0 + 0.75).min(4.0) as usize]);
            Cell { glyph, ink: Ink::undimmed(self.theme.nearest_color(opaque_color(mean))), background }
        } else {
            self.cell(sums.best(self.marker))
        };
        FittedCell { cell, mean: self.color(mean), opacity }
    }

    fn cell(&self, GlyphFit { glyph, inside, outside }: GlyphFit) -> Cell {
        let background = self.theme.color(Role::Background);
        match [inside, outside].map(|mean| self.color(mean).map(|rgb| self.theme.nearest_color(rgb))) {
            [inside, outside] if inside == outside => Cell::blank(outside.unwrap_or(background)),
            [Some(ink), beside] => Cell {
                glyph: CellGlyph::Block(glyph),
                ink: Ink::undimmed(ink),
                background: beside.unwrap_or(background),
            },
            // The terminal's default background cannot be set as a foreground, so the cell is reversed.
            [None, beside] => Cell {
                glyph: CellGlyph::Reversed(glyph),
                ink: Ink::undimmed(beside.unwrap_or(background)),
                background,
            },
        }
    }

    /// The colour of a part of a cell, or None if the part is so faint that the background should show.
    fn color(&self, mean: Vec4) -> Option<Rgb> {
        let opacity = mean.w / ALPHA_WEIGHT;
        match self.theme.known_background() {
            Some(_) if self.transparency == Transparency::Tone => {
                (opacity >= MIN_OPACITY / 8.0).then(|| quantized(mean.xyz()))
            }
            Some(_) => (opacity >= MIN_OPACITY).then(|| quantized(mean.xyz())),
            None => (opacity >= 0.5).then(|| opaque_color(mean)),
        }
    }
}

/// A pixel blended over the background, with its opacity as a fourth channel.
#[inline]
fn composited(&[red, green, blue, alpha]: &[u8; 4], ground: Vec4) -> Vec4 {
    let pixel = Vec4::new(red.into(), green.into(), blue.into(), alpha.into());
    ground + (pixel.with_w(ALPHA_WEIGHT) - ground) * (pixel.wwww() * (1.0 / 255.0))
}

/// Undoes the blend with black that stands in for an unknown background.
fn opaque_color(mean: Vec4) -> Rgb {
    quantized(mean.xyz() * (ALPHA_WEIGHT / mean.w))
}

/// Rounds to steps too fine to see, so that neighbours share a colour and a frame takes fewer bytes.
fn quantized(color: Vec3) -> Rgb {
    const STEP: u8 = 3;
    Rgb(color.to_array().map(|channel| ((channel / f32::from(STEP) + 0.5) as u8).saturating_mul(STEP)))
}
