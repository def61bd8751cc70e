//! glTF 2 and GLB: the tree of nodes, with shared meshes, at rest. Textures are never read.

mod buffers;
mod container;
mod draco;
mod items;
mod meshes;
mod meshopt;
mod pose;
mod primitive;
mod schema;

#[cfg(test)]
mod tests;

use std::sync::Arc;

use glam::DMat4;
use rustc_hash::FxHashMap;

use self::buffers::Buffers;
use self::container::Container;
use self::meshes::{Meshes, Skinning};
use self::pose::Ancestry;
use self::schema::{Root, Whole};
use super::Context;
use crate::error::Error;
use crate::limits;
use crate::world::{Node, Parts};

pub(super) fn read(bytes: &[u8], context: &mut Context<'_>) -> Result<Arc<Node>, Error> {
    let Container { root, chunk } = Container::open(bytes)?;
    if root.animations.as_ref().is_some_and(|animations| !animations.is_empty()) {
        context.warn("its animations were left out; it is shown at rest");
    }
    let ancestry = Ancestry::new(&root);
    let tops = scene(&root, context)?.map_or_else(|| ancestry.parentless(), <[Whole]>::to_vec);
    let mut reader = Reader {
        buffers: Buffers::new(&root, chunk, context),
        ancestry,
        meshes: Meshes::default(),
        nodes: FxHashMap::default(),
        open: Vec::new(),
        skinned: Vec::new(),
    };
    let mut children: Vec<Arc<Node>> =
        tops.into_iter().map(|node| reader.node(node)).collect::<Result<_, Error>>()?;
    children.append(&mut reader.skinned);
    if root.nodes.is_empty() {
        for mesh in (0..root.meshes.len()).map(Whole) {
            children.push(reader.meshes.get(mesh, None, None, &mut reader.buffers)?);
        }
    }
    Ok(Node::group(children))
}

/// The top nodes of the file's own choice of scene, or of the first that has any.
fn scene<'a>(root: &'a Root, context: &mut Context<'_>) -> Result<Option<&'a [Whole]>, Error> {
    let chosen = root
        .scene
        .filter(|_| !root.scenes.is_empty())
        .map(|index| index.among(&root.scenes, "scene"))
        .transpose()?;
    let mut filled = chosen
        .into_iter()
        .chain(&root.scenes)
        .map(|scene| &scene.nodes[..])
        .filter(|nodes| !nodes.is_empty());
    let drawn = filled.next();
    if filled.any(|other| Some(other) != drawn) {
        context.warn("only one of its scenes is drawn");
    }
    Ok(drawn)
}

struct Reader<'a, 'b> {
    buffers: Buffers<'a, 'b>,
    ancestry: Ancestry<'a>,
    meshes: Meshes<'a>,
    nodes: FxHashMap<Whole, Arc<Node>>,
    /// The nodes from the root to the one in hand.
    open: Vec<Whole>,
    /// A skinned mesh is placed by its joints and not by its own node, so it stands beside the tree.
    skinned: Vec<Arc<Node>>,
}

impl Reader<'_, '_> {
    fn node(&mut self, index: Whole) -> Result<Arc<Node>, Error> {
        let (id, node) = (index.0, index.among(&self.buffers.root.nodes, "node")?);
        if self.open.contains(&index) {
            return Err(Error::new(format_args!("the nodes form a cycle: node {id} is its own ancestor")));
        }
        if self.open.len() + self.nodes.get(&index).map_or(1, |known| known.depth) > limits::NESTING {
            return Err(Error::new(limits::too_deep(&format!("node {id}"), limits::NESTING)));
        }
        if let Some(known) = self.nodes.get(&index) {
            return Ok(Arc::clone(known));
        }
        if node.extensions.as_ref().and_then(|extensions| extensions.visibility.as_ref()?.visible)
            == Some(false)
        {
            return Ok(Node::nothing());
        }
        let name = node.name.clone().unwrap_or_else(|| id.to_string());
        let mut children =
            node.mesh.map(|mesh| self.copies(node, mesh, &name)).transpose()?.unwrap_or_default();
        self.open.push(index);
        for &child in node.children.iter().flatten() {
            children.push(self.node(child)?);
        }
        self.open.pop();
        let built = Node::new(Parts { name, transform: pose::transform(node), children, ..Parts::default() });
        Ok(Arc::clone(self.nodes.entry(index).or_insert(built)))
    }

    /// What a node's mesh adds to its children: itself, its instances, or nothing if it is skinned.
    fn copies(&mut self, node: &schema::Node, mesh: Whole, name: &str) -> Result<Vec<Arc<Node>>, Error> {
        let primitives = &mesh.among(&self.buffers.root.meshes, "mesh")?.primitives;
        let has_joints = || primitives.iter().any(|primitive| primitive.attributes.contains_key("JOINTS_0"));
        let weights = node.weights.as_deref();
        if let Some(skin) = node.skin.filter(|_| has_joints()) {
            let joints = &self.ancestry.joints(skin, &mut self.buffers)?;
            let children =
                vec![self.meshes.get(mesh, weights, Some(Skinning { skin, joints }), &mut self.buffers)?];
            self.skinned.push(Node::new(Parts { name: name.to_owned(), children, ..Parts::default() }));
            return Ok(Vec::new());
        }
        let mesh = self.meshes.get(mesh, weights, None, &mut self.buffers)?;
        let Some(instancing) = node.extensions.as_ref().and_then(|extensions| extensions.instancing.as_ref())
        else {
            return Ok(vec![mesh]);
        };
        let instance = |transform: DMat4| {
            Node::new(Parts { transform, children: vec![Arc::clone(&mesh)], ..Parts::default() })
        };
        Ok(pose::instances(instancing, &mut self.buffers)?.into_iter().map(instance).collect())
    }
}
