//! One pyramid in every format and as people save it, and files that are broken.

use proptest::prelude::*;

use crate::camera::Up;
use crate::color::{Paint, Rgb};
use crate::testing::{bounds, scene, seeded};
use crate::world::Shape;
use crate::{Canvas, Scene, Style, View, render};

const OBJ: &str = include_str!("../../tests/fixtures/pyramid.obj");
const STL: &str = include_str!("../../tests/fixtures/pyramid.stl");
const PLY: &str = include_str!("../../tests/fixtures/pyramid.ply");
const GLTF: &str = include_str!("../../tests/fixtures/pyramid.gltf");
const RON: &str = include_str!("../../tests/fixtures/pyramid.ron");
const SVG: &str = include_str!("../../tests/fixtures/drawing.svg");

const VERTICES: [[f32; 3]; 5] =
    [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [2.0, 0.0, 4.0], [0.0, 0.0, 4.0], [1.0, 3.0, 2.0]];
const FACES: [[u8; 3]; 6] = [[0, 1, 2], [0, 2, 3], [0, 4, 1], [1, 4, 2], [2, 4, 3], [3, 4, 0]];

fn binary_stl(header: &str) -> Vec<u8> {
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
    header
        .bytes()
        .chain(VERTICES.into_iter().flatten().flat_map(|value| double(value.into())))
        .chain(faces)
        .collect()
}

fn glb() -> Vec<u8> {
    let json = format!("{:1000}", GLTF.split(", \"uri\"").next().unwrap().replace('ç', "c") + "}]}");
    let data: Vec<u8> = VERTICES
        .into_iter()
        .flatten()
        .flat_map(f32::to_le_bytes)
        .chain(FACES.into_iter().flatten())
        .chain([0; 2])
        .collect();
    let word = |value: usize| (value as u32).to_le_bytes();
    [
        b"glTF",
        &word(2),
        &word(28 + json.len() + data.len()),
        &word(json.len()),
        b"JSON",
        json.as_bytes(),
        &word(data.len()),
        b"BIN\0",
        &data,
    ]
    .concat()
}

fn pyramids() -> Vec<Vec<u8>> {
    let binary = [
        binary_stl("solid, it says"),
        binary_ply("little", f64::to_le_bytes, i16::to_le_bytes),
        binary_ply("big", f64::to_be_bytes, i16::to_be_bytes),
        glb(),
    ];
    [OBJ, STL, PLY, GLTF, RON].map(Vec::from).into_iter().chain(binary).collect()
}

/// Segments, faces and dots.
#[track_caller]
fn counts(bytes: impl AsRef<[u8]>) -> [u64; 3] {
    let tally = Scene::parse(bytes).unwrap_or_else(|error| panic!("{error}")).world.root.tally;
    [tally.segments, tally.faces, tally.points]
}

#[track_caller]
fn assert_is_the_pyramid(bytes: &[u8]) {
    assert_eq!(counts(bytes), [9, 6, 0], "{}", String::from_utf8_lossy(bytes));
    assert_eq!(bounds(&Scene::parse(bytes).unwrap()), [[0.0; 3], [2.0, 3.0, 4.0]]);
}

fn as_people_save(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: String, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        format!("\u{feff}{text}").into(),
        utf16(format!("\u{feff}{text}"), u16::to_le_bytes),
        utf16(format!("\u{feff}{text}"), u16::to_be_bytes),
        utf16(text.to_owned(), u16::to_le_bytes),
        text.chars().map(|char| char as u8).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', " \t\n\n").into(),
        text.replace(' ', "\u{a0}").into(),
        format!("\n\n{}", text.trim_end()).into(),
    ]
}

#[test]
fn every_format_is_known_by_its_content_however_it_was_saved() {
    pyramids().iter().for_each(|bytes| assert_is_the_pyramid(bytes));
    [OBJ, STL, PLY, GLTF, RON]
        .into_iter()
        .flat_map(as_people_save)
        .for_each(|bytes| assert_is_the_pyramid(&bytes));
    [OBJ, STL, PLY]
        .into_iter()
        .for_each(|text| assert_is_the_pyramid(text.to_uppercase().replace(' ', "\t").as_bytes()));
    as_people_save(SVG).into_iter().for_each(|bytes| assert_eq!(counts(bytes), [12, 0, 0]));
    assert_is_the_pyramid(&[binary_stl("solid"), b"trailing".to_vec()].concat());
    assert_is_the_pyramid(STL.replacen("endfacet\n", "endfacet\nendsolid a facet\nsolid b\n", 1).as_bytes());
}

#[test]
fn obj_has_polygons_lines_points_and_continued_lines() {
    let square = "v 0 0 0\nv 1 0 0 # C:\\\nv 1 1 0\nv 0 1 0\n";
    for (rest, expected) in [
        ("", [0, 0, 4]),
        ("f 1/1/1 2//2 \\\n -2 -1", [4, 1, 0]),
        ("l 1 2 3 2\np 4", [2, 0, 1]),
        ("l 1 5\nv 9 9 9", [1, 0, 0]),
    ] {
        assert_eq!(counts(format!("{square}{rest}")), expected, "{rest}");
    }
}

#[test]
fn vertex_colours_are_kept() {
    let ply = "ply\nformat ascii 1.0\nelement vertex 2\nproperty int x\nproperty int y\nproperty int z\nproperty uchar red\nproperty uchar green\n\
               property uchar blue\nelement edge 1\nproperty int vertex1\nproperty int vertex2\nend_header\n0 0 0 255 0 51\n1 1 1 0 0 0\n0 1";
    for text in ["v 0 0 0 1 0 0.2\nv 1 1 1\nl 1 2", ply] {
        let Some(Shape::Mesh(mesh)) = scene(text).world.root.parts.shape.clone() else { panic!("a mesh") };
        assert_eq!((mesh.edges.len(), mesh.color(0)), (1, Some(Rgb([255, 0, 51]))));
    }
}

#[test]
fn gltf_has_every_mode_and_shares_meshes_among_transformed_nodes() {
    let unindexed =
        |mode: u8| counts(GLTF.replace("\"indices\": 1, \"mode\": 4", &format!("\"mode\": {mode}")));
    assert_eq!(
        [0, 1, 2, 3, 4, 5, 6].map(unindexed),
        [[0, 0, 5], [2, 0, 0], [5, 0, 0], [4, 0, 0], [3, 1, 0], [7, 3, 0], [7, 3, 0]]
    );

    let tree = r#""mesh": 0, "children": [1], "scale": [2, 2, 2]}, {"mesh": 0, "translation": [10, 0, 0], "rotation": [0, 1, 0, 0]"#;
    assert_eq!(bounds(&scene(&GLTF.replace("\"mesh\": 0", tree))), [[0.0, 0.0, -8.0], [20.0, 6.0, 8.0]]);
}

#[test]
fn svg_is_upright_with_its_colours_and_warns_of_text() {
    let drawing = scene(SVG);
    assert_eq!(bounds(&drawing), [[10.0, 10.0, 0.0], [85.0, 55.0, 0.0]]);
    let paints: Vec<_> = drawing.world.root.parts.children.iter().map(|child| child.parts.paint).collect();
    assert_eq!(paints, [None, Some(Paint::Rgb(Rgb([255, 0, 0])))]);
    assert!(
        scene(&SVG.replace("<defs>", "<text>a</text><defs>"))
            .warnings()
            .any(|warning| warning.contains("text was left out"))
    );
}

#[test]
fn a_detailed_model_stands_on_its_base() {
    let cone = |axes: [usize; 3]| {
        let at = |k: u32| [(f64::from(k) * 1e-3).cos(), (f64::from(k) * 1e-3).sin(), 0.0];
        let vertices = [[0.0; 3], [0.0, 0.0, 4.0]].into_iter().chain((0..=6284).map(at));
        let vertices =
            vertices.map(|vertex| format!("v {} {} {}\n", vertex[axes[0]], vertex[axes[1]], vertex[axes[2]]));
        let faces = (3..6287)
            .map(|k| format!("f 1 {k} {}\n", k + 1))
            .chain((3..6287).map(|k| format!("f 2 {k} {}\n", k + 1)));
        scene(&vertices.chain(faces).collect::<String>()).stance.up
    };
    assert_eq!([cone([0, 1, 2]), cone([0, 2, 1])], [Up::Z, Up::Y]);
}

#[test]
fn a_broken_file_says_what_is_wrong() {
    let doubling: String =
        (0..16).map(|id| format!("<g id='{}'><use href='#{id}'/><use href='#{id}'/></g>", id + 1)).collect();
    let cases: Vec<(Vec<u8>, &str)> = vec![
        (" \n".into(), "empty"),
        ("# nothing\n".into(), "no geometry"),
        ("version https://git-lfs.github.com/spec/v1\n".into(), "Git LFS"),
        ("<!DOCTYPE html>".into(), "web page"),
        (OBJ.replace("f 4 5 1", "f 4 6 1").into(), "scene:14:5: vertex index 6"),
        (OBJ.replace("3.0", "3,0").into(), "comma"),
        (OBJ.replace("3.0", "nan").into(), "finite"),
        (STL[..200].into(), "truncated"),
        (PLY.replace("vertex 5", "vertex 4000000000").into(), "truncated"),
        (PLY.replace("3 3 4 0", "3 3 -1 0").into(), "vertex index -1"),
        (
            GLTF.replace(
                "\"scenes\"",
                "\"extensionsRequired\": [\"KHR_draco_mesh_compression\"], \"scenes\"",
            )
            .into(),
            "KHR_draco_mesh_compression",
        ),
        (GLTF.replace("\"count\": 5", "\"count\": 4000000000").into(), "truncated"),
        (
            GLTF.replace("\"bufferView\": 0, ", "").replace("\"count\": 5", "\"count\": 4000000000").into(),
            "limit",
        ),
        (GLTF.replace("\"mesh\": 0", "\"children\": [0]").into(), "cycle"),
        (GLTF.replace("data:", "https://").into(), "network"),
        (glb()[..500].into(), "truncated"),
        (SVG[..150].into(), "truncated"),
        (format!("<svg>{}", "<g>".repeat(100_000)).into(), "nested too deeply"),
        (format!("<svg><path id='0' d='M0 0{}'/>{doubling}</svg>", "l1 1".repeat(9000)).into(), "limit"),
    ];
    for (bytes, words) in cases {
        let message = Scene::parse(bytes).map(drop).unwrap_err().to_string();
        assert!(message.contains(words), "expected {words}, but got {message}");
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn a_damaged_file_draws_or_is_refused_by_name(
        mut bytes in prop::sample::select([pyramids(), vec![SVG.into()]].concat()),
        damage in prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![any::<u8>(), b'0'..=b'9']), 1..4),
        cut in any::<Option<prop::sample::Index>>(),
    ) {
        damage.into_iter().for_each(|(place, byte)| *place.get_mut(&mut bytes) = byte);
        bytes.truncate(cut.map_or(usize::MAX, |cut| cut.index(bytes.len())));
        match Scene::parse(bytes) {
            Ok(scene) => {
                let stats = render(&scene, &View::new(&scene).with_style(Style::Shaded), &mut Canvas::new(8, 4).unwrap());
                prop_assert_eq!(stats.segments.total > 0, scene.world.root.tally.segments > 0);
            }
            Err(error) => prop_assert!(error.to_string().starts_with("scene:")),
        }
    }
}
