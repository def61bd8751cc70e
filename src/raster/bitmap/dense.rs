//! Shortcuts for the clusters of a dense model, whose lines are a pixel or two long.
//!
//! Each depends only on the cluster, so a picture is the same however it is cut into bands.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};
use glam::{IVec2, Vec2, ivec2};

use super::blitter::LayerBlitter;
use super::smooth_line::SmoothLines;
use super::tone::{FULL_PIXEL, MAX_INK};
use crate::device::{Lines, VertexBuffer};
use crate::raster::depth_key::DepthKey;
use crate::simd::{PIXEL_LANES, set_lanes};

/// In a tangle, a line of up to this many pixels is splatted, in steps of at most `SPLAT_STEP`.
pub(super) const MAX_SPLATTED: f32 = 8.0;
const SPLAT_STEP: f32 = 2.5;

/// Whether lines of this `width` run together, so that only the ink that they add up to can be seen.
/// Where the scene has much `overdraw`, other clusters fill the gaps of a sparse one.
pub(super) fn is_tangle(lines: Lines<'_>, width: f32, overdraw: f32) -> bool {
    /// This many lines, spread over the cluster, stand for all.
    const SAMPLES: usize = 12;
    /// The ink over the square of the cluster's diameter. A round patch that is just solid has 0.8.
    const MIN_DENSITY: f32 = 0.4;
    /// The length of all the lines over the diameter. A lone curve has about 1, however finely it is divided.
    const MIN_WINDING: f32 = 6.0;
    let Lines { vertices, ends, .. } = lines;
    let (mut low, mut high, mut length) = (Vec2::MAX, Vec2::MIN, 0.0);
    for sample in 0..SAMPLES {
        let [from, to] = ends[sample * (ends.len() - 1) / (SAMPLES - 1)].map(|end| place(vertices, end));
        (low, high) = (low.min(from).min(to), high.max(from).max(to));
        length += from.distance_squared(to).sqrt() * (ends.len() as f32 / SAMPLES as f32);
    }
    let diameter = low.distance_squared(high).sqrt();
    length * width * overdraw.clamp(1.0, 8.0) >= MIN_DENSITY * diameter * diameter
        && (!are_polylines(lines) || length >= MIN_WINDING * diameter)
}

/// Whether most of the lines go on from one another, as those of a few polylines do.
pub(super) fn are_polylines(Lines { vertices, ends, .. }: Lines<'_>) -> bool {
    (vertices.len * 3 / 4..=vertices.len).contains(&ends.len())
}

/// Replaces each run of tiny lines that is all but straight by one line.
pub(super) fn join_straight_runs(
    Lines { vertices, ends, max_length, .. }: Lines<'_>,
    joined: &mut Vec<[u8; 2]>,
) {
    /// A run spans at most this many pixels each way, and no corner that it drops is farther than this off it.
    const MAX_RUN: f32 = 8.0;
    const TOLERANCE: f32 = 0.1;
    joined.clear();
    for run in ends.chunks(((MAX_RUN / max_length) as usize).clamp(1, 8)) {
        let (first, last) = (run[0][0], run[run.len() - 1][1]);
        let start = place(vertices, first);
        let chord = place(vertices, last) - start;
        let squared = chord.length_squared();
        let is_straight = run.windows(2).fold(true, |is_straight, pair| {
            let (corner, offset) = (pair[1][0], place(vertices, pair[1][0]) - start);
            let (along, across) = (offset.dot(chord), offset.perp_dot(chord));
            let goes_on = (corner == pair[0][1]) & (vertices.paint(corner) == vertices.paint(first));
            is_straight
                & goes_on
                & (along > 0.0)
                & (along < squared)
                & (across * across <= TOLERANCE * TOLERANCE * squared)
        });
        if is_straight {
            joined.push([first, last]);
        } else {
            joined.extend_from_slice(run);
        }
    }
}

#[inline(always)]
fn place(vertices: &VertexBuffer, index: u8) -> Vec2 {
    vertices.position(index).truncate().as_vec2()
}

impl LayerBlitter<'_> {
    /// Draws some of eight lines as points along them, each of which shares its ink among the four nearest pixels.
    /// `last` is the picture's last pixel.
    #[inline(always)]
    pub(super) fn splat<S: Simd>(
        &mut self,
        lines: &SmoothLines<S>,
        keys: &[DepthKey; PIXEL_LANES],
        lanes: u64,
        width: f32,
        last: IVec2,
    ) {
        let steps = (lines.length * SPLAT_STEP.recip()).ceil().max(1.0);
        let ink = lines.length * (width * FULL_PIXEL) / steps;
        let rows = self.layer.rows.clone();
        for step in 0.. {
            let lanes = lanes & steps.simd_gt(step as f32).to_bitmask();
            if lanes == 0 {
                return;
            }
            let [x, y, z] = lines.points_along(f32x8::splat(ink.token(), step as f32 + 0.5) / steps);
            let ((left, across), (top, down)) = (between_pixels(x, last.x), between_pixels(y, last.y));
            let (upper, lower) = (ink * (-down + 1.0), ink * down);
            let inks: [[i32x8<S>; 2]; 2] = [
                [(upper * (-across + 1.0)).to_int(), (upper * across).to_int()],
                [(lower * (-across + 1.0)).to_int(), (lower * across).to_int()],
            ];
            for lane in set_lanes(lanes).map(|lane| lane % PIXEL_LANES) {
                let key = keys[lane].at(z[lane]);
                for (row, inks) in (top[lane]..).zip(&inks).filter(|(row, _)| rows.contains(row)) {
                    let index = self.layer.index(ivec2(left[lane], row));
                    for (sum, ink) in self.ink[index..index + 2].iter_mut().zip(inks) {
                        *sum = MAX_INK.min(*sum + ink[lane]);
                    }
                    self.layer.dab::<2>(index, key);
                }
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
