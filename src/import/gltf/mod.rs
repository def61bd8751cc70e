//! glTF 2 and GLB: the tree of nodes, with shared meshes, at rest. Textures are never read.

mod accessor;
mod buffers;
mod container;
mod draco;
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
use self::meshes::{MeshCache, Skinning};
use self::pose::Ancestry;
use self::schema::{GltfNode, Integer, Root};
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
    let root_nodes = scene(&root, context)?.map_or_else(|| ancestry.parentless(), <[Integer]>::to_vec);
    let mut builder = NodeBuilder {
        buffers: Buffers::new(&root, chunk, context),
        ancestry,
        meshes: MeshCache::default(),
        nodes: FxHashMap::default(),
        ancestors: Vec::new(),
        skinned: Vec::new(),
    };
    let mut children: Vec<Arc<Node>> =
        root_nodes.into_iter().map(|node| builder.node(node)).collect::<Result<_, Error>>()?;
    children.append(&mut builder.skinned);
    if root.nodes.is_empty() {
        for mesh in (0..root.meshes.len()).map(Integer) {
            children.push(builder.meshes.get(mesh, None, None, &mut builder.buffers)?);
        }
    }
    Ok(Node::group(children))
}

/// The root nodes of the file's default scene or, if that is empty, of the first scene that is not.
fn scene<'a>(root: &'a Root, context: &mut Context<'_>) -> Result<Option<&'a [Integer]>, Error> {
    let default = match root.scene {
        Some(index) if !root.scenes.is_empty() => Some(index.look_up(&root.scenes, "scene")?),
        _ => None,
    };
    let candidates = default.into_iter().chain(&root.scenes);
    let mut filled = candidates.map(|scene| &scene.nodes[..]).filter(|nodes| !nodes.is_empty());
    let drawn = filled.next();
    if filled.any(|other| Some(other) != drawn) {
        context.warn("only one of its scenes is drawn");
    }
    Ok(drawn)
}

struct NodeBuilder<'a, 'b> {
    buffers: Buffers<'a, 'b>,
    ancestry: Ancestry<'a>,
    meshes: MeshCache<'a>,
    nodes: FxHashMap<Integer, Arc<Node>>,
    /// The nodes that are being built, outermost first.
    ancestors: Vec<Integer>,
    /// A skinned mesh is placed by its joints and not by its own node, so it stands beside the tree.
    skinned: Vec<Arc<Node>>,
}

impl NodeBuilder<'_, '_> {
    fn node(&mut self, index: Integer) -> Result<Arc<Node>, Error> {
        let id = index.0;
        let node = index.look_up(&self.buffers.root.nodes, "node")?;
        if self.ancestors.contains(&index) {
            return Err(Error::new(format_args!("the nodes form a cycle: node {id} is its own ancestor")));
        }
        if self.ancestors.len() + self.nodes.get(&index).map_or(1, |known| known.depth) > limits::NESTING {
            return Err(Error::new(limits::too_deep(&format!("node {id}"), limits::NESTING)));
        }
        if let Some(known) = self.nodes.get(&index) {
            return Ok(Arc::clone(known));
        }
        let visible = node.extensions.as_ref().and_then(|extensions| extensions.visibility.as_ref()?.visible);
        if visible == Some(false) {
            return Ok(Node::nothing());
        }
        let name = node.name.clone().unwrap_or_else(|| id.to_string());
        let mut children = match node.mesh {
            Some(mesh) => self.mesh_nodes(node, mesh, &name)?,
            None => Vec::new(),
        };
        self.ancestors.push(index);
        for &child in node.children.iter().flatten() {
            children.push(self.node(child)?);
        }
        self.ancestors.pop();
        let built = Node::new(Parts { name, transform: pose::transform(node), children, ..Parts::default() });
        Ok(Arc::clone(self.nodes.entry(index).or_insert(built)))
    }

    /// The children that a node gains from its mesh: the mesh, its instances, or none if it is skinned.
    fn mesh_nodes(&mut self, node: &GltfNode, mesh: Integer, name: &str) -> Result<Vec<Arc<Node>>, Error> {
        let primitives = &mesh.look_up(&self.buffers.root.meshes, "mesh")?.primitives;
        let has_joints = || primitives.iter().any(|primitive| primitive.attributes.contains_key("JOINTS_0"));
        let weights = node.weights.as_deref();
        if let Some(skin) = node.skin
            && has_joints()
        {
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
