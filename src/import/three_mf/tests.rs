//! Packages of one or two triangles.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::camera::Up;
use crate::color::{Paint, Rgb};
use crate::import::testing::{
    assert_refused, assert_survives_damage, assert_survives_damage_to, assert_warns, counts, open, paints,
};
use crate::testing::bounds;
use crate::world::Shape;

const ROOT: &str = "3D/3dmodel.model";
const MESH: &str = "<mesh><vertices><vertex x='0' y='0' z='0'/><vertex x='1' y='0' z='0'/><vertex x='0' y='2' z='0'/><vertex x='0' y='0' z='3'/></vertices>\
                    <triangles><triangle v1='0' v2='1' v3='2'/><triangle v1='0' v2='1' v3='3'/></triangles></mesh>";

fn package(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        zip.start_file(*name, SimpleFileOptions::default().compression_method(CompressionMethod::Deflated))
            .unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// A part whose build is its object 1.
fn model(resources: &str) -> Vec<u8> {
    format!("<model><resources>{resources}</resources><build><item objectid='1' transform='1 0 0 0 1 0 0 0 1 10 0 0'/></build></model>").into()
}

fn simple(resources: &str) -> Vec<u8> {
    package(&[(ROOT, &model(resources))])
}

fn assembly() -> String {
    format!(
        "<basematerials id='9'><base displaycolor='#00FF00'/><base displaycolor='#FF0000FF'/></basematerials>\
         <object id='2' pid='9' pindex='1'>{MESH}</object>\
         <object id='1' name='Nuts &amp; bolts'><components><component objectid='2'/>\
         <component objectid='2' transform='0 1 0 -1 0 0 0 0 1 0 0 5'/></components></object>"
    )
}

#[test]
fn a_sliced_file_without_meshes_shows_its_first_plate() {
    let plates: [(&str, &[u8]); 2] =
        [("Metadata/plate_10.gcode", b"G1 X9 E1"), ("Metadata/plate_2.gcode", b"G1 X5 E1")];
    let sliced = package(&[(ROOT, b"<model><resources/><build/></model>"), plates[0], plates[1]]);
    assert_eq!(bounds(&open(&sliced))[1], [5.0, 0.0, 0.0]);
    assert_warns(&sliced, "first of its 2 plates");
    assert_eq!(counts(package(&[(ROOT, &model(&assembly())), plates[0]])), counts(simple(&assembly())));
}

#[test]
fn components_are_placed_named_and_coloured() {
    let scene = open(simple(&assembly()));
    assert_eq!(bounds(&scene), [[8.0, 0.0, 0.0], [11.0, 2.0, 8.0]]);
    assert_eq!(scene.world.root.parts.children[0].parts.name, "Nuts & bolts");
    assert_eq!((paints(&scene), scene.orientation.up), (vec![Paint::Rgb(Rgb([255, 0, 0]))], Up::Z));
}

#[test]
fn triangles_colour_their_corners() {
    let mesh = MESH.replace("v3='2'", "v3='2' pid='9' p1='0'");
    let scene = open(simple(&format!(
        "<m:colorgroup id='9'><m:color color='#0000FF'/></m:colorgroup><object id='1'>{mesh}</object>"
    )));
    let Some(Shape::Mesh(mesh)) = &scene.world.root.parts.children[0].parts.children[0].parts.shape else {
        panic!("a mesh")
    };
    assert_eq!(mesh.colors.iter().filter(|&&color| color == Some(Rgb([0, 0, 255]))).count(), 3);
}

#[test]
fn objects_may_be_in_other_parts_and_modifiers_are_left_out() {
    let root = model(
        "<object id='1'><components><component p:path='/3D/Objects/a%20b.model' objectid='1'/><component p:path='/3D/Objects/a%20b.model' objectid='2'/></components></object>",
    );
    let objects = model(&format!("<object id='1'>{MESH}</object><object id='2'>{MESH}</object>"));
    let relationships =
        b"<Relationships><Relationship Target='/main.model' Type='x/3dmodel'/></Relationships>";
    let settings = b"<config><object id='1'><part id='1' subtype='normal_part'/><part id='2' subtype='modifier_part'/></object></config>";
    let parts: [(&str, &[u8]); 4] = [
        ("_rels/.rels", relationships),
        ("Main.model", &root),
        ("3D/Objects/a b.model", &objects),
        ("Metadata/model_settings.config", settings),
    ];
    assert_eq!([counts(package(&parts[..3])), counts(package(&parts))], [[10, 4, 0], [5, 2, 0]]);
    assert_warns(package(&parts), "modifiers");
}

#[test]
fn the_modifiers_of_other_slicers_are_left_out() {
    let settings = b"<config><object id='1'><volume firstid='1' lastid='1'><metadata key='volume_type' value='SupportBlocker'/></volume></object></config>";
    let prusa = package(&[
        (ROOT, &model(&format!("<object id='1'>{MESH}</object>"))),
        ("Metadata/Slic3r_PE_model.config", settings),
    ]);
    assert_eq!(bounds(&open(prusa)), [[10.0, 0.0, 0.0], [11.0, 2.0, 0.0]]);
    let cura = format!("<object id='1'><metadata name='cura:infill_mesh'>True</metadata>{MESH}</object>");
    assert_refused(simple(&cura), "modifiers");
}

#[test]
fn flaws_are_named() {
    assert_refused(simple("<object id='1'><component objectid='1'/></object>"), "cycle");
    assert_refused(simple(""), "object 1 of 3d/3dmodel.model");
    assert_refused(simple(&assembly().replace("v3='3'", "v3='4'")), "vertex index 4");
    assert_refused(simple(&assembly().replace("y='2'", "y='2,5'")), "`2,5`");
    assert_refused(&simple(&assembly())[..200], "truncated");
    assert_refused(package(&[("notes.txt", b"")]), "unpack it first");
    assert_refused(package(&[("part.amf", b"")]), "AMF");
}

#[test]
fn a_part_may_not_unpack_past_the_limit_or_past_its_own_word() {
    let claiming = |size: u32| {
        let mut bytes = simple(&assembly());
        let directory = memchr::memmem::rfind(&bytes, b"PK\x01\x02").unwrap();
        bytes[directory + 24..][..4].copy_from_slice(&size.to_le_bytes());
        bytes
    };
    assert_refused(claiming(2_000_000_000), "limit of 1,000,000,000");
    assert_refused(claiming(10), "in its part");
}

#[test]
fn a_damaged_file_draws_or_is_refused() {
    assert_survives_damage_to(vec![model(&assembly())], |model| package(&[(ROOT, &model)]));
    assert_survives_damage(vec![simple(&assembly())]);
}
