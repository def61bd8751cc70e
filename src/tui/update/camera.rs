//! What the keys do to the camera that is being steered.

use crate::camera::{Motion, zoom_factor};
use crate::inspect::Pane;
use crate::tui::action::Action;
use crate::tui::state::State;

/// One step of a dolly, as a fraction of the distance from the eye to its target.
const DOLLY: f64 = 0.06;

pub(super) fn act(state: &mut State, action: Action) {
    let pane = state.steered();
    let dots = state.dots_of(pane);
    let aspect = dots.x / dots.y;
    let Some(document) = &mut state.document else { return };
    let is_drawing = document.is_drawing(pane);
    let home = document.home;
    let is_whole = !document.tree.leaves_anything_out() && document.comparison.is_none();
    let (scene, world) = (document.scene.clone(), document.world.clone());
    if pane == Pane::Observer && matches!(action, Action::Fit | Action::Reset) {
        document.observer = None;
        return;
    }
    let camera = document.camera_of(pane);
    match action {
        Action::Orbit(to) => camera.nudge(Motion::Orbit.swapped_if(is_drawing), to.vector(), aspect),
        Action::Pan(to) => camera.nudge(Motion::Pan.swapped_if(is_drawing), to.vector(), aspect),
        Action::Zoom(step) => camera.zoom(zoom_factor(step.sign())),
        Action::Dolly(step) => camera.dolly(step.sign() * DOLLY),
        Action::Fit if is_whole => scene.fit(camera),
        Action::Fit => camera.fit(&world),
        Action::Reset => *camera = home,
        Action::LookFrom(side) => {
            camera.look_from(side);
            state.show_notice(format!("{} view", side.name()));
        }
        Action::Projection => camera.switch_projection(),
        _ => {}
    }
}
