//! Drawings written as their pairs, with spaces for line ends.

use std::f64::consts::PI;

use super::SENTINEL;
use super::binary::scalar_of;
use crate::View;
use crate::camera::Up;
use crate::color::{Paint, Rgb};
use crate::import::scalar::Scalar;
use crate::import::testing::{
    assert_near, assert_refused, assert_survives_damage, assert_warns, counts, length, open, paints,
    saved_variants,
};
use crate::testing::{bounds, paths, scene};

const LINE: &str = "0 LINE 10 0 20 0 11 2 21 1";

fn drawing(layers: &str, blocks: &str, entities: &str) -> String {
    let section = |name: &str, content: &str| format!("0 SECTION 2 {name} {content} 0 ENDSEC ");
    let pairs =
        section("TABLES", layers) + &section("BLOCKS", blocks) + &section("ENTITIES", entities) + "0 EOF";
    pairs.split_whitespace().map(|word| format!("{word}\n")).collect()
}

fn block(name: &str, entities: &str) -> String {
    format!("0 BLOCK 2 {name} {entities} 0 ENDBLK ")
}

/// Left, bottom, right and top.
fn sides(text: &str) -> [f64; 4] {
    let [[left, bottom, _], [right, top, _]] = bounds(&scene(text));
    [left, bottom, right, top]
}

fn in_binary(text: &str, code_bytes: usize) -> Vec<u8> {
    let lines: Vec<&str> = text.lines().collect();
    let pair = |&[code, value]: &[&str; 2]| {
        let code: u16 = code.parse().unwrap();
        let value = match scalar_of(code) {
            Some(Scalar::F64) => value.parse::<f64>().unwrap().to_le_bytes().to_vec(),
            Some(scalar) => value.parse::<i64>().unwrap().to_le_bytes()[..scalar.size()].to_vec(),
            None => format!("{value}\0").into(),
        };
        [&code.to_le_bytes()[..code_bytes], &value].concat()
    };
    SENTINEL.iter().copied().chain(lines.as_chunks().0.iter().flat_map(pair)).collect()
}

/// Entities, with their sides and their length.
const CURVES: [(&str, [f64; 4], f64); 11] = [
    ("0 CIRCLE 10 5 20 5 40 2", [3.0, 3.0, 7.0, 7.0], 4.0 * PI),
    ("0 ARC 40 2 50 270 51 90", [0.0, -2.0, 2.0, 2.0], 2.0 * PI),
    ("0 ARC 10 5 40 2 50 0 51 90 210 0 220 0 230 -1", [-7.0, 0.0, -5.0, 2.0], PI),
    ("0 ELLIPSE 11 0 21 2 40 0.5 41 0 42 3.14159265358979", [-1.0, -2.0, 0.0, 2.0], 4.844_224),
    ("0 LWPOLYLINE 70 1 10 0 20 0 42 1 10 2 20 0", [0.0, -1.0, 2.0, 0.0], PI + 2.0),
    ("0 POLYLINE 0 VERTEX 42 -1 0 VERTEX 10 9 70 16 0 VERTEX 10 2 0 SEQEND", [0.0, 0.0, 2.0, 1.0], PI),
    (
        "0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 0.70710678 41 1 10 1 20 0 10 1 20 1 10 0 20 1",
        [0.0, 0.0, 1.0, 1.0],
        PI / 2.0,
    ),
    ("0 SOLID 10 0 20 0 11 2 21 0 12 0 22 1 13 2 23 1", [0.0, 0.0, 2.0, 1.0], 6.0),
    (
        "0 HATCH 10 0 20 0 92 2 72 1 10 0 20 0 42 1 10 2 20 0 97 0 75 0 98 1 10 9 20 9",
        [0.0, -1.0, 2.0, 0.0],
        PI + 2.0,
    ),
    (
        "0 HATCH 92 1 72 1 10 0 20 0 11 1 21 0 72 2 10 0 20 0 40 1 50 0 51 90 73 0",
        [0.0, -1.0, 1.0, 0.0],
        1.0 + PI / 2.0,
    ),
    ("0 HATCH 92 1 72 4 94 1 40 0 40 0 40 1 40 1 10 0 20 0 10 3 20 4", [0.0, 0.0, 3.0, 4.0], 5.0),
];

/// Entities, with their segments and faces.
const MESHES: [(&str, [u64; 2]); 4] = [
    ("0 3DFACE 10 0 11 1 12 0 22 1 32 1 13 0 23 1 33 1", [3, 1]),
    (
        "0 POLYLINE 70 16 71 2 72 3 0 VERTEX 0 VERTEX 10 1 0 VERTEX 10 2 0 VERTEX 30 1 0 VERTEX 10 1 30 1 0 VERTEX 10 2 30 1",
        [7, 2],
    ),
    (
        "0 POLYLINE 70 64 0 VERTEX 70 192 0 VERTEX 70 192 10 1 0 VERTEX 70 192 30 1 0 VERTEX 70 128 71 1 72 -2 73 3",
        [3, 1],
    ),
    (
        "0 MESH 92 4 10 0 10 1 10 0 20 1 10 0 30 1 93 8 90 3 90 0 90 1 90 2 90 3 90 0 90 1 90 3 94 1 90 2 90 3",
        [5, 2],
    ),
];

#[test]
fn curves_have_their_bounds_and_their_length() {
    for (entity, expected, expected_length) in CURVES {
        let text = drawing("", "", entity);
        assert_near(sides(&text), expected, 1e-5);
        assert_near([length(&scene(&text))], [expected_length], 1e-3);
    }
}

#[test]
fn a_spline_by_fit_points_is_the_natural_cubic_unless_it_has_tangents() {
    let fitted = |more: &str| sides(&drawing("", "", &format!("0 SPLINE {more}")));
    assert_near(fitted("11 -1 21 0 11 0 21 1 11 1 21 0"), [-1.0, 0.0, 1.0, 1.0], 1e-6);
    // Hermite's cubic with end slopes of 4 and -4 rises by a quarter of that.
    assert_near(fitted("12 0 22 1 13 0 23 -1 11 0 21 0 11 4 21 0"), [0.0, 0.0, 4.0, 1.0], 1e-6);
    // Through a square's corners the periodic cubic bulges by 3/16 of a side.
    assert_near(fitted("70 1 11 0 21 0 11 16 21 0 11 16 21 16 11 0 21 16"), [-3.0, -3.0, 19.0, 19.0], 1e-6);
}

#[test]
fn meshes_have_faces_and_stand_on_z() {
    for (entity, [segments, faces]) in MESHES {
        assert_eq!(counts(drawing("", "", entity)), [segments, faces, 0], "{entity}");
        assert_eq!(scene(&drawing("", "", entity)).orientation.up, Up::Z);
    }
    assert_eq!(scene(&drawing("", "", LINE)).orientation.up, Up::Y);
}

#[test]
fn blocks_are_based_nested_mirrored_and_arrayed() {
    let blocks = block("a 10 1 20 0", LINE) + &block("b", "0 INSERT 2 A 10 10 41 2");
    for (entity, expected) in [
        ("0 INSERT 2 a 50 90", [-1.0, -1.0, 0.0, 1.0]),
        ("0 INSERT 2 b 20 5", [8.0, 5.0, 12.0, 6.0]),
        ("0 INSERT 2 b 10 1 210 0 220 0 230 -1", [-13.0, 0.0, -9.0, 1.0]),
        ("0 INSERT 2 a 41 2 50 90 70 3 71 2 44 10 45 5", [-6.0, -2.0, 0.0, 22.0]),
        ("0 DIMENSION 2 b 10 70 20 70", [8.0, 0.0, 12.0, 1.0]),
    ] {
        assert_eq!(sides(&drawing("", &blocks, entity)), expected, "{entity}");
    }
}

#[test]
fn blocks_have_the_limits_of_definitions() {
    let chain = |levels: usize, copies: usize| {
        let link = |k: usize| block(&format!("b{}", k + 1), &format!("0 INSERT 2 b{k} ").repeat(copies));
        let blocks = block("b0", LINE) + &(0..levels).map(link).collect::<String>();
        drawing("", &blocks, &format!("0 INSERT 2 b{levels}"))
    };
    assert_eq!(counts(chain(25, 2)), [1 << 25, 0, 0]);
    assert_refused(chain(40, 2), "limit of 500,000,000");
    assert_refused(chain(300, 1), "nested too deeply");
    let cycle = block("a", "0 INSERT 2 b") + &block("b", "0 INSERT 2 a");
    assert_refused(drawing("", &cycle, "0 INSERT 2 a"), "cycle: a -> b -> a");
}

#[test]
fn layers_are_nodes_with_colours_that_blocks_inherit() {
    let layers = "0 LAYER 2 Red 62 1 0 LAYER 2 Blue 420 255 0 LAYER 2 Off 62 -3 0 LAYER 2 Frozen 70 1";
    let parts = block("a", &format!("{LINE} {LINE} 8 blue {LINE} 62 0 {LINE} 8 off"));
    let entities = format!("0 INSERT 2 a 8 red 62 30 0 INSERT 2 a 8 frozen {LINE} 60 1");
    let drawn = scene(&drawing(layers, &parts, &entities));
    let names: Vec<&str> =
        drawn.world.root.parts.children.iter().map(|layer| layer.parts.name.as_str()).collect();
    assert_eq!(names, ["Blue", "Red"]);
    assert_eq!(paints(&drawn), [[0, 0, 255], [255, 0, 0], [255, 128, 0]].map(|color| Paint::Rgb(Rgb(color))));
}

#[test]
fn text_is_justified() {
    let text = |entity: &str| sides(&drawing("", &block("a", "0 ATTDEF 1 HHHH"), entity));
    let [left, bottom, right, top] = text("0 TEXT 1 HH 40 2 10 99 11 5 21 7 72 1 73 3");
    assert_near([left + right, bottom, top], [10.0, 5.0, 7.0], 1e-5);
    let [left, _, right, _] = text("0 INSERT 2 a 0 ATTRIB 1 HH 40 2 10 5 50 90 0 ATTRIB 1 H 70 1");
    assert_near([left, right], [3.0, 5.0], 1e-5);
    let [_, bottom, right, top] = text(r"0 MTEXT 3 H\P 1 {\C1;H} 40 3 71 9");
    assert_near([bottom, top], [0.0, 8.0], 1e-5);
    assert!((-1.0..0.0).contains(&right));
}

#[test]
fn text_is_no_wider_than_in_arial() {
    // Four letters of 0.222 em, where capitals are 0.716 em high.
    for entity in ["0 TEXT 1 illi 40 7.16", "0 MTEXT 1 illi 40 7.16"] {
        assert!((7.0..8.88).contains(&sides(&drawing("", "", entity))[2]), "{entity}");
    }
}

#[test]
fn a_clipped_block_is_cut_by_its_boundary() {
    let clipped = |boundary: &str, to_block: &str| {
        let objects = format!(
            "0 SECTION 2 OBJECTS 0 DICTIONARY 5 A 3 ACAD_FILTER 360 B 0 DICTIONARY 5 B 3 SPATIAL 360 C \
             0 SPATIAL_FILTER 5 C 100 AcDbSpatialFilter {boundary} {to_block} 0 ENDSEC 0 EOF"
        );
        let entities =
            drawing("", &block("a", "0 LINE 10 0 20 0 11 8 21 4"), "0 INSERT 2 a 360 A 10 100 41 2");
        sides(&entities.replace("0\nEOF\n", &objects.replace(' ', "\n").replace("\n\n", "\n")))
    };
    let undone = "40 0.5 40 0 40 0 40 -50 40 0 40 1 40 0 40 0 40 0 40 0 40 1 40 0";
    assert_eq!(clipped("10 2 20 0 10 4 20 9", ""), [104.0, 1.0, 108.0, 2.0]);
    assert_eq!(clipped("10 104 20 0 10 108 20 9", undone), [104.0, 1.0, 108.0, 2.0]);
    assert_eq!(clipped("10 0 20 0 10 6 20 0 10 0 20 6", ""), [100.0, 0.0, 108.0, 2.0]);
    assert_eq!(clipped("10 2 20 0 10 4 20 9 71 0", ""), [100.0, 0.0, 116.0, 4.0]);
}

#[test]
fn a_multileader_has_its_lines_and_its_note_or_block() {
    let leader = |content: &str| {
        let entity = format!(
            "0 MULTILEADER 300 CONTEXT_DATA{{ 41 3 {content} 302 LEADER{{ 10 4 20 4 11 1 21 0 40 2 \
             304 LEADER_LINE{{ 10 0 20 0 305 }} 303 }} 301 }} 170 1 10 1 20 99"
        );
        sides(&drawing("0 BLOCK_RECORD 5 1F 2 a", &block("a", LINE), &entity))
    };
    assert_eq!(leader("290 0"), [0.0, 0.0, 6.0, 4.0]);
    assert_eq!(leader("290 0 296 1 341 1F 15 7 25 4 16 3 26 3 36 3"), [0.0, 0.0, 13.0, 7.0]);
    let [.., right, top] = leader("290 1 304 HH 12 7 22 5.5 171 1");
    assert!(top == 5.5 && (11.0..13.1).contains(&right), "{right} {top}");
}

#[test]
fn paper_space_is_drawn_if_model_space_is_empty_and_a_comma_marks_decimals() {
    assert_eq!(sides(&drawing("", "", "0 VIEWPORT 67 1 0 LINE 67 1 11 2,5 21 1")), [0.0, 0.0, 2.5, 1.0]);
    assert_eq!(sides(&drawing("", &block("*Paper_Space0", LINE), "0 VIEWPORT 67 1")), [0.0, 0.0, 2.0, 1.0]);
}

#[test]
fn a_plan_opens_head_on_whatever_stray_depth_it_has() {
    let plan = "0 LWPOLYLINE 70 1 10 0 20 0 10 90 20 0 10 90 20 40";
    let first_view = |more: &str| {
        let scene = scene(&drawing("", "", &format!("{plan} {more}")));
        let points = paths(&scene, &View::new(&scene), "paths").concat();
        let width = points.iter().map(|point| point.x).fold(0.0, f64::max);
        (scene.is_drawing() && width > 0.9, points.len())
    };
    assert_eq!(first_view("0 LINE 10 1 11 9 21 1 31 0.3"), (true, 6));
    assert_eq!(first_view("0 LINE 30 1e6 11 9 21 1 31 1e6"), (true, 6));
    assert_eq!(first_view("0 LINE 30 -500 11 80 21 1 31 -500 0 LINE 30 -500 11 80 21 9 31 -500"), (true, 8));
    assert!(!first_view("0 LINE 31 50 0 LINE 10 90 11 90 31 50").0);

    // An L that stands in XZ has its foot to the right, as in a front view.
    let upright = scene(&drawing("", "", "0 LINE 11 2 0 LINE 31 1"));
    let foot = &paths(&upright, &View::new(&upright), "paths")[0];
    assert!(foot[1].x > foot[0].x, "{foot:?}");
}

#[test]
fn names_are_decoded_by_code_page_and_escape() {
    let named = |name: &[u8]| {
        let text = "0\nSECTION\n2\nHEADER\n9\n$DWGCODEPAGE\n3\nANSI_1251\n0\nENDSEC\n".to_owned()
            + &drawing("", "", &format!("{LINE} 8 @"));
        let bytes = text.split('@').map(str::as_bytes).collect::<Vec<&[u8]>>().join(name);
        open(bytes).world.root.parts.children[0].parts.name.clone()
    };
    assert_eq!([&b"\xce\xf1\xfc"[..], br"\U+041e\U+0441\U+044C", "Ось".as_bytes()].map(named), ["Ось"; 3]);
}

#[test]
fn every_way_of_saving_gives_the_same_drawing() {
    let text = drawing("0 LAYER 2 0 62 1", "", CURVES[4].0);
    let mut files = saved_variants(&text);
    // An empty line is a value, so a file cannot be double-spaced.
    files.retain(|bytes| !bytes.starts_with(b"0 \t\n\n"));
    files.extend([in_binary(&text, 1), in_binary(&text, 2), format!("999\nsigned\n{text}").into()]);
    for bytes in files {
        assert_eq!(counts(bytes), [3, 0, 0]);
    }
}

#[test]
fn flaws_are_named() {
    let with = |entity: &str| drawing("", "", &format!("{LINE} {entity}"));
    assert_warns(with("0 3DSOLID"), "3DSOLID");
    assert_warns(with("0 INSERT 2 nowhere"), "`nowhere`");
    assert_warns(with("0 POINT 10 nan"), "not finite");
    assert_warns(with("0 POINT 67 1"), "paper space");
    assert_warns(with("0 LWPOLYLINE 43 2 10 0 20 0 10 1 20 0"), "width");
    assert_warns(with("0 POLYLINE 0 VERTEX 41 2 0 VERTEX 10 2 0 SEQEND"), "width");
    assert_warns(with("0 MTEXT 1 a 101 Embedded 71 1 72 3"), "columns");
    assert_refused(with("0 POINT 10 1,5,5"), "scene:30:1: this number has a comma");
    assert_refused(drawing("0 LAYER 2 0 62 -1", "", LINE), "off or frozen");
    assert_refused(with("0 POINT x 1"), "group code");
    assert_refused(&with("")[..95], "truncated");
    assert_refused(&in_binary(&with(""), 2)[..130], "truncated");
}

#[test]
fn a_damaged_file_draws_or_is_refused() {
    let entities: Vec<&str> =
        CURVES.iter().map(|case| case.0).chain(MESHES.iter().map(|case| case.0)).collect();
    let more = r"0 INSERT 2 a 70 2 44 3 0 ATTRIB 1 %%c\U+00e9 72 5 11 4 0 MTEXT 1 a\Pb\S1^2; 41 2 0 SPLINE 11 0 21 0 11 1 21 1 11 2 21 0";
    let text = drawing("0 LAYER 2 0 62 1", &block("a", &entities.join(" ")), more);
    assert_survives_damage(vec![in_binary(&text, 2), text.into()]);
}
