//! What the keys do to the camera that is being steered.

use glam::DVec2;

use crate::camera::Camera;
use crate::inspect::Pane;
use crate::tui::action::{Action, Step};
use crate::tui::state::State;

const ORBIT_DEGREES: f64 = 7.5;
/// In heights of the picture.
const PAN: f64 = 0.08;
const ZOOM: f64 = 1.2;
/// In distances from the eye to its target.
const DOLLY: f64 = 0.06;

pub(super) fn act(state: &mut State, action: Action) {
    let pane = state.steered();
    let dots = state.dots_of(pane);
    let Some(document) = &mut state.document else { return };
    let (is_drawing, home, world) = (document.is_drawing(pane), document.home, document.world.clone());
    if pane == Pane::Observer && matches!(action, Action::Fit | Action::Reset) {
        document.observer = None;
        return;
    }
    let camera = document.camera_of(pane);
    match (action, is_drawing) {
        (Action::Orbit(way), false) | (Action::Pan(way), true) => {
            orbit_on_screen(camera, way.vector() * ORBIT_DEGREES)
        }
        (Action::Pan(way), false) | (Action::Orbit(way), true) => {
            camera.pan(way.vector() * PAN, dots.x / dots.y)
        }
        (Action::Zoom(step), _) => camera.zoom(zoom_factor(step)),
        (Action::Dolly(step), _) => camera.dolly(step.sign() * DOLLY),
        (Action::Fit, _) => camera.fit(&world),
        (Action::Reset, _) => *camera = home,
        (Action::LookFrom(side), _) => {
            camera.look_from(side);
            state.say(format!("{} view", side.name()));
        }
        (Action::Projection, _) => camera.switch_projection(),
        _ => {}
    }
}

pub(super) fn zoom_factor(step: Step) -> f64 {
    if step == Step::On { ZOOM } else { ZOOM.recip() }
}

/// Upside down, a turn about the up axis goes the other way on the screen.
pub(super) fn orbit_on_screen(camera: &mut Camera, degrees: DVec2) {
    camera.orbit(if camera.is_upside_down() { -degrees.x } else { degrees.x }, degrees.y);
}
