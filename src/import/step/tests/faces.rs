//! Every kind of surface and curve, with seams and poles written in each way that exporters use.

use std::f64::consts::{FRAC_1_SQRT_2, PI, TAU};

use proptest::prelude::*;

use super::{SPACER, SPACER_AREA, SPACER_VOLUME, assert_measures, axes, part_of, point, spacer_and};
use crate::import::testing::{assert_near, length, open};
use crate::testing::{bounds, seeded};

/// The disc of radius 10 that the spacer's lower outer rim, #50, bounds.
const BASE: &str = "<ADVANCED_FACE('',(#80),#90,.F.)>";
const RIM: &str = "<FACE_BOUND('',#70,.T.)>";

fn solid(faces: &str, entities: &str) -> String {
    part_of("MANIFOLD_SOLID_BREP('',#998)", &format!("#998=CLOSED_SHELL('',({faces}));{entities}"))
}

fn sheet(face: &str, entities: &str) -> String {
    part_of(&format!("SHELL_BASED_SURFACE_MODEL('',(<OPEN_SHELL('',({face}))>))"), entities)
}

fn edge(from: &str, to: &str, curve: &str) -> String {
    format!("EDGE_CURVE('',<VERTEX_POINT('',{from})>,<VERTEX_POINT('',{to})>,{curve},.T.)")
}

/// A loop of the edges with these numbers. A negative one is used backwards.
fn bound(edges: &[i32]) -> String {
    let used = |edge: &i32| {
        format!("<ORIENTED_EDGE('',*,*,#{},.{}.)>", edge.abs(), if *edge > 0 { 'T' } else { 'F' })
    };
    format!("<FACE_BOUND('',<EDGE_LOOP('',({}))>,.T.)>", Vec::from_iter(edges.iter().map(used)).join(","))
}

fn polygon(corners: &[[f64; 3]]) -> String {
    let corners = Vec::from_iter(corners.iter().map(|&[x, y, z]| point(x, y, z)));
    format!("<FACE_BOUND('',<POLY_LOOP('',({}))>,.T.)>", corners.join(","))
}

#[test]
fn a_tube_has_the_files_faces_and_its_true_measures() {
    let scene = assert_measures(SPACER, SPACER_AREA, Some(SPACER_VOLUME));
    let summary = scene.summary(0.0);
    assert_eq!((summary.faces, summary.open_edges, summary.unit), (4, 0, Some("mm")));
    assert_eq!(bounds(&scene), [[-10.0, -10.0, 0.0], [10.0, 10.0, 8.0]]);
}

#[test]
fn a_cone_closes_at_its_apex_however_that_is_written() {
    let apex = point(0.0, 0.0, 10.0);
    let seam = format!("#200={};", edge("#30", &apex, "#45"));
    let lone_vertex = format!("{RIM},<FACE_BOUND('',<VERTEX_LOOP('',<VERTEX_POINT('',{apex})>)>,.T.)>");
    let narrowing =
        format!("<CONICAL_SURFACE('',{},10.,{:?})>", axes("#20", "0.,0.,-1.", "1.,0.,0."), PI / 4.0);
    let other_nappe =
        format!("<CONICAL_SURFACE('',{},0.,{:?})>", axes(&apex, "0.,0.,1.", "1.,0.,0."), PI / 4.0);
    let turned_line = "<SURFACE_OF_REVOLUTION('',<LINE('',#30,<VECTOR('',<DIRECTION('',(-1.,0.,1.))>,1.)>)>,<AXIS1_PLACEMENT('',#20,#22)>)>".to_owned();
    for surface in [narrowing, other_nappe, turned_line] {
        for bounds in [RIM, &lone_vertex, &bound(&[50, 200, -200])] {
            let file = solid(&format!("{BASE},<ADVANCED_FACE('',({bounds}),{surface},.T.)>"), &seam);
            assert_measures(&file, 100.0 * PI * (1.0 + 2_f64.sqrt()), Some(1000.0 * PI / 3.0));
        }
    }
}

#[test]
fn a_dome_is_on_the_side_of_its_rim_that_the_loop_says_wherever_its_poles_are() {
    for pole in ["0.,0.,1.", "0.,0.,-1.", "1.,0.,0.", "0.3,0.5,0.8", "1.,1.,0.001"] {
        let sphere = format!("<SPHERICAL_SURFACE('',{},10.)>", axes("#20", pole, "0.,1.,0."));
        let file = solid(&format!("{BASE},<ADVANCED_FACE('',({RIM}),{sphere},.T.)>"), "");
        let [low, high] = bounds(&assert_measures(&file, 300.0 * PI, Some(2000.0 * PI / 3.0)));
        assert_near([low[2], high[2]], [0.0, 10.0], 0.02);
    }
}

#[test]
fn a_whole_sphere_or_torus_needs_no_edges_and_may_have_seams() {
    let ball = solid("<ADVANCED_FACE('',(),<SPHERICAL_SURFACE('',#23,0.003)>,.T.)>", "");
    assert_measures(&ball, 4.0 * PI * 9e-6, Some(4.0 / 3.0 * PI * 27e-9));

    let tube = format!(
        "#200={};",
        edge(
            "#30",
            "#30",
            &format!("<CIRCLE('',{},2.)>", axes(&point(8.0, 0.0, 0.0), "0.,-1.,0.", "1.,0.,0."))
        )
    );
    let [round_the_axis, round_the_tube] =
        [50, 200].map(|edge| format!("{},{}", bound(&[edge]), bound(&[-edge])));
    let scrambled = bound(&[50, -50, 200, -200]);
    for bounds in [
        "",
        &bound(&[50, 200, -50, -200]),
        &bound(&[200, 50, -200, -50]),
        &round_the_axis,
        &round_the_tube,
        &scrambled,
    ] {
        let file =
            solid(&format!("<ADVANCED_FACE('',({bounds}),<TOROIDAL_SURFACE('',#23,8.,2.)>,.T.)>"), &tube);
        assert_measures(&file, TAU * 8.0 * TAU * 2.0, Some(TAU * 8.0 * PI * 4.0));
    }
}

#[test]
fn a_torus_that_crosses_its_axis_gives_the_sheet_that_its_edges_are_on() {
    // The inner sheet meets the plane z = 0 at a radius of 15 - 5, and the outer one at 8 + 2.
    let lemon = sheet(
        &format!("<ADVANCED_FACE('',({RIM}),<DEGENERATE_TOROIDAL_SURFACE('',#23,5.,15.,.F.)>,.F.)>"),
        "",
    );
    let half_angle = (1.0_f64 / 3.0).acos();
    assert_measures(&lemon, TAU * 15.0 * (15.0 * half_angle.sin() - 5.0 * half_angle), None);
    let apple = sheet(&format!("<ADVANCED_FACE('',({RIM}),<TOROIDAL_SURFACE('',#23,2.,8.)>,.T.)>"), "");
    let half_angle = (-0.25_f64).acos();
    assert_measures(&apple, TAU * 8.0 * (8.0 * half_angle.sin() + 2.0 * half_angle), None);
}

#[test]
fn a_wall_is_the_same_as_a_sweep_or_as_a_rational_spline() {
    let square = [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1], [1, 0]]
        .map(|xy| xy.map(|c| f64::from(10 * c)));
    let rows = square.map(|[x, y]| format!("({},{})", point(x, y, 0.0), point(x, y, 8.0))).join(",");
    let weights = Vec::from_iter(
        (0..9).map(|k| format!("({0:?},{0:?})", if k % 2 == 0 { 1.0 } else { FRAC_1_SQRT_2 })),
    )
    .join(",");
    let spline = |form: &str| {
        format!(
            "(B_SPLINE_SURFACE(2,1,({rows}),.UNSPECIFIED.,.F.,.F.,.F.){form}RATIONAL_B_SPLINE_SURFACE(({weights})))"
        )
    };
    for surface in [
        "SURFACE_OF_LINEAR_EXTRUSION('',#40,#44)".to_owned(),
        "SURFACE_OF_REVOLUTION('',#45,<AXIS1_PLACEMENT('',#20,#22)>)".to_owned(),
        "RECTANGULAR_TRIMMED_SURFACE('',#92,0.,7.,0.,8.,.T.,.T.)".to_owned(),
        spline("B_SPLINE_SURFACE_WITH_KNOTS((3,2,2,2,3),(2,2),(0.,1.,5.,6.,6.5),(0.,1.),.UNSPECIFIED.)"),
        spline("BEZIER_SURFACE()"),
    ] {
        for bounds in ["(#84)", &format!("({RIM},<FACE_BOUND('',#71,.T.)>)")] {
            let file = spacer_and(&format!("#200={surface};#201=ADVANCED_FACE('',{bounds},#200,.T.);"))
                .replace("#101,#102", "#101,#201");
            assert_measures(&file, SPACER_AREA, Some(SPACER_VOLUME));
        }
    }
}

#[test]
fn a_screw_thread_may_have_several_turns_in_one_span() {
    // The helicoid between radii 2 and 3, as the polynomial of degree 24 that is its Taylor series.
    let (degree, sweep) = (24, 2.0 * TAU);
    let choose = |n: i32, k: i32| (0..k).map(|i| f64::from(n - i) / f64::from(i + 1)).product::<f64>();
    let control = |index: i32, radius: f64| {
        let [mut x, mut y] = [0.0; 2];
        for power in 0..=degree {
            // The Bernstein coefficient of s^power, where s runs from -1 to 1.
            let signed = |k: i32| {
                choose(index, k) * choose(degree - index, power - k) * f64::from(1 - 2 * ((power - k) % 2))
            };
            let term = (0..=power).map(signed).sum::<f64>() / choose(degree, power)
                * (1..=power).map(|k| sweep / 2.0 / f64::from(k)).product::<f64>();
            *[&mut x, &mut y][power as usize % 2] += term * f64::from(1 - power % 4 / 2 * 2);
        }
        point(radius * x, radius * y, f64::from(index) / f64::from(degree))
    };
    let rim = |radius: f64| {
        let controls = Vec::from_iter((0..=degree).map(|index| control(index, radius)));
        edge(
            &controls[0],
            &controls[24],
            &format!("<BEZIER_CURVE('',24,({}),.U.,.F.,.F.)>", controls.join(",")),
        )
    };
    let end = |index: i32| edge(&control(index, 2.0), &control(index, 3.0), "#45");
    let edges = format!("#200={};#201={};#202={};#203={};", rim(2.0), end(degree), rim(3.0), end(0));
    let rows = Vec::from_iter(
        (0..=degree).map(|index| format!("({},{})", control(index, 2.0), control(index, 3.0))),
    );
    let face = format!(
        "<ADVANCED_FACE('',({}),<BEZIER_SURFACE('',24,1,({}),.U.,.F.,.F.,.F.)>,.T.)>",
        bound(&[200, 201, -202, -203]),
        rows.join(",")
    );
    assert_measures(&sheet(&face, &edges), (2.5 * sweep).hypot(1.0), None);
}

#[test]
fn every_form_of_curve_has_its_true_length() {
    let corners =
        [point(0.0, 0.0, 0.0), point(3.0, 0.0, 0.0), point(6.0, 0.0, 0.0), point(9.0, 0.0, 0.0)].join(",");
    let spline = |form: &str, rest: &str| format!("{form}('',2,({corners}),.UNSPECIFIED.,.F.,.F.{rest})");
    let trimmed = |basis: &str, from: f64, to: f64, sense: &str| {
        format!(
            "TRIMMED_CURVE('',{basis},(PARAMETER_VALUE({from:?})),(PARAMETER_VALUE({to:?})),.{sense}.,.PARAMETER.)"
        )
    };
    let with_knots = spline("B_SPLINE_CURVE_WITH_KNOTS", ",(3,1,3),(0.,1.,2.),.UNSPECIFIED.");
    let segment =
        |curve: &str, sense: &str| format!("<COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.{sense}.,<{curve}>)>");
    let hyperbola: f64 =
        (0..1000).map(|k| (2.0 * (f64::from(k) + 0.5) / 1000.0).cosh().sqrt() / 1000.0).sum();
    for (curve, expected) in [
        ("CIRCLE('',#23,2.)".to_owned(), 2.0 * TAU),
        (trimmed("#40", 0.0, 1.0, "T"), 10.0),
        (trimmed("#40", 0.0, 1.0, "F"), 10.0 * (TAU - 1.0)),
        (trimmed("#45", 1.0, 4.0, "T"), 3.0),
        ("ELLIPSE('',#23,2.,1.)".to_owned(), 9.688_448),
        (trimmed("<PARABOLA('',#23,1.)>", 0.0, 1.0, "T"), 2_f64.sqrt() + 1_f64.asinh()),
        (trimmed("<HYPERBOLA('',#23,1.,1.)>", 0.0, 1.0, "T"), hyperbola),
        ("POLYLINE('',(#20,#21,#31))".to_owned(), 18.0),
        (spline("UNIFORM_CURVE", ""), 6.0),
        (spline("QUASI_UNIFORM_CURVE", ""), 9.0),
        (trimmed(&format!("<{with_knots}>"), 2.0, 1.0, "F"), 4.5),
        (
            format!(
                "COMPOSITE_CURVE('',({},{}),.F.)",
                segment(&trimmed("#45", 0.0, 8.0, "T"), "F"),
                segment("CIRCLE('',#23,10.)", "T")
            ),
            8.0 + 10.0 * TAU,
        ),
    ] {
        let scene = open(part_of(&format!("GEOMETRIC_CURVE_SET('',(<{curve}>))"), ""));
        assert!(
            (length(&scene) / expected - 1.0).abs() < 1e-4 && scene.warnings.is_empty(),
            "{curve}: {}",
            length(&scene)
        );
    }
}

#[test]
fn a_flat_face_may_have_a_spur_of_no_width() {
    let spur = |id: i32| format!("#{id}={};", edge("#30", &point(30.0, 0.0, 0.0), "#45"));
    let face = format!("<ADVANCED_FACE('',({}),#90,.T.)>", bound(&[50, 200, -201]));
    assert_measures(&sheet(&face, &(spur(200) + &spur(201))), 100.0 * PI, None);
}

#[test]
fn a_void_is_taken_from_its_solid() {
    let void = "<ORIENTED_CLOSED_SHELL('',*,<CLOSED_SHELL('',(<ADVANCED_FACE('',(),<SPHERICAL_SURFACE('',#23,3.)>,.T.)>))>,.F.)>";
    let corners = [[-10.0, -10.0, -10.0], [50.0, -10.0, -10.0], [-10.0, 50.0, -10.0], [-10.0, -10.0, 50.0]];
    let faces = [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]]
        .map(|ids| format!("<FACE('',({}))>", polygon(&ids.map(|id| corners[id]))));
    let file = part_of(&format!("BREP_WITH_VOIDS('',<CLOSED_SHELL('',({}))>,({void}))", faces.join(",")), "");
    assert_measures(&file, 1800.0 * (3.0 + 3_f64.sqrt()) + 36.0 * PI, Some(36_000.0 - 36.0 * PI));
}

#[test]
fn a_tessellated_solid_has_its_faces_and_only_their_borders() {
    let points = "#200=COORDINATES_LIST('',5,((0.,0.,0.),(2.,0.,0.),(2.,2.,0.),(0.,2.,0.),(0.,0.,3.)));";
    let faces = "<COMPLEX_TRIANGULATED_FACE('',#200,4,((0.,0.,-1.)),$,(1,4,2,3),((1,2,3,4)),())>,\
        <COMPLEX_TRIANGULATED_FACE('',#200,5,(),$,(),(),((5,2,3,4)))>,\
        <TRIANGULATED_FACE('',#200,3,(),$,(1,2,5),((1,2,3)))>,<TRIANGULATED_FACE('',#200,5,(),$,(),((4,1,5)))>";
    let scene = assert_measures(
        &part_of(&format!("TESSELLATED_SOLID('',({faces}),$)"), points),
        10.0 + 2.0 * 13_f64.sqrt(),
        Some(4.0),
    );
    assert_eq!([scene.world.root.counts.faces, scene.world.root.counts.segments], [4, 7]);
    assert_measures(
        &part_of("TRIANGULATED_SURFACE_SET('',#200,5,(),(),((1,2,3),(1,3,4)))", points),
        4.0,
        None,
    );
}

#[test]
fn a_hole_that_pokes_through_the_chords_of_a_rim_leaves_no_crack() {
    // The bore all but touches the outside, between two points of the outer rim.
    let (sin, cos) = (PI / 128.0).sin_cos();
    let moved = SPACER
        .replace("#42=CIRCLE('',#23", "#42=CIRCLE('',#25")
        .replace("#43=CIRCLE('',#24", "#43=CIRCLE('',#26");
    let [x, y] = [cos, sin].map(|part| 3.9999 * part);
    let file = moved
        .replace("('',#23,6.)", "('',#25,6.)")
        .replace("(6.,0.,", &format!("({:?},{:?},", x + 6.0 * cos, y + 6.0 * sin))
        .replace("#30=", &format!("#25=AXIS2_PLACEMENT_3D('',#27,#22,$);#26=AXIS2_PLACEMENT_3D('',#28,#22,$);#27=CARTESIAN_POINT('',({x},{y},0.));#28=CARTESIAN_POINT('',({x},{y},8.));#30="));
    assert_measures(&file, SPACER_AREA, Some(SPACER_VOLUME));
}

proptest! {
    #![proptest_config(seeded(20))]

    /// The windows wind up the wall like stairs and overlap in angle, so no straight seam could pass them.
    #[test]
    fn a_wall_without_a_seam_may_have_holes_anywhere(start in 0.0..TAU, width in 2.2..4.0) {
        let (mut bounds, mut edges) = (format!("{RIM},<FACE_BOUND('',#71,.T.)>"), String::new());
        for window in 0..3 {
            let (from, low, id) = (start + f64::from(window) * TAU / 3.0, 1.0 + 2.0 * f64::from(window), 200 + 4 * window);
            let at = |angle: f64, z: f64| point(10.0 * angle.cos(), 10.0 * angle.sin(), z);
            for (k, (z, angle)) in [(low, from), (low + 1.0, from + width)].into_iter().enumerate() {
                let circle = format!("<CIRCLE('',<AXIS2_PLACEMENT_3D('',{},#22,$)>,10.)>", point(0.0, 0.0, z));
                let arc = edge(&at(from, z), &at(from + width, z), &circle);
                edges += &format!("#{}={arc};#{}={};", id + k as i32, id + 2 + k as i32, edge(&at(angle, low), &at(angle, low + 1.0), "#45"));
            }
            bounds += &format!(",{}", bound(&[id + 2, id + 1, -(id + 3), -id]));
        }
        assert_measures(&sheet(&format!("<ADVANCED_FACE('',({bounds}),#92,.T.)>"), &edges), 80.0 * TAU - 30.0 * width, None);
    }
}
