//! What a picture in colour adds to the lines of its style, and what it leaves out.

use crate::View;
use crate::encode::Image;
use crate::testing::{image, scene};

const SIDE: u32 = 200;

/// From the front, in a view that runs from -2 to 2.
fn head_on(style: &str, nodes: &str) -> Image {
    let scene = scene(&format!(
        "(camera: Orthographic(eye: (0, 0, 9), height: 4), style: {style}, nodes: [{nodes}])"
    ));
    image(&scene, &View::new(&scene), SIDE)
}

fn at(image: &Image, x: f64, y: f64) -> [u8; 4] {
    let [column, row] = [x, -y].map(|place| ((place + 2.0) / 4.0 * f64::from(SIDE)) as u32);
    image.pixels[(row * SIDE + column) as usize]
}

/// The mean opacity of a square, from 0 to 1.
fn ink(image: &Image, x: f64, y: f64, side: u32) -> f64 {
    let offset = |step: u32| (f64::from(step) + 0.5 - f64::from(side) / 2.0) * 4.0 / f64::from(SIDE);
    let alphas =
        (0..side * side).map(|k| f64::from(at(image, x + offset(k % side), y + offset(k / side))[3]));
    alphas.sum::<f64>() / 255.0 / f64::from(side * side)
}

#[test]
fn only_a_tiny_piece_of_outline_amid_faces_is_left_out() {
    let nodes = "(shape: Cube(size: 3), transform: [Translate(0, 0, -1.5)]),
        (shape: Cube(size: 0.06)),
        (shape: Cube(size: 0.5), transform: [Translate(1, 0, 0)]),
        (shape: Cube(size: 0.06), transform: [Translate(1.8, 0, 0)]),
        (shape: Points([(-1, 0, 0.5)])),
        (shape: Polyline(points: [(0, 1, 0.5), (0.05, 1, 0.5)]))";
    let places = [[0.0, 0.0], [0.75, 0.0], [1.8, 0.0], [-1.0, 0.0], [0.0, 1.0]];
    let has_ink = |style: &str| places.map(|[x, y]| ink(&head_on(style, nodes), x, y, 10) > 0.0);
    assert_eq!(has_ink("Outline"), [false, true, true, true, true]);
    assert_eq!(has_ink("Hidden"), [true; 5]);
}

#[test]
fn dense_hatching_is_as_dark_as_it_is_dense_and_a_lone_line_stays_as_it_was() {
    let lone = "(shape: Polyline(points: [(-2, 1.7), (2, 1.75)]))";
    let hatch = |left: f64, count: u32| {
        let step = 1.0 / f64::from(count);
        format!(
            "(shape: Polyline(points: [({left}, -1), ({left}, 1)]), repeat: (count: {count}, step: [Translate({step}, 0, 0)])),"
        )
    };
    let dense = head_on("Wire", &[hatch(-1.5, 100), hatch(-0.5, 200), hatch(0.5, 300), lone.into()].concat());
    let [light, middle, dark] = [-1.0, 0.0, 1.0].map(|x| ink(&dense, x, 0.0, 20));
    assert!(
        dark > 0.95 && middle - light > 0.2 && (dark - middle - (middle - light)).abs() < 0.03,
        "{light} {middle} {dark}"
    );
    assert_eq!(ink(&dense, 0.0, 1.7, 20), ink(&head_on("Wire", lone), 0.0, 1.7, 20));
}

#[test]
fn a_dense_cloud_is_lit_as_its_surface_is_and_keeps_its_hue() {
    let ball = "shape: Sphere(radius: 1.5, segments: 240, rings: 120), transform: [RotateX(20)]";
    let (cloud, solid) = (head_on("Points", &format!("({ball})")), head_on("Shaded", &format!("({ball})")));
    let green = head_on("Points", &format!("({ball}, color: \"#00ff00\")"));
    for [x, y] in [[0.0, 0.0], [-0.6, 0.6], [0.7, 0.0], [0.0, -0.7], [0.5, 0.5]] {
        let [lit, expected] = [&cloud, &solid].map(|image| at(image, x, y));
        assert!(lit[3] == 255 && lit[0].abs_diff(expected[0]) < 35, "{lit:?} for {expected:?} at {x}, {y}");
        assert!(matches!(at(&green, x, y), [0, 70..=255, 0, 255]));
    }
    assert!(at(&green, -0.6, 0.6)[1] > at(&green, 0.6, -0.6)[1] + 80);
}

/// Boxes about the origin as one mesh, cut at z = 0. With fewer than six `sides`, their tops are open.
fn cut_shells(halves: &[f64], sides: usize) -> String {
    const FACES: [[usize; 4]; 6] =
        [[0, 2, 3, 1], [4, 5, 7, 6], [0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3]];
    let corner = |half: f64, k: usize| [0, 1, 2].map(|axis| if k >> axis & 1 == 1 { half } else { -half });
    let vertices: Vec<(f64, f64, f64)> =
        halves.iter().flat_map(|&half| (0..8).map(move |k| corner(half, k).into())).collect();
    let faces: Vec<[usize; 4]> = (0..halves.len())
        .flat_map(|shell| FACES[..sides].iter().map(move |face| face.map(|k| 8 * shell + k)))
        .collect();
    format!(
        "(shape: Mesh(vertices: {vertices:?}, faces: {faces:?}), clip: HalfSpace(point: (0, 0, 0), normal: (0, 0, -1)))"
    )
}

fn is_cap([red, green, _, alpha]: [u8; 4]) -> bool {
    alpha > 0 && red / 2 > green
}

#[test]
fn a_closed_solid_is_capped_between_its_shells_in_every_style_with_lines() {
    for style in ["Shaded", "Hidden", "Outline"] {
        let image = head_on(style, &cut_shells(&[1.5, 1.0, 0.5], 6));
        assert_eq!(
            [0.2, 0.7, 1.2, 1.7].map(|x| is_cap(at(&image, x, 0.1))),
            [true, false, true, false],
            "{style}"
        );
    }
    let notched = "(shape: Cube(size: 3), clip: Not(Box(min: (0, 0, 0), max: (2, 2, 2))))";
    let image = head_on("Shaded", notched);
    assert_eq!(
        [[1.0, 1.0], [-1.0, 1.0], [1.0, -1.0]].map(|[x, y]| is_cap(at(&image, x, y))),
        [true, false, false]
    );
}

#[test]
fn an_open_mesh_has_no_cap_and_is_darker_inside() {
    let (cut, whole) =
        (head_on("Shaded", &cut_shells(&[1.5], 5)), head_on("Shaded", "(shape: Cube(size: 3))"));
    let (inside, outside) = (at(&cut, 0.0, 0.0), at(&whole, 0.0, 0.0));
    assert!(!is_cap(inside) && is_cap(at(&cut, 1.5, 0.0)));
    assert!((0..3).all(|channel| inside[channel] < outside[channel] / 3 * 2), "{inside:?} {outside:?}");
}

#[test]
fn a_tiny_crease_is_left_out_until_it_is_zoomed_in_on_even_where_it_touches_a_line() {
    // A pimple on a sheet, beside a line.
    let nodes = "(shape: Mesh(
            vertices: [(-2, -2), (2, -2), (2, 2), (-2, 2), (0, 0), (0.1, 0), (0.1, 0.1), (0, 0.1), (0.05, 0.05, 0.1)],
            faces: [[0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7], [4, 5, 8], [5, 6, 8], [6, 7, 8], [7, 4, 8]],
        )), (shape: Polyline(points: [(0, -1), (0, 1)]))";
    let has_pimple = |height: f64| {
        let scene = scene(&format!(
            "(camera: Orthographic(eye: (0, 0, 9), height: {height}), style: Outline, nodes: [{nodes}])"
        ));
        ink(&image(&scene, &View::new(&scene), SIDE), 0.4 / height, 0.2 / height, 2) > 0.0
    };
    assert_eq!([has_pimple(4.0), has_pimple(1.0)], [false, true]);
}

#[test]
fn a_hidden_line_can_be_dashed_on_every_device() {
    let scene = scene(
        "(camera: Orthographic(eye: (0, 0, 9), height: 4), style: Hidden,
        nodes: [(shape: Cube(size: 2)), (shape: Polyline(points: [(-2, 0.01, -2), (2, 0.01, -2)]))])",
    );
    let mut view = View::new(&scene);
    view.hidden_lines = crate::style::HiddenLines::Dashed;
    let hidden = crate::testing::paths(&scene, &view, "hidden");
    assert!(
        hidden
            .iter()
            .any(|path| path.len() == 2 && (path[0].x - 0.25).abs() + (path[1].x - 0.75).abs() < 1e-6),
        "{hidden:?}"
    );

    let image = image(&scene, &view, SIDE);
    let lit = (0..80).filter(|&k| at(&image, -0.8 + f64::from(k) / 50.0, 0.01)[3] > 0).count();
    assert!((45..62).contains(&lit), "{lit}");

    let mut canvas = crate::Canvas::new(16, 8).unwrap();
    crate::render(&scene, &view, &mut canvas);
    assert!(canvas.to_string().lines().nth(3).unwrap().contains("⣀⠀⣀⠀⣀"), "{canvas}");
}
