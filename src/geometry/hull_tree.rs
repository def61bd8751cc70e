//! A binary tree of boxes over a list of items, each branch holding a run of the list.

use std::ops::Range;

use super::aabb::Aabb;

#[derive(Debug)]
pub(crate) struct HullTree<Leaf> {
    /// In preorder, so a fork's first child follows it.
    branches: Vec<Branch<Leaf>>,
}

#[derive(Debug)]
pub(crate) struct Branch<Leaf> {
    pub(crate) hull: Aabb,
    pub(crate) items: Range<usize>,
    pub(crate) leaf: Option<Leaf>,
    second_child: usize,
}

/// What is to become of a run of items.
pub(crate) enum Growth<Leaf> {
    Leaf(Aabb, Leaf),
    SplitAt(usize),
}

impl<Leaf> HullTree<Leaf> {
    pub(crate) fn new(items: usize, mut decide: impl FnMut(Range<usize>) -> Growth<Leaf>) -> Self {
        let mut tree = Self { branches: Vec::new() };
        if items > 0 {
            tree.grow(0..items, &mut decide);
        }
        tree
    }

    fn grow(&mut self, items: Range<usize>, decide: &mut impl FnMut(Range<usize>) -> Growth<Leaf>) -> Aabb {
        let index = self.branches.len();
        self.branches.push(Branch { hull: Aabb::EMPTY, items: items.clone(), leaf: None, second_child: 0 });
        self.branches[index].hull = match decide(items.clone()) {
            Growth::Leaf(hull, leaf) => {
                self.branches[index].leaf = Some(leaf);
                hull
            }
            Growth::SplitAt(middle) => {
                let first = self.grow(items.start..middle, decide);
                self.branches[index].second_child = self.branches.len();
                first.union(self.grow(middle..items.end, decide))
            }
        };
        self.branches[index].hull
    }

    pub(crate) fn hull(&self) -> Aabb {
        self.branches.first().map_or(Aabb::EMPTY, |root| root.hull)
    }

    /// Calls `enter` from the root down, in the items' order. It gets what it returned for the
    /// branch's parent, and `None` leaves a branch's children out.
    pub(crate) fn visit<State>(
        &self,
        state: &State,
        mut enter: impl FnMut(&Branch<Leaf>, &State) -> Option<State>,
    ) {
        if !self.branches.is_empty() {
            self.visit_from(0, state, &mut enter);
        }
    }

    fn visit_from<State>(
        &self,
        index: usize,
        state: &State,
        enter: &mut impl FnMut(&Branch<Leaf>, &State) -> Option<State>,
    ) {
        let branch = &self.branches[index];
        if let Some(state) = enter(branch, state)
            && branch.leaf.is_none()
        {
            self.visit_from(index + 1, &state, enter);
            self.visit_from(branch.second_child, &state, enter);
        }
    }
}
