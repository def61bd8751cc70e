//! The scene graph as a list to choose from: what is unfolded, hidden or shown alone.
//!
//! Choices are kept by name rather than by position, so that they survive a reload.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::clip::Containment;
use crate::world::{Node, Parts, World};

/// The names on the path from the root to a node.
type RowPath = Vec<NodePathStep>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct NodePathStep {
    name: String,
    /// How many earlier siblings have the same name.
    occurrence: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct SceneTree {
    unfolded: BTreeSet<RowPath>,
    hidden: BTreeSet<RowPath>,
    /// Nodes that start hidden, and have been shown.
    revealed: BTreeSet<RowPath>,
    alone: Option<RowPath>,
}

#[derive(Clone, Debug)]
pub(crate) struct TreeRow {
    pub(crate) node: Arc<Node>,
    pub(crate) depth: usize,
    /// The child indices on the path from the root, as the trace reports them.
    pub(crate) indices: Vec<usize>,
    path: RowPath,
}

fn children_with_paths<'a>(
    node: &'a Node,
    path: &'a RowPath,
) -> impl Iterator<Item = (&'a Arc<Node>, RowPath)> {
    let mut seen: FxHashMap<&str, usize> = FxHashMap::default();
    node.parts.children.iter().map(move |child| {
        let occurrence = seen.entry(&child.parts.name).and_modify(|count| *count += 1).or_insert(0);
        (
            child,
            [path, &[NodePathStep { name: child.parts.name.clone(), occurrence: *occurrence }][..]].concat(),
        )
    })
}

fn has_named_child(node: &Node) -> bool {
    node.parts.children.iter().any(|child| !child.parts.name.is_empty() || has_named_child(child))
}

impl TreeRow {
    pub(crate) fn can_unfold(&self) -> bool {
        has_named_child(&self.node)
    }

    pub(crate) fn segments(&self) -> u64 {
        self.node.parts.withheld.as_ref().unwrap_or(&self.node).counts.segments
    }
}

impl SceneTree {
    /// The rows that are shown. If no node has a name, the root is the only row.
    pub(crate) fn rows(&self, world: &World) -> Vec<TreeRow> {
        let root =
            TreeRow { node: Arc::clone(&world.root), depth: 0, indices: Vec::new(), path: RowPath::new() };
        let mut rows = Vec::new();
        self.list_children(&root, 0, &mut rows);
        if rows.is_empty() { vec![root] } else { rows }
    }

    /// A node without a name has no row; its children take its place.
    fn list_children(&self, parent: &TreeRow, depth: usize, rows: &mut Vec<TreeRow>) {
        for (index, (child, path)) in children_with_paths(&parent.node, &parent.path).enumerate() {
            let indices = [&parent.indices[..], &[index]].concat();
            let row = TreeRow { node: Arc::clone(child), depth, indices, path };
            if child.parts.name.is_empty() {
                self.list_children(&row, depth, rows);
            } else {
                rows.push(row.clone());
                if self.is_unfolded(&row) {
                    self.list_children(&row, depth + 1, rows);
                }
            }
        }
    }

    pub(crate) fn is_unfolded(&self, row: &TreeRow) -> bool {
        self.unfolded.contains(&row.path)
    }

    pub(crate) fn unfold(&mut self, row: &TreeRow) {
        if row.can_unfold() {
            self.unfolded.insert(row.path.clone());
        }
    }

    pub(crate) fn fold(&mut self, row: &TreeRow) {
        self.unfolded.remove(&row.path);
    }

    pub(crate) fn toggle_hidden(&mut self, row: &TreeRow) {
        let toggled = if row.node.parts.withheld.is_some() { &mut self.revealed } else { &mut self.hidden };
        if !toggled.remove(&row.path) {
            toggled.insert(row.path.clone());
        }
    }

    pub(crate) fn toggle_alone(&mut self, row: &TreeRow) {
        self.alone = if self.is_alone(row) { None } else { Some(row.path.clone()) };
    }

    pub(crate) fn is_alone(&self, row: &TreeRow) -> bool {
        self.alone.as_ref() == Some(&row.path)
    }

    pub(crate) fn is_left_out(&self, row: &TreeRow) -> bool {
        self.leaves_out(&row.path)
            || self.hidden.iter().any(|hidden| row.path.starts_with(hidden))
            || (row.node.parts.withheld.is_some() && !self.reveals(&row.path))
    }

    pub(crate) fn leaves_anything_out(&self) -> bool {
        self.alone.is_some() || !self.hidden.is_empty()
    }

    fn reveals(&self, path: &RowPath) -> bool {
        self.revealed.contains(path) || self.alone.as_ref() == Some(path)
    }

    fn leaves_out(&self, path: &RowPath) -> bool {
        self.hidden.contains(path)
            || self.alone.as_ref().is_some_and(|alone| !alone.starts_with(path) && !path.starts_with(alone))
    }

    /// Drops the choices of nodes that `world` does not have, which there would be no way to undo.
    pub(crate) fn forget_missing(&mut self, world: &World) {
        let exists = |path: &RowPath| {
            let node = path.iter().try_fold(&world.root, |node, NodePathStep { name, occurrence }| {
                node.parts.children.iter().filter(|child| child.parts.name == *name).nth(*occurrence)
            });
            node.is_some()
        };
        self.hidden.retain(exists);
        self.revealed.retain(exists);
        self.alone = self.alone.take().filter(exists);
    }

    /// `world` without what is left out. Every node keeps its place among its siblings.
    pub(crate) fn apply(&self, world: &World) -> World {
        if self.leaves_anything_out() || !self.revealed.is_empty() {
            World::new(self.pruned(&world.root, &RowPath::new()))
        } else {
            world.clone()
        }
    }

    /// Only the node of `row`, where it stands in `world`.
    pub(crate) fn isolate(world: &World, row: &TreeRow) -> World {
        Self { alone: Some(row.path.clone()), ..Self::default() }.apply(world)
    }

    fn pruned(&self, node: &Arc<Node>, path: &RowPath) -> Arc<Node> {
        let is_descendant = |other: &RowPath| other.len() > path.len() && other.starts_with(path);
        if self.leaves_out(path) {
            return Node::nothing();
        }
        if self.reveals(path)
            && let Some(withheld) = node.parts.withheld.clone()
        {
            return Node::new(Parts { children: vec![withheld], ..node.parts.clone() });
        }
        if !self.hidden.iter().chain(&self.revealed).chain(&self.alone).any(is_descendant) {
            return Arc::clone(node);
        }
        let children =
            children_with_paths(node, path).map(|(child, path)| self.pruned(child, &path)).collect();
        let shape =
            if self.alone.as_ref().is_some_and(is_descendant) { None } else { node.parts.shape.clone() };
        Node::new(Parts { shape, children, ..node.parts.clone() })
    }
}

/// How the hull tests of each node came out, over all its copies.
#[derive(Clone, Debug, Default)]
pub(crate) struct HullOutcomes(BTreeMap<Vec<usize>, Containment>);

fn combined(a: Containment, b: Containment) -> Containment {
    if a == b { a } else { Containment::Straddling }
}

impl HullOutcomes {
    pub(super) fn record(&mut self, indices: Vec<usize>, containment: Containment) {
        let outcome = self.0.entry(indices).or_insert(containment);
        *outcome = combined(*outcome, containment);
    }

    /// Combines the tests within a node or, if there were none, takes its nearest tested ancestor's.
    pub(crate) fn of(&self, row: &TreeRow) -> Option<Containment> {
        let within =
            self.0.range(row.indices.clone()..).take_while(|(indices, _)| indices.starts_with(&row.indices));
        let around =
            || (0..row.indices.len()).rev().find_map(|length| self.0.get(&row.indices[..length]).copied());
        within.map(|(_, &containment)| containment).reduce(combined).or_else(around)
    }
}
