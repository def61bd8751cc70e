//! Static batching: a copy of the graph in which many small shapes are merged into large ones.
//!
//! A node costs a few matrix products and hull tests, which is far more than a cube's edges cost as part of a
//! cluster. The copy looks the same as the graph, but its hulls differ, so it serves for drawing and not for counting.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::DMat4;
use rustc_hash::FxHashMap;

use super::node::{Counts, Node, Parts, Shape};
use super::repeat::Repeat;
use crate::color::Paint;
use crate::geometry::{Curves, MergedCopy, Mesh, merge_curves, merge_meshes};

/// A subgraph is merged with others if it has no more vertices than this in all, and this many for each node.
const MAX_PART_VERTICES: u64 = 2048;
const MAX_VERTICES_PER_NODE: u64 = 128;
/// Fewer nodes than this are not worth merging.
const MIN_NODES: u64 = 16;
/// The copies of a repeated node are merged in runs of at most this many vertices, and those runs are repeated.
const MAX_RUN_VERTICES: u64 = 16_384;
/// Shared nodes are merged once. Even so, merging stops after this many vertices, to bound its time and memory.
const VERTEX_BUDGET: u64 = 1 << 20;

pub(super) fn batched(root: &Arc<Node>) -> Arc<Node> {
    Batching { done: FxHashMap::default(), vertices_left: VERTEX_BUDGET }.node(root)
}

struct Batching {
    done: FxHashMap<*const Node, Arc<Node>>,
    vertices_left: u64,
}

impl Batching {
    fn node(&mut self, node: &Arc<Node>) -> Arc<Node> {
        // The cap of a cut would be wrong where two merged solids overlap.
        if node.counts.nodes < MIN_NODES || node.parts.clip.is_some() {
            return Arc::clone(node);
        }
        if let Some(done) = self.done.get(&Arc::as_ptr(node)) {
            return Arc::clone(done);
        }
        let done = self.merge_copies(node).unwrap_or_else(|| self.merge_children(node));
        self.done.insert(Arc::as_ptr(node), Arc::clone(&done));
        done
    }

    /// Turns a long run of small copies into a short run of large ones, and one more for what is left over.
    fn merge_copies(&mut self, node: &Node) -> Option<Arc<Node>> {
        let (Repeat { count, step }, vertices) = (node.parts.repeat.clone()?, size(&node.content_counts));
        let per_run = count.min(1 << (MAX_RUN_VERTICES / vertices).max(1).ilog2());
        let left_over = count % per_run;
        if !(node.is_rigid && is_small(&node.content_counts) && self.spend((per_run + left_over) * vertices))
        {
            return None;
        }
        let run = |copies: u64| {
            let mut shapes = ShapeCopies::default();
            shapes.add_copies(node, copies, DMat4::IDENTITY, None);
            shapes.merged()
        };
        let repeat = Some(Repeat { count: count / per_run, step: power(step, per_run) });
        let runs = Node::new(Parts { children: run(per_run), repeat, ..Parts::default() });
        let rest = Node::new(Parts {
            children: run(left_over),
            transform: power(step, count - left_over),
            ..Parts::default()
        });
        Some(Node::group(vec![runs, rest]))
    }

    fn merge_children(&mut self, node: &Node) -> Arc<Node> {
        let (mut small, mut large): (Vec<&Arc<Node>>, Vec<&Arc<Node>>) =
            node.parts.children.iter().partition(|child| child.is_rigid && is_small(&child.counts));
        let nodes: u64 = small.iter().map(|child| child.counts.nodes).sum();
        if nodes < MIN_NODES || !self.spend(small.iter().map(|child| size(&child.counts)).sum()) {
            large.append(&mut small);
        }
        let mut shapes = ShapeCopies::default();
        for child in small {
            shapes.add(child, DMat4::IDENTITY, None);
        }
        let children =
            shapes.merged().into_iter().chain(large.into_iter().map(|child| self.node(child))).collect();
        Node::new(Parts { children, ..node.parts.clone() })
    }

    fn spend(&mut self, vertices: u64) -> bool {
        let left = self.vertices_left.checked_sub(vertices);
        self.vertices_left = left.unwrap_or(self.vertices_left);
        left.is_some()
    }
}

/// What a subgraph costs to merge, in vertices. A node without any still has to be visited.
fn size(counts: &Counts) -> u64 {
    counts.vertices.max(counts.nodes / 2).max(1)
}

fn is_small(counts: &Counts) -> bool {
    size(counts) <= MAX_PART_VERTICES.min(counts.nodes.saturating_mul(MAX_VERTICES_PER_NODE))
}

fn power(matrix: DMat4, exponent: u64) -> DMat4 {
    let half = if exponent > 1 { power(matrix * matrix, exponent / 2) } else { DMat4::IDENTITY };
    if exponent % 2 == 1 { matrix * half } else { half }
}

/// The shapes under some nodes, by paint. A colour is kept with each copy, so only the theme's roles need lists of their own.
#[derive(Default)]
struct ShapeCopies<'a> {
    meshes: BTreeMap<Option<Paint>, Vec<MergedCopy<'a, Mesh>>>,
    curves: BTreeMap<Option<Paint>, Vec<MergedCopy<'a, Curves>>>,
}

impl<'a> ShapeCopies<'a> {
    fn add(&mut self, node: &'a Node, outer: DMat4, paint: Option<Paint>) {
        self.add_copies(node, node.parts.repeat.as_ref().map_or(1, |repeat| repeat.count), outer, paint);
    }

    fn add_copies(&mut self, node: &'a Node, copies: u64, mut outer: DMat4, paint: Option<Paint>) {
        let paint = node.parts.paint.or(paint);
        let (role, color) = if let Some(Paint::Rgb(rgb)) = paint { (None, Some(rgb)) } else { (paint, None) };
        for _ in 0..copies {
            let transform = outer * node.parts.transform;
            match &node.parts.shape {
                Some(Shape::Mesh(shape)) => {
                    self.meshes.entry(role).or_default().push(MergedCopy { shape, transform, color })
                }
                Some(Shape::Curves(shape)) => {
                    self.curves.entry(role).or_default().push(MergedCopy { shape, transform, color })
                }
                _ => {}
            }
            for child in &node.parts.children {
                self.add(child, transform, paint);
            }
            outer *= node.parts.repeat.as_ref().map_or(DMat4::IDENTITY, |repeat| repeat.step);
        }
    }

    fn merged(self) -> Vec<Arc<Node>> {
        let node = |paint: Option<Paint>, shape: Shape| {
            Node::new(Parts { paint, shape: Some(shape), ..Parts::default() })
        };
        let meshes = self.meshes.into_iter().map(|(paint, copies)| node(paint, merge_meshes(&copies).into()));
        meshes
            .chain(
                self.curves
                    .into_iter()
                    .map(|(paint, mut copies)| node(paint, merge_curves(&mut copies).into())),
            )
            .collect()
    }
}
