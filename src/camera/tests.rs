//! Cameras against projections derived independently.

use glam::{DVec3, dvec2, dvec3};

use super::*;
use crate::geometry::Aabb;

fn seen(camera: &ViewCamera, point: DVec3) -> DVec3 {
    camera.projection(2.0, &Aabb::EMPTY).t1.project_point3(point)
}

fn ten_away() -> ViewCamera {
    let camera = ViewCamera::looking_at(DVec3::ZERO, DVec3::Z * 10.0, DVec3::Y, 4.0);
    ViewCamera { near: Some(5.0), far: Some(20.0), ..camera }
}

#[test]
fn the_frustum_becomes_the_unit_cube() {
    let mut camera = ten_away();
    assert!(seen(&camera, dvec3(-2.0, -1.0, 5.0)).abs_diff_eq(DVec3::ZERO, 1e-12));
    assert!(seen(&camera, dvec3(8.0, 4.0, -10.0)).abs_diff_eq(DVec3::ONE, 1e-12));
    camera.switch_projection();
    assert!(seen(&camera, dvec3(2.0, -2.0, 0.0)).abs_diff_eq(dvec3(0.75, 0.0, 1.0 / 3.0), 1e-12));
}

#[test]
fn an_oblique_view_has_the_corners_that_it_reports() {
    let window =
        ViewWindow { centre: dvec2(1.0, 2.0), half_size: dvec2(3.0, 2.0), framing: Framing::Letterbox };
    let mut camera =
        ViewCamera::new(DVec3::ONE, dvec3(1.0, 2.0, 3.0), DVec3::Y, dvec3(4.0, -1.0, 9.0), window);
    (camera.near, camera.far) = (Some(2.0), Some(15.0));
    for _ in 0..2 {
        let cube = Aabb { min: DVec3::ZERO, max: DVec3::ONE }.corners();
        for (corner, expected) in camera.frustum(2.0, [2.0, 15.0]).into_iter().zip(cube) {
            assert!(seen(&camera, corner).abs_diff_eq(expected.truncate(), 1e-9));
        }
        camera.switch_projection();
    }
}

#[test]
fn an_orbit_passes_over_the_pole_without_a_jump() {
    let mut camera = ten_away();
    for step in 1..=72 {
        let before = camera.axes();
        camera.orbit(0.0, 5.0);
        assert!(camera.axes().abs_diff_eq(before, 0.09), "at step {step}");
        assert!(step != 18 || camera.eye_position().abs_diff_eq(DVec3::Y * 10.0, 1e-9));
    }
    assert!(camera.eye_position().abs_diff_eq(DVec3::Z * 10.0, 1e-9));
}

#[test]
fn looking_straight_down_keeps_x_to_the_right() {
    let camera = ViewCamera::looking_at(DVec3::ZERO, DVec3::Y * 10.0, DVec3::Y, 4.0);
    assert!(seen(&camera, dvec3(2.0, 0.0, -1.0)).truncate().abs_diff_eq(dvec2(0.75, 0.75), 1e-12));
}

#[test]
fn planes_that_follow_the_scene_lose_nothing_in_front_of_the_eye() {
    let camera = ViewCamera::looking_at(DVec3::ZERO, DVec3::Z * 10.0, DVec3::Y, 4.0);
    for reach in [0.0, 1.0, 9.99, 1e6] {
        let t1 = camera.projection(1.0, &Aabb::at(DVec3::ZERO).grown(reach)).t1;
        for z in [reach.min(9.99), -reach] {
            assert!((0.0..=1.0).contains(&t1.project_point3(DVec3::Z * z).z), "{z} within {reach}");
        }
    }
}

#[test]
fn each_side_shows_the_axes_as_a_drawing_does() {
    use glam::DVec3 as V;
    let world = crate::testing::scene("(nodes: [(shape: Cube)])").world;
    let right_and_up = [
        (Up::Y, [[V::X, V::Y], [-V::X, V::Y], [V::Z, V::Y], [-V::Z, V::Y], [V::X, -V::Z], [V::X, V::Z]]),
        (Up::Z, [[V::X, V::Z], [-V::X, V::Z], [-V::Y, V::Z], [V::Y, V::Z], [V::X, V::Y], [V::X, -V::Y]]),
    ];
    for (up, expected) in right_and_up {
        let axes = Side::ALL.map(|side| ViewCamera::standard(side, &world, up).axes());
        assert_eq!(axes.map(|axes| [axes.x_axis, axes.y_axis])[..6], expected);
        assert!(axes[6].z_axis.abs().abs_diff_eq(V::ONE.normalize(), 1e-12));
    }
}

#[test]
fn what_is_under_the_pointer_stays_there_through_a_zoom() {
    let world = crate::testing::scene("(nodes: [(shape: Cube)])").world;
    let mut camera = ViewCamera::standard(Side::Iso, &world, Up::Y);
    let place = |camera: &ViewCamera| {
        let seen = camera.projection(2.0, &world.hull()).t1.project_point3(glam::dvec3(0.5, -0.5, 0.2));
        (seen.truncate() - 0.5) * glam::dvec2(2.0, 1.0)
    };
    let pointer = place(&camera);
    camera.zoom_towards(pointer, 3.0, 2.0);
    assert!(pointer.length() > 0.2 && place(&camera).abs_diff_eq(pointer, 1e-12));
}
