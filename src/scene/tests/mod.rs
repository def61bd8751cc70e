//! Scene files: what they mean, and what their mistakes say.

mod parameters;

use std::fs;

use super::*;
use crate::testing::{bounds, example, paths, scene};
use crate::{Canvas, View, render};

/// A ^ marks where the first mistake should be reported.
#[track_caller]
fn assert_mistake(marked: &str, words: &str) {
    let before = marked.split('^').next().unwrap();
    let column = before.lines().last().unwrap().chars().count() + 1;
    let place = format!("scene:{}:{column}: ", before.lines().count());
    let message = Scene::parse(marked.replace('^', "")).map(drop).unwrap_err().to_string();
    assert!(
        message.starts_with(&place) && message.contains(words),
        "expected {place}{words}, but got\n{message}"
    );
}

#[test]
fn each_transform_takes_a_point_where_it_should() {
    for (transform, expected) in [
        ("Scale(2, 2, 2), Translate(1, 0, 0)", [3.0, 4.0, 6.0]),
        ("Translate(1, 0, 0), Scale(2, 2, 2)", [4.0, 4.0, 6.0]),
        ("RotateX(90)", [1.0, -3.0, 2.0]),
        ("RotateY(90)", [3.0, 2.0, -1.0]),
        ("RotateZ(90)", [-2.0, 1.0, 3.0]),
        ("Rotate(axis: (2, 2, 2), degrees: 120)", [3.0, 1.0, 2.0]),
        ("Quaternion(0, 0, 1, 1)", [-2.0, 1.0, 3.0]),
        ("Shear(xy: 10, zx: 100)", [21.0, 2.0, 103.0]),
        ("Matrix((1, 0, 0, 5), (0, 1, 0, 0), (0, 0, 1, 0), (0, 1, 0, 0))", [3.0, 1.0, 1.5]),
        ("Shadow(light: (0, 4, 0), plane: (0, -1, 0, 0))", [2.0, 0.0, 6.0]),
        ("Shadow(light: (1, 1, 0, 0), plane: (0, 1, 0, 0))", [-1.0, 0.0, 3.0]),
    ] {
        let moved = scene(&format!("(nodes: [(shape: Points([(1, 2, 3)]), transform: [{transform}])])"));
        assert_eq!(bounds(&moved)[0], expected, "{transform}");
    }
}

#[test]
fn bounds_are_tight_around_copies_curves_and_cuts() {
    for (node, expected) in [
        (
            "shape: Cube, repeat: (count: 1000003, step: [Translate(2, 0, 0)])",
            [[-0.5; 3], [2_000_004.5, 0.5, 0.5]],
        ),
        (
            "shape: Points([(1, 0)]), repeat: (count: 3, step: [RotateZ(90)])",
            [[-1.0, 0.0, 0.0], [1.0, 1.0, 0.0]],
        ),
        ("shape: Bezier(points: [(0, 0), (1, 3), (3, 1)])", [[0.0; 3], [3.0, 1.8, 0.0]]),
        ("shape: Circle, transform: [RotateZ(10)]", [[-1.0, -1.0, 0.0], [1.0, 1.0, 0.0]]),
        (
            "shape: Cube(size: 2), clip: HalfSpace(point: (0, 0.25, 0), normal: (0, -1, 0))",
            [[-1.0; 3], [1.0, 0.25, 1.0]],
        ),
    ] {
        assert_eq!(bounds(&scene(&format!("(nodes: [({node})])"))), expected, "{node}");
    }
}

#[test]
fn formulas_and_solids_have_the_edges_and_the_volume_of_arithmetic() {
    let ball = r#"x: "sin(v) * cos(u)", y: "cos(v)", z: "sin(v) * sin(u)", u: (0, "tau"), v: (0, "pi")"#;
    let band = r#"x: "(2 + v * cos(u / 2)) * cos(u)", y: "v * sin(u / 2)", z: "(2 + v * cos(u / 2)) * sin(u)", u: (0, "tau"), v: (-1, 1)"#;
    for (shape, segments, open_edges, volume) in [
        (r#"Curve(y: "1 / t", t: (-0.3, 0.3), steps: 6)"#.to_owned(), 4, 0, None),
        (format!("Surface({ball}, steps: (4, 2))"), 12, 0, Some(4.0 / 3.0)),
        (format!("Surface({band}, steps: (10, 2))"), 50, 20, None),
        (r#"Surface(y: "sqrt(u)", u: (-1, 1), steps: (2, 2))"#.into(), 7, 6, None),
        ("Extrude(rings: [[(0, 0), (2, 2), (2, 0), (0, 2)]], depth: -3)".into(), 17, 0, Some(6.0)),
        ("Revolve(profile: [(1, 0), (1, 3)], segments: 4)".into(), 12, 0, Some(6.0)),
        ("Revolve(profile: [(0, 0), (1, 0), (0, 3), (0, 0)], segments: 4)".into(), 12, 0, Some(2.0)),
        ("Revolve(profile: [(1, 0), (2, 0), (2, 1), (1, 1), (1, 0)], segments: 4)".into(), 32, 0, Some(6.0)),
        ("Arrow(to: (0, 1))".into(), 3, 0, None),
        ("Arrow(to: (0, 0, 1))".into(), 5, 0, None),
    ] {
        let world = scene(&format!("(nodes: [(shape: {shape})])")).world;
        let measures = world.measures(0.0);
        let rounded = |volume: f64| (volume * 1e9).round();
        assert_eq!(
            (world.root.counts.segments, measures.open_edges, measures.volume().map(rounded)),
            (segments, open_edges, volume.map(rounded)),
            "{shape}"
        );
    }
    let undefined = scene(r#"(nodes: [(shape: Surface(y: "ln(-1)"))])"#);
    assert!(undefined.warnings().any(|warning| warning.contains("finite")));
}

#[test]
fn a_mistake_is_placed_and_explained() {
    for (marked, words) in [
        ("(nodes: [(^colr: \"red\")])", "did you mean `color`"),
        ("(nodes: [(color: ^\"gren\")])", "did you mean `green`"),
        ("(nodes: [(shape: ^cube)])", "did you mean `Cube`"),
        ("(nodes: [^Cube(size: 1)])", "(shape: Cube(...))"),
        ("(nodes: [(shape: Cube ^color: \"red\")])", "comma"),
        ("(nodes: [(shape: Cube(^size: -1))])", "more than 0"),
        ("(nodes: [(shape: Cube(size: ^inf))])", "finite"),
        ("(nodes: [(shape: Sphere(^rings: 1))])", "at least 2"),
        (
            "(nodes: [(shape: Mesh(vertices: [(0, 3), (1, 1)],\n edges: [(0, 1),\n (1, ^3)]))])",
            "vertex index 3",
        ),
        ("(defs: {\"wheel\": ()}, nodes: [(shape: ^Use(\"weel\"))])", "did you mean `wheel`"),
        ("(defs: {\"a\": (shape: Use(\"b\")), \"b\": (shape: ^Use(\"a\"))})", "cycle: a -> b -> a"),
        ("(defs: {\"a\": (), ^\"a\": ()})", "twice"),
        (
            "(nodes: [(shape: ^Nurbs(degree: 2, knots: [0, 1], points: [(0, 0), (1, 0), (1, 1)]))])",
            "need 6 knots",
        ),
        (
            "(nodes: [(shape: BezierPatch(^points: [[(0, 0), (1, 0)], [(0, 1)]]))])",
            "row 0 has 2 and row 1 has 1",
        ),
        ("(nodes: [(clip: Not(HalfSpace(^normal: (0, 0, 0))))])", "must have a direction"),
        ("(nodes: [(keyframes: [(time: 2), (^time: 1)])])", "increasing"),
        ("(nodes: [(keyframes: [(time: 0, rotate: ^Scale(1, 1, 1))])])", "RotateX"),
        ("(camera: Perspective(^eye: (0, 0, 0)))", "same point"),
        ("(camera: Perspective(eye: (0, 0, 1), ^near: 5, far: 2))", "less than `far`"),
        ("(sparkle: 1, ^version: 2)", "newer"),
        ("(title: ^“Cart”)", "straight double quotes"),
        ("(nodes: [(shape: ^File(\"https://example.org/a.obj\"))])", "network"),
        ("(nodes: [(shape: Cube)^", "ends too soon"),
        ("(nodes: [(shape: Curve(x: \"t\",\n y: \"1 + ^sine(t)\"))])", "did you mean `sin`"),
        ("(nodes: [(shape: Curve(y: \"\\t ^u\"))])", "unknown name `u`"),
        ("(nodes: [(shape: Curve(t: (0, \"2 * ^t\")))])", "knows time, pi, tau, e"),
        ("(nodes: [(shape: Curve(t: (0, ^tau)))])", "double quotes"),
        ("(nodes: [(shape: Surface(u: (0, \"^1 / 0\")))])", "finite"),
        ("(nodes: [(shape: ^Surface(steps: (1e5, 1e5)))])", "limit"),
        ("(nodes: [(shape: ^Curve(steps: 2e7, y: \"sin(t) + sin(t) + sin(t)\"))])", "limit"),
        ("(nodes: [(shape: Extrude(^rings: [[(0, 0), (1, 1), (2, 2)]]))])", "no area"),
        ("(nodes: [(shape: Revolve(^profile: [(0, 0), (-1, 1)]))])", "radius"),
        ("(nodes: [(shape: Arrow(^to: (0, 0)))])", "different ends"),
        ("(nodes: [(shape: ^Grid(divisions: 4e9))])", "limit"),
        ("(nodes: [(transform: [RotateZ(^360/12)])])", "quotes: \"360/12\""),
        ("(nodes: [(transform: [Translate(1, ^2 * (a + b))])])", "quotes: \"2 * (a + b)\""),
        ("(nodes: [(transform: [RotateZ(^90deg)])])", "without a unit"),
        (
            "(nodes: [(transform: [Translate(1^)])])",
            "too few values in these brackets; write Translate(1, 2)",
        ),
        ("(nodes: [(shape: Curve(t: ^0..10))])", "(0, 10)"),
        ("(nodes: [(shape: Curve(t: ^(0..tau)))])", "(0, \"tau\")"),
        ("(nodes: [(shape: ^Line((0, 0), (1, 1)))])", "write Polyline(points"),
        ("(nodes: [(shape: Label(^\"hello\"))])", "write Label(text"),
        ("(nodes: [(shape: Cube(^2))])", "expected a name here; write Cube(size"),
        ("(nodes: [(color: ^red)])", "quotes: \"red\""),
        ("(nodes: [(^position: (1, 2))])", "Translate"),
        ("(params: {^a: 1})", "name in braces"),
        ("(nodes: [(repeat: (^count: 1e6), children: [(repeat: (count: 1e6))])])", "limit"),
    ] {
        assert_mistake(marked, words);
    }
}

#[test]
fn every_mistake_is_reported_once_and_in_order() {
    for marked in [
        "(nodes: [(^colr: 1, shape: ^Cub), (shape: Sphere(^radius: -1, ^rings: 1)), (color: ^\"né\", ^nme: 1)])",
        "(^titel: 1, camera: Perspective(^fov: 0), nodes: [(transform: [^Move(1), Scale(1, ^x, 1), Rotate(^axis: (0, 0, 0), degrees: 1)])])",
        "(nodes: [(shape: Polyline(^pionts: [(0, 0)])), (shape: Polyline(closed: true^)), (shape: Mesh(vertices: [(0, ^x), (1, 1)], edges: [(0, 1)]))])",
        "(defs: {\"a\": ^Cube, \"b\": (shape: Cube(^size: 0))}, nodes: [(shape: Use(\"a\")), (shape: Use(\"b\")), (shape: Use(\"b\")), (shape: ^Use(\"c\"))])",
        "(nodes: [\n (shape: Cube) // a, b)\n ^(shape: Cube ^color: ^\"]\"),\n (keyframes: [(time: 1), (^time: 1), (^time: -1)])])",
        "(nodes: [(shape: ^File(\"none.obj\")), (shape: Mesh(vertices: [(0, 0)], edges: [(0, ^7), (^8, 0)]))])",
        "(params: {\"a\": ^2*3}, nodes: [(shape: Cube(size: \"a + ^b\")), (when: 0, shape: Cube(size: \"^c\"))])",
        "(nodes: [(^shpe: Cube), (shape: Cube]), (shpe: Cube)])",
    ] {
        let expected: Vec<usize> =
            marked.match_indices('^').enumerate().map(|(earlier, (at, _))| at - earlier).collect();
        let error = Scene::parse(marked.replace('^', "")).unwrap_err();
        let messages: Vec<String> = error.mistakes().map(Error::to_string).collect();
        let offsets: Vec<usize> = error.mistakes().filter_map(Error::offset).collect();
        assert_eq!(offsets, expected, "{}", messages.join("\n"));
    }
    let error = Scene::parse(format!("(nodes: [{}])", "(shape: Cub),".repeat(500))).unwrap_err();
    assert_eq!(error.mistakes().count(), 100);
}

#[test]
fn nesting_works_up_to_the_limit_and_is_refused_past_it() {
    let nested = |levels: usize| {
        format!("(nodes: [{}(shape: Cube){}])", "(children: [".repeat(levels - 1), "])".repeat(levels - 1))
    };
    let chained = |levels: usize| {
        let defs: String =
            (1..levels).map(|level| format!("\"{level}\": (shape: Use(\"{}\")),", level - 1)).collect();
        format!("(defs: {{\"0\": (shape: Cube), {defs}}}, nodes: [(shape: Use(\"{}\"))])", levels - 1)
    };
    for deepest in [nested(256), chained(255)].map(|text| scene(&text)) {
        let stats = render(&deepest, &View::new(&deepest), &mut Canvas::new(8, 4).unwrap());
        assert_eq!(stats.segments.total, 12);
    }
    for text in [nested(257), nested(50_000), chained(256), chained(5000)] {
        assert!(Scene::parse(text).unwrap_err().cause().contains("nested too deeply"));
    }
}

#[test]
fn definitions_that_double_are_counted_rather_than_copied() {
    let doubling = |times: u32| {
        let def = |level: u32| {
            format!("\"{level}\": (children: [(shape: Use(\"{0}\")), (shape: Use(\"{0}\"))]),", level - 1)
        };
        Scene::parse(format!(
            "(defs: {{\"0\": (shape: Cube), {}}}, nodes: [(shape: Use(\"{times}\"))])",
            (1..=times).map(def).collect::<String>()
        ))
    };
    assert_eq!(doubling(24).unwrap().world.root.counts.segments, 12 << 24);
    assert!(doubling(40).unwrap_err().cause().contains("limit"));
}

#[test]
fn nodes_that_are_written_out_do_not_count_as_copies() {
    assert_eq!(
        scene(&format!("(nodes: [{}])", "(shape: Axes),".repeat(26_000))).world.root.counts.segments,
        78_000
    );
}

#[test]
fn a_patch_of_high_degree_is_refused_at_fewer_lines_than_one_of_low_degree() {
    let patch = |side: usize| {
        let rows = format!("[{}],", "(0, 1),".repeat(side)).repeat(side);
        Scene::parse(format!("(nodes: [(shape: BezierPatch(lines: 2000, points: [{rows}]))])"))
    };
    assert_eq!(patch(4).unwrap().world.root.counts.segments, 4000);
    assert!(patch(100).unwrap_err().cause().contains("limit"));
}

#[test]
fn included_files_are_found_beside_their_scene_shared_and_reused() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    fs::create_dir(folder.path().join("parts")).unwrap();
    write("parts/a.obj", "v 0 0 0\nv 1 2 3\nl 1 2");
    write("parts/b.ron", "(nodes: [(shape: File(\"a.obj\"))])");
    write("top.ron", r#"(nodes: [(shape: File("parts/a.obj")), (shape: File("parts\\b.ron"))])"#);
    let mut loader = Loader::default();
    let source = Source::File(folder.path().join("top.ron"));
    let model = |scene: &Scene| Arc::clone(&scene.world.root.parts.children[0].parts.children[0]);

    let first = loader.load(&source).unwrap();
    assert_eq!((first.world.root.counts.segments, loader.files.len()), (2, 3));
    assert!(Arc::ptr_eq(&model(&first), &model(&loader.load(&source).unwrap())));
    write("parts/a.obj", "v 0 0 0\nv 10 2 3\nl 1 2");
    assert_eq!(bounds(&loader.load(&source).unwrap())[1], [10.0, 2.0, 3.0]);

    write("parts/b.ron", "(nodes: [(shape: File(\"../top.ron\"))])");
    let message = loader.load(&source).unwrap_err().to_string();
    assert!(
        message.contains("b.ron:1:") && message.contains("cycle") && message.contains("included from"),
        "{message}"
    );
}

#[test]
#[cfg(unix)]
fn only_regular_files_are_read() {
    let error = Scene::parse("(nodes: [(shape: File(\"/dev/null\"))])").unwrap_err();
    assert!(error.cause().contains("not a regular file"));
}

#[test]
fn a_scene_with_nothing_in_it_says_so() {
    assert!(scene("Scene()").warnings().any(|warning| warning.contains("no geometry")));
}

#[test]
fn the_camera_as_ron_gives_the_same_picture() {
    for (name, parallel) in [
        ("primitives", false),
        ("primitives", true),
        ("starter", false),
        ("cavalier", false),
        ("cavalier", true),
    ] {
        let original = example(name);
        let mut view = View::new(&original).orbit(40.0, 100.0).zoom(0.5).with_style(Style::Wire);
        if parallel {
            view.camera.switch_projection();
        }
        let ron = view.camera.to_ron(1.0, &original.world.hull());
        let mut pasted = view.clone();
        pasted.camera = scene(&format!("({ron})")).camera.unwrap();
        let [before, after] = [view, pasted].map(|view| paths(&original, &view, "paths").concat());
        assert!(!before.is_empty() && before.len() == after.len(), "{ron}");
        assert!(before.iter().zip(after).all(|(a, b)| a.abs_diff_eq(b, 1e-3)), "{ron}");
    }
}

proptest::proptest! {
    #![proptest_config(crate::testing::seeded(400))]

    #[test]
    fn a_scene_with_typos_gives_errors_that_quote_it(
        typos in proptest::collection::vec((0.0..1.0, proptest::sample::select(vec!["", "x", "é", ",", " ", "\n", ":", "\"", "()", "//"])), 1..5),
    ) {
        let mut text = examples::text("starter").unwrap().replace("// (shape: L", "(shape: L").replace("// (shape: C", "(shape: C");
        // Leave the start intact, so that the text is still recognised as a scene.
        let body = text.find("title").unwrap();
        for (share, typed) in typos {
            let at = text.floor_char_boundary(body + (share * (text.len() - body) as f64) as usize);
            text.replace_range(at..text.ceil_char_boundary(at + 1), typed);
        }
        for mistake in Scene::parse(&text).err().iter().flat_map(Error::mistakes) {
            let before = &text[..mistake.offset().unwrap()];
            proptest::prop_assert_eq!(mistake.line(), Some(1 + before.matches('\n').count()));
            proptest::prop_assert!(mistake.to_string().contains(text[before.len()..].split('\n').next().unwrap().chars().take(9).collect::<String>().as_str()));
        }
    }
}

#[test]
fn a_whole_turn_between_two_keyframes_gets_a_warning() {
    let warnings =
        |keys: &str| scene(&format!("(nodes: [(shape: Cube, keyframes: [(time: 0), {keys}])])")).warnings;
    assert!(
        warnings("(time: 1, rotate: RotateY(360))")[0].contains("scene:1: a rotation takes the shorter way")
    );
    assert!(warnings("(time: 1, rotate: RotateY(180)), (time: 2, rotate: RotateY(360)), (time: 3, rotate: RotateY(360))").is_empty());
}
