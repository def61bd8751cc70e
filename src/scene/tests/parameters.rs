//! Parameters, indices, recursion and time, and the fields that diagrams use.

use super::*;
use crate::color::{Paint, Rgb};
use crate::testing::drawing;

const TREE: &str = r#"(params: {"depth": 3}, nodes: [(shape: Use("branch"))], defs: {"branch": (
    shape: Polyline(points: [(0, 0), (0, 1)]),
    children: [
        (shape: Use("branch"), when: "depth > 0", with: {"depth": "depth - 1"}, transform: [Scale(0.5), Translate(0, 1)]),
        (shape: Use("branch"), when: "depth > 0", with: {"depth": "depth - 1"}, transform: [RotateZ(180), Scale(0.5), Translate(0, 1)]),
    ])})"#;

fn far_corner(scene: &Scene) -> [f64; 3] {
    bounds(scene)[1]
}

#[test]
fn names_have_the_values_of_their_place() {
    for (node, expected) in [
        (r#"shape: Use("corner")"#, [4.0, 2.0, 0.0]),
        (r#"shape: Use("corner"), with: {"w": "w + 2"}, transform: [Translate(0, 0, "w")]"#, [6.0, 3.0, 4.0]),
        (r#"with: {"h": 9}, children: [(shape: Use("corner"), with: {"w": 1})]"#, [1.0, 9.0, 0.0]),
        // The first child must not be taken from the cache for the second, though all its values are equal.
        (r#"children: [(shape: Use("wider"), with: {"h": 2}), (shape: Use("wider"))]"#, [8.0, 4.0, 0.0]),
        (
            r#"shape: Use("corner"), repeat: (count: 3, index: "w"), transform: [Translate("w", 0)]"#,
            [6.0, 2.0, 0.0],
        ),
        (
            r#"shape: Points([("i", 0)]), repeat: (count: "w", index: "i", step: [Translate(0, 5)]), when: "i < 3""#,
            [2.0, 10.0, 0.0],
        ),
        (
            r#"repeat: (count: 3, index: "i"), children: [(shape: Points([("i", "j")]), repeat: (count: "2 * i", index: "j"))]"#,
            [2.0, 3.0, 0.0],
        ),
        (
            r#"shape: Curve(y: "h * t + i", t: (0, "w"), steps: "0.3 / 0.1"), repeat: (count: 2, index: "i")"#,
            [4.0, 9.0, 0.0],
        ),
        ("shape: Points([(1, 1, 1)]), transform: [Scale(2), Scale(3, 4), Translate(1, 1)]", [7.0, 9.0, 2.0]),
        ("shape: Cube(size: 10), clip: Box(min: (0, 0), max: (5, 5))", [5.0; 3]),
    ] {
        let defs =
            r#""corner": (shape: Points([("w", "h")])), "wider": (shape: Use("corner"), with: {"w": 8})"#;
        let text = format!(
            r#"(params: {{"h": "w / 2", "w": (value: 4, min: 0, max: 9)}}, defs: {{{defs}}}, nodes: [({node})])"#
        );
        assert_eq!(far_corner(&scene(&text)), expected, "{node}");
    }
}

#[test]
fn a_recursive_definition_is_shared() {
    assert_eq!(far_corner(&scene(TREE)), [0.0, 1.875, 0.0]);
    // Without sharing this would be past the limit on copies that differ.
    assert_eq!(
        scene(TREE).with_parameters([("depth", 22.0)]).unwrap().world.root.counts.segments,
        (1 << 23) - 1
    );
}

#[test]
fn only_what_depends_on_a_change_is_built_again() {
    let first = scene(
        r#"(params: {"a": 1, "b": 1}, nodes: [(shape: Cube(size: "a")), (shape: Sphere, transform: [Scale("b + time")])])"#,
    );
    let child = |scene: &Scene, index: usize| Arc::clone(&scene.world.root.parts.children[index]);
    let mesh = |scene: &Scene| match &child(scene, 1).parts.shape {
        Some(crate::world::Shape::Mesh(mesh)) => Arc::as_ptr(mesh),
        _ => panic!("a mesh"),
    };
    let later = first.at_time(1.0).unwrap().with_parameters([("b", 2.0)]).unwrap();
    assert_eq!(far_corner(&later), [3.0; 3]);
    assert!(Arc::ptr_eq(&child(&first, 0), &child(&later, 0)) && mesh(&first) == mesh(&later));
    let larger = later.with_parameters([("a", 8.0)]).unwrap();
    assert_eq!(far_corner(&larger), [4.0; 3]);
    assert!(Arc::ptr_eq(&child(&later, 1), &child(&larger, 1)));
    assert!(first.with_parameters([("c", 1.0)]).unwrap_err().cause().contains("no parameter `c`"));
}

#[test]
fn time_loops_moves_the_camera_and_is_all_in_the_fitted_view() {
    let nodes = r#"duration: 4, nodes: [(shape: Cube, transform: [Translate("10 * time", 0)])]"#;
    let moving = scene(&format!("({nodes})"));
    assert_eq!(far_corner(&moving.at_time(5.0).unwrap())[0], 10.5);
    let pictures = [0.0, 2.0, 3.9].map(|time| {
        let mut canvas = Canvas::new(60, 20).unwrap();
        assert_eq!(
            render(&moving, &View::new(&moving).at_time(time), &mut canvas).segments.global_accept,
            12
        );
        canvas.to_string()
    });
    assert_ne!(pictures[0], pictures[1]);
    let followed =
        scene(&format!(r#"(camera: Perspective(eye: ("time", 0, 9)), {nodes})"#)).at_time(3.0).unwrap();
    assert!(followed.camera.unwrap().eye_position().abs_diff_eq([3.0, 0.0, 9.0].into(), 1e-9));
}

#[test]
fn an_included_file_takes_values_and_is_converted_to_the_unit() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    write("part.ron", r#"(unit: "cm", params: {"w": 1}, nodes: [(shape: Cube(size: "w + time"))])"#);
    write("middle.ron", r#"(unit: "cm", nodes: [(shape: File("part.ron"))])"#);
    write(
        "top.ron",
        r#"(unit: "mm", params: {"n": 4}, nodes: [(shape: File("middle.ron"), with: {"w": "n"})])"#,
    );
    let top = Scene::load(folder.path().join("top.ron")).unwrap();
    assert_eq!((far_corner(&top), far_corner(&top.at_time(2.0).unwrap())), ([20.0; 3], [30.0; 3]));
    let message = top.with_parameters([("n", -1.0)]).unwrap_err().to_string();
    assert!(
        ["part.ron:1:", "where w = -1", "top.ron:1"].iter().all(|words| message.contains(words)),
        "{message}"
    );
}

#[test]
fn outlines_are_extruded_by_the_even_odd_rule() {
    let solid =
        |outlines: &str| scene(&format!("(nodes: [(shape: Extrude(depth: 2, outlines: [{outlines}]))])"));
    let volume = |scene: &Scene| scene.world.measures(0.0).volume().unwrap();
    let washer = solid(
        r#"(shape: Curve(x: "3 * cos(t)", y: "3 * sin(t)", t: (0, "tau"), steps: 4)), (shape: Circle)"#,
    );
    assert!(
        (volume(&washer) - 2.0 * (18.0 - std::f64::consts::PI)).abs() < 0.02 && washer.warnings.is_empty()
    );
    // The letter is one stroke, 1 long and 0.14 wide, with round ends.
    assert!((volume(&solid(r#"(shape: Text(text: "I"))"#)) - 2.0 * (0.14 + 0.0154)).abs() < 0.01);
    assert!(
        solid("(shape: Circle), (shape: Polyline(points: [(5, 0), (6, 0)]))").warnings[0]
            .contains("not closed")
    );
}

#[test]
fn colours_and_words_are_computed() {
    let nodes = r#"(shape: Label(text: "{{{}}} {:.2} {}", values: ["0.1 + 0.2", "-1e-9", 100]), color: "hsl(max(60, 120), 100%, 50)"),
        (shape: Label(text: "{} {{x}}"), color: "rgb(999, 2 * 64, 0)")"#;
    let labelled = scene(&format!("(nodes: [{nodes}])"));
    let found: Vec<_> = drawing(&labelled, &View::new(&labelled))
        .labels
        .into_iter()
        .map(|label| (label.geometry.text, label.geometry.paint))
        .collect();
    assert_eq!(
        found,
        [
            ("{0.3} 0.00 100".into(), Paint::Rgb(Rgb([0, 255, 0]))),
            ("{} {{x}}".into(), Paint::Rgb(Rgb([255, 128, 0])))
        ]
    );
}

/// The text of a picture of 40 by 40 dots, in which a unit is a dot.
fn diagram(nodes: &str) -> String {
    let diagram = scene(&format!("(camera: Orthographic(eye: (0, 0, 99), height: 40), nodes: [{nodes}])"));
    let mut canvas = Canvas::new(20, 10).unwrap();
    render(&diagram, &View::new(&diagram), &mut canvas);
    canvas.to_string()
}

#[test]
fn a_node_has_its_own_dashes_width_marker_and_style() {
    let dots = |nodes: &str| -> u32 {
        diagram(nodes).chars().map(|cell| (cell as u32).saturating_sub(0x2800).count_ones()).sum()
    };
    let line = "children: [(shape: Curve(y: 0.5, t: (-14.5, 15.3), steps: 100))]";
    assert_eq!(dots(&format!("({line})")), 31);
    assert_eq!(dots(&format!("({line}, width: 3)")), 93);
    assert!((15..=21).contains(&dots(&format!("({line}, dashed: true)"))));
    assert_eq!(dots("(shape: Points([(0.5, 0.5)]), marker: Plus)"), 9);
    assert_eq!(dots(&format!("({line}), (shape: Cube(size: 30.5), style: Points)")), 35);
    let behind = "(shape: Polyline(points: [(-3, 0, -20), (3, 0, -20)]))";
    assert_eq!(
        diagram(&format!("{behind}, (shape: Cube(size: 15), style: Hidden)")),
        diagram("(shape: Cube(size: 15))")
    );
}

#[test]
fn a_label_lies_on_the_side_of_its_anchor() {
    let place = |anchor: &str| {
        let text = diagram(&format!(
            r#"(shape: Label(text: "abc", anchor: {anchor}), transform: [Translate(1, -1)])"#
        ));
        text.lines()
            .enumerate()
            .find_map(|(row, line)| Some((row, line.chars().position(|cell| cell == 'a')?)))
            .unwrap()
    };
    assert_eq!(
        ["Centre", "Left", "Right", "Above", "Below"].map(place),
        [(5, 9), (5, 6), (5, 12), (4, 9), (6, 9)]
    );
}

#[test]
fn a_mistake_in_a_value_is_placed_and_says_what_the_values_were() {
    for (marked, words) in [
        (r#"(params: {"^a": "b", "b": "a"})"#, "itself: a -> b -> a"),
        (r#"(params: {"^a": (value: 1, min: 0)})"#, "both `min` and `max`"),
        (r#"(params: {"^time": 1})"#, "another name"),
        (r#"(params: {"a": 0}, nodes: [(shape: Cube(size: "^1 / a"))])"#, "where a = 0"),
        (r#"(nodes: [(shape: Cube(^size: "3 - i"), repeat: (count: 9, index: "i"))])"#, "where i = 3"),
        (r#"(nodes: [(repeat: (count: "^1 / 2"))])"#, "whole number"),
        (r#"(nodes: [(repeat: (^count: 1e7, index: "i"), when: "i")])"#, "too many copies"),
        (r#"(params: {"size": 1}, nodes: [(with: {"^sise": 2})])"#, "did you mean `size`"),
        (
            r#"(defs: {"a": (when: "^i")}, nodes: [(shape: Use("a"), repeat: (count: 2, index: "i"))])"#,
            "unknown name `i`",
        ),
        (
            r#"(params: {"n": 0}, defs: {"a": (^shape: Use("a"), with: {"n": "n + 1"})}, nodes: [(shape: Use("a"))])"#,
            "`a` keeps using itself",
        ),
        (r#"(nodes: [(color: "rgb(0, ^x, 0)")])"#, "unknown name `x`"),
        (r#"(nodes: [(shape: Label(text: "{} {}", ^values: [1]))])"#, "more {}"),
        (r#"(nodes: [(^width: 0)])"#, "from 0.25 to 8"),
        (r#"(nodes: [(shape: Extrude(^outlines: [(shape: Cube)]))])"#, "XY plane"),
    ] {
        assert_mistake(marked, words);
    }
}
