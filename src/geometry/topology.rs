//! Whether the faces of a mesh make a solid: where they do not meet in pairs, and which are flipped.

use rayon::slice::ParallelSliceMut;

use super::sets::DisjointSets;
use super::soup::{Faces, sides, undirected};

#[derive(Debug, Default)]
pub(crate) struct Topology {
    /// The edges that have only one face.
    pub(crate) open: Vec<[u32; 2]>,
    /// The edges that have more than two faces.
    pub(crate) non_manifold: Vec<[u32; 2]>,
    /// Whether every edge has an even number of faces, so that the mesh has an inside and an outside.
    pub(crate) is_closed: bool,
    /// For each face, whether it is wound against most of its shell. Empty if none is.
    flipped: Vec<bool>,
}

struct HalfEdge {
    /// The lower vertex comes first.
    ends: [u32; 2],
    face: u32,
    is_forward: bool,
}

impl Topology {
    pub(super) fn of(faces: &Faces) -> Self {
        let mut all: Vec<HalfEdge> = Vec::new();
        for (ids, face) in faces.iter().zip(0..) {
            let side = |[a, b]: [u32; 2]| HalfEdge { ends: undirected([a, b]), face, is_forward: a < b };
            all.extend(sides(ids).filter(|[a, b]| a != b).map(side));
        }
        all.par_sort_unstable_by_key(|side| u64::from(side.ends[0]) << 32 | u64::from(side.ends[1]));
        let edges = || all.chunk_by(|a, b| a.ends == b.ends);
        let with = |is_wanted: fn(usize) -> bool| {
            edges().filter(|sides| is_wanted(sides.len())).map(|sides| sides[0].ends).collect()
        };
        let pairs = || edges().filter_map(|sides| <&[HalfEdge; 2]>::try_from(sides).ok());
        let has_flips = pairs().any(|[a, b]| a.is_forward == b.is_forward);
        Self {
            open: with(|faces| faces == 1),
            non_manifold: with(|faces| faces > 2),
            is_closed: edges().all(|sides| sides.len() % 2 == 0),
            flipped: if has_flips { flipped(faces.len(), pairs()) } else { Vec::new() },
        }
    }

    pub(super) fn is_flipped(&self, face: usize) -> bool {
        self.flipped.get(face) == Some(&true)
    }
}

/// Joins the front and the back of each face to the side of its neighbour that continues it. That makes two
/// sets for each shell, and the set with more fronts is the shell's own front.
fn flipped<'a>(faces: usize, pairs: impl Iterator<Item = &'a [HalfEdge; 2]>) -> Vec<bool> {
    let mut sets = DisjointSets::new(2 * faces);
    for [a, b] in pairs {
        let turn = u32::from(a.is_forward == b.is_forward);
        sets.join([2 * a.face, 2 * b.face + turn]);
        sets.join([2 * a.face + 1, 2 * b.face + (1 ^ turn)]);
    }
    let roots: Vec<[u32; 2]> =
        (0..faces as u32).map(|face| [0, 1].map(|side| sets.root(2 * face + side))).collect();
    let mut fronts = vec![0_u32; 2 * faces];
    for &[front, _] in &roots {
        fronts[front as usize] += 1;
    }
    let rank = |root: u32| (fronts[root as usize], root);
    roots.iter().map(|&[front, back]| rank(front) < rank(back)).collect()
}
