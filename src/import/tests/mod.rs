//! Files of every kind as people save them, and files that are broken.

mod meshes;
mod pyramid;

use std::path::Path;

use self::pyramid::{GLTF, OBJ, PLY, RON, STL, SVG, assert_is_the_pyramid, binary_stl, glb, pyramids};
use super::testing::{assert_refused, assert_survives_damage, counts, saved_variants};
use super::{Format, ModelFormat, decode};
use crate::color::{Paint, Rgb};
use crate::testing::{bounds, scene};

#[test]
fn formats_that_start_alike_are_told_apart() {
    let [gcode, points] = [ModelFormat::GCode, ModelFormat::Points].map(Format::Model);
    for (name, text, expected) in [
        ("a", "(nodes: [])", Format::Scene),
        ("a", "(a slot)\nG1 X1", gcode),
        ("a.NC.gz", "(only remarks so far)", gcode),
        ("a", "; only remarks so far", gcode),
        ("a", ";;\n1;2;3", points),
        ("a", "G1,10,20,30\nG2,11,21,31", points),
        ("a.csv", "Scene of the survey\n1,2,3", points),
        ("a.gcode", "v 1 2 3\nf 1 1 1", Format::Model(ModelFormat::Obj)),
        ("a.txt", "0\nSECTION\n", Format::Model(ModelFormat::Dxf)),
    ] {
        assert_eq!(Format::detect(text.as_bytes(), Path::new(name)), Ok(expected), "{text}");
    }
}

#[test]
fn every_format_is_known_by_its_content_however_it_was_saved() {
    let variants = [OBJ, STL, PLY, GLTF, RON].into_iter().flat_map(saved_variants);
    let upper_case = [OBJ, STL, PLY].map(|text| text.to_uppercase().replace(' ', "\t").into_bytes());
    for bytes in pyramids().into_iter().chain(variants).chain(upper_case) {
        assert_is_the_pyramid(&bytes);
    }
    for bytes in saved_variants(SVG) {
        assert_eq!(counts(bytes), [12, 0, 0]);
    }
    assert_is_the_pyramid(&[binary_stl("solid"), b"trailing".to_vec()].concat());
    assert_is_the_pyramid(STL.replacen("endfacet\n", "endfacet\nendsolid a facet\nsolid b\n", 1).as_bytes());
}

#[test]
fn every_kind_of_line_end_is_one_line_feed() {
    assert_eq!(decode(b"a\r\nb\r\r\nc\r\rd\n").unwrap(), "a\nb\nc\n\nd\n");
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
fn a_broken_file_says_what_is_wrong() {
    let doubling: String =
        (0..16).map(|id| format!("<g id='{}'><use href='#{id}'/><use href='#{id}'/></g>", id + 1)).collect();
    let without_data = GLTF.replace("\"bufferView\": 0, ", "").replace("\"indices\": 1, ", "");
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
        (without_data.replace("\"count\": 5", "\"count\": 4000000000").into(), "limit"),
        (GLTF.replace("\"mesh\": 0", "\"children\": [0]").into(), "cycle"),
        (GLTF.replace("data:", "https://").into(), "network"),
        (glb()[..500].into(), "truncated"),
        (SVG[..150].into(), "truncated"),
        (format!("<svg>{}", "<g>".repeat(100_000)).into(), "nested too deeply"),
        (format!("<svg><path id='0' d='M0 0{}'/>{doubling}</svg>", "l1 1".repeat(9000)).into(), "limit"),
    ];
    for (bytes, words) in cases {
        assert_refused(bytes, words);
    }
}

#[test]
fn a_damaged_file_draws_or_is_refused_by_name() {
    assert_survives_damage([pyramids(), vec![SVG.into()]].concat());
}
