//! Global clipping: what is done at each hull on the way down, by the plain path and the fast one.

use glam::DMat4;

use super::frame::Frame;
use super::ledger::{Elements, Ledger};
use super::trace::{HullTest, Trace};
use crate::clip::{Containment, Fate, Scope};
use crate::geometry::{Aabb, BvhNode, Leaf};
use crate::world::NodePath;

/// The coordinates that some hulls are in, and the node that they belong to.
#[derive(Clone, Copy)]
pub(super) struct Culler<'a> {
    pub(super) frame: &'a Frame<'a>,
    pub(super) to_world: &'a DMat4,
    pub(super) t1: &'a DMat4,
    pub(super) path: NodePath<'a>,
}

impl Culler<'_> {
    /// The scope inside `hull`, or `None` if it is rejected and its `contents` are counted as that.
    #[inline]
    pub(super) fn cull(
        &self,
        outer: &Scope,
        hull: &Aabb,
        contents: Elements,
        ledger: &mut Ledger<'_, impl Trace>,
    ) -> Option<Scope> {
        let view = self.frame.view;
        if view.halt.is_set() {
            return None;
        }
        let mut scope = outer.clone();
        if view.global_clip && outer.containment() == Containment::Straddling && hull.is_bounded() {
            scope = outer.within(&hull.padded().corners()[..hull.corner_count()], self.t1, view.z_clip);
            ledger.hull(&self.test_of(hull, &scope));
        }
        if self.frame.containment(&scope) == Containment::Outside
            && !ledger.trace.follows_into(self.to_world, hull)
        {
            ledger.count(Fate::GlobalReject, contents);
            return None;
        }
        Some(scope)
    }

    /// As [`Self::cull`], for a branch of a tree of elements with `N` corners each.
    #[inline]
    pub(super) fn cull_branch<const N: usize>(
        &self,
        outer: &Scope,
        branch: &BvhNode<Leaf>,
        ledger: &mut Ledger<'_, impl Trace>,
    ) -> Option<Scope> {
        self.cull(outer, &branch.hull, Elements::of::<N>(branch.items.len()), ledger)
    }

    /// The record of a test that found `scope` inside `hull`.
    pub(super) fn test_of<'a>(&'a self, hull: &'a Aabb, scope: &Scope) -> HullTest<'a> {
        let Self { to_world, path, .. } = *self;
        HullTest { to_world, path, hull, level: scope.tests - 1, containment: scope.containment() }
    }
}
