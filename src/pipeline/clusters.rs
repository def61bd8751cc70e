//! Taking a whole cluster of a mesh's edges or points to the device, with SIMD kernels.

use super::batcher::ClusterPrimitives;
use super::item::Item;
use super::outcodes::Outcodes;
use super::pass::Pass;
use super::transform::paint_last;
use crate::clip::{Containment, Scope};
use crate::device::Pen;
use crate::geometry::{Cluster, Clusters, Mesh};

/// What the kernels can tell about a cluster.
#[expect(clippy::large_enum_variant, reason = "it lives on the stack, for the length of one match")]
pub(super) enum Classification {
    /// A hull has accepted the whole cluster.
    Accepted,
    Straddling(Outcodes),
    /// The cluster is left to the scalar clipper.
    Unknown,
}

/// A cluster of one copy of a mesh.
pub(super) struct ClusterCopy<'a, const N: usize> {
    pub(super) item: &'a Item<'a>,
    pub(super) mesh: &'a Mesh,
    pub(super) clusters: &'a Clusters<N>,
    pub(super) cluster: Cluster<'a, N>,
}

impl<const N: usize> ClusterCopy<'_, N> {
    #[inline]
    pub(super) fn classify(&self, pass: &Pass<'_>, scope: &Scope) -> Classification {
        let Self { item, cluster, .. } = *self;
        if !pass.uses_kernels() || cluster.blocks.is_empty() {
            return Classification::Unknown;
        }
        match item.frame.containment(scope) {
            Containment::Inside => Classification::Accepted,
            Containment::Straddling => Outcodes::of(item, &scope.volume, cluster)
                .map_or(Classification::Unknown, Classification::Straddling),
            Containment::Outside => Classification::Unknown,
        }
    }

    /// Adds the vertices to the batch, as points or as the ends of lines. With `outcodes`, only
    /// the vertices that are inside are shown.
    #[inline]
    pub(super) fn send(
        &self,
        pass: &mut Pass<'_>,
        pen: Pen,
        outcodes: Option<&Outcodes>,
        primitives: ClusterPrimitives<'_>,
    ) {
        let Self { item, mesh, clusters, cluster } = *self;
        let (level, vertex_count) = (item.frame.plan.simd, cluster.vertex_ids.len());
        let first_visible =
            outcodes.map_or(Some(0), |outcodes| outcodes.are_visible().position(|is_visible| is_visible));
        let Some(first_visible) = first_visible.filter(|_| !pass.only_counts()) else { return };
        let own_paints = clusters.paints_of(cluster).filter(|_| item.shows_colors(mesh, pen));
        pass.batcher.cluster(primitives, pen.stroke, vertex_count, |out| {
            let first = out.len;
            item.transform.project_cluster(level, mesh, cluster, out);
            paint_last(level, out, vertex_count, own_paints, pen.paint.pack());
            // A vertex that is outside becomes a repeat of one that is inside. That draws nothing new, and the
            // indices of the others stay as they are.
            if let Some(outcodes) = outcodes {
                let visible = (first + first_visible) as u8;
                let (position, paint) = (out.position(visible), out.paint(visible));
                for (index, _) in (first..).zip(outcodes.are_visible()).filter(|(_, is_visible)| !is_visible)
                {
                    out.set(index as u8, position, paint);
                }
            }
        });
    }
}
