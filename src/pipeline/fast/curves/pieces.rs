//! A list of pieces in clip space, laid out for vectors, and halved a whole list at a time.

use fearless_simd::prelude::*;
use fearless_simd::{f64x4, mask64x4};
use glam::{DVec4, vec3};

use super::points::{Points, are_flat, midpoints, on_device};
use crate::device::Chord;
use crate::pipeline::curves::DEEPEST;
use crate::pipeline::viewport::Viewport;
use crate::raster::lanes_in;

const WIDTH: usize = 4;

/// Of `N` control points each.
pub(super) struct Pieces<const N: usize> {
    /// A row of `room` for each coordinate of each control point, and a last one for the paints.
    rows: Vec<f64>,
    room: usize,
    pub(super) count: usize,
    /// Whether every w is 1, as in a drawing seen in parallel. Nothing need then be divided.
    is_affine: bool,
}

impl<const N: usize> Pieces<N> {
    pub(super) fn new() -> Self {
        Self { rows: Vec::new(), room: 0, count: 0, is_affine: true }
    }

    /// For so many pieces, and a vector that starts at the last.
    #[inline(always)]
    fn make_room(&mut self, count: usize) {
        if self.room < count + WIDTH {
            let room = 2 * count + 3 * WIDTH;
            let mut rows = vec![1.0; room * (4 * N + 1)];
            for (new, old) in rows.chunks_mut(room).zip(self.rows.chunks(self.room.max(1))) {
                new[..self.count].copy_from_slice(&old[..self.count]);
            }
            (self.rows, self.room) = (rows, room);
        }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, controls: [DVec4; N], paint: u32) {
        self.make_room(self.count + 1);
        for (index, point) in controls.into_iter().enumerate() {
            (0..4).for_each(|axis| self.rows[(4 * index + axis) * self.room + self.count] = point[axis]);
            self.is_affine &= point.w == 1.0;
        }
        self.rows[4 * N * self.room + self.count] = paint.into();
        self.count += 1;
    }

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S, row: usize, first: usize) -> f64x4<S> {
        f64x4::from_slice(simd, &self.rows[row * self.room + first..][..WIDTH])
    }

    /// Adds those of four that are `kept`.
    #[inline(always)]
    fn extend<S: Simd, const AFFINE: bool>(
        &mut self,
        controls: &[Points<S>; N],
        paints: f64x4<S>,
        kept: mask64x4<S>,
    ) {
        for (index, points) in controls.iter().enumerate() {
            for (axis, coordinates) in points[..if AFFINE { 3 } else { 4 }].iter().enumerate() {
                coordinates
                    .compress(kept)
                    .store_slice(&mut self.rows[(4 * index + axis) * self.room + self.count..][..WIDTH]);
            }
        }
        paints.compress(kept).store_slice(&mut self.rows[4 * N * self.room + self.count..][..WIDTH]);
        self.count += kept.to_bitmask().count_ones() as usize;
    }

    /// Each piece goes to `chords` if it is flat or `is_last`, and otherwise to `halves`.
    #[inline(always)]
    fn halve<S: Simd, const AFFINE: bool>(
        &self,
        simd: S,
        is_last: bool,
        viewport: &Viewport,
        halves: &mut Self,
        chords: &mut Vec<Chord>,
    ) {
        for first in (0..self.count).step_by(WIDTH) {
            let (mut controls, paints) = ([[f64x4::splat(simd, 1.0); 4]; N], self.load(simd, 4 * N, first));
            for (index, points) in controls.iter_mut().enumerate() {
                for (axis, coordinates) in points[..if AFFINE { 3 } else { 4 }].iter_mut().enumerate() {
                    *coordinates = self.load(simd, 4 * index + axis, first);
                }
            }
            let used = f64x4::from_fn(simd, |lane| lane as f64).simd_lt((self.count - first) as u32 as f64);
            let are_flat = are_flat::<S, N, AFFINE>(&controls, viewport.size.extend(viewport.size.y))
                | mask64x4::splat(simd, is_last);
            let (start, end) = (
                on_device::<S, AFFINE>(viewport, controls[0]),
                on_device::<S, AFFINE>(viewport, controls[N - 1]),
            );
            let [x, y, z] = [start[0].narrow(end[0]), start[1].narrow(end[1]), start[2].narrow(end[2])];
            chords.extend(lanes_in((used & are_flat).to_bitmask()).map(|lane| lane % WIDTH).map(|lane| {
                Chord {
                    ends: [
                        vec3(x[lane], y[lane], z[lane]),
                        vec3(x[WIDTH + lane], y[WIDTH + lane], z[WIDTH + lane]),
                    ],
                    paint: paints[lane] as u32,
                }
            }));
            let mut earlier = controls;
            for (level, point) in earlier.iter_mut().enumerate().skip(1) {
                for k in 0..N - level {
                    controls[k] = midpoints(controls[k], controls[k + 1]);
                }
                *point = controls[0];
            }
            halves.extend::<S, AFFINE>(&earlier, paints, used & !are_flat);
            halves.extend::<S, AFFINE>(&controls, paints, used & !are_flat);
        }
    }
}

/// Empties the first list, with the second as room to work in.
#[inline(always)]
pub(super) fn halve_until_flat<S: Simd, const N: usize>(
    simd: S,
    [pieces, halves]: &mut [Pieces<N>; 2],
    viewport: &Viewport,
    chords: &mut Vec<Chord>,
) {
    let (is_affine, mut depth) = (std::mem::replace(&mut pieces.is_affine, true), 0);
    while pieces.count > 0 {
        halves.make_room(2 * pieces.count);
        match is_affine {
            true => pieces.halve::<S, true>(simd, depth == DEEPEST, viewport, halves, chords),
            false => pieces.halve::<S, false>(simd, depth == DEEPEST, viewport, halves, chords),
        }
        (pieces.count, depth) = (0, depth + 1);
        std::mem::swap(pieces, halves);
    }
}
