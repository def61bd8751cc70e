//! Curves that a hull has accepted, flattened four at a time and on all threads.
//!
//! The rule is that of `../curves.rs`, but pieces go through T1 once and are halved in clip space, where those of
//! all shapes can share a vector. The chords differ by a rounding error far below what a raster keeps.

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f64x4, mask64x4};
use glam::{DMat4, DVec3, DVec4, vec3};
use rayon::iter::ParallelIterator;
use rayon::slice::ParallelSlice;

use crate::device::Chord;
use crate::geometry::Curves;
use crate::pipeline::curves::{DEEPEST, TOLERANCE};
use crate::pipeline::frame::Frame;
use crate::pipeline::viewport::{Viewport, divided};
use crate::raster::lanes_in;

const WIDTH: usize = 4;
const MOST_WAITING: usize = 1 << 14;
/// So many pieces are halved together, which keeps them in the cache.
const HANDFUL: usize = 128;
const RUNS_A_TASK: usize = 128;

/// Some pieces of one copy of a shape. None is more than cubic, and all are in front of the eye.
pub(in crate::pipeline) struct Run {
    pub(in crate::pipeline) curves: Arc<Curves>,
    pub(in crate::pipeline) pieces: Range<usize>,
    pub(in crate::pipeline) t1: DMat4,
    /// Packed.
    pub(in crate::pipeline) paint: u32,
}

/// Most shapes of a drawing have a few pieces, so those of many wait to be shared out together.
#[derive(Default)]
pub(in crate::pipeline) struct CurveQueue {
    runs: Vec<Run>,
    pieces: usize,
}

impl CurveQueue {
    pub(in crate::pipeline) fn push(&mut self, run: Run) {
        self.pieces += run.pieces.len();
        self.runs.push(run);
    }

    pub(in crate::pipeline) fn is_full(&self) -> bool {
        self.pieces >= MOST_WAITING
    }

    /// Leaves it empty.
    pub(in crate::pipeline) fn flatten(&mut self, frame: &Frame<'_>) -> Vec<Chord> {
        let flatten = |runs: &[Run]| dispatch!(frame.vectors, simd => chords_of(simd, runs, &frame.viewport));
        let chords = match self.runs.len() {
            ..=RUNS_A_TASK => flatten(&self.runs),
            _ => self.runs.par_chunks(RUNS_A_TASK).map(flatten).collect::<Vec<Vec<Chord>>>().concat(),
        };
        self.runs.clear();
        self.pieces = 0;
        chords
    }
}

#[inline(always)]
fn chords_of<S: Simd>(simd: S, runs: &[Run], viewport: &Viewport) -> Vec<Chord> {
    let mut chords = Vec::with_capacity(4 * runs.iter().map(|run| run.pieces.len()).sum::<usize>());
    let (mut quadratics, mut cubics) =
        ([Pieces::<3>::new(), Pieces::new()], [Pieces::<4>::new(), Pieces::new()]);
    for (Run { curves, pieces, t1, paint }, later) in runs.iter().zip((0..runs.len()).rev()) {
        for controls in pieces.clone().map(|index| curves.piece(index)) {
            match *controls {
                [a, b, c, d] => cubics[0].push([*t1 * a, *t1 * b, *t1 * c, *t1 * d], *paint),
                [a, b, c] => quadratics[0].push([*t1 * a, *t1 * b, *t1 * c], *paint),
                _ => {
                    let ends = [0, 1].map(|end| divided(viewport.t2 * (*t1 * controls[end])).as_vec3());
                    chords.push(Chord { ends, paint: *paint });
                }
            }
        }
        if later == 0 || quadratics[0].count + cubics[0].count >= HANDFUL {
            halve_until_flat(simd, &mut quadratics, viewport, &mut chords);
            halve_until_flat(simd, &mut cubics, viewport, &mut chords);
        }
    }
    chords
}

/// x, y, z and w, for each lane.
type Points<S> = [f64x4<S>; 4];

/// Of `N` control points each.
struct Pieces<const N: usize> {
    /// A row of `room` for each coordinate of each control point, and a last one for the paints.
    rows: Vec<f64>,
    room: usize,
    count: usize,
    /// Whether every w is 1, as in a drawing seen in parallel. Nothing need then be divided.
    is_affine: bool,
}

impl<const N: usize> Pieces<N> {
    fn new() -> Self {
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
    fn push(&mut self, controls: [DVec4; N], paint: u32) {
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
fn halve_until_flat<S: Simd, const N: usize>(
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

#[inline(always)]
fn midpoints<S: Simd>(a: Points<S>, b: Points<S>) -> Points<S> {
    [(a[0] + b[0]) * 0.5, (a[1] + b[1]) * 0.5, (a[2] + b[2]) * 0.5, (a[3] + b[3]) * 0.5]
}

#[inline(always)]
fn are_flat<S: Simd, const N: usize, const AFFINE: bool>(
    controls: &[Points<S>; N],
    size: DVec3,
) -> mask64x4<S> {
    let start = scaled(divided_by_w::<S, AFFINE>(controls[0]), size);
    let chord = difference(scaled(divided_by_w::<S, AFFINE>(controls[N - 1]), size), start);
    let length_squared = dot(chord, chord).max(f64::MIN_POSITIVE);
    let mut are_flat = mask64x4::splat(length_squared.token(), true);
    for point in &controls[1..N - 1] {
        let offset = difference(scaled(divided_by_w::<S, AFFINE>(*point), size), start);
        let share = (dot(offset, chord) / length_squared).max(0.0).min(1.0);
        let away = difference(offset, [chord[0] * share, chord[1] * share, chord[2] * share]);
        are_flat &= dot(away, away).simd_le(TOLERANCE * TOLERANCE);
    }
    are_flat
}

/// x, y and z, for each lane.
type Places<S> = [f64x4<S>; 3];

#[inline(always)]
fn divided_by_w<S: Simd, const AFFINE: bool>([x, y, z, w]: Points<S>) -> Places<S> {
    if AFFINE {
        return [x, y, z];
    }
    let scale = f64x4::splat(x.token(), 1.0) / w;
    [x * scale, y * scale, z * scale]
}

/// A raster's T2 only scales and shifts.
#[inline(always)]
fn on_device<S: Simd, const AFFINE: bool>(Viewport { t2, .. }: &Viewport, points: Points<S>) -> Places<S> {
    let [x, y, z] = divided_by_w::<S, AFFINE>(points);
    [x * t2.x_axis.x + t2.w_axis.x, y * t2.y_axis.y + t2.w_axis.y, z * t2.z_axis.z + t2.w_axis.z]
}

#[inline(always)]
fn scaled<S: Simd>([x, y, z]: Places<S>, by: DVec3) -> Places<S> {
    [x * by.x, y * by.y, z * by.z]
}

#[inline(always)]
fn difference<S: Simd>(a: Places<S>, b: Places<S>) -> Places<S> {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

#[inline(always)]
fn dot<S: Simd>(a: Places<S>, b: Places<S>) -> f64x4<S> {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
