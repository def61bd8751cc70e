//! A binary tree of boxes over a list of items, each branch holding a run of the list.

use std::ops::Range;

use glam::DVec3;

use super::aabb::Aabb;

#[derive(Debug)]
pub(crate) struct HullTree<Leaf> {
    /// In preorder.
    branches: Vec<Branch<Leaf>>,
}

#[derive(Debug)]
pub(crate) struct Branch<Leaf> {
    pub(crate) hull: Aabb,
    pub(crate) items: Range<usize>,
    pub(crate) leaf: Option<Leaf>,
    /// Even in a leaf, the first is the branch that follows this.
    children: [u32; 2],
}

impl<Leaf> Branch<Leaf> {
    /// Its place among those of its tree.
    pub(super) fn index(&self) -> usize {
        self.children[0] as usize - 1
    }
}

/// What is to become of a run of items.
pub(crate) enum Growth<Leaf> {
    Leaf(Aabb, Leaf),
    SplitAt(usize),
}

impl HullTree<()> {
    /// Halves the list until no leaf has more than `leaf_size` items. `hull_of` bounds a leaf's items.
    pub(crate) fn by_halving(items: usize, leaf_size: usize, hull_of: impl Fn(Range<usize>) -> Aabb) -> Self {
        Self::new(items, |run| {
            if run.len() <= leaf_size {
                Growth::Leaf(hull_of(run), ())
            } else {
                Growth::SplitAt(run.start.midpoint(run.end))
            }
        })
    }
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
        self.branches.push(Branch {
            hull: Aabb::EMPTY,
            items: items.clone(),
            leaf: None,
            children: [index as u32 + 1; 2],
        });
        self.branches[index].hull = match decide(items.clone()) {
            Growth::Leaf(hull, leaf) => {
                self.branches[index].leaf = Some(leaf);
                hull
            }
            Growth::SplitAt(middle) => {
                let first = self.grow(items.start..middle, decide);
                self.branches[index].children = [index + 1, self.branches.len()].map(|child| child as u32);
                first.union(self.grow(middle..items.end, decide))
            }
        };
        self.branches[index].hull
    }

    pub(crate) fn hull(&self) -> Aabb {
        self.branches.first().map_or(Aabb::EMPTY, |root| root.hull)
    }

    /// Every node in preorder, so that the leaves come in the order of their items.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = &Branch<Leaf>> {
        self.branches.iter()
    }

    /// By branch, from the leaves up.
    pub(super) fn summarise<T: Copy>(
        &self,
        of_leaf: impl Fn(Range<usize>) -> T,
        union: impl Fn(T, T) -> T,
    ) -> Vec<T> {
        let mut backwards: Vec<T> = Vec::with_capacity(self.branches.len());
        for branch in self.branches.iter().rev() {
            let half = |which: usize| backwards[self.branches.len() - 1 - branch.children[which] as usize];
            backwards.push(if branch.leaf.is_some() {
                of_leaf(branch.items.clone())
            } else {
                union(half(0), half(1))
            });
        }
        backwards.reverse();
        backwards
    }

    /// The two halves of a branch that is not a leaf.
    pub(crate) fn children(&self, branch: &Branch<Leaf>) -> [&Branch<Leaf>; 2] {
        branch.children.map(|index| &self.branches[index as usize])
    }

    /// Calls `enter` from the root down, in the items' order. It gets what it returned for the
    /// branch's parent, and `None` leaves a branch's children out.
    pub(crate) fn visit<State>(
        &self,
        state: &State,
        enter: impl FnMut(&Branch<Leaf>, &State) -> Option<State>,
    ) {
        self.visit_along(DVec3::ZERO, state, enter);
    }

    /// As [`Self::visit`], but always into the half that lies less far along `away` first.
    pub(crate) fn visit_along<State>(
        &self,
        away: DVec3,
        state: &State,
        mut enter: impl FnMut(&Branch<Leaf>, &State) -> Option<State>,
    ) {
        if let Some(root) = self.branches.first() {
            self.visit_from(root, away, state, &mut enter);
        }
    }

    /// As [`Self::visit_along`], from `branch` down.
    pub(crate) fn visit_from<State>(
        &self,
        branch: &Branch<Leaf>,
        away: DVec3,
        state: &State,
        enter: &mut impl FnMut(&Branch<Leaf>, &State) -> Option<State>,
    ) {
        if let Some(state) = enter(branch, state)
            && branch.leaf.is_none()
        {
            let [first, second] = self.children(branch);
            let is_backwards =
                away != DVec3::ZERO && away.dot(second.hull.centre() - first.hull.centre()) < 0.0;
            for child in if is_backwards { [second, first] } else { [first, second] } {
                self.visit_from(child, away, &state, enter);
            }
        }
    }
}
