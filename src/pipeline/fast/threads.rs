//! Sharing a large branch among threads.
//!
//! Each thread draws on a layer of its own, and layers merge the same in any order. The shares are
//! strips of the picture, so that what hides a branch is mostly on the layer that could skip it.

use rayon::iter::{IntoParallelIterator, ParallelIterator};

use super::descent::{self, Tested};
use super::job::Job;
use super::scratch::Scratch;
use crate::clip::Stats;
use crate::pipeline::ledger::Ledger;
use crate::pipeline::trace::NoTrace;
use crate::raster::{Layer, Target};

const PARTS_A_THREAD: usize = 64;
/// Making and merging a layer takes as long as one element for so many of its dots.
const DOTS_AN_ELEMENT: usize = 4;

pub(super) fn worth_using<const N: usize>(job: &Job<'_, N>, target: &Target<'_, impl Layer>) -> usize {
    let layer_work = target.size().element_product() as usize / DOTS_AN_ELEMENT;
    let work = job.item.frame.view.tuning.thread_work + layer_work;
    match job.branch.items.len() {
        few if few / 2 < work => 1,
        many => (many / work).min(rayon::current_num_threads()),
    }
}

struct Part<'a> {
    tested: Tested<'a>,
    /// From near to far.
    order: usize,
    x: f64,
}

pub(super) fn share<const N: usize, L: Layer>(
    job: &Job<'_, N>,
    target: &mut Target<'_, L>,
    threads: usize,
) -> Stats {
    let mut untraced = NoTrace;
    let (mut parts, mut ledger) = (Vec::new(), Ledger::new(&mut untraced));
    let most = job.branch.items.len() / (threads * PARTS_A_THREAD);
    divide(job, Tested { branch: job.branch, scope: job.scope.clone() }, most, &mut parts, &mut ledger);

    let draw = |(target, mut strip): (Target<'_, L>, Vec<Part<'_>>)| {
        strip.sort_by_key(|part| part.order);
        descent::draw(job, strip.into_iter().map(|part| part.tested), target, &mut Scratch::new())
    };
    let shares: Vec<Stats> = target
        .split(threads, |targets| (targets, strips(parts, threads)).into_par_iter().map(draw).collect());
    shares.iter().for_each(|share| ledger.stats.add(share));
    ledger.stats
}

/// Halves a branch until no part has more than `most` elements.
fn divide<'a, const N: usize>(
    job: &Job<'a, N>,
    tested: Tested<'a>,
    most: usize,
    parts: &mut Vec<Part<'a>>,
    ledger: &mut Ledger<'_, NoTrace>,
) {
    let branch = tested.branch;
    if branch.leaf.is_some() || branch.items.len() <= most {
        let x = job.item.transform.t1.project_point3(branch.hull.centre()).x;
        return parts.push(Part { tested, order: parts.len(), x });
    }
    for branch in job.nearer_first(branch) {
        if let Some(scope) = job.item.culler().cull_branch::<N>(&tested.scope, branch, ledger) {
            divide(job, Tested { branch, scope }, most, parts, ledger);
        }
    }
}

/// From left to right, with about as many elements in each.
fn strips(mut parts: Vec<Part<'_>>, count: usize) -> Vec<Vec<Part<'_>>> {
    parts.sort_by(|a, b| a.x.total_cmp(&b.x));
    let total: usize = parts.iter().map(|part| part.tested.branch.items.len()).sum();
    let mut strips: Vec<Vec<Part<'_>>> = (0..count).map(|_| Vec::new()).collect();
    let mut before = 0;
    for part in parts {
        let strip = before * count / total;
        before += part.tested.branch.items.len();
        strips[strip].push(part);
    }
    strips
}
