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
use super::facets::Facets;
use super::hull_tree::HullTree;
use super::joint::{Joint, Seam};

/// How far from an edge a vertex may be and lie on it, as a share of its length: enough for four decimals.
const ON_THE_EDGE: f64 = 2e-4;
const VERTICES_IN_A_LEAF: usize = 8;
const EDGES_A_TASK: usize = 4096;

/// A boundary edge, or a part of one.
struct Part {
    /// The lesser first.
    ends: [u32; 2],
    edge: usize,
    facet: u32,
    forward: bool,
    is_whole: bool,
}

/// Mends the `joints` of `edges` where faces meet smoothly in a T, and returns the seams that this makes.
pub(super) fn mend(
    vertices: &[DVec4],
    edges: &[[u32; 2]],
    joints: &mut [Joint],
    facets: &Facets,
) -> Vec<Seam> {
    let is_finite = |edge: usize| edges[edge].iter().all(|&id| vertices[id as usize].w > 0.0);
    let open: Vec<usize> = (0..edges.len())
        .filter(|&edge| matches!(joints[edge], Joint::Boundary { .. }) && is_finite(edge))
        .collect();
    let corners = Corners::new(vertices, open.iter().flat_map(|&edge| edges[edge]));
    let inner: Vec<Vec<u32>> =
        open.par_iter().with_min_len(EDGES_A_TASK).map(|&edge| corners.inside(edges[edge])).collect();
    if inner.iter().all(Vec::is_empty) {
        return Vec::new();
    }

    let mut parts: Vec<Part> = Vec::new();
    for (&edge, inner) in open.iter().zip(&inner) {
        let Joint::Boundary { facet, forward } = joints[edge] else { continue };
        let [first, last] = edges[edge].map(|id| first_twin(vertices, id));
        let stops = [&[first], &inner[..], &[last]].concat();
        parts.extend(stops.windows(2).map(|pair| Part {
            ends: [pair[0].min(pair[1]), pair[0].max(pair[1])],
            edge,
            facet,
            forward: forward == (pair[0] < pair[1]),
            is_whole: inner.is_empty(),
        }));
    }
    parts.sort_by_key(|part| part.ends);

    let (mut seams, mut unpaired) = (Vec::new(), Vec::new());
    for same in parts.chunk_by(|a, b| a.ends == b.ends) {
        let joint = same.iter().fold(Joint::Loose, |joint, part| joint.and(part.facet, part.forward, facets));
        if !matches!(joint, Joint::Pair { is_crease: false, .. }) || same.iter().all(|part| part.is_whole) {
            unpaired.extend(same);
            continue;
        }
        same.iter().for_each(|part| joints[part.edge] = if part.is_whole { joint } else { Joint::Divided });
        seams.extend(same.iter().all(|part| !part.is_whole).then_some(Seam { ends: same[0].ends, joint }));
    }
    let left_over = unpaired.into_iter().filter(|part| matches!(joints[part.edge], Joint::Divided));
    seams.extend(
        left_over.map(|&Part { ends, facet, forward, .. }| Seam {
            ends,
            joint: Joint::Boundary { facet, forward },
        }),
    );
    seams
}

/// Vertices are sorted, so those in one place are neighbours.
fn first_twin(vertices: &[DVec4], id: u32) -> u32 {
    (0..id).rev().take_while(|&other| vertices[other as usize] == vertices[id as usize]).last().unwrap_or(id)
}

/// The ends of the boundary edges, under a tree of hulls.
struct Corners<'a> {
    vertices: &'a [DVec4],
    ids: Vec<u32>,
    tree: HullTree<()>,
}

impl<'a> Corners<'a> {
    fn new(vertices: &'a [DVec4], ids: impl Iterator<Item = u32>) -> Self {
        let mut ids: Vec<u32> = ids.map(|id| first_twin(vertices, id)).collect();
        ids.sort_unstable();
        ids.dedup();
        let tree = HullTree::by_halving(ids.len(), VERTICES_IN_A_LEAF, |run| {
            Aabb::around(ids[run].iter().map(|&id| vertices[id as usize]))
        });
        Self { vertices, ids, tree }
    }

    /// Those that lie on an edge, between its ends, in order.
    fn inside(&self, edge: [u32; 2]) -> Vec<u32> {
        let place = |id: u32| self.vertices[id as usize].project();
        let [from, to] = edge.map(place);
        let (along, reach) = (to - from, ON_THE_EDGE * from.distance(to));
        let alpha = |point: DVec3| (point - from).dot(along) / along.length_squared();
        let lies_on = |point: DVec3| {
            (ON_THE_EDGE..1.0 - ON_THE_EDGE).contains(&alpha(point))
                && point.distance(from + along * alpha(point)) <= reach
        };
        let mut found: Vec<u32> = Vec::new();
        self.tree.visit(&(), |branch, ()| {
            branch.hull.grown(reach).meets_segment(from, to).then_some(())?;
            let ids = self.ids[branch.items.clone()].iter().filter(|&&id| lies_on(place(id)));
            if branch.leaf.is_some() {
                found.extend(ids);
            }
            Some(())
        });
        found.sort_by(|&a, &b| alpha(place(a)).total_cmp(&alpha(place(b))));
        found
    }
}
