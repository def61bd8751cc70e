//! The colours of lit surfaces, eight pixels at a time.
//!
//! A theme's colour for a surface is linear in the light, and in the surface's own colour if it has one. So the
//! theme is asked only for the two ends of each ramp.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8, mask32x8};
use glam::Vec3;

use crate::color::{Paint, Rgb, Role};
use crate::device::LaneShades;
use crate::raster::EightFaces;
use crate::simd::PIXEL_LANES;
use crate::theme::{BLACK, WHITE};

/// A paint's colour in no light, and what full light adds to it.
#[derive(Clone, Copy)]
struct Ramp {
    dark: Vec3,
    rise: Vec3,
}

pub(super) struct Ramps {
    /// A ramp for each role, and then one for black.
    table: Vec<Ramp>,
    /// The share of its own colour that a surface adds to black's ramp in no light, and how much more in full light.
    own_share: [f32; 2],
}

impl Ramps {
    pub(super) fn new(color: impl Fn(Paint, f32) -> Rgb) -> Self {
        let ramp = |paint: Paint| {
            let [dark, bright] = [0.0, 1.0].map(|light| Vec3::from(color(paint, light).0.map(f32::from)));
            Ramp { dark, rise: bright - dark }
        };
        let (black, white) = (ramp(Paint::Rgb(BLACK)), ramp(Paint::Rgb(WHITE)));
        Self {
            table: Role::ALL.iter().map(|&role| ramp(role.into())).chain([black]).collect(),
            own_share: [(white.dark.x - black.dark.x) / 255.0, (white.rise.x - black.rise.x) / 255.0],
        }
    }

    /// Colours the covered pixels among the first eight of `pixels`.
    #[inline(always)]
    pub(super) fn paint<S: Simd>(&self, shades: LaneShades<S>, pixels: &mut [[u8; 4]; PIXEL_LANES]) {
        store(self.colors(shades), shades.is_covered, pixels);
    }

    /// As [`Self::paint`], for faces whose corners differ in paint. `x` is the column of the first pixel.
    #[inline(always)]
    pub(super) fn blend<S: Simd>(
        &self,
        faces: &EightFaces<S>,
        x: usize,
        pixels: &mut [[u8; 4]; PIXEL_LANES],
    ) {
        let [a, b, c] =
            [self.colors(faces.corners[0]), self.colors(faces.corners[1]), self.colors(faces.corners[2])];
        let colors = [
            faces.interpolate([a[0], b[0], c[0]], x),
            faces.interpolate([a[1], b[1], c[1]], x),
            faces.interpolate([a[2], b[2], c[2]], x),
        ];
        store(colors, faces.is_covered, pixels);
    }

    /// The red, the green and the blue of each pixel.
    #[inline(always)]
    fn colors<S: Simd>(&self, LaneShades { paints, lights, .. }: LaneShades<S>) -> [f32x8<S>; 3] {
        let (simd, rows) = (lights.token(), paints.min(Role::ALL.len() as i32));
        let [red, green, blue] = if rows.simd_eq(rows[0]).all_true() {
            let Ramp { dark, rise } = self.table[rows[0] as usize];
            [lights * rise.x + dark.x, lights * rise.y + dark.y, lights * rise.z + dark.z]
        } else {
            let mut colors = [Vec3::ZERO; PIXEL_LANES];
            for (lane, color) in colors.iter_mut().enumerate() {
                let Ramp { dark, rise } = self.table[rows[lane] as usize];
                *color = rise * lights[lane] + dark;
            }
            [
                f32x8::from_fn(simd, |lane| colors[lane].x),
                f32x8::from_fn(simd, |lane| colors[lane].y),
                f32x8::from_fn(simd, |lane| colors[lane].z),
            ]
        };
        let own = paints & paints.simd_ge(Paint::RGB_FLAG as i32).to_vector();
        let own_share = lights * self.own_share[1] + self.own_share[0];
        [
            red + (own >> 16 & 0xff).to_float::<f32x8<S>>() * own_share,
            green + (own >> 8 & 0xff).to_float::<f32x8<S>>() * own_share,
            blue + (own & 0xff).to_float::<f32x8<S>>() * own_share,
        ]
    }
}

#[inline(always)]
fn store<S: Simd>(
    [red, green, blue]: [f32x8<S>; 3],
    is_covered: mask32x8<S>,
    pixels: &mut [[u8; 4]; PIXEL_LANES],
) {
    let colors = byte(red) | byte(green) << 8 | byte(blue) << 16 | 0xff << 24;
    let under = i32x8::load_array(red.token(), pixels.map(i32::from_le_bytes));
    *pixels = is_covered.select(colors, under).to_array().map(i32::to_le_bytes);
}

#[inline(always)]
fn byte<S: Simd>(values: f32x8<S>) -> i32x8<S> {
    (values + 0.5).min(255.0).to_int()
}

#[cfg(test)]
mod tests {
    use fearless_simd::u32x8;

    use super::*;
    use crate::device::Shade;
    use crate::simd::{SimdLevel, dispatch};
    use crate::theme::Theme;

    #[test]
    fn the_ramps_give_the_colours_of_the_theme() {
        let theme = Theme::default();
        let mixed = [Role::Line, Role::Section, Role::Fade, Role::Ink].map(Paint::from);
        let own = [[200, 30, 90], [0; 3], [255; 3], [1, 2, 250]].map(|rgb| Paint::Rgb(Rgb(rgb)));
        for paints in [[mixed, own].concat(), [own, own].concat(), vec![Paint::default(); 8]] {
            for color in [Theme::shade_rgb, Theme::lit_rgb] {
                let shade = |lane: usize| Shade::new(paints[lane], lane as f64 / 7.0);
                let (ramps, mut pixels) =
                    (Ramps::new(|paint, light| color(&theme, paint, light)), [[0; 4]; 8]);
                dispatch!(SimdLevel::default(), simd => {
                    ramps.paint(LaneShades::unpack(u32x8::from_fn(simd, |lane| shade(lane).bits())), &mut pixels);
                });
                for (lane, pixel) in pixels.into_iter().enumerate() {
                    let Rgb(expected) = color(&theme, paints[lane], shade(lane).light());
                    assert!((0..3).all(|k| pixel[k].abs_diff(expected[k]) <= 2), "{pixel:?} {expected:?}");
                }
            }
        }
    }
}
