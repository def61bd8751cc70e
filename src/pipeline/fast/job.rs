//! What the fast path is asked to draw. It is the same for every thread.

use fearless_simd::prelude::*;
use fearless_simd::u32x16;
use glam::Vec4Swizzles;

use crate::clip::{Algorithm, Containment, Fate, Scope, Stats};
use crate::color::Paint;
use crate::device::{Pen, Stroke};
use crate::geometry::{BvhNode, Cluster, ClusterPaints, Clusters, INHERITED, Leaf, Mesh, Viewpoint};
use crate::pipeline::draw_list::Item;
use crate::pipeline::ledger::{Elements, Ledger};
use crate::pipeline::trace::NoTrace;
use crate::raster::LANES;

/// A branch of one copy of a mesh, whose own hull has been tested.
pub(crate) struct Job<'a, const N: usize> {
    pub(in crate::pipeline) item: &'a Item<'a>,
    pub(in crate::pipeline) mesh: &'a Mesh,
    pub(in crate::pipeline) clusters: &'a Clusters<N>,
    /// With a viewpoint, only the edges that are part of the outline from there are shown.
    pub(in crate::pipeline) outline: Option<&'a Viewpoint<'a>>,
    pub(in crate::pipeline) branch: &'a BvhNode<Leaf>,
    pub(in crate::pipeline) scope: &'a Scope,
    /// That of the elements which have no colour of their own.
    pub(in crate::pipeline) pen: Pen,
}

impl<'a, const N: usize> Job<'a, N> {
    pub(super) fn is_common(&self) -> bool {
        let is_clipped_in_lanes =
            self.item.frame.view.algorithm == Algorithm::Blinn && self.scope.volume.is_everything();
        self.has_blocks() && (self.is_accepted() || is_clipped_in_lanes)
    }

    pub(in crate::pipeline) fn has_blocks(&self) -> bool {
        self.clusters.has_blocks()
    }

    pub(in crate::pipeline) fn is_accepted(&self) -> bool {
        self.item.frame.containment(self.scope) == Containment::Inside
    }

    /// A pen that has a meaning overrules them.
    pub(super) fn has_colors(&self) -> bool {
        !self.mesh.colors.is_empty() && matches!(self.pen.stroke, Stroke::Plain | Stroke::Outline)
    }

    #[inline]
    pub(super) fn paints_of(&self, cluster: Cluster<'_, N>) -> Option<ClusterPaints<'a>> {
        self.clusters.paints_of(cluster).filter(|_| self.has_colors())
    }

    /// The first sixteen of `paints`, with the pen's where that is inherited and wins.
    #[inline(always)]
    pub(super) fn settled<S: Simd>(&self, simd: S, paints: &[u32]) -> u32x16<S> {
        let paints = u32x16::from_slice(simd, &paints[..LANES]);
        (paints & INHERITED).simd_eq(0).select(paints, (paints ^ INHERITED).max(self.pen.paint.pack()))
    }

    /// That of a point, or of the edges that start at it.
    #[inline]
    pub(super) fn paint_of(&self, vertex: u32) -> Paint {
        self.mesh.color(vertex).map_or(self.pen.paint, Paint::Rgb)
    }

    pub(in crate::pipeline) fn all_accepted(&self) -> Stats {
        let mut untraced = NoTrace;
        let mut ledger = Ledger::new(&mut untraced);
        ledger.count(Fate::GlobalAccept, Elements::of::<N>(self.branch.items.len()));
        ledger.stats
    }

    /// Small branches stay in the order that they have in memory, which is read fastest straight through.
    pub(super) fn nearer_first(&self, branch: &BvhNode<Leaf>) -> [&'a BvhNode<Leaf>; 2] {
        let [first, second] = self.clusters.bvh.children(branch);
        let is_large = branch.items.len() > (self.clusters.len() / 256).max(2048);
        let away = self.item.transform.t1.row(2).xyz();
        let is_backwards = is_large && away.dot(second.hull.centre() - first.hull.centre()) < 0.0;
        if is_backwards { [second, first] } else { [first, second] }
    }
}
