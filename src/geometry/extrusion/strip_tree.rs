//! Ballard's strip tree: a BVH over the edges of some rings, whose boxes are turned to lie along the edges.
//!
//! On a fine gear, the axis-aligned box of one slanting tooth overlaps many other teeth. Its strip overlaps none.

use glam::{DMat2, DVec2};

use crate::clip::Span;
use crate::geometry::{Aabb, Bvh};

const EDGES_PER_LEAF: usize = 8;

/// A box in coordinates that run along the longest of its edges and across it.
#[derive(Clone, Copy)]
struct Strip {
    to_strip: DMat2,
    low: DVec2,
    high: DVec2,
}

impl Strip {
    fn around(edges: &[[DVec2; 2]], margin: f64) -> Self {
        let longest = edges
            .iter()
            .map(|&[from, to]| to - from)
            .max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
        let along = longest.unwrap_or_default().normalize_or(DVec2::X);
        let to_strip = DMat2::from_cols(along, along.perp()).transpose();
        let ends = || edges.as_flattened().iter().map(|&end| to_strip * end);
        Self {
            to_strip,
            low: ends().fold(DVec2::MAX, DVec2::min) - margin,
            high: ends().fold(DVec2::MIN, DVec2::max) + margin,
        }
    }

    fn meets(&self, edge: [DVec2; 2]) -> bool {
        let [from, to] = edge.map(|end| self.to_strip * end);
        Span::WHOLE.within_box([from, to], self.low, self.high).is_some()
    }
}

pub(super) struct StripTree {
    bvh: Bvh<()>,
    /// One for each node, in preorder.
    strips: Vec<Strip>,
}

impl StripTree {
    /// Neighbours in `edges` should be neighbours along a ring. Each strip is widened by `margin`.
    pub(super) fn new(edges: &[[DVec2; 2]], margin: f64) -> Self {
        let bvh = Bvh::by_halving(edges.len(), EDGES_PER_LEAF, |_| Aabb::EMPTY);
        let strips = bvh.nodes().map(|node| Strip::around(&edges[node.items.clone()], margin)).collect();
        Self { bvh, strips }
    }

    /// The indices of the edges that may meet `edge`.
    pub(super) fn near(&self, edge: [DVec2; 2]) -> Vec<usize> {
        let mut found = Vec::new();
        self.bvh.visit(&(), |node, ()| {
            self.strips[node.index()].meets(edge).then(|| {
                if node.leaf.is_some() {
                    found.extend(node.items.clone());
                }
            })
        });
        found
    }
}
