//! An image as cells: block glyphs in two colours each.

mod fit;

use glam::{Vec3, Vec4, Vec4Swizzles, uvec2};
use rayon::iter::{IntoParallelIterator, ParallelIterator};

use super::cell::{Cell, Glyph};
use super::image::Image;
use crate::color::{Rgb, Role};
use crate::marker::Marker;
use crate::raster::Size;
use crate::theme::{Ink, Theme};
use fit::{Fit, Sums};

/// A part of a cell that is less opaque than this is left to the background.
const FAINT: f32 = 0.25;
/// How much opacity counts beside a channel of colour, so that an outline is kept against a like background.
const OPACITY: f32 = 64.0;
/// By quarters of opacity.
const SHADES: [char; 5] = [' ', '░', '▒', '▓', '█'];

/// What a cell of the image comes to.
#[derive(Clone, Copy)]
pub(super) struct Block {
    pub(super) cell: Cell,
    /// Its one colour, for a background to dots, unless it is too faint for that.
    pub(super) mean: Option<Rgb>,
    /// The share of it that the image covers.
    pub(super) opacity: f32,
}

/// What the clear parts of an image are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Clear {
    /// What lies beside a shape.
    Surroundings,
    /// The paper that shows between fine lines.
    Tone,
}

pub(super) struct Fitter<'a> {
    pub(super) theme: &'a Theme,
    pub(super) marker: Marker,
    pub(super) clear: Clear,
}

impl Fitter<'_> {
    /// By cell, with none where the image is blank. It has a whole number of pixels for each dot.
    pub(super) fn blocks(&self, image: &Image, size: Size) -> Vec<Option<Block>> {
        let columns = u32::from(size.columns);
        let cell = image.size() / uvec2(columns, size.rows.into());
        let ground =
            Vec3::from(self.theme.ground().map_or([0.0; 3], |Rgb(rgb)| rgb.map(f32::from))).extend(0.0);
        let block = |index: u32| {
            let corner = uvec2(index % columns, index / columns) * cell;
            let row = |y: u32| {
                &image.pixels[((corner.y + y) * image.width + corner.x) as usize..][..cell.x as usize]
            };
            let is_blank = (0..cell.y).all(|y| row(y).iter().fold(0, |any, pixel| any | pixel[3]) == 0);
            (!is_blank)
                .then(|| self.block(&Sums::new(cell, |y| row(y).iter().map(|&pixel| weighed(pixel, ground)))))
        };
        (0..columns * u32::from(size.rows)).into_par_iter().map(block).collect()
    }

    fn block(&self, sums: &Sums) -> Block {
        let (mean, background) = (sums.mean(), self.theme.color(Role::Background));
        let opacity = mean.w / OPACITY;
        let cell = if self.clear == Clear::Tone && self.theme.ground().is_none() {
            // Only the terminal can mix a colour with a background that it has not told.
            let glyph = Glyph::Block(SHADES[(opacity * 4.0 + 0.75).min(4.0) as usize]);
            Cell { glyph, ink: Ink::plain(self.theme.nearest(opaque_color(mean))), background }
        } else {
            self.cell(sums.best(self.marker))
        };
        Block { cell, mean: self.color(mean), opacity }
    }

    fn cell(&self, Fit { glyph, inside, outside }: Fit) -> Cell {
        let background = self.theme.color(Role::Background);
        match [inside, outside].map(|mean| self.color(mean).map(|rgb| self.theme.nearest(rgb))) {
            [inside, outside] if inside == outside => Cell::blank(outside.unwrap_or(background)),
            [Some(ink), beside] => Cell {
                glyph: Glyph::Block(glyph),
                ink: Ink::plain(ink),
                background: beside.unwrap_or(background),
            },
            // The terminal's own background is no colour to write with.
            [None, beside] => Cell {
                glyph: Glyph::Reversed(glyph),
                ink: Ink::plain(beside.unwrap_or(background)),
                background,
            },
        }
    }

    /// None where the background should show.
    fn color(&self, mean: Vec4) -> Option<Rgb> {
        let opacity = mean.w / OPACITY;
        match self.theme.ground() {
            Some(_) if self.clear == Clear::Tone => (opacity >= FAINT / 8.0).then(|| rounded(mean.xyz())),
            Some(_) => (opacity >= FAINT).then(|| rounded(mean.xyz())),
            None => (opacity >= 0.5).then(|| opaque_color(mean)),
        }
    }
}

/// A pixel as it is to be compared: over the background, with its opacity as a fourth channel.
#[inline]
fn weighed(pixel: [u8; 4], ground: Vec4) -> Vec4 {
    let pixel = Vec4::from(pixel.map(f32::from));
    ground + (pixel.with_w(OPACITY) - ground) * (pixel.w * (1.0 / 255.0))
}

/// With no background known, a mean is over black.
fn opaque_color(mean: Vec4) -> Rgb {
    rounded(mean.xyz() * (OPACITY / mean.w))
}

/// In steps too fine to see, so that neighbours share a colour and a frame takes fewer bytes.
fn rounded(color: Vec3) -> Rgb {
    const STEP: u8 = 3;
    Rgb(color.to_array().map(|channel| ((channel / f32::from(STEP) + 0.5) as u8).saturating_mul(STEP)))
}
