//! The resolved scene graph: immutable, cheap to share, and with a hull around every part.

mod batching;
mod extent;
mod keyframes;
mod measures;
mod node;
mod node_path;
mod poses;
mod repeat;
mod walk;

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
#[cfg(feature = "cli")]
use rustc_hash::FxHashSet;

pub(crate) use keyframes::{Keyframe, Keyframes};
#[cfg(feature = "cli")]
pub(crate) use measures::Measures;
pub(crate) use node::{Counts, Node, Parts, Shape, SourcePosition};
pub(crate) use node_path::NodePath;
pub(crate) use repeat::Repeat;
pub(crate) use walk::{Placement, Visitor, walk};

#[cfg(feature = "cli")]
use crate::clip::Volume;
#[cfg(feature = "cli")]
use crate::geometry::Mesh;
use crate::geometry::{Aabb, Lazy};
#[cfg(feature = "cli")]
use crate::style::Style;

#[derive(Clone, Debug)]
pub(crate) struct World {
    pub(crate) root: Arc<Node>,
    /// The same graph with only the shapes that have `double_pyramid` on.
    doubled: Arc<Node>,
    poses: Arc<OnceLock<World>>,
    batched: Arc<Lazy<World>>,
}

/// One pass over the graph. Negating T1 turns the pyramid of negative w into the visible one.
#[derive(Clone, Copy)]
pub(crate) struct Pyramid<'a> {
    pub(crate) root: &'a Node,
    pub(crate) sign: f64,
}

impl World {
    pub(crate) fn new(root: Arc<Node>) -> Self {
        Self {
            doubled: only_doubled(&root, false, &mut FxHashMap::default()),
            root,
            poses: Arc::default(),
            batched: Arc::new(Lazy::new()),
        }
    }

    /// The same picture with its small shapes merged into large ones. It is built when first asked for.
    pub(crate) fn batched(&self) -> &Self {
        self.batched
            .get_or_build(self.root.counts.nodes as usize, || Self::new(batching::batched(&self.root)))
    }

    /// What is left of the world within `volume`.
    #[cfg(feature = "cli")]
    pub(crate) fn clipped_to(&self, volume: &Volume) -> Self {
        let (clip, children) = (Some(volume.with_both_bodies()), vec![Arc::clone(&self.root)]);
        Self::new(Node::new(Parts { clip, children, ..Parts::default() }))
    }

    pub(crate) fn pyramids(&self) -> [Pyramid<'_>; 2] {
        [Pyramid { root: &self.root, sign: 1.0 }, Pyramid { root: &self.doubled, sign: -1.0 }]
    }

    /// Whether the first frame in `style` would have little to build.
    #[cfg(feature = "cli")]
    pub(crate) fn is_prepared(&self, style: Style) -> bool {
        /// Preparing this many vertices takes about as long as a key press may wait.
        const MAX_QUICK_VERTICES: usize = 100_000;
        if style == Style::Wire || self.root.counts.vertices <= MAX_QUICK_VERTICES as u64 {
            return true;
        }
        let unprepared = self.meshes().filter(|mesh| !mesh.is_prepared(style));
        unprepared.map(|mesh| mesh.vertices.len()).sum::<usize>() <= MAX_QUICK_VERTICES
    }

    #[cfg(feature = "cli")]
    pub(crate) fn prepare(&self, style: Style) {
        self.meshes().for_each(|mesh| mesh.prepare(style));
    }

    /// Each mesh once, however many copies it has.
    #[cfg(feature = "cli")]
    fn meshes(&self) -> impl Iterator<Item = &Mesh> {
        let (mut waiting, mut seen) = (vec![&self.root], FxHashSet::default());
        let nodes = std::iter::from_fn(move || {
            let node = waiting.pop()?;
            waiting.extend(node.parts.children.iter().filter(|child| seen.insert(Arc::as_ptr(child))));
            Some(node)
        });
        nodes.filter_map(
            |node| if let Some(Shape::Mesh(mesh)) = &node.parts.shape { Some(&**mesh) } else { None },
        )
    }

    /// The world at all its moments at once, under tight hulls. None if its own hulls are tight already.
    pub(crate) fn all_poses(&self) -> Option<&Self> {
        self.root.has_loose_hull.then(|| self.poses.get_or_init(|| Self::new(poses::all_poses(&self.root))))
    }

    /// A loose box around everything at every time. [`Self::extent`] gives a tight one.
    pub(crate) fn hull(&self) -> Aabb {
        self.root.hull
    }
}

/// Keyed by node and inherited setting, since a shared node is copied for each setting that it inherits.
type DoubledCopies = FxHashMap<(*const Node, bool), Arc<Node>>;

fn only_doubled(node: &Arc<Node>, inherited: bool, copies: &mut DoubledCopies) -> Arc<Node> {
    let key = (Arc::as_ptr(node), inherited);
    let doubled = node.parts.double_pyramid.unwrap_or(inherited);
    if !node.sets_double_pyramid {
        return if doubled { Arc::clone(node) } else { Node::nothing() };
    }
    if let Some(copy) = copies.get(&key) {
        return Arc::clone(copy);
    }
    let children = node.parts.children.iter().map(|child| only_doubled(child, doubled, copies)).collect();
    let shape = node.parts.shape.clone().filter(|_| doubled);
    let copy = Node::new(Parts { shape, children, ..node.parts.clone() });
    copies.insert(key, Arc::clone(&copy));
    copy
}
