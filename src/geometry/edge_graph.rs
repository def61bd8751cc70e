//! Chaining loose edges into paths, by walking the graph that they form.

use std::hash::Hash;

use glam::DVec4;
use rustc_hash::FxHashMap;

/// Which ways an edge may be walked, and which edge a walk takes where it has a choice.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum WalkRule {
    /// Only from an edge's first end to its second.
    Directed,
    /// Either way, by the unused edge that was listed last.
    LastListed,
    /// Either way, by any unused edge. The choice is the same on every run.
    AnyEdge,
}

/// Vertices are numbered in the order that the edges first mention them. Each edge can be walked once.
pub(crate) struct EdgeGraph<Point> {
    pub(crate) points: Vec<Point>,
    pub(crate) edges: Vec<[usize; 2]>,
    /// For each vertex, the far ends of its unused edges.
    neighbours: Vec<Vec<usize>>,
    rule: WalkRule,
}

impl<Point: Copy> EdgeGraph<Point> {
    /// Ends that have the same `key` are one vertex.
    pub(crate) fn new<Key: Hash + Eq>(
        edges: impl IntoIterator<Item = [Point; 2]>,
        key: impl Fn(Point) -> Key,
        rule: WalkRule,
    ) -> Self {
        let mut graph = Self { points: Vec::new(), edges: Vec::new(), neighbours: Vec::new(), rule };
        let mut ids: FxHashMap<Key, usize> = FxHashMap::default();
        for ends in edges {
            let [from, to] = ends.map(|end| {
                *ids.entry(key(end)).or_insert_with(|| {
                    graph.points.push(end);
                    graph.neighbours.push(Vec::new());
                    graph.points.len() - 1
                })
            });
            graph.edges.push([from, to]);
            graph.neighbours[from].push(to);
            if rule != WalkRule::Directed {
                graph.neighbours[to].push(from);
            }
        }
        graph
    }

    /// How many unused edges lead from `vertex`.
    pub(crate) fn degree(&self, vertex: usize) -> usize {
        self.neighbours[vertex].len()
    }

    /// Uses up an edge from `vertex`, if one is left, and returns its far end.
    pub(crate) fn step(&mut self, vertex: usize) -> Option<usize> {
        let next = self.neighbours[vertex].pop()?;
        if self.rule != WalkRule::Directed {
            let ways_back = &mut self.neighbours[next];
            let back = ways_back.iter().rposition(|&end| end == vertex)?;
            match self.rule {
                WalkRule::LastListed => ways_back.remove(back),
                _ => ways_back.swap_remove(back),
            };
        }
        Some(next)
    }

    /// The vertices of a walk from `start` that goes on until it finds no unused edge.
    pub(crate) fn walk(&mut self, start: usize) -> Vec<usize> {
        std::iter::successors(Some(start), |&vertex| self.step(vertex)).collect()
    }

    pub(crate) fn points_of(&self, walk: &[usize]) -> Vec<Point> {
        walk.iter().map(|&vertex| self.points[vertex]).collect()
    }
}

/// A key that two points share only if they are equal. Adding zero gives -0 the bits of 0.
pub(crate) fn exact_key(point: DVec4) -> [u64; 4] {
    (point + 0.0).to_array().map(f64::to_bits)
}
