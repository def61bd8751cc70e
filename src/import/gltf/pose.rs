//! Where nodes, joints and instances stand while no animation plays.

use glam::{DMat4, DQuat, DVec3};
use rustc_hash::FxHashMap;

use super::buffers::Buffers;
use super::items::Items;
use super::schema::{Instancing, Node, Root, Whole};
use crate::error::Error;
use crate::limits;

/// From a node's coordinates to its parent's.
pub(super) fn transform(node: &Node) -> DMat4 {
    node.matrix
        .as_ref()
        .map_or_else(|| composed(node.scale, node.rotation, node.translation), DMat4::from_cols_array)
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
        instancing.attributes.get(name).map(|&index| Items::open(index, width, buffers)).transpose()
    };
    let (scales, rotations, translations) =
        (open("SCALE", 3)?, open("ROTATION", 4)?, open("TRANSLATION", 3)?);
    let count = [&scales, &rotations, &translations]
        .into_iter()
        .flatten()
        .map(|items| items.count)
        .min()
        .unwrap_or(1);
    buffers.spend(count.saturating_mul(limits::EDGES_A_NODE))?;
    let instance = |k: usize| {
        composed(
            scales.as_ref().map(|items| items.get(k)),
            rotations.as_ref().map(|items| items.get(k)),
            translations.as_ref().map(|items| items.get(k)),
        )
    };
    Ok((0..count).map(instance).collect())
}

/// The tree of nodes, read upwards.
pub(super) struct Ancestry<'a> {
    root: &'a Root,
    parents: FxHashMap<Whole, Whole>,
}

impl<'a> Ancestry<'a> {
    pub(super) fn new(root: &'a Root) -> Self {
        let families = root.nodes.iter().enumerate();
        let parents = families.flat_map(|(parent, node)| {
            node.children.iter().flatten().map(move |&child| (child, Whole(parent)))
        });
        Self { root, parents: parents.collect() }
    }

    pub(super) fn parentless(&self) -> Vec<Whole> {
        (0..self.root.nodes.len()).map(Whole).filter(|node| !self.parents.contains_key(node)).collect()
    }

    /// From a node's coordinates to the scene's.
    fn to_scene(&self, node: Whole) -> Result<DMat4, Error> {
        let mut matrix = DMat4::IDENTITY;
        for (level, above) in
            std::iter::successors(Some(node), |below| self.parents.get(below).copied()).enumerate()
        {
            if level == limits::NESTING {
                return Err(Error::new(limits::too_deep(&format!("node {}", node.0), limits::NESTING)));
            }
            matrix = transform(above.among(&self.root.nodes, "node")?) * matrix;
        }
        Ok(matrix)
    }

    /// For each joint of a skin, from the coordinates that the mesh was bound in to the scene's.
    pub(super) fn joints(&self, skin: Whole, buffers: &mut Buffers<'_, '_>) -> Result<Vec<DMat4>, Error> {
        let skin = skin.among(&self.root.skins, "skin")?;
        buffers.spend(skin.joints.len())?;
        let inverses = skin.inverse_bind_matrices.map(|index| Items::open(index, 16, buffers)).transpose()?;
        let inverse = |k: usize| match &inverses {
            Some(inverses) if k < inverses.count => DMat4::from_cols_array(&inverses.get(k)),
            _ => DMat4::IDENTITY,
        };
        skin.joints.iter().enumerate().map(|(k, &joint)| Ok(self.to_scene(joint)? * inverse(k))).collect()
    }
}
