//! Where nodes, joints and instances stand while no animation plays.

use glam::{DMat4, DQuat, DVec3};
use rustc_hash::FxHashMap;

use super::accessor::AccessorData;
use super::buffers::Buffers;
use super::schema::{GltfNode, Instancing, Integer, Root};
use crate::error::Error;
use crate::limits;

/// The transform from a node's coordinates to its parent's.
pub(super) fn transform(node: &GltfNode) -> DMat4 {
    match &node.matrix {
        Some(matrix) => DMat4::from_cols_array(matrix),
        None => composed(node.scale, node.rotation, node.translation),
    }
}

fn composed(scale: Option<[f64; 3]>, rotation: Option<[f64; 4]>, translation: Option<[f64; 3]>) -> DMat4 {
    let rotation = rotation.map(DQuat::from_array).filter(|rotation| rotation.length() > 0.0);
    DMat4::from_scale_rotation_translation(
        scale.map_or(DVec3::ONE, DVec3::from),
        rotation.map_or(DQuat::IDENTITY, DQuat::normalize),
        translation.map_or(DVec3::ZERO, DVec3::from),
    )
}

/// The transform of each instance, which acts before its node's.
pub(super) fn instances(instancing: &Instancing, buffers: &mut Buffers<'_, '_>) -> Result<Vec<DMat4>, Error> {
    let mut open = |name: &str, width: usize| {
        instancing.attributes.get(name).map(|&index| AccessorData::open(index, width, buffers)).transpose()
    };
    let scales = open("SCALE", 3)?;
    let rotations = open("ROTATION", 4)?;
    let translations = open("TRANSLATION", 3)?;
    let present = [&scales, &rotations, &translations].into_iter().flatten();
    let count = present.map(|items| items.count).min().unwrap_or(1);
    buffers.spend(count.saturating_mul(limits::EDGES_PER_NODE))?;
    let instance = |k: usize| {
        composed(
            scales.as_ref().map(|items| items.get(k)),
            rotations.as_ref().map(|items| items.get(k)),
            translations.as_ref().map(|items| items.get(k)),
        )
    };
    Ok((0..count).map(instance).collect())
}

/// The parent of each node.
pub(super) struct Ancestry<'a> {
    root: &'a Root,
    parents: FxHashMap<Integer, Integer>,
}

impl<'a> Ancestry<'a> {
    pub(super) fn new(root: &'a Root) -> Self {
        let families = root.nodes.iter().enumerate();
        let parents = families.flat_map(|(parent, node)| {
            node.children.iter().flatten().map(move |&child| (child, Integer(parent)))
        });
        Self { root, parents: parents.collect() }
    }

    pub(super) fn parentless(&self) -> Vec<Integer> {
        (0..self.root.nodes.len()).map(Integer).filter(|node| !self.parents.contains_key(node)).collect()
    }

    /// The transform from a node's coordinates to the scene's.
    fn to_scene(&self, node: Integer) -> Result<DMat4, Error> {
        let mut matrix = DMat4::IDENTITY;
        let ancestors = std::iter::successors(Some(node), |below| self.parents.get(below).copied());
        for (level, above) in ancestors.enumerate() {
            if level == limits::NESTING {
                return Err(Error::new(limits::too_deep(&format!("node {}", node.0), limits::NESTING)));
            }
            matrix = transform(above.look_up(&self.root.nodes, "node")?) * matrix;
        }
        Ok(matrix)
    }

    /// The joint matrices of a skin, each from the coordinates that the mesh was bound in to the scene's.
    pub(super) fn joints(&self, skin: Integer, buffers: &mut Buffers<'_, '_>) -> Result<Vec<DMat4>, Error> {
        let skin = skin.look_up(&self.root.skins, "skin")?;
        buffers.spend(skin.joints.len())?;
        let inverses =
            skin.inverse_bind_matrices.map(|index| AccessorData::open(index, 16, buffers)).transpose()?;
        let inverse = |k: usize| match &inverses {
            Some(inverses) if k < inverses.count => DMat4::from_cols_array(&inverses.get(k)),
            _ => DMat4::IDENTITY,
        };
        skin.joints.iter().enumerate().map(|(k, &joint)| Ok(self.to_scene(joint)? * inverse(k))).collect()
    }
}
