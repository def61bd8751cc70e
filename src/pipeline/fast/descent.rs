//! One thread's way down some branches of the tree of hulls.

use fearless_simd::dispatch;
use glam::{DMat4, DVec2, DVec3, Vec4Swizzles};

use super::cluster::Kernel;
use super::job::Job;
use super::scratch::Scratch;
use crate::clip::{Containment, Fate, Scope, Stats};
use crate::geometry::{BvhNode, Leaf};
use crate::pipeline::ledger::{Elements, Ledger};
use crate::pipeline::trace::NoTrace;
use crate::raster::{Layer, Target};

/// A branch, and the scope inside its hull.
pub(super) struct Tested<'a> {
    pub(super) branch: &'a BvhNode<Leaf>,
    pub(super) scope: Scope,
}

#[inline]
pub(super) fn draw<'a, const N: usize>(
    job: &Job<'_, N>,
    branches: impl IntoIterator<Item = Tested<'a>>,
    target: Target<'_, impl Layer>,
    scratch: &mut Scratch,
) -> Stats {
    let (gain, mut untraced) = (gain(&job.item.transform.merged, target.size().as_dvec2()), NoTrace);
    let mut kernel = Kernel { job, gain, target, scratch, ledger: Ledger::new(&mut untraced) };
    branches.into_iter().for_each(|Tested { branch, scope }| descend(&mut kernel, branch, &scope));
    dispatch!(kernel.target.vectors, simd => kernel.scratch.lines.finish(simd, &mut kernel.target));
    kernel.ledger.stats
}

/// A step `d` from a point moves its x on the device by `(row_x - x row_w) . d / w`, which is
/// greatest at one edge of the picture or the other; and likewise its y.
fn gain(merged: &DMat4, size: DVec2) -> f64 {
    let [x, y, w] = [0, 1, 3].map(|row| merged.row(row).xyz());
    [x, x - w * size.x, y, y - w * size.y].map(DVec3::length_squared).into_iter().fold(0.0, f64::max).sqrt()
}

fn descend<const N: usize>(kernel: &mut Kernel<'_, N, impl Layer>, branch: &BvhNode<Leaf>, scope: &Scope) {
    let job = kernel.job;
    if job.item.frame.containment(scope) == Containment::Inside {
        kernel.ledger.count(Fate::GlobalAccept, Elements::of::<N>(branch.items.len()));
        return descend_accepted(kernel, branch);
    }
    match job.clusters.at(branch) {
        Some(cluster) => dispatch!(kernel.target.vectors, simd => kernel.straddling(simd, cluster)),
        None => {
            for half in job.nearer_first(branch) {
                if let Some(scope) = job.item.culler().cull_branch::<N>(scope, half, &mut kernel.ledger) {
                    descend(kernel, half, &scope);
                }
            }
        }
    }
}

fn descend_accepted<const N: usize>(kernel: &mut Kernel<'_, N, impl Layer>, branch: &BvhNode<Leaf>) {
    let job = kernel.job;
    if job.item.frame.view.tuning.skips && can_add_nothing(job, branch, &kernel.target) {
        return;
    }
    match job.clusters.at(branch) {
        Some(cluster) => dispatch!(kernel.target.vectors, simd => kernel.accepted(simd, cluster)),
        None => job.nearer_first(branch).into_iter().for_each(|half| descend_accepted(kernel, half)),
    }
}

fn can_add_nothing<const N: usize>(
    job: &Job<'_, N>,
    branch: &BvhNode<Leaf>,
    target: &Target<'_, impl Layer>,
) -> bool {
    /// A handful of edges is drawn sooner than tested.
    const LEAST_ELEMENTS: usize = 32;
    let extent = || job.item.extent(&branch.hull);
    if job.outline.is_some_and(|from| from.has_no_outline(branch)) {
        return true;
    }
    branch.items.len() >= LEAST_ELEMENTS && extent().is_some_and(|extent| target.is_unchanged_by(&extent))
}
