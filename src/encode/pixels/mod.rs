//! Turns a bitmap into an RGBA image: faces and point clouds, then fills over them, then lines over all.

mod lines;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};
use glam::Vec3A;
use rayon::iter::{IndexedParallelIterator, ParallelIterator, repeat_n};
use rayon::slice::ParallelSliceMut;

use super::depth_cue::DepthRange;
use super::image::Image;
use crate::color::{Paint, Rgb};
use crate::device::Shade;
use crate::raster::{Bitmap, Face};
use crate::simd::{PIXEL_LANES, dispatch};
use crate::theme::Theme;

const DEPTH_SAMPLES: usize = 2048;
const PIXELS_PER_TASK: usize = 1 << 17;
const ROWS_PER_TASK: usize = 16;

/// The image is opaque if there is a `background`, and otherwise transparent where nothing is drawn.
pub(crate) fn to_image(bitmap: &Bitmap, theme: &Theme, background: Option<Rgb>) -> Image {
    let depths = DepthRange::of(&bitmap.lines.coverage, |index| bitmap.lines.key(index), DEPTH_SAMPLES);
    let painter = Painter { bitmap, theme, background };
    let blank = background.map_or([0; 4], |rgb| opaque(channels(rgb)));
    let mut pixels: Vec<[u8; 4]> =
        repeat_n(blank, bitmap.size.count()).with_min_len(PIXELS_PER_TASK).collect();
    let rows = pixels.par_chunks_mut(bitmap.size.width as usize).with_min_len(ROWS_PER_TASK);
    rows.enumerate().for_each(|(y, row)| {
        if bitmap.shows_faces() {
            painter.faces(y, row);
        }
        painter.relief(y, row);
        painter.layer(&bitmap.fills, None, y, row);
        painter.layer(&bitmap.lines, Some(depths), y, row);
    });
    Image { width: bitmap.size.width, height: bitmap.size.height, pixels }
}

/// A paint's colours in no light and in full light. Colour is linear in light, so these serve all its faces.
#[derive(Clone, Copy)]
struct Ramp {
    shade: Shade,
    dark: Vec3A,
    bright: Vec3A,
}

struct Painter<'a> {
    bitmap: &'a Bitmap,
    theme: &'a Theme,
    background: Option<Rgb>,
}

impl Painter<'_> {
    fn faces(&self, y: usize, row: &mut [[u8; 4]]) {
        let mut ramp = None;
        dispatch!(self.bitmap.plan.simd, simd => self.bitmap.depth.for_each_run(y, #[inline(always)] |run, face| {
            let [origin, across, down] = self.gradient(face, &mut ramp);
            let start = origin + down * y as f32;
            let (groups, rest) = row[run.clone()].as_chunks_mut::<PIXEL_LANES>();
            for (group, x) in groups.iter_mut().zip(run.clone().step_by(PIXEL_LANES)) {
                let columns = f32x8::from_fn(simd, |lane| lane as f32) + x as u32 as f32;
                let mut pixels = i32x8::splat(simd, 0xff << 24);
                for channel in 0..3 {
                    let value = (columns * across[channel] + start[channel]).max(0.0).min(255.0) + 0.5;
                    pixels |= value.to_int::<i32x8<_>>() << (8 * channel as u32);
                }
                *group = pixels.to_array().map(i32::to_le_bytes);
            }
            let first = (run.end - rest.len()) as u32;
            for (pixel, x) in rest.iter_mut().zip(first..) {
                *pixel = opaque(start + across * x as f32);
            }
        }));
    }

    /// A face's colour at the first pixel of the picture, and how it changes across and down.
    #[inline(always)]
    fn gradient(&self, face: &Face, last: &mut Option<Ramp>) -> [Vec3A; 3] {
        /// Only a sliver has a steeper gradient, and rounding would ruin its colours. It is drawn flat.
        const MAX_SLOPE: f32 = 2000.0;
        let shaded = |paint: Paint, light: f32| channels(self.theme.shade_rgb(paint, light));
        let [a, b, c] = face.shades;
        let colors = if a.has_paint_of(b) && a.has_paint_of(c) {
            let known = last.filter(|ramp| ramp.shade.has_paint_of(a));
            let ramp = known.unwrap_or_else(|| Ramp {
                shade: a,
                dark: shaded(a.paint(), 0.0),
                bright: shaded(a.paint(), 1.0),
            });
            let at = |shade: Shade| ramp.dark.lerp(ramp.bright, shade.light());
            *last = Some(ramp);
            if face.is_tiny() {
                let light = (a.light() + b.light() + c.light()) * (1.0 / 3.0);
                return [ramp.dark.lerp(ramp.bright, light), Vec3A::ZERO, Vec3A::ZERO];
            }
            [at(a), at(b), at(c)]
        } else {
            face.shades.map(|shade| shaded(shade.paint(), shade.light()))
        };
        match face.gradient(colors) {
            [origin, across, down] if (across.abs() + down.abs()).cmplt(Vec3A::splat(MAX_SLOPE)).all() => {
                [origin + (across + down) * 0.5, across, down]
            }
            _ => [colors[0], Vec3A::ZERO, Vec3A::ZERO],
        }
    }

    fn relief(&self, y: usize, row: &mut [[u8; 4]]) {
        let shades = self.bitmap.relief.get(y * row.len()..).unwrap_or_default();
        for (pixel, shade) in row.iter_mut().zip(shades) {
            if let Some(shade) = shade {
                *pixel = opaque(channels(self.theme.lit_rgb(shade.paint(), shade.light())));
            }
        }
    }
}

#[inline]
fn channels(Rgb(rgb): Rgb) -> Vec3A {
    Vec3A::from(rgb.map(f32::from))
}

#[inline]
fn opaque(color: Vec3A) -> [u8; 4] {
    // Adding 2^23 leaves the rounded integer in the low bits of the float, which is quicker than a cast.
    const ROUNDER: f32 = (1 << 23) as f32;
    let rounded = color.clamp(Vec3A::ZERO, Vec3A::splat(255.0)) + ROUNDER;
    [rounded.x.to_bits() as u8, rounded.y.to_bits() as u8, rounded.z.to_bits() as u8, u8::MAX]
}
