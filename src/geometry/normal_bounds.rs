//! Bounds on the normals under each BVH node of a mesh's edges, for culling nodes that have no outline.
//!
//! An edge is a silhouette only if one of its faces turns to the eye and the other away. If the normals
//! under a node lie in a small box, then from most viewpoints they all turn the same way.

use glam::{DVec3, DVec4, Vec4Swizzles};

use super::aabb::Aabb;
use super::clusters::Clusters;
use super::edge_kind::{EdgeKind, SizeClass};
use super::facets::Facets;
use super::parallel::tabulate;

#[derive(Clone, Copy, Debug)]
pub(super) struct NormalBounds {
    normals: Aabb,
    /// The size class of the largest crease, or `WHOLE` if some edge may show from any viewpoint.
    pub(super) largest_line: Option<SizeClass>,
}

impl NormalBounds {
    const NO_EDGES: Self = Self { normals: Aabb::EMPTY, largest_line: None };

    /// The bounds for each node of the edges' BVH, in preorder.
    pub(super) fn of_nodes(edges: &Clusters<2>, edge_kinds: &[EdgeKind], facets: &Facets) -> Vec<Self> {
        let of_edge = |&kind: &EdgeKind| match kind {
            EdgeKind::Pair { facets: pair, same_winding, is_crease, size_class } => {
                let normal = |side: usize| Aabb::at(facets.planes[pair[side] as usize].xyz());
                let crease = is_crease.then_some(size_class);
                let largest_line = if same_winding { crease } else { Some(SizeClass::WHOLE) };
                Self { normals: normal(0).union(normal(1)), largest_line }
            }
            EdgeKind::Sliver | EdgeKind::Divided => Self::NO_EDGES,
            EdgeKind::Loose | EdgeKind::Boundary { .. } | EdgeKind::NonManifold => {
                Self { largest_line: Some(SizeClass::WHOLE), ..Self::NO_EDGES }
            }
        };
        let starts: Vec<usize> = edges.iter().map(|leaf| leaf.first).chain([edges.len()]).collect();
        let of_run = |kinds: &[EdgeKind]| kinds.iter().map(of_edge).fold(Self::NO_EDGES, Self::union);
        let leaves = tabulate(starts.len() - 1, |leaf| of_run(&edge_kinds[starts[leaf]..starts[leaf + 1]]));
        edges.bvh.summarise(|items| leaves[starts.partition_point(|&start| start < items.start)], Self::union)
    }

    fn union(self, other: Self) -> Self {
        let largest_line = match (self.largest_line, other.largest_line) {
            (Some(own), Some(other)) => Some(own.min(other)),
            (own, other) => own.or(other),
        };
        Self { normals: self.normals.union(other.normals), largest_line }
    }

    /// Whether the faces in `hull` all turn to the eye or all away: interval arithmetic on `n . (eye - p)`.
    #[inline]
    pub(super) fn all_turn_one_way(&self, hull: &Aabb, eye: DVec4) -> bool {
        /// A face that counts as planar may miss its own edge by a little.
        const MARGIN: f64 = 1e-3;
        let (to_eye, spread) = (eye.xyz() - hull.centre() * eye.w, hull.size() * 0.5 * eye.w.abs());
        let normal = self.normals.centre();
        let normal_spread = self.normals.size() * 0.5 + DVec3::splat(MARGIN);
        normal.dot(to_eye).abs() > normal.abs().dot(spread) + normal_spread.dot(to_eye.abs() + spread)
    }
}
