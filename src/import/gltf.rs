//! glTF 2 and GLB: the tree of nodes, with shared meshes, at rest. Textures are never read.

use std::sync::Arc;

use glam::{DMat4, DQuat, DVec3, Mat4};
use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked;
use gltf::json::{self, Index, Root};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Context;
use super::gltf_data::{Data, lookup, valid};
use super::text::decode;
use crate::color::{Paint, Rgb};
use crate::error::{Error, offset_of};
use crate::geometry::{Mesh, Soup, Welding};
use crate::limits;
use crate::world::{Node, Parts};

/// Extensions that either are read here or do not change where an edge is.
const HARMLESS: [&str; 6] = [
    "KHR_mesh_quantization",
    "KHR_materials_",
    "KHR_texture_",
    "EXT_texture_",
    "KHR_lights_",
    "KHR_techniques_",
];

pub(super) fn read(bytes: &[u8], context: &mut Context<'_>) -> Result<Arc<Node>, Error> {
    let glb = bytes.starts_with(b"glTF").then(|| unpack(bytes)).transpose()?;
    let root = parse(&decode(glb.as_ref().map_or(bytes, |glb| &glb.json))?)?;
    let data = Data::new(&root, glb.as_ref().and_then(|glb| glb.bin.as_deref()));
    let mut reader = Reader {
        root: &root,
        data,
        context,
        meshes: FxHashMap::default(),
        nodes: FxHashMap::default(),
        open: Vec::new(),
    };

    let scene = root.scene.map(|index| lookup(&root, index, "scene")).transpose()?.or(root.scenes.first());
    let children: FxHashSet<usize> =
        root.nodes.iter().flat_map(|node| node.children.iter().flatten()).map(Index::value).collect();
    let parentless = || {
        (0..root.nodes.len())
            .filter(|node| !children.contains(node))
            .map(|node| Index::new(node as u32))
            .collect()
    };
    let tops: Result<Vec<Arc<Node>>, Error> = match root.nodes.len() {
        0 => (0..root.meshes.len()).map(|mesh| reader.mesh(Index::new(mesh as u32))).collect(),
        _ => scene
            .map_or_else(parentless, |scene| scene.nodes.clone())
            .into_iter()
            .map(|node| reader.node(node))
            .collect(),
    };
    Ok(Node::group(tops?))
}

fn unpack(bytes: &[u8]) -> Result<gltf::Glb<'_>, Error> {
    const HEADER_BYTES: usize = 12;
    let claimed = bytes
        .get(8..)
        .and_then(<[u8]>::first_chunk)
        .map_or(HEADER_BYTES, |length| u32::from_le_bytes(*length) as usize);
    match bytes.get(..claimed).filter(|_| claimed >= HEADER_BYTES) {
        Some(bytes) => gltf::Glb::from_slice(bytes)
            .map_err(|error| Error::new(format_args!("this is not a valid GLB file: {error}"))),
        None => Err(Error::new(format_args!(
            "the file is truncated: its header claims {claimed} bytes, but it ends after {}",
            bytes.len()
        ))),
    }
}

fn parse(source: &str) -> Result<Root, Error> {
    /// Read first, since a file that needs what we lack may not fit the schema either.
    #[derive(serde::Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Needs {
        asset: json::Asset,
        #[serde(default)]
        extensions_required: Vec<String>,
    }
    let explain = |error: serde_json::Error| {
        // This parser counts columns in bytes.
        let offset = offset_of(source, error.line(), 1) + error.column().saturating_sub(1);
        let text = error.to_string();
        let cause = if error.is_eof() {
            "the file is truncated"
        } else {
            text.split(" at line ").next().unwrap_or_default()
        };
        Error::at(source, offset, format_args!("this is not valid glTF: {cause}"))
    };
    let Needs { asset, extensions_required } = serde_json::from_str(source).map_err(explain)?;
    if !asset.version.starts_with('2') {
        return Err(Error::new(format_args!("this is glTF {}, and only glTF 2 is read", asset.version)));
    }
    match extensions_required.iter().find(|name| !HARMLESS.iter().any(|known| name.starts_with(known))) {
        Some(name) => Err(Error::new(format_args!(
            "the file requires the extension {name}, which clipview lacks; export it without"
        ))),
        None => serde_json::from_str(source).map_err(explain),
    }
}

struct Reader<'a, 'b> {
    root: &'a Root,
    data: Data<'a>,
    context: &'a mut Context<'b>,
    meshes: FxHashMap<usize, Arc<Node>>,
    nodes: FxHashMap<usize, Arc<Node>>,
    /// The nodes from the root to the one in hand.
    open: Vec<usize>,
}

impl Reader<'_, '_> {
    fn node(&mut self, index: Index<json::Node>) -> Result<Arc<Node>, Error> {
        let (id, node) = (index.value(), lookup(self.root, index, "node")?);
        if self.open.contains(&id) {
            return Err(Error::new(format_args!("the nodes form a cycle: node {id} is its own ancestor")));
        }
        if self.open.len() + self.nodes.get(&id).map_or(1, |known| known.depth) > limits::NESTING {
            return Err(Error::new(limits::too_deep(&format!("node {id}"), limits::NESTING)));
        }
        if let Some(known) = self.nodes.get(&id) {
            return Ok(Arc::clone(known));
        }
        self.open.push(id);
        let mut children: Vec<Arc<Node>> =
            node.mesh.map(|mesh| self.mesh(mesh)).transpose()?.into_iter().collect();
        for &child in node.children.iter().flatten() {
            children.push(self.node(child)?);
        }
        self.open.pop();
        if node.extensions.is_some()
            && self.root.extensions_used.iter().any(|name| name == "EXT_mesh_gpu_instancing")
        {
            self.context
                .warn("EXT_mesh_gpu_instancing is not read, so only one of each set of instances is drawn");
        }
        let name = node.name.clone().unwrap_or_else(|| id.to_string());
        let built = Node::new(Parts { name, transform: transform(node), children, ..Parts::default() });
        Ok(Arc::clone(self.nodes.entry(id).or_insert(built)))
    }

    fn mesh(&mut self, index: Index<json::Mesh>) -> Result<Arc<Node>, Error> {
        if let Some(known) = self.meshes.get(&index.value()) {
            return Ok(Arc::clone(known));
        }
        self.context.progress.report(0, || self.meshes.len() as f64 / self.root.meshes.len() as f64);
        let primitives = &lookup(self.root, index, "mesh")?.primitives;
        let built = Node::group(
            primitives.iter().map(|primitive| self.primitive(primitive)).collect::<Result<_, Error>>()?,
        );
        Ok(Arc::clone(self.meshes.entry(index.value()).or_insert(built)))
    }

    fn primitive(&mut self, primitive: &Primitive) -> Result<Arc<Node>, Error> {
        let mut attribute = |semantic: Semantic| {
            primitive
                .attributes
                .get(&Checked::Valid(semantic))
                .map_or(Ok(Vec::new()), |&index| self.data.read::<3>(index, self.context))
        };
        let (positions, colors) = (attribute(Semantic::Positions)?, attribute(Semantic::Colors(0))?);
        let ids: Vec<u32> = match primitive.indices.filter(|_| !positions.is_empty()) {
            Some(index) => self.data.read(index, self.context)?.into_iter().map(|[id]| id as u32).collect(),
            None => (0..positions.len() as u32).collect(),
        };
        if let Some(id) = ids.iter().find(|&&id| id as usize >= positions.len()) {
            return Err(Error::new(format_args!(
                "vertex index {id} is out of range: its primitive has {} vertices",
                positions.len()
            )));
        }
        let mut soup = Soup::default();
        connect(&mut soup, valid(primitive.mode, "primitive mode")?, &ids);
        if soup.faces.len() + soup.edges.len() + soup.points.len() > 0 {
            soup.vertices = positions.into_iter().map(|position| DVec3::from(position).extend(1.0)).collect();
            soup.colors = colors.into_iter().map(|color| Some(from_linear(color))).collect();
        }

        let material = primitive
            .material
            .and_then(|index| self.root.get(index))
            .map(|material| &material.pbr_metallic_roughness);
        let color = material.map(|pbr| from_linear([0, 1, 2].map(|k| pbr.base_color_factor.0[k].into())));
        // Grey is what a material has when it says nothing, or leaves its colour to a texture.
        let paint = color.filter(|color| !color.is_grey()).map(Paint::Rgb);
        Ok(Node::new(Parts {
            paint,
            shape: Some(Mesh::new(soup, Welding::ByPosition).into()),
            ..Parts::default()
        }))
    }
}

fn connect(soup: &mut Soup, mode: Mode, ids: &[u32]) {
    match mode {
        Mode::Points => soup.points.extend(ids),
        Mode::Lines => soup.edges.extend(ids.as_chunks::<2>().0),
        Mode::LineStrip => soup.add_polyline(ids),
        Mode::LineLoop => soup.add_polyline(&[ids, &ids[..ids.len().min(1)]].concat()),
        Mode::Triangles => ids.as_chunks::<3>().0.iter().for_each(|face| soup.add_face(face)),
        Mode::TriangleFan => {
            ids.windows(2).skip(1).for_each(|side| soup.add_face(&[ids[0], side[0], side[1]]))
        }
        Mode::TriangleStrip => soup.add_strip(ids),
    }
}

fn transform(node: &json::Node) -> DMat4 {
    let vector =
        |given: Option<[f32; 3]>, default: DVec3| given.map_or(default, |given| given.map(f64::from).into());
    let rotation = node
        .rotation
        .map(|rotation| DQuat::from_array(rotation.0.map(f64::from)))
        .filter(|rotation| rotation.length() > 0.0);
    match node.matrix {
        Some(matrix) => Mat4::from_cols_array(&matrix).as_dmat4(),
        None => DMat4::from_scale_rotation_translation(
            vector(node.scale, DVec3::ONE),
            rotation.map_or(DQuat::IDENTITY, DQuat::normalize),
            vector(node.translation, DVec3::ZERO),
        ),
    }
}

fn from_linear(channels: [f64; 3]) -> Rgb {
    Rgb::from_unit(channels.map(|channel| libm::pow(channel, 1.0 / 2.2)))
}
