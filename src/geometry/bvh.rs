//! A bounding volume hierarchy (BVH): a binary tree of boxes, in which each node covers a range of a list.

use std::ops::Range;

use super::aabb::Aabb;

#[derive(Debug)]
pub(crate) struct Bvh<Leaf> {
    /// In preorder.
    nodes: Vec<BvhNode<Leaf>>,
}

#[derive(Debug)]
pub(crate) struct BvhNode<Leaf> {
    pub(crate) hull: Aabb,
    pub(crate) items: Range<usize>,
    pub(crate) leaf: Option<Leaf>,
    /// The first is always this node's index plus one, even in a leaf.
    children: [u32; 2],
}

impl<Leaf> BvhNode<Leaf> {
    /// The node's index in preorder.
    pub(crate) fn index(&self) -> usize {
        self.children[0] as usize - 1
    }
}

/// Whether a range of items becomes a leaf, or is split in two.
pub(crate) enum BuildStep<Leaf> {
    Leaf(Aabb, Leaf),
    SplitAt(usize),
}

impl Bvh<()> {
    /// Halves the list until no leaf has more than `leaf_size` items. `hull_of` bounds a leaf's items.
    pub(crate) fn by_halving(items: usize, leaf_size: usize, hull_of: impl Fn(Range<usize>) -> Aabb) -> Self {
        Self::new(items, |run| {
            if run.len() <= leaf_size {
                BuildStep::Leaf(hull_of(run), ())
            } else {
                BuildStep::SplitAt(run.start.midpoint(run.end))
            }
        })
    }
}

impl<Leaf> Bvh<Leaf> {
    pub(crate) fn new(items: usize, mut decide: impl FnMut(Range<usize>) -> BuildStep<Leaf>) -> Self {
        let mut tree = Self { nodes: Vec::new() };
        if items > 0 {
            tree.add(0..items, &mut decide);
        }
        tree
    }

    fn add(&mut self, items: Range<usize>, decide: &mut impl FnMut(Range<usize>) -> BuildStep<Leaf>) -> Aabb {
        let index = self.nodes.len();
        let children = [index as u32 + 1; 2];
        self.nodes.push(BvhNode { hull: Aabb::EMPTY, items: items.clone(), leaf: None, children });
        self.nodes[index].hull = match decide(items.clone()) {
            BuildStep::Leaf(hull, leaf) => {
                self.nodes[index].leaf = Some(leaf);
                hull
            }
            BuildStep::SplitAt(middle) => {
                debug_assert!(items.start < middle && middle < items.end);
                let first = self.add(items.start..middle, decide);
                self.nodes[index].children = [index + 1, self.nodes.len()].map(|child| child as u32);
                first.union(self.add(middle..items.end, decide))
            }
        };
        self.nodes[index].hull
    }

    pub(crate) fn hull(&self) -> Aabb {
        self.nodes.first().map_or(Aabb::EMPTY, |root| root.hull)
    }

    /// Every node in preorder, so that the leaves come in the order of their items.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = &BvhNode<Leaf>> {
        self.nodes.iter()
    }

    /// Computes a value for each node from the leaves up, and returns the values in preorder.
    pub(super) fn summarise<T: Copy>(
        &self,
        of_leaf: impl Fn(Range<usize>) -> T,
        union: impl Fn(T, T) -> T,
    ) -> Vec<T> {
        let mut backwards: Vec<T> = Vec::with_capacity(self.nodes.len());
        for node in self.nodes.iter().rev() {
            let half = |which: usize| backwards[self.nodes.len() - 1 - node.children[which] as usize];
            let value =
                if node.leaf.is_some() { of_leaf(node.items.clone()) } else { union(half(0), half(1)) };
            backwards.push(value);
        }
        backwards.reverse();
        backwards
    }

    /// The children of a node that is not a leaf.
    pub(crate) fn children(&self, node: &BvhNode<Leaf>) -> [&BvhNode<Leaf>; 2] {
        node.children.map(|index| &self.nodes[index as usize])
    }

    /// Calls `enter` on each node from the root down, in the items' order. `enter` is given the state that
    /// it returned for the node's parent, and returns `None` to skip the node's children.
    pub(crate) fn visit<State>(
        &self,
        state: &State,
        enter: impl FnMut(&BvhNode<Leaf>, &State) -> Option<State>,
    ) {
        self.visit_in_order(|_, _| false, state, enter);
    }

    /// As [`Self::visit`], but a node's second child comes first wherever `is_backwards` says so of the two.
    pub(crate) fn visit_in_order<State>(
        &self,
        is_backwards: impl Fn(&BvhNode<Leaf>, &BvhNode<Leaf>) -> bool,
        state: &State,
        mut enter: impl FnMut(&BvhNode<Leaf>, &State) -> Option<State>,
    ) {
        if let Some(root) = self.nodes.first() {
            self.descend(root, &is_backwards, state, &mut enter);
        }
    }

    fn descend<State>(
        &self,
        node: &BvhNode<Leaf>,
        is_backwards: &impl Fn(&BvhNode<Leaf>, &BvhNode<Leaf>) -> bool,
        state: &State,
        enter: &mut impl FnMut(&BvhNode<Leaf>, &State) -> Option<State>,
    ) {
        if let Some(state) = enter(node, state)
            && node.leaf.is_none()
        {
            let [first, second] = self.children(node);
            for child in if is_backwards(first, second) { [second, first] } else { [first, second] } {
                self.descend(child, is_backwards, &state, enter);
            }
        }
    }
}
