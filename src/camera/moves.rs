//! Camera moves: orbit, zoom, pan, dolly, and shifting the near and far planes.

use glam::DMat3;
#[cfg(feature = "crossterm")]
use glam::DVec2;

#[cfg(feature = "cli")]
use super::ProjectionKind;
use super::{ViewCamera, view_axes};

/// One of the two planes that bound the view in depth.
#[cfg(feature = "cli")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DepthPlane {
    Near,
    Far,
}

impl ViewCamera {
    /// Turns about the pivot, by degrees. The whole frame turns, so there is no flip over a pole.
    pub(crate) fn orbit(&mut self, azimuth: f64, elevation: f64) {
        let turn = DMat3::from_axis_angle(self.up, azimuth.to_radians());
        let tilt = DMat3::from_axis_angle(self.axes.x_axis, -elevation.to_radians());
        let DMat3 { y_axis, z_axis, .. } = turn * tilt * self.axes;
        self.turn_to(view_axes(z_axis, y_axis));
    }

    pub(super) fn turn_to(&mut self, axes: DMat3) {
        self.target = self.pivot + axes * (self.axes.transpose() * (self.target - self.pivot));
        self.axes = axes;
    }

    #[cfg(feature = "crossterm")]
    pub(crate) fn is_upside_down(&self) -> bool {
        self.axes.y_axis.dot(self.up) < -1e-9
    }

    /// Magnifies about the centre of the picture. The eye stays where it is.
    pub(crate) fn zoom(&mut self, factor: f64) {
        let spread = self.window.half_size.y / factor / self.distance();
        self.window.half_size *= spread.clamp(1e-30, 1e30) * self.distance() / self.window.half_size.y;
    }

    /// Magnifies about `point`, which is measured from the centre of the picture in picture heights.
    #[cfg(feature = "crossterm")]
    pub(crate) fn zoom_towards(&mut self, point: DVec2, factor: f64, aspect: f64) {
        self.pan(point, aspect);
        self.zoom(factor);
        self.pan(-point, aspect);
    }

    /// Slides the camera sideways, in heights of a picture of the given `aspect`.
    #[cfg(feature = "crossterm")]
    pub(crate) fn pan(&mut self, by: DVec2, aspect: f64) {
        let step = self.axes * (by * 2.0 * self.filled_half_size(aspect).y).extend(0.0);
        self.target += step;
        self.pivot += step;
    }

    /// Moves forwards, by a fraction of the eye's distance from the window. An automatic near plane
    /// becomes fixed, far enough ahead that it can be seen to cut the scene.
    #[cfg(feature = "cli")]
    pub(crate) fn dolly(&mut self, fraction: f64) {
        self.near.get_or_insert(self.far.unwrap_or(f64::INFINITY).min(self.eye.z.abs()) * 0.25);
        self.target -= self.axes.z_axis * fraction * self.distance();
    }

    /// Moves a plane from where it is `now` by a fraction of the eye's distance, but not past the other.
    #[cfg(feature = "cli")]
    pub(crate) fn move_plane(&mut self, plane: DepthPlane, now: [f64; 2], fraction: f64) {
        let [near, far] = now;
        let step = fraction * self.distance();
        let gap = 1e-3 * self.distance();
        let far = if far.is_finite() { far } else { near + 4.0 * self.distance() };
        match plane {
            DepthPlane::Near => self.near = Some((near + step).min(far - gap).max(gap.min(near))),
            DepthPlane::Far => self.far = Some((far + step).max(near + gap)),
        }
    }

    /// Switches between perspective and parallel. Things at the target keep their size.
    #[cfg(feature = "cli")]
    pub(crate) fn switch_projection(&mut self) {
        self.kind = match self.kind {
            ProjectionKind::Perspective => ProjectionKind::Parallel,
            ProjectionKind::Parallel => ProjectionKind::Perspective,
        };
        if self.kind == ProjectionKind::Perspective {
            self.near = self.near.filter(|&near| near > 0.0);
            self.far = self.far.filter(|&far| far > 0.0);
        }
    }
}
