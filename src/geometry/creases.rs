//! How large the network of creases is that each crease belongs to.
//!
//! The edge of a part runs on for a long way, however short its segments are. The creases of a rough
//! scan do not, and from far enough away they mean nothing.

use glam::DVec4;
use rustc_hash::FxHashMap;

use super::aabb::Aabb;
use super::edge_kind::{EdgeKind, SizeClass};
use super::sets::DisjointSets;

/// Sets the size class of each crease. `edge_kinds` has an entry for each edge.
pub(super) fn rank(vertices: &[DVec4], edges: &[[u32; 2]], edge_kinds: &mut [EdgeKind], mesh_size: f64) {
    let is_crease = |&edge: &usize| matches!(edge_kinds[edge], EdgeKind::Pair { is_crease: true, .. });
    let creases: Vec<usize> = (0..edges.len()).filter(is_crease).collect();
    let mut networks = DisjointSets::new(vertices.len());
    for &edge in &creases {
        networks.join(edges[edge]);
    }

    let mut hulls: FxHashMap<u32, Aabb> = FxHashMap::default();
    for ends in creases.iter().map(|&edge| edges[edge]) {
        let hull = hulls.entry(networks.root(ends[0])).or_insert(Aabb::EMPTY);
        *hull = hull.union(Aabb::around(ends.map(|id| vertices[id as usize])));
    }
    for edge in creases {
        if let EdgeKind::Pair { size_class, .. } = &mut edge_kinds[edge] {
            *size_class = SizeClass::of(hulls[&networks.root(edges[edge][0])].size().length() / mesh_size);
        }
    }
}
