//! How far a key, a drag or the wheel moves a camera, in the viewer and in the widget alike.

use glam::DVec2;

use super::ViewCamera;

const DEGREES_PER_KEY: f64 = 7.5;
/// How far a drag from the top of the picture to its bottom orbits the camera.
const DEGREES_PER_HEIGHT: f64 = 150.0;
/// How far one key press pans, in heights of the picture.
const PAN_PER_KEY: f64 = 0.08;
const ZOOM_PER_STEP: f64 = 1.2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Motion {
    Orbit,
    Pan,
}

impl Motion {
    /// Swaps orbit and pan for a flat drawing, where panning is the more common move.
    pub(crate) fn swapped_if(self, is_drawing: bool) -> Self {
        if (self == Self::Pan) == is_drawing { Self::Orbit } else { Self::Pan }
    }
}

impl ViewCamera {
    /// Moves by one press of an arrow key. `direction` is the arrow as a unit vector, with Y up.
    pub(crate) fn nudge(&mut self, motion: Motion, direction: DVec2, aspect: f64) {
        match motion {
            Motion::Orbit => self.orbit_on_screen(direction * DEGREES_PER_KEY),
            Motion::Pan => self.pan(direction * PAN_PER_KEY, aspect),
        }
    }

    /// `delta` is in heights of the picture. The scene follows the pointer, so the camera goes the other way.
    pub(crate) fn drag(&mut self, motion: Motion, delta: DVec2, aspect: f64) {
        match motion {
            Motion::Orbit => self.orbit_on_screen(-delta * DEGREES_PER_HEIGHT),
            Motion::Pan => self.pan(-delta, aspect),
        }
    }

    /// Upside down, a turn about the up axis goes the other way on the screen.
    fn orbit_on_screen(&mut self, degrees: DVec2) {
        self.orbit(if self.is_upside_down() { -degrees.x } else { degrees.x }, degrees.y);
    }
}

/// The magnification of one zoom step: in if `sign` is positive, and otherwise out.
pub(crate) fn zoom_factor(sign: f64) -> f64 {
    if sign > 0.0 { ZOOM_PER_STEP } else { ZOOM_PER_STEP.recip() }
}
