//! One triangle, with each of the things that glTF can do to it.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use meshoptimizer_rs::{Workspace, codec};
use serde_json::{Value, json};

use crate::import::testing::{assert_refused, assert_survives_damage, assert_warns, counts, open};
use crate::testing::bounds;

const TRIANGLE: [f32; 9] = [0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 2.0, 0.0];

/// A glTF file for a test to modify. At first its one node shows the triangle.
struct TestFile(Value);

impl TestFile {
    fn new() -> Self {
        let mut file = Self(json!({
            "asset": {"version": "2.0"}, "nodes": [{"mesh": 0}], "buffers": [], "bufferViews": [], "accessors": [],
            "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
        }));
        file.accessor("VEC3", 3, &TRIANGLE);
        file
    }

    fn push(&mut self, list: &str, item: Value) -> usize {
        let list = self.0[list].as_array_mut().unwrap();
        list.push(item);
        list.len() - 1
    }

    fn view(&mut self, bytes: &[u8]) -> usize {
        let buffer = self.push("buffers", json!({"uri": format!("data:;base64,{}", STANDARD.encode(bytes))}));
        self.push("bufferViews", json!({"buffer": buffer, "byteLength": bytes.len()}))
    }

    fn accessor(&mut self, kind: &str, count: usize, numbers: &[f32]) -> usize {
        let view = self.view(&as_bytes(numbers));
        let accessor = json!({"bufferView": view, "componentType": 5126, "count": count, "type": kind});
        self.push("accessors", accessor)
    }

    fn primitive(&mut self) -> &mut Value {
        &mut self.0["meshes"][0]["primitives"][0]
    }

    fn bytes(&self) -> Vec<u8> {
        self.0.to_string().into()
    }

    fn bounds(&self) -> [[f64; 3]; 2] {
        bounds(&open(self.bytes()))
    }
}

fn as_bytes(numbers: &[f32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

/// Joints at x = 10 and x = 30, each bound at x = 4. The last corner follows both alike.
fn skinned() -> TestFile {
    let mut file = TestFile::new();
    let inverse = glam::Mat4::from_translation(glam::vec3(-4.0, 0.0, 0.0)).to_cols_array();
    let inverses = file.accessor("MAT4", 2, &inverse.repeat(2));
    file.primitive()["attributes"]["JOINTS_0"] =
        file.accessor("VEC4", 3, &[0.0, 1.0, 0.0, 0.0].repeat(3)).into();
    let weights = [[1.0, 0.0, 0.0, 0.0], [1.0, 0.0, 0.0, 0.0], [0.5, 0.5, 0.0, 0.0]];
    file.primitive()["attributes"]["WEIGHTS_0"] = file.accessor("VEC4", 3, weights.as_flattened()).into();
    file.0["skins"] = json!([{"joints": [1, 2], "inverseBindMatrices": inverses}]);
    file.0["nodes"] = json!([
        {"mesh": 0, "skin": 0, "scale": [100, 100, 100]},
        {"translation": [10, 0, 0], "children": [2]},
        {"translation": [20, 0, 0]},
    ]);
    file
}

/// A sparse target that raises the last corner by 6.
fn morphed() -> TestFile {
    let mut file = TestFile::new();
    let (indices, values) = (file.view(&[2]), file.view(&as_bytes(&[0.0, 6.0, 0.0])));
    let sparse = json!({"count": 1, "indices": {"bufferView": indices, "componentType": 5121}, "values": {"bufferView": values}});
    let target =
        file.push("accessors", json!({"componentType": 5126, "count": 3, "type": "VEC3", "sparse": sparse}));
    file.primitive()["targets"] = json!([{"POSITION": target}]);
    file.0["meshes"][0]["weights"] = json!([0.5]);
    file
}

fn instanced() -> TestFile {
    let mut file = TestFile::new();
    let translations = file.accessor("VEC3", 2, &[10.0, 0.0, 0.0, 20.0, 0.0, 0.0]);
    let rotations = file.accessor("VEC4", 2, &[0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 0.0]);
    let instancing = json!({"attributes": {"TRANSLATION": translations, "ROTATION": rotations}});
    file.0["nodes"][0] =
        json!({"mesh": 0, "scale": [2, 2, 2], "extensions": {"EXT_mesh_gpu_instancing": instancing}});
    file
}

fn with_meshopt() -> TestFile {
    let mut file = TestFile::new();
    let stretched = as_bytes(&TRIANGLE.map(|number| number * 3.0));
    let encoding = codec::VertexEncoding::default();
    let packed = codec::encode_vertex_buffer(&stretched, 3, 12, encoding, &mut Workspace::default()).unwrap();
    let view = json!({"buffer": file.view(&packed), "byteLength": packed.len(), "byteStride": 12, "count": 3, "mode": "ATTRIBUTES"});
    file.0["bufferViews"][0]["extensions"] = json!({"EXT_meshopt_compression": view});
    file.0["extensionsRequired"] = json!(["EXT_meshopt_compression"]);
    file
}

/// A tetrahedron from the origin to 1, 2 and 3 along the axes, as Draco's own encoder writes it.
fn with_draco() -> TestFile {
    let mut file = TestFile::new();
    let view = file.view(&STANDARD.decode("RFJBQ08CAgEBAAAABAQAAwAAAS8BARAB/wAAAQAJAwAAAgEBAQANAwEQJwEwAwBQggSAVRUAAGBVAFBVVgUAAAAAAP8PAAAAAAAAAAAAAAAAAAAAAEBADA==").unwrap());
    file.primitive()["extensions"] =
        json!({"KHR_draco_mesh_compression": {"bufferView": view, "attributes": {"POSITION": 0}}});
    file.0["accessors"][0] = json!({"componentType": 5126, "count": 4, "type": "VEC3"});
    file.0["extensionsRequired"] = json!(["KHR_draco_mesh_compression"]);
    file
}

#[test]
fn a_skin_follows_its_joints_and_not_its_own_node() {
    assert_eq!(skinned().bounds(), [[6.0, 0.0, 0.0], [16.0, 2.0, 0.0]]);
}

#[test]
fn a_morph_has_the_weights_of_its_node_or_else_of_its_mesh() {
    let mut file = morphed();
    assert_eq!(file.bounds()[1], [1.0, 5.0, 0.0]);
    file.0["nodes"][0]["weights"] = json!([1]);
    assert_eq!(file.bounds()[1], [1.0, 8.0, 0.0]);
}

#[test]
fn instances_are_placed_within_their_node() {
    assert_eq!(instanced().bounds(), [[20.0, -4.0, 0.0], [40.0, 4.0, 0.0]]);
}

#[test]
fn an_invisible_node_hides_all_below_it() {
    let mut file = TestFile::new();
    file.0["nodes"] = json!([{"mesh": 0}, {"children": [2], "extensions": {"KHR_node_visibility": {"visible": false}}}, {"mesh": 0}]);
    assert_eq!(counts(file.bytes()), [3, 1, 0]);
}

#[test]
fn transforms_have_double_precision() {
    let mut file = TestFile::new();
    file.0["nodes"][0]["translation"] = json!([5_400_000.123, 0, 0]);
    assert_eq!(file.bounds()[0], [5_400_000.123, 0.0, 0.0]);
}

#[test]
fn compressed_meshes_are_unpacked() {
    assert_eq!(with_meshopt().bounds(), [[0.0; 3], [3.0, 6.0, 0.0]]);
    assert_eq!(counts(with_draco().bytes()), [6, 4, 0]);
    assert_eq!(with_draco().bounds(), [[0.0; 3], [1.0, 2.0, 3.0]]);
}

#[test]
fn what_is_not_needed_refuses_no_file() {
    let mut file = TestFile::new();
    file.0["scenes"] = json!([{"name": "Empty"}, {"nodes": [0.0]}]);
    file.0["accessors"][0]["count"] = json!(3.0);
    file.0["cameras"] = json!("nonsense");
    file.0["animations"] = json!([{"channels": [{"target": {"path": "pointer"}}]}]);
    file.primitive()["material"] = json!(-1);
    assert_eq!(counts(file.bytes()), [3, 1, 0]);
    assert_warns(file.bytes(), "animations");
}

#[test]
fn primitives_that_share_a_long_accessor_pay_for_what_they_use() {
    let mut file = TestFile::new();
    let line: Vec<f32> = (0..100_000).flat_map(|x| [x as f32, 0.0, 0.0]).collect();
    let positions = file.accessor("VEC3", 100_000, &line);
    let primitive = |k: u16| json!({"attributes": {"POSITION": positions}, "mode": 1, "indices": file.accessor("SCALAR", 2, &[k.into(), 99_999.0])});
    file.0["meshes"][0]["primitives"] = (7..507).map(primitive).collect();
    assert_eq!(file.bounds(), [[7.0, 0.0, 0.0], [99_999.0, 0.0, 0.0]]);
}

#[test]
fn what_cannot_be_read_is_refused_by_name() {
    assert_refused(r#"{"asset": {"version": "1.0"}, "nodes": {}}"#, "glTF 1.0");
    assert_refused(r#"{"scenes": {"default": {}}}"#, "glTF 1");
    assert_refused(b"glTF\x01\0\0\0\x0c\0\0\0", "glTF 1");
    let demanding = r#"{"asset": {"version": "2.0"}, "extensionsRequired": ["EXT_unheard_of"]}"#;
    assert_refused(demanding, "EXT_unheard_of");
    let mut bomb = with_meshopt();
    bomb.0["bufferViews"][0]["extensions"]["EXT_meshopt_compression"]["count"] = json!(4_000_000_000_u32);
    assert_refused(bomb.bytes(), "limit");
}

#[test]
fn a_damaged_file_draws_or_is_refused() {
    let files = [skinned(), morphed(), instanced(), with_meshopt(), with_draco()];
    assert_survives_damage(files.iter().map(TestFile::bytes).collect());
}
