//! T-junctions: where the edge of one face is met by two or more edges of others.
//!
//! Each of those edges has only one face, and so looks like a boundary. Cut at every vertex that
//! lies on them, they pair up.
//!
//! ```text
//!     +-----+-----+
//!     |     o-----+
//!     +-----+-----+
//! ```

use glam::{DVec3, DVec4};
use rayon::iter::{IndexedParallelIterator, IntoParallelRefIterator, ParallelIterator};

use super::aabb::Aabb;
use super::bvh::Bvh;
use super::edge_kind::{EdgeKind, VirtualEdge};
use super::facets::Facets;

/// A vertex is on an edge if it is within this fraction of the edge's length: enough for four decimals.
const TOLERANCE: f64 = 2e-4;
const VERTICES_PER_LEAF: usize = 8;
const EDGES_PER_TASK: usize = 4096;

/// A boundary edge, or a part of one.
struct EdgePart {
    /// The lower vertex comes first.
    ends: [u32; 2],
    edge: usize,
    facet: u32,
    forward: bool,
    is_whole: bool,
}

/// Updates `edge_kinds` where faces meet smoothly in a T, and returns the virtual edges that this makes.
pub(super) fn mend(
    vertices: &[DVec4],
    edges: &[[u32; 2]],
    edge_kinds: &mut [EdgeKind],
    facets: &Facets,
) -> Vec<VirtualEdge> {
    let is_finite = |edge: usize| edges[edge].iter().all(|&id| vertices[id as usize].w > 0.0);
    let open: Vec<usize> = (0..edges.len())
        .filter(|&edge| matches!(edge_kinds[edge], EdgeKind::Boundary { .. }) && is_finite(edge))
        .collect();
    let boundary = BoundaryVertices::new(vertices, open.iter().flat_map(|&edge| edges[edge]));
    let inner: Vec<Vec<u32>> =
        open.par_iter().with_min_len(EDGES_PER_TASK).map(|&edge| boundary.on_edge(edges[edge])).collect();
    if inner.iter().all(Vec::is_empty) {
        return Vec::new();
    }

    let mut parts: Vec<EdgePart> = Vec::new();
    for (&edge, inner) in open.iter().zip(&inner) {
        let EdgeKind::Boundary { facet, forward } = edge_kinds[edge] else { continue };
        let [first, last] = edges[edge].map(|id| first_duplicate(vertices, id));
        let stops = [&[first], &inner[..], &[last]].concat();
        parts.extend(stops.windows(2).map(|pair| EdgePart {
            ends: [pair[0].min(pair[1]), pair[0].max(pair[1])],
            edge,
            facet,
            forward: forward == (pair[0] < pair[1]),
            is_whole: inner.is_empty(),
        }));
    }
    parts.sort_by_key(|part| part.ends);

    let (mut virtual_edges, mut unpaired) = (Vec::new(), Vec::new());
    for same in parts.chunk_by(|a, b| a.ends == b.ends) {
        let kind =
            same.iter().fold(EdgeKind::Loose, |kind, part| kind.with_facet(part.facet, part.forward, facets));
        if !matches!(kind, EdgeKind::Pair { is_crease: false, .. }) || same.iter().all(|part| part.is_whole) {
            unpaired.extend(same);
            continue;
        }
        for part in same {
            edge_kinds[part.edge] = if part.is_whole { kind } else { EdgeKind::Divided };
        }
        if same.iter().all(|part| !part.is_whole) {
            virtual_edges.push(VirtualEdge { ends: same[0].ends, kind });
        }
    }
    for &EdgePart { ends, edge, facet, forward, .. } in unpaired {
        if matches!(edge_kinds[edge], EdgeKind::Divided) {
            virtual_edges.push(VirtualEdge { ends, kind: EdgeKind::Boundary { facet, forward } });
        }
    }
    virtual_edges
}

/// The first vertex at the same position as `id`. Vertices are sorted, so duplicates are neighbours.
fn first_duplicate(vertices: &[DVec4], id: u32) -> u32 {
    (0..id).rev().take_while(|&other| vertices[other as usize] == vertices[id as usize]).last().unwrap_or(id)
}

/// The ends of the boundary edges, under a BVH.
struct BoundaryVertices<'a> {
    vertices: &'a [DVec4],
    ids: Vec<u32>,
    bvh: Bvh<()>,
}

impl<'a> BoundaryVertices<'a> {
    fn new(vertices: &'a [DVec4], ids: impl Iterator<Item = u32>) -> Self {
        let mut ids: Vec<u32> = ids.map(|id| first_duplicate(vertices, id)).collect();
        ids.sort_unstable();
        ids.dedup();
        let bvh = Bvh::by_halving(ids.len(), VERTICES_PER_LEAF, |run| {
            Aabb::around(ids[run].iter().map(|&id| vertices[id as usize]))
        });
        Self { vertices, ids, bvh }
    }

    /// The vertices that lie on `edge` between its ends, in order along it.
    fn on_edge(&self, edge: [u32; 2]) -> Vec<u32> {
        let place = |id: u32| self.vertices[id as usize].project();
        let [from, to] = edge.map(place);
        let (along, reach) = (to - from, TOLERANCE * from.distance(to));
        let alpha = |point: DVec3| (point - from).dot(along) / along.length_squared();
        let lies_on = |point: DVec3| {
            (TOLERANCE..1.0 - TOLERANCE).contains(&alpha(point))
                && point.distance(from + along * alpha(point)) <= reach
        };
        let mut found: Vec<u32> = Vec::new();
        self.bvh.visit(&(), |node, ()| {
            if !node.hull.grown(reach).meets_segment(from, to) {
                return None;
            }
            if node.leaf.is_some() {
                found.extend(self.ids[node.items.clone()].iter().filter(|&&id| lies_on(place(id))));
            }
            Some(())
        });
        found.sort_by(|&a, &b| alpha(place(a)).total_cmp(&alpha(place(b))));
        found
    }
}
