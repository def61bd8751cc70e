//! The scene graph as a list to choose from: what is unfolded, hidden or shown alone.
//!
//! Choices are kept by name rather than by position, so that they survive a reload.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::clip::Containment;
use crate::world::{Node, Parts, World};

/// The way to a node, from the root down.
type Key = Vec<KeyStep>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct KeyStep {
    name: String,
    /// How many earlier siblings have the same name.
    elders: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct SceneTree {
    unfolded: BTreeSet<Key>,
    hidden: BTreeSet<Key>,
    /// Nodes that start hidden, and have been shown.
    revealed: BTreeSet<Key>,
    alone: Option<Key>,
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub(crate) node: Arc<Node>,
    pub(crate) depth: usize,
    /// As the trace gives them.
    pub(crate) indices: Vec<usize>,
    key: Key,
}

fn children_with_keys<'a>(node: &'a Node, key: &'a Key) -> impl Iterator<Item = (&'a Arc<Node>, Key)> {
    let mut seen: FxHashMap<&str, usize> = FxHashMap::default();
    node.parts.children.iter().map(move |child| {
        let elders = seen.entry(&child.parts.name).and_modify(|count| *count += 1).or_insert(0);
        (child, [key, &[KeyStep { name: child.parts.name.clone(), elders: *elders }][..]].concat())
    })
}

fn has_named_child(node: &Node) -> bool {
    node.parts.children.iter().any(|child| !child.parts.name.is_empty() || has_named_child(child))
}

impl Row {
    pub(crate) fn can_unfold(&self) -> bool {
        has_named_child(&self.node)
    }

    pub(crate) fn segments(&self) -> u64 {
        self.node.parts.withheld.as_ref().unwrap_or(&self.node).tally.segments
    }
}

impl SceneTree {
    /// A model of one piece has no named node, and is its own only row.
    pub(crate) fn rows(&self, world: &World) -> Vec<Row> {
        let root = Row { node: Arc::clone(&world.root), depth: 0, indices: Vec::new(), key: Key::new() };
        let mut rows = Vec::new();
        self.list_children(&root, 0, &mut rows);
        if rows.is_empty() { vec![root] } else { rows }
    }

    /// A node without a name has no row; its children take its place.
    fn list_children(&self, parent: &Row, depth: usize, rows: &mut Vec<Row>) {
        for (index, (child, key)) in children_with_keys(&parent.node, &parent.key).enumerate() {
            let row = Row {
                node: Arc::clone(child),
                depth,
                indices: [&parent.indices[..], &[index]].concat(),
                key,
            };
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

    pub(crate) fn is_unfolded(&self, row: &Row) -> bool {
        self.unfolded.contains(&row.key)
    }

    pub(crate) fn unfold(&mut self, row: &Row) {
        self.unfolded.extend(row.can_unfold().then(|| row.key.clone()));
    }

    pub(crate) fn fold(&mut self, row: &Row) {
        self.unfolded.remove(&row.key);
    }

    pub(crate) fn toggle_hidden(&mut self, row: &Row) {
        let toggled = if row.node.parts.withheld.is_some() { &mut self.revealed } else { &mut self.hidden };
        if !toggled.remove(&row.key) {
            toggled.insert(row.key.clone());
        }
    }

    pub(crate) fn toggle_alone(&mut self, row: &Row) {
        self.alone = Some(row.key.clone()).filter(|_| !self.is_alone(row));
    }

    pub(crate) fn is_alone(&self, row: &Row) -> bool {
        self.alone.as_ref() == Some(&row.key)
    }

    pub(crate) fn is_left_out(&self, row: &Row) -> bool {
        self.leaves_out(&row.key)
            || self.hidden.iter().any(|hidden| row.key.starts_with(hidden))
            || (row.node.parts.withheld.is_some() && !self.reveals(&row.key))
    }

    pub(crate) fn leaves_anything_out(&self) -> bool {
        self.alone.is_some() || !self.hidden.is_empty()
    }

    fn reveals(&self, key: &Key) -> bool {
        self.revealed.contains(key) || self.alone.as_ref() == Some(key)
    }

    fn leaves_out(&self, key: &Key) -> bool {
        self.hidden.contains(key)
            || self.alone.as_ref().is_some_and(|alone| !alone.starts_with(key) && !key.starts_with(alone))
    }

    /// Drops the choices of nodes that `world` does not have, which there would be no way to undo.
    pub(crate) fn forget_missing(&mut self, world: &World) {
        let exists = |key: &Key| {
            let mut node = Some(&world.root);
            for KeyStep { name, elders } in key {
                node = node.and_then(|node| {
                    node.parts.children.iter().filter(|child| child.parts.name == *name).nth(*elders)
                });
            }
            node.is_some()
        };
        self.hidden.retain(exists);
        self.revealed.retain(exists);
        self.alone = self.alone.take().filter(exists);
    }

    /// `world` without what is left out. Every node keeps its place among its siblings.
    pub(crate) fn apply(&self, world: &World) -> World {
        if self.leaves_anything_out() || !self.revealed.is_empty() {
            World::new(self.pruned(&world.root, &Key::new()))
        } else {
            world.clone()
        }
    }

    /// Only the node of `row`, where it stands in `world`.
    pub(crate) fn isolate(world: &World, row: &Row) -> World {
        Self { alone: Some(row.key.clone()), ..Self::default() }.apply(world)
    }

    fn pruned(&self, node: &Arc<Node>, key: &Key) -> Arc<Node> {
        let is_above = |other: &Key| other.len() > key.len() && other.starts_with(key);
        if self.leaves_out(key) {
            return Node::nothing();
        }
        if let Some(withheld) = node.parts.withheld.clone().filter(|_| self.reveals(key)) {
            return Node::new(Parts { children: vec![withheld], ..node.parts.clone() });
        }
        if !self.hidden.iter().chain(&self.revealed).chain(&self.alone).any(is_above) {
            return Arc::clone(node);
        }
        let children = children_with_keys(node, key).map(|(child, key)| self.pruned(child, &key)).collect();
        let shape = node.parts.shape.clone().filter(|_| !self.alone.as_ref().is_some_and(is_above));
        Node::new(Parts { shape, children, ..node.parts.clone() })
    }
}

/// How the hull tests of each node came out, over all its copies.
#[derive(Clone, Debug, Default)]
pub(crate) struct HullOutcomes(BTreeMap<Vec<usize>, Containment>);

fn both(a: Containment, b: Containment) -> Containment {
    if a == b { a } else { Containment::Straddling }
}

impl HullOutcomes {
    pub(super) fn record(&mut self, indices: Vec<usize>, containment: Containment) {
        self.0
            .entry(indices)
            .and_modify(|earlier| *earlier = both(*earlier, containment))
            .or_insert(containment);
    }

    /// From the tests within a node or, if there were none, the nearest test around it.
    pub(crate) fn of(&self, row: &Row) -> Option<Containment> {
        let within =
            self.0.range(row.indices.clone()..).take_while(|(indices, _)| indices.starts_with(&row.indices));
        let around =
            || (0..row.indices.len()).rev().find_map(|length| self.0.get(&row.indices[..length]).copied());
        within.map(|(_, &containment)| containment).reduce(both).or_else(around)
    }
}
