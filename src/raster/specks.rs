//! Finding the strokes that are too small to mean anything.
//!
//! The outline of a scan has a tiny crease or silhouette wherever its surface is rough. How small one
//! is depends on the zoom, and on what it joins up with, so they are found in the finished picture.

use std::ops::Range;

use glam::{IVec2, ivec2};
use rayon::iter::{IndexedParallelIterator, ParallelIterator};
use rayon::slice::ParallelSlice;

use super::depth::DepthBuffer;
use super::ink::inked;
use crate::geometry::DisjointSets;

/// Neighbours in one row that all have ink.
struct InkRun {
    y: i32,
    columns: Range<i32>,
}

/// The samples of every patch of ink that spans at most `longest` each way, and lies amid faces.
///
/// `ink` has a byte for each sample of `depth`, which is 0 where there is none, in rows of `stride`.
pub(super) fn specks(
    ink: &[u8],
    stride: usize,
    depth: &DepthBuffer,
    longest: i32,
    is_outline: impl Fn(IVec2) -> bool,
) -> Vec<IVec2> {
    let runs = runs(ink, stride);
    let mut patches = patches(&runs);
    let roots: Vec<usize> = (0..runs.len() as u32).map(|run| patches.root(run) as usize).collect();
    let mut boxes = vec![[IVec2::MAX, IVec2::MIN]; runs.len()];
    for (InkRun { y, columns }, &root) in runs.iter().zip(&roots) {
        let [low, high] = boxes[root];
        boxes[root] = [low.min(ivec2(columns.start, *y)), high.max(ivec2(columns.end - 1, *y))];
    }
    let is_small = |&[low, high]: &[IVec2; 2]| {
        low.x <= high.x && (high - low).max_element() < longest && depth.has_faces(low - 1, high + 1)
    };
    let mut is_speck: Vec<bool> = boxes.iter().map(is_small).collect();
    let samples = |&InkRun { y, ref columns }: &InkRun| columns.clone().map(move |x| ivec2(x, y));
    for (run, &root) in runs.iter().zip(&roots) {
        is_speck[root] = is_speck[root] && samples(run).all(&is_outline);
    }
    runs.iter().zip(roots).filter(|(_, root)| is_speck[*root]).flat_map(|(run, _)| samples(run)).collect()
}

/// The runs of ink, from the top and from left to right.
fn runs(ink: &[u8], stride: usize) -> Vec<InkRun> {
    const ROWS_PER_TASK: usize = 256;
    let parts = ink.par_chunks(ROWS_PER_TASK * stride).enumerate();
    parts.flat_map_iter(|(part, rows)| runs_from(rows, stride, (part * ROWS_PER_TASK) as i32)).collect()
}

fn runs_from(rows: &[u8], stride: usize, first_y: i32) -> Vec<InkRun> {
    let mut runs: Vec<InkRun> = Vec::new();
    for (row, y) in rows.chunks(stride).zip(first_y..) {
        let mut start = 0;
        while let Some(first) = inked(&row[start..]).next().map(|gap| start + gap) {
            start = memchr::memchr(0, &row[first..]).map_or(row.len(), |length| first + length);
            runs.push(InkRun { y, columns: first as i32..start as i32 });
        }
    }
    runs
}

/// Joins the runs that touch, by a side or by a corner.
fn patches(runs: &[InkRun]) -> DisjointSets {
    let (mut patches, mut above) = (DisjointSets::new(runs.len()), 0);
    for (run, index) in runs.iter().zip(0..) {
        while (runs[above].y, runs[above].columns.end) < (run.y - 1, run.columns.start) {
            above += 1;
        }
        let touching = runs[above..]
            .iter()
            .take_while(|other| other.y < run.y && other.columns.start <= run.columns.end);
        for other in above..above + touching.count() {
            patches.join([other as u32, index]);
        }
    }
    patches
}
