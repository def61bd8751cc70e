//! Curves that a hull has accepted, flattened four at a time and on all threads.
//!
//! The rule is that of `pipeline/curves.rs`, but pieces go through T1 once and are halved in clip space, where those of
//! all shapes can share a vector. The chords differ by a rounding error far below what a raster keeps.

mod pieces;
mod points;

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use glam::DMat4;
use rayon::iter::ParallelIterator;
use rayon::slice::ParallelSlice;

use crate::device::Chord;
use crate::geometry::Curves;
use crate::pipeline::frame::Frame;
use crate::pipeline::viewport::{Viewport, divided};
use pieces::{Pieces, halve_until_flat};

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
