//! The path from the root to a node.

use std::fmt;

use super::node::Node;

/// Displays as the names along the path, such as `cart/0`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NodePath<'a> {
    pub(crate) root: &'a Node,
    /// Each is an index among the children of the node before.
    pub(crate) indices: &'a [usize],
}

impl fmt::Display for NodePath<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut indices = self.indices.iter();
        let nodes =
            std::iter::successors(Some(self.root), |node| Some(&*node.parts.children[*indices.next()?]));
        let names: Vec<&str> =
            nodes.map(|node| node.parts.name.as_str()).filter(|name| !name.is_empty()).collect();
        out.write_str(&names.join("/"))
    }
}
