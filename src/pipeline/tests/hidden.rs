//! The canvas against the exact method, on scenes whose faces touch and nearly touch.

use glam::{DVec2, dvec2};
use proptest::prelude::*;

use super::*;
use crate::testing::{drawing, seeded};

/// The dots are square, and as many as the exact drawing is flattened for.
const DOTS: f64 = 200.0;

fn lit_dots(scene: &Scene) -> Vec<DVec2> {
    let mut canvas = Canvas::new(100, 50).unwrap();
    render(scene, &View::new(scene), &mut canvas);
    let is_lit =
        |&(x, y): &(usize, usize)| canvas.lines.dots[y / 4 * 100 + x / 2] >> (y % 4 * 2 + x % 2) & 1 == 1;
    (0..200 * 200)
        .map(|k| (k % 200, k / 200))
        .filter(is_lit)
        .map(|(x, y)| dvec2(x as f64, y as f64) + 0.5)
        .collect()
}

fn exact_segments(scene: &Scene) -> Vec<[DVec2; 2]> {
    let in_dots = |point: DVec3| dvec2(point.x, 1.0 - point.y) * DOTS;
    let drawn = drawing(scene, &View::new(scene));
    drawn
        .paths
        .iter()
        .flat_map(|path| path.geometry.windows(2))
        .map(|pair| [in_dots(pair[0]), in_dots(pair[1])])
        .collect()
}

/// The dots that are far from every visible line, and the points of those lines that are far from every dot.
fn disagreements(text: &str) -> [Vec<DVec2>; 2] {
    const TOLERANCE: f64 = 1.5;
    let scene = scene(text);
    let (dots, segments) = (lit_dots(&scene), exact_segments(&scene));
    let distance =
        |dot: DVec2, &[from, to]: &[DVec2; 2]| {
            dot.distance(from.lerp(
                to,
                ((dot - from).dot(to - from) / from.distance_squared(to).max(1e-12)).clamp(0.0, 1.0),
            ))
        };
    let stray =
        dots.iter().copied().filter(|&dot| segments.iter().all(|segment| distance(dot, segment) > TOLERANCE));
    let long = segments.iter().filter(|[from, to]| from.distance(*to) > 6.0);
    let samples = long.flat_map(|&[from, to]| [0.3, 0.5, 0.7].map(|alpha| from.lerp(to, alpha)));
    [
        stray.collect(),
        samples.filter(|point| dots.iter().all(|dot| dot.distance(*point) > TOLERANCE)).collect(),
    ]
}

fn slabs() -> impl Strategy<Value = String> {
    let shapes = prop::sample::select(vec![
        "Cube",
        "Cube",
        "Cylinder(radius: 0.5, height: 1, segments: 12)",
        "Grid(size: 1, divisions: 3)",
    ]);
    let heights = prop::sample::select(vec![0.02, 0.1, 1.0]);
    (shapes, heights, prop::array::uniform2(1..5), prop::array::uniform3(-2..3)).prop_map(
        |(shape, height, [width, depth], [x, y, z])| {
            format!(
                "(shape: {shape}, transform: [Scale({width}, {height}, {depth}), Translate({x}, {}, {z})])",
                f64::from(y) / 20.0
            )
        },
    )
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn the_canvas_hides_what_the_exact_method_hides(nodes in prop::collection::vec(slabs(), 1..4), eye in (-8..9, 2..9), is_parallel: bool) {
        let eye = format!("eye: ({}, {}, 9)", eye.0, eye.1);
        let camera = if is_parallel { format!("Orthographic({eye}, height: 9)") } else { format!("Perspective({eye}, fov: 50)") };
        let [stray, missing] = disagreements(&format!("(camera: {camera}, style: Hidden, nodes: [{}])", nodes.join(",")));
        prop_assert!(stray.is_empty() && missing.is_empty(), "stray {:?}, missing {:?}", stray, missing);
    }
}

#[test]
fn a_thin_sheet_of_small_faces_hides_what_is_just_under_it() {
    let sheet =
        "(shape: Torus(radius: 2, tube: 1.9, segments: 500, sides: 200), transform: [Scale(1, 0.001, 1)])";
    let under = "(shape: Polyline(points: [(-3, -0.02, 2), (3, -0.02, 1.5)]))";
    let lit = |nodes: &str| {
        lit_dots(&scene(&format!("(camera: Perspective(eye: (0, 4, 12)), style: Outline, nodes: [{nodes}])")))
    };
    assert_eq!(lit(&format!("{sheet}, {under}")).len(), lit(sheet).len());
}

#[test]
fn a_point_at_infinity_does_not_flatten_a_parallel_view() {
    for far_off in [0, 40] {
        let nodes = format!(
            "(shape: Sphere(segments: 12, rings: 6), transform: [Translate(0, 0, -{far_off})]), (shape: Polyline(points: [(0, -1.2, 0, 1), (1, 0, 0, 0)]))"
        );
        let found = disagreements(&format!(
            "(camera: Orthographic(eye: (1, 2, 100), height: 6), style: Hidden, nodes: [{nodes}])"
        ));
        assert_eq!(found, [[], []], "{far_off}");
    }
}

#[test]
fn a_polygon_that_is_only_nearly_planar_does_not_hide_its_own_border() {
    for decimals in [2, 4] {
        let corner = |k: i32| {
            let (x, y) = ((1.3 * f64::from(k)).cos() * 2.0, (1.3 * f64::from(k)).sin() * 2.0);
            format!("({x:.0$}, {y:.0$}, {1:.0$}),", decimals, 0.37 * x - 0.81 * y)
        };
        let ring: String = (0..5).map(corner).collect();
        let text = |style: &str| {
            format!(
                "(camera: Perspective(eye: (3, 3, 7)), style: {style}, nodes: [(shape: Polygon(fill: true, rings: [[{ring}]]))])"
            )
        };
        assert_eq!(lines(&text("Hidden")), lines(&text("Wire")));
        assert_eq!(lit_dots(&scene(&text("Hidden"))), lit_dots(&scene(&text("Wire"))));
    }
}
