//! From a bitmap to colours: faces and clouds, then fills over them, then lines over all.

mod lines;

use fearless_simd::Level;
use glam::{Vec3A, vec2};
use rayon::iter::{IndexedParallelIterator, ParallelIterator};
use rayon::slice::ParallelSliceMut;

use super::cue::DepthRange;
use super::image::Image;
use crate::color::{Paint, Rgb};
use crate::raster::Bitmap;
use crate::theme::Theme;

const DEPTHS_SAMPLED: usize = 2048;
const ROWS_A_TASK: usize = 16;

/// Opaque over `background`, or else transparent.
pub(crate) fn to_image(bitmap: &Bitmap, theme: &Theme, background: Option<Rgb>) -> Image {
    let depths = DepthRange::of(&bitmap.lines.coverage, |index| bitmap.lines.key(index), DEPTHS_SAMPLED);
    let painter = Painter { bitmap, theme, background, vectors: bitmap.level() };
    let mut pixels = vec![background.map_or([0; 4], |rgb| opaque(channels(rgb))); bitmap.size.count()];
    let rows = pixels.par_chunks_mut(bitmap.size.width as usize).with_min_len(ROWS_A_TASK);
    rows.enumerate().for_each(|(y, row)| {
        painter.faces(y, row);
        painter.relief(y, row);
        painter.layer(&bitmap.fills, None, y, row);
        painter.layer(&bitmap.lines, Some(depths), y, row);
    });
    Image { width: bitmap.size.width, height: bitmap.size.height, pixels }
}

/// A paint's colour goes evenly with the light, so its two ends serve for all the faces that have it.
#[derive(Clone, Copy)]
struct Ramp {
    paint: Paint,
    dark: Vec3A,
    bright: Vec3A,
}

struct Painter<'a> {
    bitmap: &'a Bitmap,
    theme: &'a Theme,
    background: Option<Rgb>,
    vectors: Level,
}

impl Painter<'_> {
    fn faces(&self, y: usize, row: &mut [[u8; 4]]) {
        let shaded = |paint: Paint, light: f32| channels(self.theme.shade_rgb(paint, light));
        let mut last: Option<Ramp> = None;
        for (run, face) in self.bitmap.faces_in(y) {
            let paint = face.shades[0].paint();
            let colors = if face.shades.iter().all(|shade| shade.has_paint_of(face.shades[0])) {
                let known = last.filter(|ramp| ramp.paint == paint);
                let ramp = *last.insert(known.unwrap_or_else(|| Ramp {
                    paint,
                    dark: shaded(paint, 0.0),
                    bright: shaded(paint, 1.0),
                }));
                let at = |corner: usize| ramp.dark.lerp(ramp.bright, face.shades[corner].light());
                [at(0), at(1), at(2)]
            } else {
                face.shades.map(|shade| shaded(shade.paint(), shade.light()))
            };
            let [mut color, step] = face.interpolate(colors, vec2(run.start as f32, y as f32) + 0.5);
            for pixel in &mut row[run] {
                *pixel = opaque(color);
                color += step;
            }
        }
    }

    fn relief(&self, y: usize, row: &mut [[u8; 4]]) {
        let shades = self.bitmap.relief.get(y * row.len()..).unwrap_or_default();
        for (pixel, shade) in row.iter_mut().zip(shades).filter_map(|(pixel, shade)| Some(pixel).zip(*shade))
        {
            *pixel = opaque(channels(self.theme.lit_rgb(shade.paint(), shade.light())));
        }
    }
}

#[inline]
fn channels(Rgb(rgb): Rgb) -> Vec3A {
    Vec3A::from(rgb.map(f32::from))
}

#[inline]
fn opaque(color: Vec3A) -> [u8; 4] {
    // Added to this, a small number is rounded to a whole one in the lowest bits, which is quicker than a cast.
    const ROUNDER: f32 = (1 << 23) as f32;
    let rounded = color.clamp(Vec3A::ZERO, Vec3A::splat(255.0)) + ROUNDER;
    [rounded.x.to_bits() as u8, rounded.y.to_bits() as u8, rounded.z.to_bits() as u8, u8::MAX]
}
