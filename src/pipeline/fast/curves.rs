//! Curves that a hull has accepted, flattened four at a time and on all threads.
//!
//! The arithmetic is that of `../curves.rs`, operation for operation, so the chords are the same.

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f64x4, mask64x4};
use glam::{DMat4, DVec3, DVec4, Vec3};
use rayon::iter::ParallelIterator;
use rayon::slice::ParallelSlice;

use crate::device::Chord;
use crate::geometry::Curves;
use crate::pipeline::curves::{DEEPEST, TOLERANCE};
use crate::pipeline::frame::Frame;
use crate::pipeline::transform::Transform;
use crate::pipeline::viewport::divided;
use crate::raster::lanes_in;

const WIDTH: usize = 4;
const MOST_WAITING: usize = 1 << 14;
const RUNS_A_TASK: usize = 128;

/// Some pieces of one copy of a shape. None is more than cubic, and all are in front of the eye.
pub(in crate::pipeline) struct Run {
    pub(in crate::pipeline) curves: Arc<Curves>,
    pub(in crate::pipeline) pieces: Range<usize>,
    pub(in crate::pipeline) transform: Transform,
    /// Packed.
    pub(in crate::pipeline) paint: u32,
}

impl Run {
    /// Whether w is 1 throughout, as in a drawing seen in parallel. Nothing need then be divided.
    fn is_affine(&self) -> bool {
        !self.curves.is_rational && [self.transform.t1.row(3), self.transform.merged.row(3)] == [DVec4::W; 2]
    }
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
        let size = frame.viewport.size.extend(frame.viewport.size.y);
        let flatten = |runs: &[Run]| dispatch!(frame.vectors, simd => chords_of(simd, runs, size));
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
fn chords_of<S: Simd>(simd: S, runs: &[Run], size: DVec3) -> Vec<Chord> {
    let mut chords = Vec::with_capacity(4 * runs.iter().map(|run| run.pieces.len()).sum::<usize>());
    let (mut quadratics, mut cubics) = (Vec::<Pieces<S, 3>>::new(), Vec::<Pieces<S, 4>>::new());
    for run in runs {
        for controls in run.pieces.clone().map(|index| run.curves.piece(index)) {
            match *controls {
                [a, b, c, d] => add(simd, &mut cubics, [a, b, c, d]),
                [a, b, c] => add(simd, &mut quadratics, [a, b, c]),
                _ => {
                    let ends = [0, 1].map(|end| divided(run.transform.merged * controls[end]).as_vec3());
                    chords.push(Chord { ends, paint: run.paint });
                }
            }
        }
        if run.is_affine() {
            halve_until_flat::<S, 3, true>(&mut quadratics, run, size, &mut chords);
            halve_until_flat::<S, 4, true>(&mut cubics, run, size, &mut chords);
        } else {
            halve_until_flat::<S, 3, false>(&mut quadratics, run, size, &mut chords);
            halve_until_flat::<S, 4, false>(&mut cubics, run, size, &mut chords);
        }
    }
    chords
}

/// x, y, z and w, for each lane.
type Points<S> = [f64x4<S>; 4];

/// A piece of `N` control points in each lane that has a bit in `used`.
#[derive(Clone, Copy)]
struct Pieces<S: Simd, const N: usize> {
    controls: [Points<S>; N],
    used: u64,
    depth: u32,
}

#[inline(always)]
fn add<S: Simd, const N: usize>(simd: S, stack: &mut Vec<Pieces<S, N>>, controls: [DVec4; N]) {
    if stack.last().is_none_or(|last| last.used.count_ones() as usize == WIDTH) {
        stack.push(Pieces { controls: [[f64x4::splat(simd, 1.0); 4]; N], used: 0, depth: 0 });
    }
    let Some(last) = stack.last_mut() else { return };
    let lane = last.used.count_ones() as usize % WIDTH;
    for (points, point) in last.controls.iter_mut().zip(controls) {
        (0..4).for_each(|axis| points[axis].as_mut_slice()[lane] = point[axis]);
    }
    last.used |= 1 << lane;
}

#[inline(always)]
fn halve_until_flat<S: Simd, const N: usize, const AFFINE: bool>(
    stack: &mut Vec<Pieces<S, N>>,
    Run { transform, paint, .. }: &Run,
    size: DVec3,
    chords: &mut Vec<Chord>,
) {
    while let Some(Pieces { controls, used, depth }) = stack.pop() {
        let flat = if depth == DEEPEST {
            used
        } else {
            used & are_flat::<S, N, AFFINE>(&controls, &transform.t1, size).to_bitmask()
        };
        if flat != 0 {
            let ends = [
                projected::<S, AFFINE>(&transform.merged, &controls[0]),
                projected::<S, AFFINE>(&transform.merged, &controls[N - 1]),
            ];
            let at = |end: usize, lane: usize| {
                Vec3::from_array([0, 1, 2].map(|axis| ends[end][axis][lane % WIDTH] as f32))
            };
            chords
                .extend(lanes_in(flat).map(|lane| Chord { ends: [at(0, lane), at(1, lane)], paint: *paint }));
        }
        if flat != used {
            let (mut first, mut second) = (controls, controls);
            for (level, point) in first.iter_mut().enumerate().skip(1) {
                for k in 0..N - level {
                    second[k] = midpoints(second[k], second[k + 1]);
                }
                *point = second[0];
            }
            stack.push(Pieces { controls: second, used: used & !flat, depth: depth + 1 });
            stack.push(Pieces { controls: first, used: used & !flat, depth: depth + 1 });
        }
    }
}

#[inline(always)]
fn midpoints<S: Simd>(a: Points<S>, b: Points<S>) -> Points<S> {
    [(a[0] + b[0]) * 0.5, (a[1] + b[1]) * 0.5, (a[2] + b[2]) * 0.5, (a[3] + b[3]) * 0.5]
}

#[inline(always)]
fn are_flat<S: Simd, const N: usize, const AFFINE: bool>(
    controls: &[Points<S>; N],
    t1: &DMat4,
    size: DVec3,
) -> mask64x4<S> {
    /// The greatest number whose root is within the tolerance.
    const SQUARED: f64 = (TOLERANCE * TOLERANCE).next_up();
    let start = scaled(projected::<S, AFFINE>(t1, &controls[0]), size);
    let chord = difference(scaled(projected::<S, AFFINE>(t1, &controls[N - 1]), size), start);
    let length_squared = dot(chord, chord).max(f64::MIN_POSITIVE);
    let mut are_flat = mask64x4::splat(length_squared.token(), true);
    for point in &controls[1..N - 1] {
        let offset = difference(scaled(projected::<S, AFFINE>(t1, point), size), start);
        let share = (dot(offset, chord) / length_squared).max(0.0).min(1.0);
        let away = difference(offset, [chord[0] * share, chord[1] * share, chord[2] * share]);
        are_flat &= dot(away, away).simd_le(SQUARED);
    }
    are_flat
}

/// x, y and z, for each lane.
type Places<S> = [f64x4<S>; 3];

#[inline(always)]
fn projected<S: Simd, const AFFINE: bool>(matrix: &DMat4, points: &Points<S>) -> Places<S> {
    #[inline(always)]
    fn times<S: Simd, const AFFINE: bool>(row: DVec4, &[x, y, z, w]: &Points<S>) -> f64x4<S> {
        x * row.x + y * row.y + z * row.z + if AFFINE { f64x4::splat(x.token(), row.w) } else { w * row.w }
    }
    let [x, y, z] = [
        times::<S, AFFINE>(matrix.row(0), points),
        times::<S, AFFINE>(matrix.row(1), points),
        times::<S, AFFINE>(matrix.row(2), points),
    ];
    if AFFINE {
        return [x, y, z];
    }
    let scale = f64x4::splat(x.token(), 1.0) / times::<S, AFFINE>(matrix.row(3), points);
    [x * scale, y * scale, z * scale]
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
