//! One pyramid in every format and as people save it, and files that are broken.

use std::fs;

use super::decode;
use super::testing::{
    as_people_save, assert_refused, assert_survives_damage, assert_warns, counts, open, vertex_colors,
};
use crate::Scene;
use crate::camera::Up;
use crate::color::{Paint, Rgb};
use crate::testing::{bounds, scene};
use crate::world::Shape;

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

#[track_caller]
fn assert_is_the_pyramid(bytes: &[u8]) {
    assert_eq!(counts(bytes), [9, 6, 0], "{}", String::from_utf8_lossy(bytes));
    assert_eq!(bounds(&open(bytes)), [[0.0; 3], [2.0, 3.0, 4.0]]);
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

/// A PLY file as text, whose vertices have x, y, z and what `more_header` starts with.
fn ascii_ply(vertices: usize, more_header: &str, body: &str) -> String {
    let position = "property float x\nproperty float y\nproperty float z";
    format!("ply\nformat ascii 1.0\nelement vertex {vertices}\n{position}\n{more_header}\nend_header\n{body}")
}

#[test]
fn ply_strips_restart_and_turn_corners() {
    let strips = |list: &str| {
        let header = "element tristrips 1\nproperty list int int vertex_indices";
        counts(ascii_ply(6, header, &format!("0 0 0\n1 0 0\n0 1 0\n1 1 0\n0 2 0\n1 2 0\n{list}")))
    };
    assert_eq!(
        ["6 0 1 2 3 4 5", "8 0 1 2 -1 3 4 5 -1", "8 0 1 2 2 3 3 4 5"].map(strips),
        [[9, 4, 0], [6, 2, 0], [6, 2, 0]]
    );
}

#[test]
fn surplus_values_on_a_ply_line_are_not_the_next_item() {
    let surplus = ascii_ply(2, "", "0 0 0 9\n1 2 3 9\n");
    assert_warns(&surplus, "header does not list");
    for text in [surplus, ascii_ply(2, "", "0 0 0 1 2 3")] {
        assert_eq!(bounds(&scene(&text)), [[0.0; 3], [1.0, 2.0, 3.0]]);
    }
}

#[test]
fn a_splat_has_the_colour_of_its_first_harmonic() {
    let harmonics = "property float f_dc_0\nproperty float f_dc_1\nproperty float f_dc_2";
    assert_eq!(
        vertex_colors(&scene(&ascii_ply(1, harmonics, "0 0 0 1.78 0 -5"))),
        [Some(Rgb([255, 128, 0]))]
    );
}

#[test]
fn obj_takes_colours_from_its_materials() {
    let folder = tempfile::tempdir().unwrap();
    let obj = "mtllib my paints.mtl\nv 0 0 0\nv 1 0 0\nv 2 0 0\nusemtl wet paint\np 1\nusemtl grey\np 2\nusemtl other\np 3";
    fs::write(folder.path().join("a.obj"), obj).unwrap();
    fs::write(
        folder.path().join("my paints.mtl"),
        "newmtl wet paint\nKd 1 0 0.2\nnewmtl grey\nKd 0.8 0.8 0.8",
    )
    .unwrap();
    let painted = Scene::load(folder.path().join("a.obj")).unwrap();
    assert_eq!(vertex_colors(&painted), [Some(Rgb([255, 0, 51])), None, None]);
    assert_warns(obj, "my paints.mtl: no such file");
}

#[test]
fn an_stl_count_that_is_too_low_loses_no_triangles() {
    for count in [0, 4] {
        let mut stl = binary_stl("");
        stl[80] = count;
        assert_is_the_pyramid(&stl);
        assert_warns(&stl, "holds 6");
    }
    assert_is_the_pyramid(&[binary_stl(""), vec![0; 100]].concat());
}

#[test]
fn nan_costs_only_its_point_or_its_colour() {
    let mut stl = binary_stl("");
    stl[96..100].copy_from_slice(&f32::NAN.to_le_bytes());
    let cases: [(Vec<u8>, [u64; 3], &str); 5] = [
        (OBJ.replace("3.0", "-1.#IND00").into(), [5, 2, 0], "points"),
        (STL.replace("3.0", "nan").into(), [5, 2, 0], "points"),
        (stl, [9, 5, 0], "points"),
        (ascii_ply(3, "", "0 0 0\n-nan(ind) 0 0\ninf 1 1").into(), [0, 0, 1], "points"),
        ("v 0 0 0 nan 0 0\nv 1 0 0 0 nan 0\nl 1 2".into(), [1, 0, 0], "colours"),
    ];
    for (bytes, expected, words) in cases {
        assert_eq!(counts(&bytes), expected);
        assert_warns(&bytes, words);
    }
    assert_refused("v 0 0 nan\nv 1 0 0\nv 0 1 0\nf 1 2 3", "no geometry");
}

#[test]
fn a_stray_byte_does_not_garble_utf8() {
    assert_eq!(decode(&["Café ".as_bytes(), b"\xa9"].concat()).unwrap(), "Café ©");
    assert_eq!(decode(b"\x84gro\xdf\x93 \xe9").unwrap(), "„groß“ é");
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
fn svg_is_upright_with_its_colours() {
    let drawing = scene(SVG);
    assert_eq!(bounds(&drawing), [[10.0, 10.0, 0.0], [85.0, 55.0, 0.0]]);
    let paints: Vec<_> = drawing.world.root.parts.children.iter().map(|child| child.parts.paint).collect();
    assert_eq!(paints, [None, Some(Paint::Rgb(Rgb([255, 0, 0])))]);
}

#[test]
fn an_stl_stands_on_z_however_simple_it_is() {
    assert_eq!(
        [STL.into(), binary_stl(""), OBJ.into()].map(|bytes: Vec<u8>| open(bytes).stance.up),
        [Up::Z, Up::Z, Up::Y]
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
        (STL[..200].into(), "truncated"),
        (PLY.replace("vertex 5", "vertex 4000000000").into(), "truncated"),
        (PLY.replace("3 3 4 0", "3 3 -1 0").into(), "vertex index -1"),
        (GLTF.replace("\"count\": 5", "\"count\": 4000000000").into(), "truncated"),
        (
            GLTF.replace("\"bufferView\": 0, ", "")
                .replace("\"indices\": 1, ", "")
                .replace("\"count\": 5", "\"count\": 4000000000")
                .into(),
            "limit",
        ),
        (GLTF.replace("\"mesh\": 0", "\"children\": [0]").into(), "cycle"),
        (GLTF.replace("data:", "https://").into(), "network"),
        (glb()[..500].into(), "truncated"),
        (SVG[..150].into(), "truncated"),
        (format!("<svg>{}", "<g>".repeat(100_000)).into(), "nested too deeply"),
        (format!("<svg><path id='0' d='M0 0{}'/>{doubling}</svg>", "l1 1".repeat(9000)).into(), "limit"),
    ];
    cases.into_iter().for_each(|(bytes, words)| assert_refused(bytes, words));
}

#[test]
fn a_damaged_file_draws_or_is_refused_by_name() {
    assert_survives_damage([pyramids(), vec![SVG.into()]].concat());
}
