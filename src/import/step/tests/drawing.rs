//! What the styles show of a solid.

use std::f64::consts::TAU;

use glam::{DVec3, Vec3Swizzles};

use super::{SPACER, part_of, point};
use crate::import::testing::open;
use crate::testing::{image, paths, scene};
use crate::{Scene, Style, View};

/// The paths of a view in the world's coordinates.
fn lines(scene: &Scene, view: &View) -> Vec<Vec<DVec3>> {
    let to_world = view.projection(&scene.world, 1.0).t1.inverse();
    let in_world = |path: Vec<DVec3>| path.into_iter().map(|point| to_world.project_point3(point)).collect();
    paths(scene, view, "paths").into_iter().map(in_world).collect()
}

/// The length of the segments that both ends of pass `test`.
fn length_where(lines: &[Vec<DVec3>], test: impl Fn(DVec3) -> bool) -> f64 {
    let segments = lines.iter().flat_map(|line| line.windows(2));
    segments.filter(|ends| test(ends[0]) && test(ends[1])).map(|ends| ends[0].distance(ends[1])).sum()
}

/// The spacer, in a scene with a camera.
fn seen_by(camera: &str) -> Scene {
    let mut seen = scene(&format!("(camera: {camera}, nodes: [(shape: Cube)])"));
    seen.world = open(SPACER).world;
    seen
}

#[test]
fn a_wireframe_is_the_rims_without_the_seam() {
    let scene = open(SPACER);
    let drawn = length_where(&lines(&scene, &View::new(&scene).with_style(Style::Wire)), |_| true);
    assert!((drawn / (32.0 * TAU) - 1.0).abs() < 2e-3, "{drawn}");
}

#[test]
fn a_seam_is_drawn_where_the_face_meets_itself_at_an_angle() {
    let drop = |z: f64, end: &str| {
        format!(
            "BEZIER_CURVE('',3,({end},{},{},{end}),.U.,.T.,.F.)",
            point(-9.0, 9.0, z),
            point(-9.0, -9.0, z)
        )
    };
    let entities = format!(
        "#200={};#201={};#202=SURFACE_OF_LINEAR_EXTRUSION('',#200,#44);",
        drop(0.0, "#30"),
        drop(8.0, "#31")
    );
    let file = part_of("ADVANCED_FACE('',(#84),#202,.T.)", &entities)
        .replace("#34,#40", "#34,#200")
        .replace("#35,#41", "#35,#201");
    let scene = open(file);
    let lines = lines(&scene, &View::new(&scene).with_style(Style::Wire));
    let seam = length_where(&lines, |point| point.x > 9.999);
    assert!((seam - 8.0).abs() < 1e-6, "{seam}");
}

#[test]
fn hidden_lines_show_tangent_edges_and_an_outline_does_not() {
    // The wall ends in a dome, which meets it smoothly at the rim #51.
    let faces = "<ADVANCED_FACE('',(#80),#90,.F.)>,#102,<ADVANCED_FACE('',(#81),<SPHERICAL_SURFACE('',#24,10.)>,.T.)>";
    let mut scene = seen_by("Orthographic(eye: (100, 0, 8), target: (0, 0, 8), up: (0, 0, 1), height: 30)");
    scene.world = open(part_of(&format!("MANIFOLD_SOLID_BREP('',<CLOSED_SHELL('',({faces}))>)"), "")).world;
    let outline = 5.0 * TAU + 2.0 * 8.0 + 5.0 * TAU;
    for (style, expected) in
        [(Style::Outline, outline), (Style::Shaded, outline), (Style::Hidden, outline + 5.0 * TAU)]
    {
        let drawn = length_where(&lines(&scene, &View::new(&scene).with_style(style)), |_| true);
        assert!((drawn / expected - 1.0).abs() < 0.03, "{style:?}: {drawn}, not {expected}");
    }
}

#[test]
fn the_far_rim_of_a_bore_is_unbroken_even_where_its_wall_is_nearly_edge_on() {
    let scene = seen_by("Perspective(eye: (0, 0, 400), target: (0, 0, 0), up: (0, 1, 0), fov: 4)");
    let lines = lines(&scene, &View::new(&scene).with_style(Style::Hidden));
    let far_rim = length_where(&lines, |point| point.z < 0.1 && point.xy().length() < 7.0);
    assert!((far_rim / (6.0 * TAU) - 1.0).abs() < 1e-3, "{far_rim}");
}

#[test]
fn a_hole_stays_round_when_zoomed_in() {
    for height in [20.0, 2.0, 0.2, 0.02] {
        let scene = seen_by(&format!(
            "Orthographic(eye: (4.8, 3.6, 50), target: (4.8, 3.6, 0), up: (0, 1, 0), height: {height})"
        ));
        for style in [Style::Wire, Style::Hidden, Style::Outline] {
            let lines = lines(&scene, &View::new(&scene).with_style(style));
            let middles = lines
                .iter()
                .flat_map(|line| line.windows(2))
                .map(|ends| ends[0].midpoint(ends[1]).xy().length());
            let worst =
                middles.filter(|&radius| radius < 8.0).map(|radius| (radius - 6.0).abs()).reduce(f64::max);
            assert!(worst.unwrap() < 0.5 * height / 200.0, "{style:?} at {height}: {worst:?}");
        }
    }
}

#[test]
fn a_ball_shows_its_silhouette_in_every_style_and_is_shaded_smoothly() {
    let scene = open(part_of("ADVANCED_FACE('',(),<SPHERICAL_SURFACE('',#23,1.)>,.T.)", ""));
    for style in [Style::Wire, Style::Hidden] {
        let drawn = length_where(&lines(&scene, &View::new(&scene).with_style(style)), |_| true);
        assert!((0.9..1.3).contains(&(drawn / TAU)), "{style:?}: {drawn}");
    }
    let picture = image(&scene, &View::new(&scene), 200);
    let row = &picture.pixels[100 * 200..][40..160];
    assert!(row[0] != row[119] && row.windows(2).all(|pair| pair[0][0].abs_diff(pair[1][0]) <= 3), "{row:?}");
}

#[test]
fn the_mesh_is_the_same_at_every_thread_count() {
    let drawn = |threads: usize| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let model = crate::import::step::read(
                SPACER,
                &mut crate::import::Context::new(&Default::default(), &mut |_| Ok(Vec::new())),
            );
            format!("{:?}", model.unwrap().node)
        })
    };
    assert!(drawn(1) == drawn(5));
}
