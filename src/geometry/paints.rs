//! A copy of a mesh's vertex colours, cluster by cluster, laid out for SIMD loads.

use crate::color::{Paint, Rgb};

/// A flag above a packed paint: the node's own paint competes with it, and the greater of the two wins.
pub(crate) const INHERITED: u32 = 1 << Paint::BITS;

/// A packed paint for each lane of each block. Empty for a mesh without colours.
#[derive(Debug, Default)]
pub(super) struct Paints {
    /// The paint of the vertex, and so of the edges that start there.
    pub(super) own: Vec<u32>,
    /// The greatest paint among the elements that share the vertex, which is drawn only once.
    pub(super) winning: Vec<u32>,
}

impl Paints {
    /// Appends one cluster, padded to `lanes`. `colors` has an entry for each vertex of the mesh.
    pub(super) fn add<const N: usize>(
        &mut self,
        vertex_ids: &[u32],
        elements: &[[u8; N]],
        lanes: usize,
        colors: &[Option<Rgb>],
    ) {
        let first = self.own.len();
        let packed = |&id: &u32| colors[id as usize].map_or(INHERITED, |rgb| Paint::Rgb(rgb).pack());
        self.own.extend(vertex_ids.iter().map(packed));
        self.pad_to(first + lanes);
        for element in elements {
            let paint = self.own[first + usize::from(element[0])];
            for &corner in element {
                let kept = &mut self.winning[first + usize::from(corner)];
                *kept = (*kept | paint) & INHERITED | (*kept & !INHERITED).max(paint & !INHERITED);
            }
        }
    }

    pub(super) fn pad_to(&mut self, lanes: usize) {
        self.own.resize(lanes, 0);
        self.winning.resize(lanes, 0);
    }
}

/// The paints of one cluster, from its first vertex to at least a block past its last.
#[derive(Clone, Copy)]
pub(crate) struct ClusterPaints<'a> {
    pub(crate) own: &'a [u32],
    pub(crate) winning: &'a [u32],
}
