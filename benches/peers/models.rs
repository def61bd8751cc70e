//! Each model twice: as a node of a scene for clipview, and as vertices and edges for the peers.

use std::collections::{BTreeSet, HashMap};
use std::f64::consts::TAU;
use std::path::Path;

use glam::{DVec3, dvec3};

pub(crate) struct Model {
    pub(crate) name: String,
    pub(crate) node: String,
    /// With the middle of its bounds at the origin.
    pub(crate) wires: wrfm_raster::Model,
    pub(crate) centre: DVec3,
    pub(crate) radius: f64,
}

impl Model {
    fn new(name: String, node: String, vertices: &[DVec3], edges: Vec<(usize, usize)>) -> Self {
        let low = vertices.iter().copied().fold(DVec3::INFINITY, DVec3::min);
        let high = vertices.iter().copied().fold(DVec3::NEG_INFINITY, DVec3::max);
        let centre = low.midpoint(high);
        let wires = wrfm_raster::Model {
            vertices: vertices.iter().map(|&vertex| (vertex - centre).into()).collect(),
            edges,
        };
        Self { name, node, wires, centre, radius: low.distance(high) / 2.0 }
    }

    pub(crate) fn torus(name: &str, segments: usize, sides: usize) -> Self {
        let at = |index: usize| {
            let (around, across) = (
                TAU * (index % segments) as f64 / segments as f64,
                TAU * (index / segments) as f64 / sides as f64,
            );
            let distance = 1.0 + 0.4 * across.cos();
            dvec3(distance * around.cos(), 0.4 * across.sin(), -distance * around.sin())
        };
        let count = segments * sides;
        let edges = (0..count).flat_map(|index| {
            [
                (index, index / segments * segments + (index + 1) % segments),
                (index, (index + segments) % count),
            ]
        });
        let node = format!("(shape: Torus(radius: 1, tube: 0.4, segments: {segments}, sides: {sides}))");
        Self::new(name.to_owned(), node, &(0..count).map(at).collect::<Vec<DVec3>>(), edges.collect())
    }

    /// `side` x `side` instances of one cube.
    pub(crate) fn city(side: usize) -> Self {
        let at = |index: usize| {
            let (cube, corner) = (index / 8, [1, 2, 4].map(|bit| if index & bit == 0 { -0.5 } else { 0.5 }));
            DVec3::from(corner) * dvec3(1.0, 3.0, 1.0)
                + 2.0 * dvec3((cube % side) as f64, 0.0, (cube / side) as f64)
        };
        let count = 8 * side * side;
        let edges = (0..count)
            .flat_map(|index| [1, 2, 4].map(|bit| (index, index | bit)))
            .filter(|(from, to)| from != to);
        let street = format!(
            "(shape: Cube, transform: [Scale(1, 3, 1)], repeat: (count: {side}, step: [Translate(2, 0, 0)]))"
        );
        let node = format!("(children: [{street}], repeat: (count: {side}, step: [Translate(0, 0, 2)]))");
        Self::new(
            format!("city of {}", side * side),
            node,
            &(0..count).map(at).collect::<Vec<DVec3>>(),
            edges.collect(),
        )
    }

    /// Welded, and with each edge once, as clipview has it.
    pub(crate) fn obj(path: &Path) -> Self {
        let (mut ids, mut vertices, mut edges) = (HashMap::new(), Vec::new(), BTreeSet::new());
        for mesh in parse_with_tobj(path).into_iter().map(|model| model.mesh) {
            let mut id_of = |index: u32| {
                let position: [f32; 3] = mesh.positions.as_chunks().0[index as usize];
                *ids.entry(position.map(f32::to_bits)).or_insert_with(|| {
                    vertices.push(position.map(f64::from).into());
                    vertices.len() - 1
                })
            };
            let mut rest = &mesh.indices[..];
            for arity in mesh.face_arities.iter().map(|&arity| arity as usize).chain(std::iter::repeat(3)) {
                let Some(face) = rest.split_off(..arity) else { break };
                let face: Vec<usize> = face.iter().map(|&index| id_of(index)).collect();
                edges.extend(
                    face.iter()
                        .zip(face.iter().cycle().skip(1))
                        .filter(|(a, b)| a != b)
                        .map(|(&a, &b)| (a.min(b), a.max(b))),
                );
            }
        }
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Self::new(
            name,
            format!("(shape: File({:?}))", path.display().to_string()),
            &vertices,
            edges.into_iter().collect(),
        )
    }
}

pub(crate) fn parse_with_tobj(path: &Path) -> Vec<tobj::Model> {
    tobj::load_obj(path, &tobj::LoadOptions::default()).expect("tobj reads the model").0
}
