//! From a bitmap to colours: faces and clouds, then fills over them, then lines over all.

mod lines;

use fearless_simd::Level;
use glam::Vec3A;
use rayon::iter::{IndexedParallelIterator, ParallelIterator, repeat_n};
use rayon::slice::ParallelSliceMut;

use super::cue::DepthRange;
use super::image::Image;
use crate::color::{Paint, Rgb};
use crate::device::Shade;
use crate::raster::{Bitmap, Face};
use crate::theme::Theme;

const DEPTHS_SAMPLED: usize = 2048;
const PIXELS_A_TASK: usize = 1 << 17;
const ROWS_A_TASK: usize = 16;

/// Opaque over `background`, or else transparent.
pub(crate) fn to_image(bitmap: &Bitmap, theme: &Theme, background: Option<Rgb>) -> Image {
    let depths = DepthRange::of(&bitmap.lines.coverage, |index| bitmap.lines.key(index), DEPTHS_SAMPLED);
    let painter = Painter { bitmap, theme, background, vectors: bitmap.level() };
    let faces = bitmap.shows_faces().then(|| bitmap.depth.by_face(|ramp, face| painter.gradient(face, ramp)));
    let blank = background.map_or([0; 4], |rgb| opaque(channels(rgb)));
    let mut pixels: Vec<[u8; 4]> = repeat_n(blank, bitmap.size.count()).with_min_len(PIXELS_A_TASK).collect();
    let rows = pixels.par_chunks_mut(bitmap.size.width as usize).with_min_len(ROWS_A_TASK);
    rows.enumerate().for_each(|(y, row)| {
        if let Some(faces) = &faces {
            faces.each_in_row(y, |x, &[first, across, down]| {
                row[x as usize] = opaque(first + down * y as f32 + across * x as f32);
            });
        }
        painter.relief(y, row);
        painter.layer(&bitmap.fills, None, y, row);
        painter.layer(&bitmap.lines, Some(depths), y, row);
    });
    Image { width: bitmap.size.width, height: bitmap.size.height, pixels }
}

/// A paint's colour goes evenly with the light, so its two ends serve for all the faces that have it.
#[derive(Clone, Copy)]
struct Ramp {
    of: Shade,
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
    /// A face's colour at the first pixel of the picture, and how it changes across and down.
    #[inline]
    fn gradient(&self, face: &Face, last: &mut Option<Ramp>) -> [Vec3A; 3] {
        /// A steeper one is of a sliver, and would be lost in rounding.
        const STEEPEST: f32 = 2000.0;
        let shaded = |paint: Paint, light: f32| channels(self.theme.shade_rgb(paint, light));
        let [a, b, c] = face.shades;
        let colors = if a.has_paint_of(b) && a.has_paint_of(c) {
            let known = last.filter(|ramp| ramp.of.has_paint_of(a));
            let ramp = known.unwrap_or_else(|| Ramp {
                of: a,
                dark: shaded(a.paint(), 0.0),
                bright: shaded(a.paint(), 1.0),
            });
            let at = |shade: Shade| ramp.dark.lerp(ramp.bright, shade.light());
            *last = Some(ramp);
            [at(a), at(b), at(c)]
        } else {
            face.shades.map(|shade| shaded(shade.paint(), shade.light()))
        };
        match face.gradient(colors) {
            [origin, across, down] if (across.abs() + down.abs()).cmplt(Vec3A::splat(STEEPEST)).all() => {
                [origin + (across + down) * 0.5, across, down]
            }
            _ => [colors[0], Vec3A::ZERO, Vec3A::ZERO],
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
