//! The meshes of a glTF file as nodes, each built once however often it is used.

use std::sync::Arc;

use glam::DMat4;
use rustc_hash::FxHashMap;

use super::buffers::Buffers;
use super::primitive::{self, Deformation, from_linear};
use super::schema::{Attributes, Draco, Primitive, Root, Whole};
use crate::color::{Paint, Rgb};
use crate::error::Error;
use crate::world::{Node, Parts, Shape};

/// A skin, and where its joints stand.
#[derive(Clone, Copy)]
pub(super) struct Skinning<'a> {
    pub(super) skin: Whole,
    pub(super) joints: &'a [DMat4],
}

/// What tells one deformation from another.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Pose {
    weight_bits: Vec<u64>,
    skin: Option<Whole>,
}

/// All of a primitive but its material.
#[derive(PartialEq, Eq, Hash)]
struct Geometry<'a> {
    attributes: &'a Attributes,
    indices: Option<Whole>,
    mode: Option<Whole>,
    targets: &'a Option<Vec<Attributes>>,
    draco: Option<&'a Draco>,
}

#[derive(Default)]
pub(super) struct Meshes<'a> {
    nodes: FxHashMap<(Whole, Pose), Arc<Node>>,
    shapes: FxHashMap<(Geometry<'a>, Pose), Shape>,
}

impl<'a> Meshes<'a> {
    /// A node's own `weights` take the place of the mesh's.
    pub(super) fn get(
        &mut self,
        index: Whole,
        weights: Option<&[f64]>,
        skinning: Option<Skinning<'_>>,
        buffers: &mut Buffers<'a, '_>,
    ) -> Result<Arc<Node>, Error> {
        let root = buffers.root;
        let mesh = index.among(&root.meshes, "mesh")?;
        let weights = weights.or(mesh.weights.as_deref()).unwrap_or_default();
        let pose = Pose {
            weight_bits: weights.iter().map(|weight| weight.to_bits()).collect(),
            skin: skinning.map(|skinning| skinning.skin),
        };
        if let Some(known) = self.nodes.get(&(index, pose.clone())) {
            return Ok(Arc::clone(known));
        }
        buffers.context.progress.report(0, || (self.nodes.len() as f64 / root.meshes.len() as f64).min(1.0));
        let deformation = Deformation { weights, joints: skinning.map(|skinning| skinning.joints) };
        let mut children = Vec::new();
        for written in &mesh.primitives {
            buffers.spend(1 + weights.len())?;
            let key = (Geometry::of(written), pose.clone());
            let shape = match self.shapes.get(&key) {
                Some(known) => known.clone(),
                None => primitive::read(written, deformation, buffers)?.into(),
            };
            self.shapes.insert(key, shape.clone());
            children.push(Node::new(Parts {
                paint: paint(root, written),
                shape: Some(shape),
                ..Parts::default()
            }));
        }
        Ok(Arc::clone(self.nodes.entry((index, pose)).or_insert(Node::group(children))))
    }
}

impl<'a> Geometry<'a> {
    fn of(primitive: &'a Primitive) -> Self {
        let Primitive { attributes, indices, mode, targets, extensions, material: _ } = primitive;
        let draco = extensions.as_ref().and_then(|extensions| extensions.draco.as_ref());
        Self { attributes, indices: *indices, mode: *mode, targets, draco }
    }
}

fn paint(root: &Root, primitive: &Primitive) -> Option<Paint> {
    let material = root.materials.get(Whole::try_from(primitive.material?).ok()?.0)?;
    let factor = material.pbr_metallic_roughness.as_ref()?.base_color_factor.as_ref()?;
    let color = Rgb::from_unit(from_linear(*factor.first_chunk()?));
    // Grey is what a material has when it says nothing, or leaves its colour to a texture.
    (!color.is_grey()).then_some(Paint::Rgb(color))
}
