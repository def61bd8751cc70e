//! The three cameras of a scene file, checked and made into the one of the pipeline.

use glam::{DVec2, DVec3, dvec2};

use super::checks::{Mistake, direction, positive};
use super::schema;
use crate::camera::{Camera, Framing, ProjectionKind, Stance, Window};
use crate::notation::{Numbers, Real, Vector};
use crate::world::World;

const DEFAULT_FOV: f64 = 40.0;

pub(super) fn build(camera: &schema::Camera, world: &World) -> Result<Camera, Mistake> {
    match *camera {
        schema::Camera::Perspective { eye, target, up, fov, near, far } => {
            let fov = fov.map_or(DEFAULT_FOV, |Real(fov)| fov);
            if !(1e-20..180.0).contains(&fov) {
                return Err(Mistake::in_field(
                    "fov",
                    format!("`fov` must be between 0 and 180 degrees, not {fov}"),
                ));
            }
            positive("near", near, 1.0)?;
            positive("far", far, 1.0)?;
            let camera = look_at(eye, target, up, world, |distance| {
                2.0 * distance * libm::tan(fov.to_radians() / 2.0)
            })?;
            with_planes(camera, near, far)
        }
        schema::Camera::Orthographic { eye, target, up, height, near, far } => {
            let everything =
                Some(world.hull().size().length()).filter(|size| size.is_normal()).unwrap_or(2.0);
            let height = positive("height", height, everything)?;
            let mut camera = look_at(eye, target, up, world, |_| height)?;
            camera.kind = ProjectionKind::Parallel;
            with_planes(camera, near, far)
        }
        schema::Camera::Phigs { projection, vrp, vpn, vup, prp, window, front, back } => {
            let (normal, up) = (direction("vpn", vpn, DVec3::Z)?, direction("vup", vup, DVec3::Y)?);
            let prp = prp.map_or(DVec3::Z * 5.0, |Vector(prp)| prp);
            if prp.z == 0.0 {
                return Err(Mistake::in_field(
                    "prp",
                    "`prp` is on the view plane; its third coordinate must not be 0",
                ));
            }
            let mut camera = Camera::new(vrp.unwrap_or_default().0, normal, up, prp, phigs_window(window)?);
            camera.kind = projection.unwrap_or_default();
            [camera.near, camera.far] = [front, back].map(|plane| plane.map(|Real(n)| prp.z - n));
            let is_empty = camera.near.zip(camera.far).is_some_and(|(near, far)| near > far);
            if camera.kind == ProjectionKind::Perspective
                && !is_empty
                && camera.near.or(camera.far).is_some_and(|depth| depth <= 0.0)
            {
                let cause = format!(
                    "`front` and `back` must be less than {}, the n of `prp`, to be ahead of the eye",
                    prp.z
                );
                return Err(Mistake::in_field("front", cause));
            }
            Ok(camera)
        }
    }
}

/// `height` gives the height of the view at the target, from the eye's distance.
fn look_at(
    eye: Option<Vector>,
    target: Option<Vector>,
    up: Option<Vector>,
    world: &World,
    height: impl Fn(f64) -> f64,
) -> Result<Camera, Mistake> {
    let target = target.unwrap_or_default().0;
    let eye = eye.map_or_else(|| Camera::fitted(world, Stance::default()).eye_position(), |Vector(eye)| eye);
    if eye == target {
        return Err(Mistake::in_field(
            "eye",
            "`eye` and `target` are the same point, so the camera looks nowhere",
        ));
    }
    if !eye.distance(target).is_normal() {
        return Err(Mistake::in_field(
            "eye",
            "the distance from `eye` to `target` is too small or too large to compute with",
        ));
    }
    Ok(Camera::looking_at(target, eye, direction("up", up, DVec3::Y)?, height(eye.distance(target))))
}

fn with_planes(mut camera: Camera, near: Option<Real>, far: Option<Real>) -> Result<Camera, Mistake> {
    [camera.near, camera.far] = [near, far].map(|plane| plane.map(|Real(depth)| depth));
    match camera.near.zip(camera.far) {
        Some((near, far)) if near >= far => {
            Err(Mistake::in_field("near", format!("`near` ({near}) must be less than `far` ({far})")))
        }
        _ => Ok(camera),
    }
}

fn phigs_window(window: Option<Numbers<Real, 4>>) -> Result<Window, Mistake> {
    let [left, bottom, right, top] = window.map_or([-1.0, -1.0, 1.0, 1.0], Numbers::values);
    let half_size = dvec2(right - left, top - bottom) / 2.0;
    if half_size.cmple(DVec2::ZERO).any() {
        return Err(Mistake::in_field(
            "window",
            "`window` is (umin, vmin, umax, vmax), with each min less than its max",
        ));
    }
    Ok(Window { centre: dvec2(left, bottom) + half_size, half_size, framing: Framing::Letterbox })
}
