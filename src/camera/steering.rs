//! How far a key, a drag or the wheel moves a camera, in the viewer and in the widget alike.

use glam::DVec2;

use super::Camera;

const DEGREES_A_KEY: f64 = 7.5;
/// How far a drag from the top of the picture to its bottom turns it.
const DEGREES_A_HEIGHT: f64 = 150.0;
/// In heights of the picture.
const PAN_A_KEY: f64 = 0.08;
const ZOOM_A_STEP: f64 = 1.2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Motion {
    Orbit,
    Pan,
}

impl Motion {
    /// A flat drawing is panned by what orbits a solid, and the other way round.
    pub(crate) fn swapped_if(self, is_drawing: bool) -> Self {
        if (self == Self::Pan) == is_drawing { Self::Orbit } else { Self::Pan }
    }
}

impl Camera {
    /// By one press of an arrow key, which points the `way` of a unit vector with Y up.
    pub(crate) fn nudge(&mut self, motion: Motion, way: DVec2, aspect: f64) {
        match motion {
            Motion::Orbit => self.orbit_on_screen(way * DEGREES_A_KEY),
            Motion::Pan => self.pan(way * PAN_A_KEY, aspect),
        }
    }

    /// `pull` is in heights of the picture. The scene follows the pointer, so the camera goes the other way.
    pub(crate) fn drag(&mut self, motion: Motion, pull: DVec2, aspect: f64) {
        match motion {
            Motion::Orbit => self.orbit_on_screen(-pull * DEGREES_A_HEIGHT),
            Motion::Pan => self.pan(-pull, aspect),
        }
    }

    /// Upside down, a turn about the up axis goes the other way on the screen.
    fn orbit_on_screen(&mut self, degrees: DVec2) {
        self.orbit(if self.is_upside_down() { -degrees.x } else { degrees.x }, degrees.y);
    }
}

/// For a step in, which is positive, or out.
pub(crate) fn zoom_factor(sign: f64) -> f64 {
    if sign > 0.0 { ZOOM_A_STEP } else { ZOOM_A_STEP.recip() }
}
