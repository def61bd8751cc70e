//! What OBJ, STL and PLY files may hold, and which axis is up in them.

use std::fs;

use super::pyramid::{OBJ, STL, assert_is_the_pyramid, binary_stl};
use crate::Scene;
use crate::camera::Up;
use crate::color::Rgb;
use crate::import::testing::{assert_refused, assert_warns, counts, open, vertex_colors};
use crate::testing::{bounds, scene};
use crate::world::Shape;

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
    let lists = ["6 0 1 2 3 4 5", "8 0 1 2 -1 3 4 5 -1", "8 0 1 2 2 3 3 4 5"];
    assert_eq!(lists.map(strips), [[9, 4, 0], [6, 2, 0], [6, 2, 0]]);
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
    let splat = scene(&ascii_ply(1, harmonics, "0 0 0 1.78 0 -5"));
    assert_eq!(vertex_colors(&splat), [Some(Rgb([255, 128, 0]))]);
}

#[test]
fn obj_takes_colours_from_its_materials() {
    let folder = tempfile::tempdir().unwrap();
    let obj = "mtllib my paints.mtl\nv 0 0 0\nv 1 0 0\nv 2 0 0\nusemtl wet paint\np 1\nusemtl grey\np 2\nusemtl other\np 3";
    fs::write(folder.path().join("a.obj"), obj).unwrap();
    let library = "newmtl wet paint\nKd 1 0 0.2\nnewmtl grey\nKd 0.8 0.8 0.8";
    fs::write(folder.path().join("my paints.mtl"), library).unwrap();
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
fn an_stl_stands_on_z_however_simple_it_is() {
    let files: [Vec<u8>; 3] = [STL.into(), binary_stl(""), OBJ.into()];
    assert_eq!(files.map(|bytes| open(bytes).orientation.up), [Up::Z, Up::Z, Up::Y]);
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
        scene(&vertices.chain(faces).collect::<String>()).orientation.up
    };
    assert_eq!([cone([0, 1, 2]), cone([0, 2, 1])], [Up::Z, Up::Y]);
}
