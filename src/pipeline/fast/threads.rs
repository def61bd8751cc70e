//! Sharing a large branch among threads.
//!
//! Each thread draws on a layer of its own, and layers merge the same in any order. The shares are
//! strips of the picture, so that what hides a branch is mostly on the layer that could skip it.

use rayon::iter::{IntoParallelIterator, ParallelIterator};

use super::{Job, Scratch, Tested};
use crate::clip::{Scope, Stats};
use crate::geometry::{Branch, Leaf};
use crate::raster::{CellLayer, Target};

const PARTS_A_THREAD: usize = 64;

pub(super) fn worth_using(
    branch: &Branch<Leaf>,
    target: &Target<'_, CellLayer>,
    thread_work: usize,
) -> usize {
    match branch.items.len() / (thread_work + target.size().element_product() as usize / 4) {
        few @ (0 | 1) => few,
        many => many.min(rayon::current_num_threads()),
    }
}

struct Part<'a> {
    branch: &'a Branch<Leaf>,
    scope: Scope,
    /// From near to far.
    order: usize,
    x: f64,
}

pub(super) fn share<const N: usize>(
    job: &Job<'_, N>,
    target: &mut Target<'_, CellLayer>,
    branch: &Branch<Leaf>,
    scope: &Scope,
    threads: usize,
) -> Stats {
    let (mut parts, mut stats) = (Vec::new(), Stats::default());
    divide(
        job,
        branch,
        scope.clone(),
        branch.items.len() / (threads * PARTS_A_THREAD),
        &mut parts,
        &mut stats,
    );
    parts.sort_by(|a, b| a.x.total_cmp(&b.x));

    let total: usize = parts.iter().map(|part| part.branch.items.len()).sum();
    let mut strips: Vec<Vec<Part<'_>>> = (0..threads).map(|_| Vec::new()).collect();
    let mut before = 0;
    for part in parts {
        let strip = before * threads / total;
        before += part.branch.items.len();
        strips[strip].push(part);
    }
    let draw = |(target, mut strip): (Target<'_, CellLayer>, Vec<Part<'_>>)| {
        strip.sort_by_key(|part| part.order);
        job.sweep(
            target,
            &mut Scratch::new(),
            strip.into_iter().map(|Part { branch, scope, .. }| Tested { branch, scope }),
        )
    };
    let shares: Vec<Stats> =
        target.split(threads, |targets| (targets, strips).into_par_iter().map(draw).collect());
    shares.iter().for_each(|share| stats.add(share));
    stats
}

fn divide<'a, const N: usize>(
    job: &'a Job<'_, N>,
    branch: &'a Branch<Leaf>,
    scope: Scope,
    most: usize,
    parts: &mut Vec<Part<'a>>,
    stats: &mut Stats,
) {
    if branch.leaf.is_some() || branch.items.len() <= most {
        return parts.push(Part {
            branch,
            scope,
            order: parts.len(),
            x: job.t1.project_point3(branch.hull.centre()).x,
        });
    }
    for half in job.nearer_first(branch) {
        if let Some(scope) = job.cull(half, &scope, stats) {
            divide(job, half, scope, most, parts, stats);
        }
    }
}
