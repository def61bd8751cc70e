//! Pictures against answers that were worked out without the pipeline.

use glam::{DVec2, dvec2};

use super::*;
use crate::Style;
use crate::encode::{Backdrop, Svg};
use crate::testing::example;

#[test]
fn a_long_polyline_stays_connected_across_its_clusters() {
    let points: String = (0..2000).map(|k| format!("({}, {}),", f64::from(k) / 200.0 - 2.0, k % 2)).collect();
    let drawn = lines(&format!("({HEAD_ON}, nodes: [(shape: Polyline(points: [{points}]))])"));
    assert_eq!((drawn.len(), drawn[0][0].x, drawn[0].last().unwrap().x), (1, 0.3, 1.0));
}

#[test]
fn a_segment_through_the_eye_is_finite_with_z_clipping_off() {
    let drawn = lines(
        "(camera: Perspective(eye: (0, 0, 5), fov: 90), z_clip: false, nodes: [(shape: Polyline(points: [(1, 0, 3), (-1, 0, 7)]))])",
    );
    assert!(
        !drawn.is_empty()
            && drawn.concat().iter().all(|point| point.xy().abs_diff_eq(dvec2(0.75, 0.5), 1e-9))
    );
}

#[test]
fn a_segment_through_infinity_has_its_second_half_in_the_double_pyramid() {
    let through = |doubled| {
        flat(&lines(&format!(
            "({HEAD_ON}, nodes: [(double_pyramid: {doubled}, children: [(shape: Polyline(points: [(1, 0, 0, 1), (2, 0, 0, -1)]))])])"
        )))
    };
    assert_eq!(through(false), [[[1.0, 0.0], [5.0, 0.0]]]);
    assert_eq!(through(true), [[[1.0, 0.0], [5.0, 0.0]], [[-5.0, 0.0], [-2.0, 0.0]]]);
}

#[test]
fn a_clip_volume_moves_with_its_node_and_survives_a_singular_transform() {
    let clipped = "shape: Polyline(points: [(-1, 1, 0), (1, 1, 0)]), clip: HalfSpace(normal: (1, 0, 0))";
    let shadow = "Shadow(light: (0, 2, 0, 1), plane: (0, 1, 0, 0)), Translate(1, 0, 0)";
    assert_eq!(
        flat(&lines(&format!("({HEAD_ON}, nodes: [({clipped}, transform: [{shadow}])])"))),
        [[[1.0, 0.0], [3.0, 0.0]]]
    );
}

#[test]
fn a_curve_is_within_a_quarter_of_a_dot_and_cheap_at_any_zoom() {
    let circle = scene(&format!(
        "({HEAD_ON}, nodes: [(shape: Circle(radius: 4), transform: [Translate(-2.4, -3.2, 0)])])"
    ));
    for zoom in [1.0, 30.0, 1000.0, 1e6] {
        let drawn = paths(&circle, &View::new(&circle).zoom(zoom), "paths");
        let (centre, radius) = (dvec2(-2.4, -3.2) * 20.0 * zoom, 80.0 * zoom);
        let middles: Vec<DVec2> = drawn
            .iter()
            .flat_map(|path| path.windows(2))
            .map(|pair| (pair[0].midpoint(pair[1]).xy() - 0.5) * 200.0)
            .collect();
        assert!((1..100).contains(&middles.len()), "{} chords at {zoom}", middles.len());
        assert!(middles.iter().all(|middle| (middle.distance(centre) - radius).abs() <= 0.25), "at {zoom}");
    }
}

#[test]
fn a_curve_or_a_text_out_of_view_costs_one_test() {
    for shape in ["Bezier(points: [(0, 0), (1, 3), (2, 0)])", "Text(text: \"Hübl\\nHerman\")"] {
        let outside =
            scene(&format!("({HEAD_ON}, nodes: [(shape: {shape}, transform: [Translate(9, 0, 0)])])"));
        let stats = frame(&outside, &View::new(&outside)).1;
        assert_eq!(
            (stats.hulls.tested, stats.work.outcodes, stats.segments.global_reject),
            (1, 0, stats.segments.total)
        );
    }
}

#[test]
fn the_city_is_culled_in_far_fewer_tests_than_it_has_buildings() {
    let city = example("city");
    let Stats { segments, hulls, .. } = frame(&city, &View::new(&city)).1;
    assert!(
        segments.global_reject * 100 > segments.total * 95 && hulls.tested < 2000,
        "{segments:?} {hulls:?}"
    );
}

#[test]
fn faces_hide_what_is_behind_them_unless_they_are_cut_away() {
    let behind = |clip: &str| {
        let line = "(shape: Polyline(points: [(-4, 3, -3), (4, 3, -3)]))";
        let drawn = flat(&lines(&format!(
            "({HEAD_ON}, style: Hidden, nodes: [{line}, (shape: Cube(size: 2), {clip} transform: [Translate(0, 3, 0)])])"
        )));
        drawn.into_iter().filter(|path| path.iter().all(|point| point[1] == 3.0)).collect::<Vec<_>>()
    };
    assert_eq!(behind(""), [[[-4.0, 3.0], [-1.0, 3.0]], [[1.0, 3.0], [4.0, 3.0]]]);
    assert_eq!(
        behind("clip: HalfSpace(normal: (1, 0, 0)),"),
        [[[-4.0, 3.0], [0.0, 3.0]], [[1.0, 3.0], [4.0, 3.0]]]
    );
}

#[test]
fn the_outline_of_a_sphere_is_its_rim_however_it_is_mirrored_or_stretched() {
    for (scale, rim) in [("1, 1, 1", 25.13), ("-1, 1, 1", 25.13), ("1, 0.5, -2", 19.38)] {
        let sphere = "shape: Sphere(radius: 4, segments: 64, rings: 64)";
        let drawn = length(&lines(&format!(
            "({HEAD_ON}, style: Outline, nodes: [({sphere}, transform: [Scale({scale})])])"
        )));
        assert!((drawn - rim).abs() < 0.1, "{scale}: {drawn}");
    }
}

#[test]
fn a_crease_is_judged_in_the_world_and_whichever_way_its_faces_are_wound() {
    // Two faces of a low roof: 23 degrees between them, and 44 once they are twice as steep.
    let roof = |second: &str, height: u8| {
        let mesh = format!(
            "Mesh(vertices: [(0, -1, 0.2), (0, 1, 0.2), (-1, 0, 0), (1, 0, 0)], faces: [[0, 1, 2], {second}])"
        );
        let drawn = length(&lines(&format!(
            "({HEAD_ON}, style: Outline, nodes: [(shape: {mesh}, transform: [Scale(1, 1, {height})])])"
        )));
        (drawn - 4.0 * 2.0_f64.sqrt()).round()
    };
    assert_eq!(
        [roof("[1, 0, 3]", 1), roof("[0, 1, 3]", 1), roof("[1, 0, 3]", 2), roof("[0, 1, 3]", 2)],
        [0.0, 0.0, 2.0, 2.0]
    );
    assert!(roof("[1, 0, 3], [0, 1, 3]", 1) > 0.0, "three faces on an edge always show it");
}

#[test]
fn a_section_is_the_contour_of_the_cut() {
    for (volume, contour) in [
        ("HalfSpace(point: (0, 0, 1), normal: (0, 0, -1))", 16.0),
        ("Not(Box(min: (0, 0, 1), max: (9, 9, 9)))", 8.0),
    ] {
        let cut =
            scene(&format!("({HEAD_ON}, style: Hidden, nodes: [(shape: Cube(size: 4), clip: {volume})])"));
        let drawn = length(&paths(&cut, &View::new(&cut), "sections"));
        assert!((drawn - contour).abs() < 1e-6, "{volume}: {drawn}");
    }
}

#[test]
fn edges_on_their_own_faces_are_not_stitched_on_the_canvas() {
    let sheet = scene(
        "(camera: Perspective(eye: (0, 0, 4)), nodes: [(shape: Cone(height: 0.01, segments: 9), transform: [RotateX(90)])])",
    );
    for step in 0..40 {
        let view = View::new(&sheet).orbit(f64::from(step) * 1.9, f64::from(step % 7) * 5.0);
        let dots = |style| {
            let mut canvas = Canvas::new(60, 30).unwrap();
            render(&sheet, &view.clone().with_style(style), &mut canvas);
            canvas.to_string()
        };
        assert_eq!(dots(Style::Hidden), dots(Style::Wire), "at step {step}");
    }
}

#[test]
fn models_of_any_size_and_anywhere_draw_alike() {
    let dots = |transform: &str| {
        let model =
            scene(&format!("(nodes: [(shape: Torus(segments: 7, sides: 3), transform: [{transform}])])"));
        frame(&model, &View::new(&model).with_style(Style::Hidden)).0
    };
    for transform in ["Scale(1e-7, 1e-7, 1e-7)", "Scale(1e9, 1e9, 1e9)", "Translate(4e6, 100, -6e6)"] {
        assert_eq!(dots(transform), dots(""), "{transform}");
    }
}

#[test]
fn points_shows_both_ends_of_a_curve_and_no_point_twice() {
    let points = |shape: &str| {
        flat(&lines(&format!("({HEAD_ON}, style: Points, nodes: [(shape: {shape})])"))).concat()
    };
    assert_eq!(
        points("Nurbs(degree: 1, points: [(0, 0), (1, 1), (2, 0)])"),
        [[0.0, 0.0], [1.0, 1.0], [2.0, 0.0]]
    );
    assert_eq!(points("Bezier(points: [(0, 0), (1, 3), (2, 0)])").last(), Some(&[2.0, 0.0]));
    assert_eq!(points("Circle").iter().filter(|&&point| point == [1.0, 0.0]).count(), 1);
}

#[test]
fn a_sphere_cut_at_its_equator_keeps_its_contour_in_an_svg() {
    let cut = scene(
        "(camera: Perspective(eye: (0, 4, 5)), style: Hidden, nodes: [(shape: Sphere, clip: HalfSpace(normal: (0, -1, 0)))])",
    );
    let (drawing, theme) = (crate::testing::drawing(&cut, &View::new(&cut)), Theme::default());
    let svg = Svg {
        plot: &crate::vector::Plot::for_screen(drawing).unwrap(),
        title: "",
        theme: &theme,
        backdrop: Backdrop::Paper,
        pens: Default::default(),
    }
    .to_string();
    let group = svg.split("<g ").find(|group| group.starts_with("stroke=\"#e5484d\"")).unwrap();
    assert!(group.matches('L').count() >= 24, "{group}");
}

#[test]
fn a_drawing_of_too_many_lines_is_given_up_but_a_part_of_it_is_not() {
    let rows = scene(&format!(
        "({HEAD_ON}, nodes: [(shape: Grid(size: 0.001, divisions: 9999), repeat: (count: 20000, step: [Translate(0.0002, 0, 0)]))])"
    ));
    let check = |view: View| crate::testing::drawing(&rows, &view).check();
    assert!(check(View::new(&rows)).unwrap_err().cause().contains("limit of 4,000,000 lines"));
    assert_eq!(check(View::new(&rows).zoom(1e4)), Ok(()));
}
