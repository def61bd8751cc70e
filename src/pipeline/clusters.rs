//! Taking a whole cluster of a mesh's edges or points to the device, with SIMD kernels.

use super::batcher::{ClusterShape, Primitive};
use super::item::Item;
use super::pass::Pass;
use super::transform::{outcodes, paint_last};
use crate::clip::{Algorithm, Containment, Scope};
use crate::device::Pen;
use crate::geometry::{Cluster, Clusters, MAX_VERTICES, Mesh};

pub(super) type Outcodes = [i32; MAX_VERTICES];

/// What the kernels can tell about a cluster.
#[expect(clippy::large_enum_variant, reason = "it lives on the stack, for the length of one match")]
pub(super) enum Classification {
    /// A hull has accepted all of it.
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
    /// The kernels know Blinn's outcodes for the six planes of clip space, and points whose w is 1.
    #[inline]
    pub(super) fn classify(&self, pass: &mut Pass<'_>, scope: &Scope) -> Classification {
        let Self { item, cluster, .. } = *self;
        let (frame, count) = (item.frame, cluster.vertex_ids.len());
        match frame.containment(scope) {
            _ if !pass.uses_kernels() || cluster.blocks.is_empty() => Classification::Unknown,
            Containment::Inside => Classification::Accepted,
            Containment::Straddling
                if frame.view.algorithm == Algorithm::Blinn && scope.volume.is_everything() =>
            {
                pass.ledger.stats.work.outcodes += count as u64;
                let codes =
                    outcodes(frame.plan.simd, &item.transform.t1, frame.view.z_clip, cluster.blocks, count);
                Classification::Straddling(codes)
            }
            _ => Classification::Unknown,
        }
    }

    /// Adds the vertices to the batch, with the lines between them that `ends` lists. With `outcodes`, only
    /// the vertices that are inside are shown.
    #[inline]
    pub(super) fn send(
        &self,
        pass: &mut Pass<'_>,
        pen: Pen,
        outcodes: Option<&Outcodes>,
        ends: &[[u8; 2]],
        max_length: f32,
    ) {
        let Self { item, mesh, clusters, cluster } = *self;
        let (level, vertex_count) = (item.frame.plan.simd, cluster.vertex_ids.len());
        let outcodes = outcodes.map_or(&[][..], |codes| &codes[..vertex_count]);
        let first_inside = outcodes.iter().position(|&code| code == 0);
        if pass.only_counts() || (first_inside.is_none() && !outcodes.is_empty()) {
            return;
        }
        let primitive = if N == 1 { Primitive::Points } else { Primitive::Lines };
        let own_paints = clusters.paints_of(cluster).filter(|_| item.shows_colors(mesh, pen));
        pass.batcher.cluster(
            ClusterShape { primitive, stroke: pen.stroke, vertex_count, ends, max_length },
            |out| {
                let first = out.len;
                item.transform.project_cluster(level, mesh, cluster, out);
                paint_last(level, out, vertex_count, own_paints, pen.paint.pack());
                // A vertex that is outside becomes a repeat of one that is inside. That draws nothing new, and the
                // indices of the others stay as they are.
                if let Some(inside) = first_inside.map(|index| (first + index) as u8) {
                    let (position, paint) = (out.position(inside), out.paint(inside));
                    for (index, _) in (first..).zip(outcodes).filter(|(_, code)| **code != 0) {
                        out.set(index as u8, position, paint);
                    }
                }
            },
        );
    }
}
