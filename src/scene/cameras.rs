//! Checks the three kinds of camera that a scene file can have, and converts each to the pipeline's camera.

use glam::{DVec2, DVec3, dvec2};

use super::checks::Mistake;
use super::schema::CameraSpec;
use super::template::Template;
use super::values::Values;
use crate::camera::{Framing, Orientation, ProjectionKind, ViewCamera, ViewWindow};
use crate::error::Error;
use crate::notation::{Numbers, Real, Vector};
use crate::world::{Node, World};

const DEFAULT_FOV: f64 = 40.0;

/// A file's camera, if it has one. It is also built without the geometry, so that a reload can tell if it was edited.
pub(super) fn of_file(
    template: &Template,
    values: Values<'_>,
    world: &World,
) -> Result<(Option<ViewCamera>, Option<ViewCamera>), Error> {
    let Some(written) = &template.spec.camera else { return Ok((None, None)) };
    let camera = written.checked(&template.text.source, |camera| build(values, camera, world))?;
    Ok((Some(camera), build(values, &written.value, &World::new(Node::nothing())).ok()))
}

pub(super) fn build(values: Values<'_>, camera: &CameraSpec, world: &World) -> Result<ViewCamera, Mistake> {
    match camera {
        CameraSpec::Perspective { eye, target, up, fov, near, far } => {
            let fov = values.real_or(fov, DEFAULT_FOV)?;
            if !(1e-20..180.0).contains(&fov) {
                let cause = format!("`fov` must be between 0 and 180 degrees, not {fov}");
                return Err(Mistake::in_field("fov", cause));
            }
            values.positive("near", near, 1.0)?;
            values.positive("far", far, 1.0)?;
            let height = |distance: f64| 2.0 * distance * libm::tan(fov.to_radians() / 2.0);
            with_planes(values, look_at(values, eye, target, up, world, height)?, near, far)
        }
        CameraSpec::Orthographic { eye, target, up, height, near, far } => {
            let diagonal = world.hull().size().length();
            let height =
                values.positive("height", height, if diagonal.is_normal() { diagonal } else { 2.0 })?;
            let mut camera = look_at(values, eye, target, up, world, |_| height)?;
            camera.kind = ProjectionKind::Parallel;
            with_planes(values, camera, near, far)
        }
        CameraSpec::Phigs { projection, vrp, vpn, vup, prp, window, front, back } => {
            let normal = values.direction_or("vpn", vpn, DVec3::Z)?;
            let up = values.direction_or("vup", vup, DVec3::Y)?;
            let prp = values.vector_or(prp, DVec3::Z * 5.0)?;
            if prp.z == 0.0 {
                let cause = "`prp` is on the view plane; its third coordinate must not be 0";
                return Err(Mistake::in_field("prp", cause));
            }
            let mut camera = ViewCamera::new(
                values.vector_or(vrp, DVec3::ZERO)?,
                normal,
                up,
                prp,
                phigs_window(values, window)?,
            );
            camera.kind = projection.unwrap_or_default();
            [camera.near, camera.far] =
                [values.optional(front)?, values.optional(back)?].map(|plane| plane.map(|n| prp.z - n));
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
    values: Values<'_>,
    eye: &Option<Vector>,
    target: &Option<Vector>,
    up: &Option<Vector>,
    world: &World,
    height: impl Fn(f64) -> f64,
) -> Result<ViewCamera, Mistake> {
    let target = values.vector_or(target, DVec3::ZERO)?;
    let eye = match eye {
        Some(eye) => values.vector(eye, 0.0)?,
        None => ViewCamera::fitted(world, Orientation::default()).eye_position(),
    };
    if eye == target {
        let cause = "`eye` and `target` are the same point, so the camera looks nowhere";
        return Err(Mistake::in_field("eye", cause));
    }
    if !eye.distance(target).is_normal() {
        let cause = "the distance from `eye` to `target` is too small or too large to compute with";
        return Err(Mistake::in_field("eye", cause));
    }
    Ok(ViewCamera::looking_at(
        target,
        eye,
        values.direction_or("up", up, DVec3::Y)?,
        height(eye.distance(target)),
    ))
}

fn with_planes(
    values: Values<'_>,
    mut camera: ViewCamera,
    near: &Option<Real>,
    far: &Option<Real>,
) -> Result<ViewCamera, Mistake> {
    [camera.near, camera.far] = [values.optional(near)?, values.optional(far)?];
    match camera.near.zip(camera.far) {
        Some((near, far)) if near >= far => {
            Err(Mistake::in_field("near", format!("`near` ({near}) must be less than `far` ({far})")))
        }
        _ => Ok(camera),
    }
}

fn phigs_window(values: Values<'_>, window: &Option<Numbers<Real, 4>>) -> Result<ViewWindow, Mistake> {
    let [left, bottom, right, top] =
        window.as_ref().map_or(Ok([-1.0, -1.0, 1.0, 1.0]), |window| values.reals(window))?;
    let half_size = dvec2(right - left, top - bottom) / 2.0;
    if half_size.cmple(DVec2::ZERO).any() {
        let cause = "`window` is (umin, vmin, umax, vmax), with each min less than its max";
        return Err(Mistake::in_field("window", cause));
    }
    Ok(ViewWindow { centre: dvec2(left, bottom) + half_size, half_size, framing: Framing::Letterbox })
}
