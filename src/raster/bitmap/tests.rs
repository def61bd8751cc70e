//! The pixels against the exact drawing, and against what the light should do.

use glam::{DVec2, DVec3, dvec2};
use proptest::prelude::*;

use super::*;
use crate::color::Rgb;
use crate::encode::{Image, to_image};
use crate::pipeline::draw;
use crate::simd::SimdLevel;
use crate::testing::{drawing, scene, seeded};
use crate::{Scene, Style, Theme, View};

const SIDE: u32 = 200;

fn image_in(simd: SimdLevel, scene: &Scene, background: Option<Rgb>) -> Image {
    let mut bitmap = Bitmap::new(PixelSize::clamped(SIDE, SIDE));
    draw(&scene.world, &View::new(scene).at_simd_level(simd), &mut bitmap);
    to_image(&bitmap, &Theme::default(), background)
}

fn image(scene: &Scene) -> Image {
    image_in(SimdLevel::default(), scene, None)
}

fn pixel(image: &Image, at: DVec2) -> [u8; 4] {
    image.pixels[(at.y as u32).min(SIDE - 1) as usize * SIDE as usize + (at.x as u32).min(SIDE - 1) as usize]
}

fn scenes(styles: &[&'static str]) -> impl Strategy<Value = String> + use<> {
    let shapes = prop::sample::select(vec![
        "Cube",
        "Cone(segments: 7)",
        "Torus(segments: 9, sides: 5)",
        "Grid(size: 3, divisions: 2)",
    ]);
    let node = (shapes, prop::sample::select(vec![0.03, 1.0]), prop::array::uniform3(-1..2)).prop_map(
        |(shape, height, [x, y, z])| {
            // A flattened curved shape would have faces that are too narrow for any sample.
            let height = if shape == "Cube" { height } else { 1.0 };
            format!(
                "(shape: {shape}, transform: [Scale(2, {height}, 2), Translate({x}, {}, {z})]),",
                f64::from(y) / 10.0
            )
        },
    );
    (prop::collection::vec(node, 1..4), -6..7, 2..7, prop::sample::select(styles.to_vec())).prop_map(
        |(nodes, x, y, style)| {
            format!("(camera: Perspective(eye: ({x}, {y}, 7)), style: {style}, nodes: [{}])", nodes.concat())
        },
    )
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn the_lines_are_those_of_the_exact_drawing_and_are_not_stitched(text in scenes(&["Wire", "Hidden", "Outline"])) {
        let scene = scene(&text);
        let (image, exact) = (image(&scene), drawing(&scene, &View::new(&scene)));
        let in_pixels = |point: DVec3| dvec2(point.x, 1.0 - point.y) * f64::from(SIDE);
        let segments: Vec<[DVec2; 2]> = exact.paths.iter().flat_map(|path| path.geometry.windows(2)).map(|pair| [in_pixels(pair[0]), in_pixels(pair[1])]).collect();
        let distance = |at: DVec2, [from, to]: [DVec2; 2]| at.distance(from.lerp(to, ((at - from).dot(to - from) / from.distance_squared(to).max(1e-12)).clamp(0.0, 1.0)));
        for &[from, to] in &segments {
            let steps = from.distance(to) as u32;
            for at in (2..steps.saturating_sub(1)).map(|step| from.lerp(to, f64::from(step) / f64::from(steps))) {
                prop_assert!(pixel(&image, at)[3] > 0, "a gap at {}", at);
            }
        }
        let centres = (0..SIDE * SIDE).map(|k| dvec2(f64::from(k % SIDE), f64::from(k / SIDE)) + 0.5);
        for at in centres.filter(|&at| pixel(&image, at)[3] > 0) {
            // A line that sinks into a face at a shallow angle lies on it for a little longer.
            prop_assert!(segments.iter().any(|&segment| distance(at, segment) <= 4.0), "stray ink at {}", at);
        }
    }

    #[test]
    fn the_picture_is_the_same_without_simd_and_on_any_number_of_threads(text in scenes(&["Hidden", "Shaded"])) {
        let (scene, pool) = (scene(&text), rayon::ThreadPoolBuilder::new().num_threads(5).build().unwrap());
        let scalar = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(|| image_in(SimdLevel::Scalar, &scene, None));
        prop_assert!(pool.install(|| image(&scene)).pixels == scalar.pixels);
    }
}

/// Along the middle row, from the middle of the picture to the right, for a view 4 units wide.
fn reds(nodes: &str, pixels: u32) -> Vec<i32> {
    let image = image(&scene(&format!(
        "(camera: Orthographic(eye: (0, 0, 9), height: 4), style: Shaded, nodes: [{nodes}])"
    )));
    (0..pixels).map(|x| pixel(&image, dvec2(f64::from(SIDE / 2 + x), 100.0))[0].into()).collect()
}

#[test]
fn shading_is_smooth_round_a_cylinder_and_flat_up_to_a_crease() {
    let greatest_step = |reds: &[i32]| reds.windows(2).map(|pair| (pair[1] - pair[0]).abs()).max().unwrap();
    for clip in ["", "clip: HalfSpace(point: (0, 0.3, 0), normal: (0.2, -1, 0))"] {
        let round = reds(&format!("(shape: Cylinder(radius: 1.9, segments: 16), {clip})"), 60);
        assert!(greatest_step(&round) <= 3 && round[0] - round[59] > 40, "{round:?}");
    }
    assert_eq!(greatest_step(&reds("(shape: Cube(size: 2), transform: [RotateY(45)])", 60)[3..]), 0);
}

#[test]
fn a_coloured_corner_fades_into_corners_without_a_colour() {
    let scene = scene("v -9 -9 0\nv 9 -9 0 1 0 0\nv 0 9 0\nf 1 2 3");
    let image = image_in(SimdLevel::default(), &Scene { style: Some(Style::Shaded), ..scene }, None);
    let greens: Vec<u8> = (40..160).map(|x| pixel(&image, dvec2(x.into(), 170.0))[1]).collect();
    assert!(greens.windows(2).all(|pair| pair[1] <= pair[0] && pair[0] - pair[1] <= 2), "{greens:?}");
    assert!(greens[0] - greens[119] > 30, "{greens:?}");
}

#[test]
fn a_fill_is_translucent_and_a_point_is_round() {
    let nodes = "(color: \"red\", shape: Polygon(fill: true, rings: [[(-2, -2), (0, -2), (-2, 0)]])), (shape: Points([(1, 1)]))";
    let scene = scene(&format!("(camera: Orthographic(eye: (0, 0, 9), height: 4), nodes: [{nodes}])"));
    assert_eq!(pixel(&image(&scene), dvec2(20.0, 180.0)), [255, 0, 0, 63]);
    let [red, green, blue, alpha] =
        pixel(&image_in(SimdLevel::Scalar, &scene, Some(Rgb([255; 3]))), dvec2(20.0, 180.0));
    assert!(red == 255 && green == blue && (150..230).contains(&green) && alpha == 255);

    let image = image(&scene);
    let alphas = |y: f64| [148.5, 149.5, 150.5, 151.5].map(|x| pixel(&image, dvec2(x, y))[3]);
    let (edge, middle) = (alphas(48.5), alphas(49.5));
    assert!(
        edge == alphas(51.5)
            && middle == alphas(50.5)
            && edge[0] == 0
            && edge[1] == middle[0]
            && middle[1] > 250
    );
}

#[test]
fn nothing_of_one_frame_is_left_in_the_next() {
    let cloud = "(style: Points, nodes: [(shape: Torus(segments: 200, sides: 90))])";
    let solid = "(style: Shaded, nodes: [(shape: Sphere), (shape: Label(text: \"ball\"))])";
    let wire = "(nodes: [(shape: Torus(segments: 200)), (shape: Polygon(fill: true, rings: [[(0, 0), (2, 0), (0, 2)]]))])";
    let mut reused = Bitmap::new(PixelSize::clamped(1, 1));
    for (side, zoom) in [(101, 3.0), (101, 0.4), (64, 1.0), (133, 0.6)] {
        for text in [cloud, solid, wire] {
            let (scene, size) = (scene(text), PixelSize::clamped(side, 90));
            for zoom in [zoom, 0.5 * zoom] {
                let (view, mut fresh) = (View::new(&scene).zoom(zoom), Bitmap::new(size));
                reused.resize(size);
                let [reused, fresh] = [&mut reused, &mut fresh].map(|bitmap| {
                    draw(&scene.world, &view, bitmap);
                    to_image(bitmap, &Theme::default(), None)
                });
                assert!(reused == fresh, "{text} at {side}, zoom {zoom}");
            }
        }
    }
}
