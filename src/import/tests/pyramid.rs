//! One pyramid in each of the formats that list a mesh, and one drawing.

use crate::import::testing::{counts, open};
use crate::testing::bounds;

pub(super) const OBJ: &str = include_str!("../../../tests/fixtures/pyramid.obj");
pub(super) const STL: &str = include_str!("../../../tests/fixtures/pyramid.stl");
pub(super) const PLY: &str = include_str!("../../../tests/fixtures/pyramid.ply");
pub(super) const GLTF: &str = include_str!("../../../tests/fixtures/pyramid.gltf");
pub(super) const RON: &str = include_str!("../../../tests/fixtures/pyramid.ron");
pub(super) const SVG: &str = include_str!("../../../tests/fixtures/drawing.svg");

const VERTICES: [[f32; 3]; 5] =
    [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [2.0, 0.0, 4.0], [0.0, 0.0, 4.0], [1.0, 3.0, 2.0]];
const FACES: [[u8; 3]; 6] = [[0, 1, 2], [0, 2, 3], [0, 4, 1], [1, 4, 2], [2, 4, 3], [3, 4, 0]];

pub(super) fn binary_stl(header: &str) -> Vec<u8> {
    let corners =
        |face: [u8; 3]| face.into_iter().flat_map(|id| VERTICES[usize::from(id)]).flat_map(f32::to_le_bytes);
    let records = FACES.into_iter().flat_map(|face| [0; 12].into_iter().chain(corners(face)).chain([0; 2]));
    format!("{header:80}").bytes().chain(6_u32.to_le_bytes()).chain(records).collect()
}

fn binary_ply(order: &str, double: fn(f64) -> [u8; 8], short: fn(i16) -> [u8; 2]) -> Vec<u8> {
    let header = format!(
        "ply\nformat binary_{order}_endian 1.0\nSigned by an exporter\nelement vertex 5\nproperty double x\nproperty double y\nproperty double z\n\
         element face 6\nproperty uchar flags\nproperty list int16 uint8 vertex_index\nend_header\n"
    );
    let faces = FACES.into_iter().flat_map(|face| [7].into_iter().chain(short(3)).chain(face));
    let vertices = VERTICES.into_iter().flatten().flat_map(|value| double(value.into()));
    header.bytes().chain(vertices).chain(faces).collect()
}

pub(super) fn glb() -> Vec<u8> {
    let json = format!("{:1000}", GLTF.split(", \"uri\"").next().unwrap().replace('ç', "c") + "}]}");
    let vertices = VERTICES.into_iter().flatten().flat_map(f32::to_le_bytes);
    let data: Vec<u8> = vertices.chain(FACES.into_iter().flatten()).chain([0; 2]).collect();
    let word = |value: usize| (value as u32).to_le_bytes();
    let header = [*b"glTF", word(2), word(28 + json.len() + data.len())].concat();
    let json_chunk = [&word(json.len()), b"JSON", json.as_bytes()].concat();
    let binary_chunk = [&word(data.len()), b"BIN\0", &data[..]].concat();
    [header, json_chunk, binary_chunk].concat()
}

pub(super) fn pyramids() -> Vec<Vec<u8>> {
    let binary = [
        binary_stl("solid, it says"),
        binary_ply("little", f64::to_le_bytes, i16::to_le_bytes),
        binary_ply("big", f64::to_be_bytes, i16::to_be_bytes),
        glb(),
    ];
    [OBJ, STL, PLY, GLTF, RON].map(Vec::from).into_iter().chain(binary).collect()
}

#[track_caller]
pub(super) fn assert_is_the_pyramid(bytes: &[u8]) {
    assert_eq!(counts(bytes), [9, 6, 0], "{}", String::from_utf8_lossy(bytes));
    assert_eq!(bounds(&open(bytes)), [[0.0; 3], [2.0, 3.0, 4.0]]);
}
