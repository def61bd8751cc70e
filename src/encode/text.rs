//! A canvas as text without colour.

use std::fmt::{self, Write};

use super::labels::LabelLayout;
use crate::device::Shade;
use crate::raster::Canvas;

impl fmt::Display for Canvas {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let captions = LabelLayout::of(self);
        for row in 0..self.size.rows.into() {
            for column in 0..self.size.columns.into() {
                match captions.at(column, row) {
                    Some((symbol, _)) => out.write_str(symbol)?,
                    None => out.write_char(self.marker.glyph(dots(self, column, row)))?,
                }
            }
            writeln!(out)?;
        }
        Ok(())
    }
}

fn dots(canvas: &Canvas, column: usize, row: usize) -> u8 {
    let cell = row * canvas.lines.columns + column;
    match [canvas.lines.dots[cell], canvas.fills.dots[cell]] {
        [0, 0] if canvas.shows_faces() => dither(canvas, column, row),
        [0, dots] | [dots, _] => dots,
    }
}

/// The dots of a shaded cell without colour: the brighter the face, the more dots.
pub(super) fn dither(canvas: &Canvas, column: usize, row: usize) -> u8 {
    /// The thresholds of a 4 x 4 ordered dither, for the dots of an even cell and of an odd one.
    const BAYER: [[u8; 8]; 2] = [[0, 8, 12, 4, 3, 11, 15, 7], [2, 10, 14, 6, 1, 9, 13, 5]];
    /// How many of sixteen dots the brightest face has: few enough for lines to stand out.
    const MAX_DOTS: f32 = 6.4;
    /// Raises the thresholds, so that a nearly black face has no dots.
    const FLOOR: f32 = 0.2;
    let is_lit = |sample: Shade, bit: usize| {
        MAX_DOTS * sample.light().powi(3) > f32::from(BAYER[column % 2][bit]) + FLOOR
    };
    let samples = canvas.samples(column, row);
    (0..8).map(|bit| u8::from(samples[bit].is_some_and(|sample| is_lit(sample, bit))) << bit).sum()
}
