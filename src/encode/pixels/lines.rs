//! A layer of lines or fills over a row of pixels, eight at a time.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x8, i32x8};

use super::Painter;
use crate::color::{Paint, Rgb, Role};
use crate::device::Stroke;
use crate::encode::cue::DepthRange;
use crate::raster::{DepthKey, GROUP, Marks, PixelLayer, inked_groups, lanes_in};
use crate::theme::over_face;

/// How far the farthest lines fade, and those that are not there.
const FADE: f32 = 0.6;
const GHOST: f32 = 0.62;
/// Lines over faces let some of those show, or fine detail would be black. A silhouette does not,
/// since it has to cover the steps of the faces under it.
const INK: f32 = 0.85;

/// How a pen looks, wherever it is.
#[derive(Clone, Copy)]
struct Dye {
    pen: DepthKey,
    color: Rgb,
    strength: f32,
    /// How much it fades anywhere, and how much more where it is farthest.
    fading: [f32; 2],
    /// Whether that is not all, since the faces under it count.
    minds_faces: bool,
}

/// A [`Dye`] for each pixel of a group.
struct Dyes<S: Simd> {
    colors: [f32x8<S>; 3],
    strength: f32x8<S>,
    fading: [f32x8<S>; 2],
}

impl<S: Simd> Dyes<S> {
    #[inline(always)]
    fn all(simd: S, Dye { color: Rgb([red, green, blue]), strength, fading, .. }: Dye) -> Self {
        Self {
            colors: [
                f32x8::splat(simd, red.into()),
                f32x8::splat(simd, green.into()),
                f32x8::splat(simd, blue.into()),
            ],
            strength: f32x8::splat(simd, strength),
            fading: [f32x8::splat(simd, fading[0]), f32x8::splat(simd, fading[1])],
        }
    }

    #[inline(always)]
    fn set(&mut self, lane: usize, Dye { color, strength, fading, .. }: Dye) {
        (0..3).for_each(|channel| self.colors[channel][lane] = color.0[channel].into());
        (self.strength[lane], self.fading[0][lane], self.fading[1][lane]) = (strength, fading[0], fading[1]);
    }
}

impl Painter<'_> {
    /// With no `depths`, nothing fades.
    pub(super) fn layer(
        &self,
        layer: &PixelLayer,
        depths: Option<DepthRange>,
        y: usize,
        row: &mut [[u8; 4]],
    ) {
        let Some(coverage) = layer.coverage.get(y * layer.stride..(y + 1) * layer.stride) else { return };
        let mut dye = self.dye(DepthKey::default());
        dispatch!(self.vectors, simd => for x in inked_groups(coverage) {
            let first = y * layer.stride + x;
            let Marks { coverage, ranks, pens } = layer.marks(simd, first);
            let (is_inked, mut pixels) = (coverage.simd_gt(0), [[0; 4]; GROUP]);
            match row[x..].first_chunk() {
                Some(&whole) => pixels = whole,
                None => pixels[..row.len() - x].copy_from_slice(&row[x..]),
            }
            let mut dyes = Dyes::all(simd, dye);
            let is_as_before = dye.pen.have_stroke_of(ranks) & pens.simd_eq(dye.pen.halves()[1]);
            let others = if dye.minds_faces { is_inked } else { is_inked & !is_as_before };
            for lane in lanes_in(others.to_bitmask()).map(|lane| lane % GROUP) {
                let pen = layer.key(first + lane).pen();
                dye = if pen == dye.pen { dye } else { self.dye(pen) };
                dyes.set(lane, if dye.minds_faces { self.over_faces(dye, [x + lane, y], pixels[lane]) } else { dye });
            }
            let fading = match depths {
                Some(depths) => dyes.fading[0] + dyes.fading[1] * depths.distances(DepthKey::nearness_in(ranks)),
                None => f32x8::splat(simd, 0.0),
            };
            let under = i32x8::load_array(simd, pixels.map(i32::from_le_bytes));
            let share = dyes.strength * coverage.to_float::<f32x8<_>>() * (1.0 / 255.0);
            pixels = is_inked.select(over(under, dyes.colors, share, fading), under).to_array().map(i32::to_le_bytes);
            match row[x..].first_chunk_mut() {
                Some(whole) => *whole = pixels,
                None => row[x..].iter_mut().zip(pixels).for_each(|(target, pixel)| *target = pixel),
            }
        });
    }

    #[inline(never)]
    fn dye(&self, pen: DepthKey) -> Dye {
        let is_ink = pen.paint() == Paint::Role(Role::Ink);
        let color = match is_ink {
            true => self.theme.rgb(Role::Ink).unwrap_or(Rgb([0; 3])),
            false => self.theme.line_rgb(pen.paint(), self.background.or(self.theme.ground())),
        };
        let fading = match pen {
            _ if pen.recedes() => [GHOST, 0.0],
            _ if pen.is(Stroke::Plain) && !is_ink => [0.0, FADE],
            _ => [0.0; 2],
        };
        let has_meaning = pen.is(Stroke::Overlay) || pen.is(Stroke::Coded);
        let strength = if pen.is_outline() { self.bitmap.line_strength() } else { 1.0 };
        Dye {
            pen,
            color,
            strength,
            fading,
            minds_faces: self.bitmap.shows_faces() && (has_meaning || (is_ink && pen.is_outline())),
        }
    }

    #[inline]
    fn over_faces(&self, dye: Dye, [x, y]: [usize; 2], [red, green, blue, _]: [u8; 4]) -> Dye {
        match dye.pen.is_outline() {
            true if self.bitmap.is_amid_faces(x, y) => Dye { strength: INK * dye.strength, ..dye },
            false if self.bitmap.has_face_at(x, y) => {
                Dye { color: over_face(dye.color, Rgb([red, green, blue])), ..dye }
            }
            _ => dye,
        }
    }
}

/// `colors`, faded towards the pixels `under` them, on a share of those.
#[inline(always)]
fn over<S: Simd>(under: i32x8<S>, colors: [f32x8<S>; 3], coverage: f32x8<S>, fading: f32x8<S>) -> i32x8<S> {
    let alpha = (under >> 24) & 0xff;
    let (is_opaque, added) = (alpha.simd_eq(0xff), coverage * (-fading + 1.0));
    let total = added + (-added + 1.0) * alpha.to_float::<f32x8<S>>() * (1.0 / 255.0);
    let (share, mut pixels) =
        (added / total.max(f32::MIN_POSITIVE), (total * 255.0 + 0.5).to_int::<i32x8<S>>() << 24);
    for (color, shift) in colors.into_iter().zip([0, 8, 16]) {
        let below: f32x8<S> = ((under >> shift) & 0xff).to_float();
        // Light adds as the square of a channel, near enough. Mixed as they are, a line would look like rope.
        let faded = color + (below - color) * fading;
        let lit = (below * below + (faded * faded - below * below) * coverage).max(0.0).sqrt();
        pixels |=
            (is_opaque.select(lit, below + (color - below) * share) + 0.5).to_int::<i32x8<S>>() << shift;
    }
    pixels
}
