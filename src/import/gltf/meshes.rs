//! The meshes of a glTF file as nodes, each built once however often it is used.

use std::sync::Arc;

use glam::DMat4;
use rustc_hash::FxHashMap;

use super::buffers::Buffers;
use super::primitive::{self, Deformation, linear_to_gamma};
use super::schema::{Attributes, Draco, Integer, Primitive, Root};
use crate::color::{Paint, Rgb};
use crate::error::Error;
use crate::world::{Node, Parts, Shape};

/// A skin, and where its joints stand.
#[derive(Clone, Copy)]
pub(super) struct Skinning<'a> {
    pub(super) skin: Integer,
    pub(super) joints: &'a [DMat4],
}

/// A hashable form of a [`Deformation`].
#[derive(Clone, PartialEq, Eq, Hash)]
struct DeformationKey {
    weight_bits: Vec<u64>,
    skin: Option<Integer>,
}

/// All of a primitive but its material. Primitives with equal keys share one shape.
#[derive(PartialEq, Eq, Hash)]
struct GeometryKey<'a> {
    attributes: &'a Attributes,
    indices: Option<Integer>,
    mode: Option<Integer>,
    targets: &'a Option<Vec<Attributes>>,
    draco: Option<&'a Draco>,
}

#[derive(Default)]
pub(super) struct MeshCache<'a> {
    nodes: FxHashMap<(Integer, DeformationKey), Arc<Node>>,
    shapes: FxHashMap<(GeometryKey<'a>, DeformationKey), Shape>,
}

impl<'a> MeshCache<'a> {
    /// The node for a mesh. A glTF node's own morph `weights` override the mesh's.
    pub(super) fn get(
        &mut self,
        index: Integer,
        weights: Option<&[f64]>,
        skinning: Option<Skinning<'_>>,
        buffers: &mut Buffers<'a, '_>,
    ) -> Result<Arc<Node>, Error> {
        let root = buffers.root;
        let mesh = index.look_up(&root.meshes, "mesh")?;
        let weights = weights.or(mesh.weights.as_deref()).unwrap_or_default();
        let pose = DeformationKey {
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
            let key = (GeometryKey::of(written), pose.clone());
            let shape = match self.shapes.get(&key) {
                Some(known) => known.clone(),
                None => primitive::read(written, deformation, buffers)?.into(),
            };
            self.shapes.insert(key, shape.clone());
            let paint = paint(root, written);
            children.push(Node::new(Parts { paint, shape: Some(shape), ..Parts::default() }));
        }
        Ok(Arc::clone(self.nodes.entry((index, pose)).or_insert(Node::group(children))))
    }
}

impl<'a> GeometryKey<'a> {
    fn of(primitive: &'a Primitive) -> Self {
        let Primitive { attributes, indices, mode, targets, extensions: _, material: _ } = primitive;
        Self { attributes, indices: *indices, mode: *mode, targets, draco: primitive.draco() }
    }
}

fn paint(root: &Root, primitive: &Primitive) -> Option<Paint> {
    let material = root.materials.get(Integer::try_from(primitive.material?).ok()?.0)?;
    let factor = material.pbr_metallic_roughness.as_ref()?.base_color_factor.as_ref()?;
    let color = Rgb::from_unit(linear_to_gamma(*factor.first_chunk()?));
    // Exporters write grey for a material that has no colour or is textured, so ignore it.
    (!color.is_grey()).then_some(Paint::Rgb(color))
}
