//! What the fast path is asked to draw. It is the same for every thread.

use glam::Vec4Swizzles;

use crate::clip::{Algorithm, Scope};
use crate::geometry::{Branch, Clusters, Leaf, Mesh, Viewpoint};
use crate::pipeline::draw_list::Item;

/// A branch of one copy of a mesh, whose own hull has been tested.
pub(crate) struct Job<'a, const N: usize> {
    pub(in crate::pipeline) item: &'a Item<'a>,
    pub(in crate::pipeline) mesh: &'a Mesh,
    pub(in crate::pipeline) clusters: &'a Clusters<N>,
    /// With a viewpoint, only the edges that are part of the outline from there are shown.
    pub(in crate::pipeline) outline: Option<&'a Viewpoint<'a>>,
    pub(in crate::pipeline) branch: &'a Branch<Leaf>,
    pub(in crate::pipeline) scope: &'a Scope,
}

impl<'a, const N: usize> Job<'a, N> {
    pub(in crate::pipeline) fn is_common(&self) -> bool {
        self.item.frame.view.algorithm == Algorithm::Blinn
            && self.scope.volume.is_everything()
            && self.mesh.colors.is_empty()
            && self.clusters.has_blocks()
    }

    /// Small branches stay in the order that they have in memory, which is read fastest straight through.
    pub(super) fn nearer_first(&self, branch: &Branch<Leaf>) -> [&'a Branch<Leaf>; 2] {
        let [first, second] = self.clusters.tree.children(branch);
        let is_large = branch.items.len() > (self.clusters.len() / 256).max(2048);
        let away = self.item.transform.t1.row(2).xyz();
        let is_backwards = is_large && away.dot(second.hull.centre() - first.hull.centre()) < 0.0;
        if is_backwards { [second, first] } else { [first, second] }
    }
}
