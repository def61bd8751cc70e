//! The part of glTF's JSON that affects the geometry. The rest is skipped, so a flaw there cannot make a file
//! fail. Serde's errors name the struct that they expected, so `expecting` gives those names.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::error::Error;

/// An index, a count or an offset. Some programs write 3 as `3.0`.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq, Hash)]
#[serde(try_from = "f64")]
pub(super) struct Integer(pub(super) usize);

impl TryFrom<f64> for Integer {
    type Error = String;

    fn try_from(value: f64) -> Result<Self, String> {
        if f64::from(value as u32) != value {
            return Err(format!("expected a whole number from 0 to {}, not {value}", u32::MAX));
        }
        Ok(Self(value as usize))
    }
}

impl Integer {
    /// The item of `list` at this index. `kind` names the item in the error.
    pub(super) fn look_up<'a, T>(self, list: &'a [T], kind: &str) -> Result<&'a T, Error> {
        list.get(self.0).ok_or_else(|| {
            Error::new(format_args!("the file refers to {kind} {}, which it does not have", self.0))
        })
    }
}

/// An index for each name, such as `POSITION`.
pub(super) type Attributes = BTreeMap<String, Integer>;

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Root {
    pub(super) scene: Option<Integer>,
    pub(super) scenes: Vec<GltfScene>,
    pub(super) nodes: Vec<GltfNode>,
    pub(super) meshes: Vec<GltfMesh>,
    pub(super) skins: Vec<Skin>,
    pub(super) materials: Vec<Material>,
    pub(super) accessors: Vec<Accessor>,
    pub(super) buffer_views: Vec<BufferView>,
    pub(super) buffers: Vec<Buffer>,
    pub(super) animations: Option<Vec<IgnoredAny>>,
}

#[derive(Default, Deserialize)]
#[serde(default, expecting = "struct Scene")]
pub(super) struct GltfScene {
    pub(super) nodes: Vec<Integer>,
}

#[derive(Default, Deserialize)]
#[serde(default, expecting = "struct Node")]
pub(super) struct GltfNode {
    pub(super) name: Option<String>,
    pub(super) children: Option<Vec<Integer>>,
    pub(super) mesh: Option<Integer>,
    pub(super) skin: Option<Integer>,
    pub(super) weights: Option<Vec<f64>>,
    pub(super) matrix: Option<[f64; 16]>,
    pub(super) translation: Option<[f64; 3]>,
    pub(super) rotation: Option<[f64; 4]>,
    pub(super) scale: Option<[f64; 3]>,
    pub(super) extensions: Option<NodeExtensions>,
}

#[derive(Deserialize)]
pub(super) struct NodeExtensions {
    #[serde(rename = "EXT_mesh_gpu_instancing")]
    pub(super) instancing: Option<Instancing>,
    #[serde(rename = "KHR_node_visibility")]
    pub(super) visibility: Option<Visibility>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Instancing {
    pub(super) attributes: Attributes,
}

#[derive(Deserialize)]
pub(super) struct Visibility {
    pub(super) visible: Option<bool>,
}

#[derive(Default, Deserialize)]
#[serde(default, expecting = "struct Mesh")]
pub(super) struct GltfMesh {
    pub(super) primitives: Vec<Primitive>,
    pub(super) weights: Option<Vec<f64>>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Primitive {
    pub(super) attributes: Attributes,
    pub(super) indices: Option<Integer>,
    pub(super) mode: Option<Integer>,
    /// Some programs write -1 for none.
    pub(super) material: Option<f64>,
    pub(super) targets: Option<Vec<Attributes>>,
    pub(super) extensions: Option<PrimitiveExtensions>,
}

impl Primitive {
    pub(super) fn draco(&self) -> Option<&Draco> {
        self.extensions.as_ref()?.draco.as_ref()
    }
}

#[derive(Deserialize)]
pub(super) struct PrimitiveExtensions {
    #[serde(rename = "KHR_draco_mesh_compression")]
    pub(super) draco: Option<Draco>,
}

#[derive(Deserialize, PartialEq, Eq, Hash)]
#[serde(rename_all = "camelCase")]
pub(super) struct Draco {
    pub(super) buffer_view: Integer,
    pub(super) attributes: Attributes,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Skin {
    pub(super) joints: Vec<Integer>,
    pub(super) inverse_bind_matrices: Option<Integer>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Material {
    pub(super) pbr_metallic_roughness: Option<Surface>,
}

/// A material's `pbrMetallicRoughness`.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Surface {
    pub(super) base_color_factor: Option<Vec<f64>>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Accessor {
    pub(super) buffer_view: Option<Integer>,
    pub(super) byte_offset: Integer,
    pub(super) component_type: Integer,
    pub(super) normalized: bool,
    pub(super) count: Integer,
    #[serde(rename = "type")]
    pub(super) kind: String,
    pub(super) sparse: Option<Sparse>,
}

#[derive(Deserialize)]
pub(super) struct Sparse {
    pub(super) count: Integer,
    /// `indices` and `values` have a subset of an accessor's fields; the sparse accessor gives the rest.
    pub(super) indices: Box<Accessor>,
    pub(super) values: Box<Accessor>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase", expecting = "struct View")]
pub(super) struct BufferView {
    pub(super) buffer: Integer,
    pub(super) byte_offset: Integer,
    pub(super) byte_length: Integer,
    pub(super) byte_stride: Option<Integer>,
    pub(super) extensions: Option<ViewExtensions>,
}

#[derive(Deserialize)]
pub(super) struct ViewExtensions {
    #[serde(rename = "EXT_meshopt_compression", alias = "KHR_meshopt_compression")]
    pub(super) meshopt: Option<Meshopt>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Meshopt {
    pub(super) buffer: Integer,
    pub(super) byte_offset: Integer,
    pub(super) byte_length: Integer,
    pub(super) byte_stride: Integer,
    pub(super) count: Integer,
    pub(super) mode: String,
    pub(super) filter: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct Buffer {
    pub(super) uri: Option<String>,
}
