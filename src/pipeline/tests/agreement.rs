//! Every way of drawing a frame gives the same picture, and counts what the scene holds.

use proptest::prelude::*;

use super::*;
use crate::Style;
use crate::clip::{Algorithm, Fate};
use crate::device::PictureKind;
use crate::pipeline::view::Tuning;
use crate::testing::seeded;

/// A node, and what its text says is in it.
#[derive(Clone, Debug)]
struct GeneratedNode {
    text: String,
    /// A curve is flattened for the view, so it has only a least number.
    has_curves: bool,
    /// As it stands, and under a node that has `double_pyramid` on.
    segments: [u64; 2],
}

#[derive(Clone, Debug)]
struct Extras {
    text: String,
    copies: u64,
    doubles: bool,
}

impl Extras {
    fn around(&self, content: &str, parts: &[GeneratedNode]) -> GeneratedNode {
        let sum = |doubled: bool| parts.iter().map(|part| part.segments[usize::from(doubled)]).sum::<u64>();
        GeneratedNode {
            text: format!("({content}, {})", self.text),
            has_curves: parts.iter().any(|part| part.has_curves),
            segments: [self.doubles, true].map(|doubled| self.copies * sum(doubled)),
        }
    }
}

fn extras() -> impl Strategy<Value = Extras> {
    let extra = prop::sample::select(vec![
        "",
        "",
        "color: \"red\"",
        "repeat: (count: 5, step: [RotateY(50), Translate(0.7, 0.2, 0)])",
        "clip: Not(Box(min: (0.1, 0.1, 0.1), max: (5, 5, 5)))",
        "double_pyramid: true",
        "keyframes: [(time: 0), (time: 2, rotate: RotateZ(100), translate: (2, 0, 0))]",
    ]);
    (prop::array::uniform3(-2.0..2.0), 0.0..360.0, extra).prop_map(
        |([x, y, z], turn, extra): ([f64; 3], f64, _)| Extras {
            text: format!("transform: [RotateX({turn}), Translate({x}, {y}, {z})], {extra}"),
            copies: if extra.starts_with("repeat") { 5 } else { 1 },
            doubles: extra.starts_with("double"),
        },
    )
}

fn nodes() -> impl Strategy<Value = GeneratedNode> {
    let shapes = prop::sample::select(vec![
        ("Cube", 12),
        ("Torus(segments: 90, sides: 40)", 2 * 90 * 40),
        ("Grid(size: 6)", 2 * 11),
        ("Circle", 4),
        ("Points([(0, 0), (1, 1, 1), (2, 0, 1)])", 0),
        ("Text(text: \"HILT\")", 3 + 1 + 2 + 2),
        ("Polygon(rings: [[(0, 0), (2, 0), (0, 2), (2, 2)]], fill: true)", 4),
        ("Polyline(points: [(0, 0, 0, 1), (1, 1, 0, 0), (1, 0, 2, -1)])", 2),
    ]);
    let leaf = (shapes, extras()).prop_map(|((shape, segments), extras)| {
        let own = GeneratedNode {
            text: String::new(),
            has_curves: shape == "Circle",
            segments: [segments, 2 * segments],
        };
        extras.around(&format!("shape: {shape}"), &[own])
    });
    leaf.prop_recursive(2, 6, 3, |inner| {
        (prop::collection::vec(inner, 1..4), extras()).prop_map(|(children, extras)| {
            let texts: Vec<&str> = children.iter().map(|child| child.text.as_str()).collect();
            extras.around(&format!("children: [{}]", texts.join(",")), &children)
        })
    })
}

fn cameras() -> impl Strategy<Value = String> {
    (0.5..25.0, 0..3_u8).prop_map(|(distance, kind): (f64, u8)| match kind {
        0 => format!("Perspective(eye: (0, 1, {distance}), near: 0.4, far: 26)"),
        1 => format!("Orthographic(eye: (0, 1, 3), height: {distance}, near: 0.4, far: 5)"),
        _ => format!(
            "Phigs(projection: Parallel, prp: (2, 1, {distance}), window: (-3, -2, 3, 4), front: 2, back: -3)"
        ),
    })
}

fn views() -> impl Strategy<Value = (GeneratedNode, Scene, View)> {
    let styles = prop::sample::select(&Style::ALL[..]);
    (nodes(), cameras(), -180.0..180.0, styles, any::<bool>()).prop_map(
        |(node, camera, azimuth, style, z_clip)| {
            let scene = scene(&format!("(camera: {camera}, z_clip: {z_clip}, nodes: [{}])", node.text));
            let view = View::new(&scene).orbit(azimuth, 0.0).with_style(style).at_time(1.0);
            (node, scene, view)
        },
    )
}

/// The scalar path, with nothing skipped and one pass that both counts and draws.
fn reference(view: &View) -> View {
    View {
        tuning: Tuning {
            simd: SimdLevel::Scalar,
            skips: false,
            approximates: false,
            min_parallel_work: u64::MAX,
        },
        ..view.clone()
    }
}

/// Cut into bands, however small the scene.
fn banded(view: &View, simd: SimdLevel, skips: bool) -> View {
    View { tuning: Tuning { simd, skips, approximates: false, min_parallel_work: 0 }, ..view.clone() }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn global_clipping_and_the_choice_of_clipper_change_only_the_work((_, scene, view) in views()) {
        let (picture, on) = frame(&scene, &view);
        let (unculled, off) = frame(&scene, &view.clone().without_global_clip());
        prop_assert_eq!(&picture, &unculled);
        prop_assert_eq!((on.segments.total, on.segments.clipped, on.points.visible), (off.segments.total, off.segments.clipped, off.points.visible));
        prop_assert_eq!((off.hulls.tested, off.segments.global_accept, off.segments.global_reject), (0, 0, 0));
        for algorithm in [Algorithm::CohenSutherland, Algorithm::LiangBarsky] {
            let (other, stats) = frame(&scene, &view.clone().with_algorithm(algorithm));
            prop_assert_eq!((&other, stats.segments), (&picture, on.segments));
        }
    }

    #[test]
    fn every_segment_of_the_scene_meets_one_fate((node, scene, view) in views()) {
        let expected = if view.style == Some(Style::Points) { 0 } else { node.segments[0] };
        for view in [view.clone().without_global_clip(), view] {
            let counts = frame(&scene, &view).1.segments;
            let met: u64 = Fate::ALL.iter().map(|&fate| counts.of(fate)).sum();
            prop_assert!(met == expected || (node.has_curves && met > expected), "{} of {}", met, expected);
        }
    }

    #[test]
    fn every_simd_level_agrees_with_the_scalar_path_in_one_band_and_in_several((_, scene, view) in views()) {
        let expected = frame(&scene, &reference(&view));
        for level in SimdLevel::supported() {
            prop_assert_eq!(&frame(&scene, &view.clone().at_simd_level(level)), &expected, "{:?}", level);
            prop_assert_eq!(&frame(&scene, &banded(&view, level, true)), &expected, "{:?} in bands", level);
        }
        let unculled = banded(&view.without_global_clip(), SimdLevel::default(), true);
        prop_assert_eq!(frame(&scene, &unculled).0, expected.0);
    }
}

#[test]
fn a_dense_model_is_the_same_with_any_number_of_threads_and_with_or_without_skipping() {
    let torus = scene("(nodes: [(shape: Torus(segments: 400, sides: 200))])");
    for (style, zoom) in [(Style::Wire, 1.0), (Style::Wire, 4.0), (Style::Points, 1.0), (Style::Hidden, 2.0)]
    {
        let view = View::new(&torus).with_style(style).zoom(zoom);
        let expected = frame(&torus, &reference(&view));
        for (threads, skips) in [(1, false), (1, true), (2, true), (7, true)] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            assert_eq!(
                pool.install(|| frame(&torus, &banded(&view, SimdLevel::default(), skips))),
                expected,
                "{style:?} on {threads}"
            );
        }
    }
}

#[test]
fn a_group_behind_a_wall_is_still_cut_by_its_own_clip_volume() {
    let halved = "(shape: Cube, clip: HalfSpace(point: (0, 0, 0), normal: (1, 0, 0)))";
    let wall = "(shape: Cube(size: 6), transform: [Translate(0, 0, 5)])";
    let nodes = format!("{wall}, (children: [{halved}, {halved}])");
    let scene = scene(&format!("({HEAD_ON}, style: Hidden, nodes: [{nodes}])"));
    assert_eq!(frame(&scene, &View::new(&scene)).1.segments.clipped, 2 * 4);
}

/// Most vertices have a colour of their own, which no scene file can say.
fn colored_torus() -> Scene {
    const SIDE: u32 = 120;
    let mut obj = String::new();
    for (i, j) in (0..SIDE * SIDE).map(|k| (k / SIDE, k % SIDE)) {
        let [a, b] = [i, j].map(|step| f64::from(step) * std::f64::consts::TAU / f64::from(SIDE));
        let (radius, red) = (0.7 + 0.25 * b.cos(), f64::from(i * j % 7) / 7.0);
        let color = if (i + j) % 5 == 0 { String::new() } else { format!("{red} 0.5 {}", 1.0 - red) };
        obj += &format!("v {} {} {} {color}\n", radius * a.cos(), 0.25 * b.sin(), radius * a.sin());
    }
    for (i, j) in (0..SIDE * SIDE).map(|k| (k / SIDE, k % SIDE)) {
        let [a, b, c, d] =
            [(0, 0), (0, 1), (1, 1), (1, 0)].map(|(di, dj)| (i + di) % SIDE * SIDE + (j + dj) % SIDE + 1);
        obj += &format!("f {a} {b} {c}\nf {a} {c} {d}\n");
    }
    scene(&obj)
}

#[test]
fn colours_copies_curves_and_fates_are_the_same_by_every_shortcut_in_cells_and_in_pixels() {
    use crate::inspect::{Tools, inspect};
    use crate::raster::{Bitmap, Mosaic, PixelSize};
    let lattice = ["2, 0, 0", "0, 2, 0", "0, 0, 2"].iter().fold("(shape: Cube)".to_owned(), |node, step| {
        format!("(repeat: (count: 14, step: [Translate({step})]), children: [{node}])")
    });
    let curves = "(shape: Bezier(points: [(0, 0), (1, 2), (2, -2), (3, 0)]), repeat: (count: 300, step: [RotateZ(1.1)]))";
    let scenes =
        [colored_torus(), scene(&format!("(nodes: [{lattice}])")), scene(&format!("(nodes: [{curves}])"))];
    let pools = [1, 5].map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
    for (scene, style) in scenes.iter().flat_map(|scene| Style::ALL.map(|style| (scene, style))) {
        for (zoom, fates) in [(1.2, false), (2.5, false), (1.0, true)] {
            let view = View::new(scene).with_style(style).zoom(zoom);
            let (tools, theme) = (Tools { fates, ..Tools::default() }, Theme::default());
            let draw = |view: &View| {
                let mut cells = Mosaic::new(Canvas::new(20, 8).unwrap(), PictureKind::Illustration);
                let mut pixels = Bitmap::new(PixelSize::clamped(90, 60));
                let stats = [
                    inspect(&scene.world, view, tools, &mut cells, None).stats,
                    inspect(&scene.world, view, tools, &mut pixels, None).stats,
                ];
                (to_ansi(cells.picture(&theme)), crate::encode::to_image(&pixels, &theme, None), stats)
            };
            let expected = pools[0].install(|| draw(&reference(&view)));
            for level in SimdLevel::supported().skip(1) {
                let found = pools[1].install(|| draw(&banded(&view, level, true)));
                assert_eq!(
                    [expected.0 == found.0, expected.1 == found.1, expected.2 == found.2],
                    [true; 3],
                    "{} {style:?} {zoom} {fates} {level:?}",
                    scene.world.root.counts.segments
                );
            }
        }
    }
}
