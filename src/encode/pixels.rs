//! From a bitmap to colours: faces and clouds, then fills over them, then lines over all.

use glam::{Vec3A, vec2};
use rayon::iter::{IndexedParallelIterator, ParallelIterator};
use rayon::slice::ParallelSliceMut;

use super::cue::DepthRange;
use super::image::Image;
use crate::color::{Paint, Rgb, Role};
use crate::device::Stroke;
use crate::raster::{Bitmap, DepthKey, PixelLayer, inked};
use crate::theme::{Theme, over_face};

/// How far the farthest lines fade, and those that are not there.
const FADE: f32 = 0.6;
const GHOST: f32 = 0.62;
/// Lines over faces let some of those show, or fine detail would be black. A silhouette does not,
/// since it has to cover the steps of the faces under it.
const INK: f32 = 0.85;
const DEPTHS_SAMPLED: usize = 2048;
const ROWS_A_TASK: usize = 16;

/// Opaque over `background`, or else transparent.
pub(crate) fn to_image(bitmap: &Bitmap, theme: &Theme, background: Option<Rgb>) -> Image {
    let depths = DepthRange::of(&bitmap.lines.coverage, &bitmap.lines.keys, DEPTHS_SAMPLED);
    let painter = Painter { bitmap, theme, background, depths };
    let mut pixels = vec![background.map_or([0; 4], |rgb| opaque(channels(rgb))); bitmap.size.count()];
    let rows = pixels.par_chunks_mut(bitmap.size.width as usize).with_min_len(ROWS_A_TASK);
    rows.enumerate().for_each(|(y, row)| {
        painter.faces(y, row);
        painter.relief(y, row);
        painter.layer(&bitmap.fills, y, row, |_| 0.0);
        painter.layer(&bitmap.lines, y, row, |key| painter.fading(key));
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
    depths: DepthRange,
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

    fn fading(&self, key: DepthKey) -> f32 {
        match key.paint() {
            _ if key.recedes() => GHOST,
            Paint::Role(Role::Ink) => 0.0,
            _ if key.is(Stroke::Plain) => FADE * self.depths.distance(key),
            _ => 0.0,
        }
    }

    fn layer(&self, layer: &PixelLayer, y: usize, row: &mut [[u8; 4]], fading: impl Fn(DepthKey) -> f32) {
        let pixels = y * row.len()..(y + 1) * row.len();
        let (Some(coverage), Some(keys)) = (layer.coverage.get(pixels.clone()), layer.keys.get(pixels))
        else {
            return;
        };
        let mut last: Option<(Paint, Vec3A)> = None;
        for x in inked(coverage) {
            let (pixel, coverage, key) = (&mut row[x], coverage[x], keys[x]);
            let paint = key.paint();
            let known = last.filter(|(known, _)| *known == paint);
            let color = last.insert(known.unwrap_or_else(|| (paint, channels(self.color_of(paint))))).1;
            let strength = match key.is_outline() {
                true => {
                    self.bitmap.line_strength()
                        * if paint == Role::Ink.into() && self.bitmap.is_amid_faces(x, y) { INK } else { 1.0 }
                }
                false => 1.0,
            };
            let has_meaning = key.is(Stroke::Overlay) || key.is(Stroke::Coded);
            let color = match *pixel {
                [red, green, blue, _] if has_meaning && self.bitmap.face_at(x, y).is_some() => {
                    channels(over_face(self.color_of(paint), Rgb([red, green, blue])))
                }
                _ => color,
            };
            *pixel = over(*pixel, color, strength * f32::from(coverage) / 255.0, fading(key));
        }
    }

    fn color_of(&self, paint: Paint) -> Rgb {
        match paint {
            Paint::Role(Role::Ink) => self.theme.rgb(Role::Ink).unwrap_or(Rgb([0; 3])),
            _ => self.theme.line_rgb(paint, self.background.or(self.theme.ground())),
        }
    }
}

/// `color`, faded towards what is `under` it, on a share of that pixel.
#[inline]
fn over(under: [u8; 4], color: Vec3A, coverage: f32, fading: f32) -> [u8; 4] {
    let [red, green, blue, alpha] = under;
    let below = channels(Rgb([red, green, blue]));
    if alpha == u8::MAX {
        // Light adds as the square of a channel, near enough. Mixed as they are, a line would look like rope.
        let color = color.lerp(below, fading);
        return opaque((below * below).lerp(color * color, coverage).sqrt());
    }
    let added = coverage * (1.0 - fading);
    let total = added + (1.0 - added) * f32::from(alpha) / 255.0;
    let [red, green, blue, _] = opaque(below.lerp(color, added / total));
    [red, green, blue, (total * 255.0 + 0.5) as u8]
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
