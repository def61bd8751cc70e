//! One camera for every kind of view, after the PHIGS model.
//!
//! View coordinates (u, v, n) have their origin at the target, with n towards the viewer. The picture
//! is a window on the plane n = 0, seen from the eye. A look-at camera is the case in which the eye
//! stands on the n axis and the window is centred on it.
//!
//! ```text
//!                     near      n = 0      far
//!                      |  __..--+--""""""""|
//!         eye  o==:::""|        | window   |
//!                      |""--..__+          |
//!      n <-------------|--------o--..__    |
//!                      |      target   """-|
//! ```

#[cfg(feature = "cli")]
mod describe;
mod fit;
mod moves;
mod orientation;
mod projection;
mod side;
#[cfg(feature = "crossterm")]
mod steering;

use glam::{DMat3, DVec2, DVec3, dvec2};
use serde::Deserialize;

pub(crate) use fit::is_flat;
#[cfg(feature = "cli")]
pub(crate) use moves::DepthPlane;
pub(crate) use orientation::{Orientation, Up};
pub(crate) use projection::{DepthScale, Projection};
pub use side::Side;
#[cfg(feature = "crossterm")]
pub(crate) use steering::{Motion, zoom_factor};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename = "Projection")]
pub(crate) enum ProjectionKind {
    #[default]
    Perspective,
    Parallel,
}

/// How the window meets a canvas of another shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Framing {
    /// The window grows in one direction until it fills the canvas.
    Widen,
    /// The window keeps its shape, and leaves margins.
    Letterbox,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ViewWindow {
    pub(crate) centre: DVec2,
    pub(crate) half_size: DVec2,
    pub(crate) framing: Framing,
}

impl ViewWindow {
    pub(crate) fn of_height(height: f64) -> Self {
        Self { centre: DVec2::ZERO, half_size: dvec2(0.0, height / 2.0), framing: Framing::Widen }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ViewCamera {
    pub(crate) kind: ProjectionKind,
    pub(crate) window: ViewWindow,
    /// Distances from the eye along n. A plane that is `None` is placed each frame, just clear of the scene.
    pub(crate) near: Option<f64>,
    pub(crate) far: Option<f64>,
    target: DVec3,
    /// The columns are u, v and n.
    axes: DMat3,
    /// In view coordinates.
    eye: DVec3,
    /// An orbit turns about the line through `pivot` along `up`.
    pivot: DVec3,
    up: DVec3,
}

impl ViewCamera {
    /// `normal` points from `target` towards the viewer, and `eye` is in view coordinates.
    pub(crate) fn new(target: DVec3, normal: DVec3, up: DVec3, eye: DVec3, window: ViewWindow) -> Self {
        let up = up.try_normalize().unwrap_or(DVec3::Y);
        let axes = view_axes(normal, up);
        let pivot = target + axes * window.centre.extend(0.0);
        let kind = ProjectionKind::Perspective;
        Self { kind, window, near: None, far: None, target, axes, eye, pivot, up }
    }

    /// `height` is the height of the view at the target, in world units.
    pub(crate) fn looking_at(target: DVec3, eye: DVec3, up: DVec3, height: f64) -> Self {
        Self::new(target, eye - target, up, DVec3::Z * eye.distance(target), ViewWindow::of_height(height))
    }

    pub(crate) fn eye_position(&self) -> DVec3 {
        self.target + self.axes * self.eye
    }

    /// The unit vector from `point` towards the viewer.
    #[cfg(feature = "cli")]
    pub(crate) fn towards_eye(&self, point: DVec3) -> DVec3 {
        let from = if self.kind == ProjectionKind::Parallel {
            self.target + self.axes * self.window.centre.extend(0.0)
        } else {
            point
        };
        (self.eye_position() - from).normalize_or_zero()
    }

    #[cfg(feature = "cli")]
    pub(crate) fn pivot(&self) -> DVec3 {
        self.pivot
    }

    /// The columns point right, up and towards the viewer.
    pub(crate) fn axes(&self) -> DMat3 {
        self.axes
    }

    /// The world axis, Y or Z, that is nearer to the camera's up vector.
    pub(crate) fn up_axis(&self) -> Up {
        if self.up.z.abs() > self.up.y.abs() { Up::Z } else { Up::Y }
    }

    /// The distance from the eye to the plane of the window.
    fn distance(&self) -> f64 {
        self.eye.z.abs()
    }
}

fn view_axes(normal: DVec3, up: DVec3) -> DMat3 {
    let n = normal.try_normalize().unwrap_or(DVec3::Z);
    // Looking along `up`, any way round is as good as another; keep X to the right.
    let candidates = [up.cross(n), DVec3::X.reject_from_normalized(n), DVec3::Y.cross(n)];
    let u = candidates.into_iter().find(|right| right.length() > 1e-9).unwrap_or(DVec3::X).normalize();
    DMat3::from_cols(u, n.cross(u), n)
}

#[cfg(test)]
mod tests;
