//! Curves that a hull has accepted, flattened four at a time.
//!
//! The rule is that of the scalar subdivision, but pieces go through T1 once and are halved in clip space, where
//! the pieces of all shapes can share a SIMD register. The chords differ by a rounding error that no raster keeps.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f64x4, mask64x4};
use glam::{DVec4, dvec3};

use super::MAX_DEPTH;
use super::lanes::{Homogeneous, are_flat, midpoints, on_device};
use super::uniform::draw_if_small;
use crate::clip::Fate;
use crate::device::Stroke;
use crate::geometry::Curves;
use crate::pipeline::item::Item;
use crate::pipeline::pass::Pass;
use crate::pipeline::viewport::divided;
use crate::simd::{dispatch, set_lanes};

const WIDTH: usize = 4;
/// This many pieces are halved together, which keeps them in the cache.
const BATCH: usize = 128;

/// Pieces that wait to be flattened. Each degree has a list, and a second one for the halves.
#[derive(Default)]
pub(in crate::pipeline) struct CurveFlattener {
    quadratics: [PieceList<3>; 2],
    cubics: [PieceList<4>; 2],
    /// All the curves of a frame have one stroke.
    stroke: Stroke,
}

impl CurveFlattener {
    /// Takes pieces that are at most cubic, and are in front of the eye.
    pub(super) fn add(
        &mut self,
        pass: &mut Pass<'_>,
        item: &Item<'_>,
        curves: &Curves,
        pieces: Range<usize>,
    ) {
        let t1 = item.transform.t1;
        for index in pieces {
            let pen = item.fate_pen(Fate::GlobalAccept).unwrap_or(item.piece_pen(curves, index));
            let (controls, paint) = (curves.piece(index), pen.paint.pack());
            self.stroke = pen.stroke;
            match *controls {
                [a, b, c, d]
                    if item.frame.plan.approximates && draw_if_small(pass, item, [a, b, c, d], pen) => {}
                [a, b, c, d] => self.cubics[0].push([t1 * a, t1 * b, t1 * c, t1 * d], paint),
                [a, b, c] => self.quadratics[0].push([t1 * a, t1 * b, t1 * c], paint),
                _ => {
                    let ends = [0, 1].map(|end| divided(item.frame.viewport.t2 * (t1 * controls[end])));
                    pass.ledger.count_segments(Fate::GlobalAccept, 1);
                    pass.batcher.line(pen, ends);
                }
            }
        }
        if self.quadratics[0].len + self.cubics[0].len >= BATCH {
            self.flush(pass);
        }
    }

    pub(in crate::pipeline) fn flush(&mut self, pass: &mut Pass<'_>) {
        dispatch!(pass.frame.plan.simd, simd => {
            halve_until_flat(simd, &mut self.quadratics, self.stroke, pass);
            halve_until_flat(simd, &mut self.cubics, self.stroke, pass);
        });
    }
}

/// Empties the first list, with the second as scratch.
#[inline(always)]
fn halve_until_flat<S: Simd, const N: usize>(
    simd: S,
    [pieces, halves]: &mut [PieceList<N>; 2],
    stroke: Stroke,
    pass: &mut Pass<'_>,
) {
    let is_rational = std::mem::take(&mut pieces.is_rational);
    let mut depth = 0;
    while pieces.len > 0 {
        halves.reserve(2 * pieces.len);
        if is_rational {
            pieces.halve::<S, false>(simd, depth, halves, stroke, pass);
        } else {
            pieces.halve::<S, true>(simd, depth, halves, stroke, pass);
        }
        pieces.len = 0;
        depth += 1;
        std::mem::swap(pieces, halves);
    }
}

/// Pieces of `N` control points each, in clip space, laid out for SIMD.
#[derive(Default)]
struct PieceList<const N: usize> {
    /// A row of `capacity` numbers for each coordinate of each control point, and a last row for the paints.
    rows: Vec<f64>,
    capacity: usize,
    len: usize,
    /// Whether some w is not 1. In a drawing that is seen in parallel none is, and nothing need be divided.
    is_rational: bool,
}

impl<const N: usize> PieceList<N> {
    /// Makes space for `count` pieces, and for a SIMD register that starts at the last.
    #[inline(always)]
    fn reserve(&mut self, count: usize) {
        if self.capacity < count + WIDTH {
            let capacity = 2 * count + 3 * WIDTH;
            let mut rows = vec![1.0; capacity * (4 * N + 1)];
            for (new, old) in rows.chunks_mut(capacity).zip(self.rows.chunks(self.capacity.max(1))) {
                new[..self.len].copy_from_slice(&old[..self.len]);
            }
            self.rows = rows;
            self.capacity = capacity;
        }
    }

    #[inline(always)]
    fn push(&mut self, controls: [DVec4; N], paint: u32) {
        self.reserve(self.len + 1);
        for (index, point) in controls.into_iter().enumerate() {
            for axis in 0..4 {
                self.rows[(4 * index + axis) * self.capacity + self.len] = point[axis];
            }
            self.is_rational |= point.w != 1.0;
        }
        self.rows[4 * N * self.capacity + self.len] = paint.into();
        self.len += 1;
    }

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S, row: usize, first: usize) -> f64x4<S> {
        f64x4::from_slice(simd, &self.rows[row * self.capacity + first..][..WIDTH])
    }

    /// Adds the pieces in the lanes that are `kept`.
    #[inline(always)]
    fn extend<S: Simd, const AFFINE: bool>(
        &mut self,
        controls: &[Homogeneous<S>; N],
        paints: f64x4<S>,
        kept: mask64x4<S>,
    ) {
        for (index, points) in controls.iter().enumerate() {
            for (axis, coordinates) in points[..if AFFINE { 3 } else { 4 }].iter().enumerate() {
                let end = (4 * index + axis) * self.capacity + self.len;
                coordinates.compress(kept).store_slice(&mut self.rows[end..][..WIDTH]);
            }
        }
        paints.compress(kept).store_slice(&mut self.rows[4 * N * self.capacity + self.len..][..WIDTH]);
        self.len += kept.to_bitmask().count_ones() as usize;
    }

    /// Draws the chord of each piece that is flat, and adds the two halves of each other piece to `halves`.
    #[inline(always)]
    fn halve<S: Simd, const AFFINE: bool>(
        &self,
        simd: S,
        depth: u32,
        halves: &mut Self,
        stroke: Stroke,
        pass: &mut Pass<'_>,
    ) {
        let viewport = &pass.frame.viewport;
        for first in (0..self.len).step_by(WIDTH) {
            let mut controls = [[f64x4::splat(simd, 1.0); 4]; N];
            for (index, points) in controls.iter_mut().enumerate() {
                for (axis, coordinates) in points[..if AFFINE { 3 } else { 4 }].iter_mut().enumerate() {
                    *coordinates = self.load(simd, 4 * index + axis, first);
                }
            }
            let paints = self.load(simd, 4 * N, first);
            let used = f64x4::from_fn(simd, |lane| lane as f64).simd_lt((self.len - first) as u32 as f64);
            let are_flat = are_flat::<S, N, AFFINE>(&controls, viewport.size.extend(viewport.size.y))
                | mask64x4::splat(simd, depth == MAX_DEPTH);
            let [x0, y0, z0] = on_device::<S, AFFINE>(viewport, controls[0]);
            let [x1, y1, z1] = on_device::<S, AFFINE>(viewport, controls[N - 1]);
            for lane in set_lanes((used & are_flat).to_bitmask()).map(|lane| lane % WIDTH) {
                let ends = [dvec3(x0[lane], y0[lane], z0[lane]), dvec3(x1[lane], y1[lane], z1[lane])];
                pass.count_accepted_chords(ends[0].y as f32, 1);
                pass.batcher.packed_line(stroke, [paints[lane] as u32; 2], ends);
            }
            // De Casteljau's construction leaves the second half in `controls`.
            let mut first_half = controls;
            for (level, point) in first_half.iter_mut().enumerate().skip(1) {
                for k in 0..N - level {
                    controls[k] = midpoints(controls[k], controls[k + 1]);
                }
                *point = controls[0];
            }
            halves.extend::<S, AFFINE>(&first_half, paints, used & !are_flat);
            halves.extend::<S, AFFINE>(&controls, paints, used & !are_flat);
        }
    }
}
