//! Short lines as splats: points along them that carry their ink.
//!
//! Where lines run together only their tone can be seen, and a splat costs far less than a smooth line.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};
use glam::ivec2;

use super::blitter::LayerBlitter;
use super::lines::LinePainter;
use super::smooth_line::SmoothLines;
use super::tone::{FULL_PIXEL, MAX_INK};
use crate::raster::depth_key::DepthKey;
use crate::simd::{PIXEL_LANES, set_lanes};

/// Which pixels get the ink of a splat.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Splats {
    /// The one pixel that the splat falls on. That is enough for a picture that is then averaged over cells.
    Nearest,
    /// The four pixels round the splat, so that the tone does not flicker as the lines move.
    Bilinear,
}

impl LinePainter<'_> {
    /// Splats those of the `lanes` whose lines are short enough, and returns them.
    #[inline(always)]
    pub(super) fn splat<S: Simd>(
        &mut self,
        splats: Splats,
        lines: &SmoothLines<S>,
        keys: &[DepthKey; PIXEL_LANES],
        lanes: u64,
    ) -> u64 {
        let (max_length, spacing): (f32, f32) = match splats {
            Splats::Nearest => (4.0, 4.0),
            Splats::Bilinear => (8.0, 2.5),
        };
        let short = lanes & lines.length.simd_le(max_length).to_bitmask();
        let steps = (lines.length * spacing.recip()).ceil().max(1.0);
        let (ink, last) = (lines.length * (self.width * FULL_PIXEL) / steps, self.size.as_ivec2() - 1);
        for step in 0.. {
            let lanes = short & steps.simd_gt(step as f32).to_bitmask();
            if lanes == 0 {
                break;
            }
            let [x, y, z] = lines.points_along(f32x8::splat(ink.token(), step as f32 + 0.5) / steps);
            if splats == Splats::Nearest {
                let corner =
                    [x.to_int::<i32x8<S>>().max(0).min(last.x), y.to_int::<i32x8<S>>().max(0).min(last.y)];
                self.blitter.add_squares(corner, [[ink.to_int()]], keys, z, lanes);
            } else {
                let ((left, across), (top, down)) = (between_pixels(x, last.x), between_pixels(y, last.y));
                let (upper, lower) = (ink * (-down + 1.0), ink * down);
                let inks = [
                    [(upper * (-across + 1.0)).to_int(), (upper * across).to_int()],
                    [(lower * (-across + 1.0)).to_int(), (lower * across).to_int()],
                ];
                self.blitter.add_squares([left, top], inks, keys, z, lanes);
            }
        }
        short
    }
}

impl LayerBlitter<'_> {
    /// For each of the `lanes`, adds `inks` to a square of `N` pixels each way, as far as it is in the band.
    #[inline(always)]
    fn add_squares<S: Simd, const N: usize>(
        &mut self,
        [left, top]: [i32x8<S>; 2],
        inks: [[i32x8<S>; N]; N],
        keys: &[DepthKey; PIXEL_LANES],
        depths: f32x8<S>,
        lanes: u64,
    ) {
        let rows = self.layer.rows.clone();
        for lane in set_lanes(lanes).map(|lane| lane % PIXEL_LANES) {
            let key = keys[lane].at(depths[lane]);
            for (row, inks) in (top[lane]..).zip(&inks).filter(|(row, _)| rows.contains(row)) {
                let index = self.layer.index(ivec2(left[lane], row));
                for (sum, ink) in self.ink[index..index + N].iter_mut().zip(inks) {
                    *sum = MAX_INK.min(*sum + ink[lane]);
                }
                self.layer.cover::<N>(index, key);
            }
        }
    }
}

/// The pixel whose centre is before each coordinate, and how far the coordinate is towards the next centre.
#[inline(always)]
fn between_pixels<S: Simd>(coordinates: f32x8<S>, last: i32) -> (i32x8<S>, f32x8<S>) {
    let from_centre = (coordinates - 0.5).max(0.0).min(last as f32);
    let pixels = from_centre.to_int::<i32x8<S>>().min(last - 1);
    (pixels, from_centre - pixels.to_float::<f32x8<S>>())
}
