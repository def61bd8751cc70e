//! What the keys and the mouse do to the parameters.

use ratatui::layout::Position;

use crate::tui::action::{Action, Panel, SliderAction};
use crate::tui::state::{Document, State};

/// The steps that a key moves a slider by with Shift.
const LEAP: f64 = 10.0;

pub(super) fn act(state: &mut State, action: Action) {
    let Some(Document { scene, sliders, .. }) = &mut state.document else { return };
    let parameters = scene.parameters();
    match (action, parameters.get(sliders.cursor)) {
        (Action::Parameters, None) if state.tool_panel != Some(Panel::Parameters) => {
            state.show_notice("This scene has no parameters")
        }
        (Action::Parameters, _) => state.toggle(Panel::Parameters),
        (Action::InSliders(action), Some(parameter)) => match action {
            SliderAction::Choose(step) => sliders.choose(parameters, step as isize),
            SliderAction::Nudge(step) => sliders.nudge(parameter, step.sign()),
            SliderAction::Leap(step) => sliders.nudge(parameter, step.sign() * LEAP),
            SliderAction::Reset => drop(sliders.settings.remove(&parameter.name)),
        },
        _ => {}
    }
}

/// Selects the parameter under the pointer. Returns whether the pointer is on its slider.
pub(super) fn press(state: &mut State, at: Position) -> bool {
    let panel = state
        .layout()
        .panel_content()
        .filter(|_| state.panel() == Some(Panel::Parameters) && state.overlay.is_none());
    let (Some(panel), Some(Document { scene, sliders, .. })) = (panel, &mut state.document) else {
        return false;
    };
    for area in sliders.areas(scene.parameters(), panel) {
        let is_on_track = area.track.is_some_and(|track| track.contains(at));
        if is_on_track || area.label.contains(at) {
            sliders.cursor = area.index;
            state.is_dirty = true;
            return is_on_track;
        }
    }
    false
}

/// Moves the selected slider to the pointer's column.
pub(super) fn drag(state: &mut State, at: Position) {
    let (Some(panel), Some(Document { scene, sliders, .. })) =
        (state.layout().panel_content(), &mut state.document)
    else {
        return;
    };
    let Some(parameter) = scene.parameters().get(sliders.cursor) else { return };
    sliders.slide(parameter, f64::from(at.x.saturating_sub(panel.x)) / f64::from(panel.width.max(2) - 1));
    state.invalidate();
    state.has_moved = true;
}
