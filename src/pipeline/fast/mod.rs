//! The fast path, for the common case: one colour, a canvas, Blinn's clipper, no clip volume, no trace.
//!
//! It draws the same dots and counts the same fates as `lines.rs`, which is the reference that the
//! tests hold it to. It differs in four ways:
//!
//! - Vertices are transformed and classified sixteen at a time (`cluster.rs`).
//! - Each vertex is plotted once, and an edge between neighbouring dots is not drawn at all.
//! - The nearer half of a branch goes first, and a branch whose dots are lit already is skipped.
//! - A large branch is shared among threads (`threads.rs`).

mod cluster;
mod threads;

use fearless_simd::{Level, dispatch};
use glam::{DMat4, DVec2, DVec3, Vec3, Vec4Swizzles};

pub(super) use cluster::Scratch;

use super::frame::{Frame, Instance, test_hull};
use super::trace::Trace;
use crate::clip::{Algorithm, Containment, Fate, Scope, Stats, ZClip};
use crate::device::Device;
use crate::geometry::{Branch, Clusters, Leaf, Mesh, Viewpoint};
use crate::raster::{Canvas, CellLayer, Target};
use crate::vector::Drawing;

/// A device, and the target that it has for the fast path.
pub(crate) trait Destination: Device {
    fn target(&mut self) -> Option<Target<'_, CellLayer>> {
        None
    }
}

impl Destination for Drawing {}

impl Destination for Canvas {
    fn target(&mut self) -> Option<Target<'_, CellLayer>> {
        Canvas::target(self)
    }
}

/// How the work is done. None of it changes the picture, which is what the tests vary it to show.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tuning {
    pub(super) skips: bool,
    /// The elements that make a thread worth waking, beyond those that pay for its own copy of the canvas.
    pub(super) thread_work: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        Self { skips: true, thread_work: 100_000 }
    }
}

/// What is the same for all of one instance, and for every thread.
struct Job<'a, const N: usize> {
    clusters: &'a Clusters<N>,
    outline: Option<&'a Viewpoint<'a>>,
    t1: DMat4,
    t2: DMat4,
    merged: DMat4,
    /// The most dots that a unit of length can span, where w is 1.
    gain: f64,
    z_clip: ZClip,
    global_clip: bool,
    level: Level,
    skips: bool,
}

/// A branch, and the scope inside its hull.
struct Tested<'a> {
    branch: &'a Branch<Leaf>,
    scope: Scope,
}

/// One thread's pass over some branches.
struct Sweep<'a, const N: usize> {
    job: &'a Job<'a, N>,
    target: Target<'a, CellLayer>,
    scratch: &'a mut Scratch,
    stats: Stats,
}

impl<D: Destination, T: Trace> Frame<'_, D, T> {
    /// Draws all of a branch whose own hull has been tested, if this is the common case.
    pub(super) fn sweep<const N: usize>(
        &mut self,
        instance: &Instance<'_>,
        mesh: &Mesh,
        clusters: &Clusters<N>,
        outline: Option<&Viewpoint<'_>>,
        branch: &Branch<Leaf>,
        scope: &Scope,
    ) -> bool {
        let (view, t2) = (self.view, self.stylus.t2);
        let is_common = !T::ON
            && view.algorithm == Algorithm::Blinn
            && scope.volume.is_everything()
            && mesh.colors.is_empty()
            && clusters.has_blocks();
        let Some(mut target) = self.stylus.device.target().filter(|_| is_common) else { return false };
        let level = target.vectors;
        let Instance { t1, merged, .. } = *instance;
        let gain = gain(&merged, target.size().as_dvec2());
        let job = Job {
            clusters,
            outline,
            t1,
            t2,
            merged,
            gain,
            z_clip: view.z_clip,
            global_clip: view.global_clip,
            level,
            skips: view.tuning.skips,
        };

        let stats = match threads::worth_using(branch, &target, view.tuning.thread_work) {
            0 | 1 => job.sweep(
                target,
                self.scratch.get_or_insert_with(Scratch::new),
                [Tested { branch, scope: scope.clone() }],
            ),
            count => threads::share(&job, &mut target, branch, scope, count),
        };
        self.stats.add(&stats);
        true
    }
}

/// A step `d` from a point moves its x on the canvas by `(row_x - x row_w) . d / w`, which is
/// greatest at one edge of the canvas or the other; and likewise its y.
fn gain(merged: &DMat4, size: DVec2) -> f64 {
    let [x, y, w] = [0, 1, 3].map(|row| merged.row(row).xyz());
    [x, x - w * size.x, y, y - w * size.y].map(DVec3::length_squared).into_iter().fold(0.0, f64::max).sqrt()
}

impl<const N: usize> Job<'_, N> {
    fn sweep<'b>(
        &self,
        target: Target<'_, CellLayer>,
        scratch: &mut Scratch,
        branches: impl IntoIterator<Item = Tested<'b>>,
    ) -> Stats {
        let mut sweep = Sweep { job: self, target, scratch, stats: Stats::default() };
        branches.into_iter().for_each(|Tested { branch, scope }| sweep.branch(branch, &scope));
        dispatch!(self.level, simd => sweep.scratch.batch.finish(simd, &mut sweep.target));
        sweep.stats
    }

    fn is_accepted(&self, scope: &Scope) -> bool {
        self.global_clip && scope.containment() == Containment::Inside
    }

    /// Small branches stay in the order that they have in memory, which is read fastest straight through.
    fn nearer_first(&self, branch: &Branch<Leaf>) -> [&Branch<Leaf>; 2] {
        let [first, second] = self.clusters.tree.children(branch);
        let is_large = branch.items.len() > (self.clusters.len() / 256).max(2048);
        let is_backwards =
            is_large && self.t1.row(2).xyz().dot(second.hull.centre() - first.hull.centre()) < 0.0;
        if is_backwards { [second, first] } else { [first, second] }
    }

    /// The scope inside a branch's hull, or `None` if that is rejected.
    fn cull(&self, branch: &Branch<Leaf>, outer: &Scope, stats: &mut Stats) -> Option<Scope> {
        if !self.global_clip || self.is_accepted(outer) {
            return Some(outer.clone());
        }
        let scope = test_hull(outer, &branch.hull, &self.t1, self.z_clip);
        stats.hulls.record(scope.containment());
        if scope.containment() == Containment::Outside {
            Self::count(stats, Fate::GlobalReject, branch.items.len());
            return None;
        }
        Some(scope)
    }

    /// Counts edges, or dots, that a hull decided for.
    fn count(stats: &mut Stats, fate: Fate, elements: usize) {
        if N == 1 {
            stats.points.total += elements as u64;
            stats.points.visible += if fate == Fate::GlobalAccept { elements as u64 } else { 0 };
        } else {
            stats.segments.record(fate, elements as u64);
        }
    }
}

impl<const N: usize> Sweep<'_, N> {
    fn branch(&mut self, branch: &Branch<Leaf>, scope: &Scope) {
        let job = self.job;
        if job.is_accepted(scope) {
            Job::<N>::count(&mut self.stats, Fate::GlobalAccept, branch.items.len());
            return self.accepted(branch);
        }
        match job.clusters.at(branch) {
            Some(cluster) => dispatch!(job.level, simd => self.straddling_cluster(simd, cluster)),
            None => {
                for half in job.nearer_first(branch) {
                    if let Some(scope) = job.cull(half, scope, &mut self.stats) {
                        self.branch(half, &scope);
                    }
                }
            }
        }
    }

    fn accepted(&mut self, branch: &Branch<Leaf>) {
        let job = self.job;
        if job.skips && self.can_add_nothing(branch) {
            return;
        }
        match job.clusters.at(branch) {
            Some(cluster) => dispatch!(job.level, simd => self.accepted_cluster(simd, cluster)),
            None => job.nearer_first(branch).into_iter().for_each(|half| self.accepted(half)),
        }
    }

    fn can_add_nothing(&self, branch: &Branch<Leaf>) -> bool {
        /// A handful of edges is drawn sooner than tested.
        const LEAST_ELEMENTS: usize = 32;
        /// More than rounding to single precision can move a dot or a nearness.
        const SLACK: Vec3 = Vec3::new(0.01, 0.01, 0.0);
        if branch.items.len() < LEAST_ELEMENTS {
            return false;
        }
        let [low, high] = dispatch!(self.job.level, simd => cluster::extent_on_device(simd, &self.job.merged, &branch.hull));
        self.target.is_saturated(low - SLACK, (high + SLACK).with_z(high.z * 1.000_01))
    }
}
