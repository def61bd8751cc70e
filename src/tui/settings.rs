//! The value of each setting as text, for the help and the status line.

use super::action::{Action, Panel};
use super::state::State;
use crate::camera::ProjectionKind;
use crate::clip::ZClip;
use crate::inspect::{Pane, Section};

/// The current value of the setting that `action` changes.
pub(super) fn setting(state: &State, action: Action) -> Option<String> {
    let on_or_off = |is_on: bool| if is_on { "on" } else { "off" };
    let document = state.document.as_ref();
    let text = match action {
        Action::Projection if document?.view.camera.kind == ProjectionKind::Parallel => "parallel",
        Action::Projection => "perspective",
        Action::UpAxis => state.options.overrides.orientation(&document?.scene).up.name(),
        Action::Spin => on_or_off(state.is_spinning),
        Action::Style(_) => document?.style().name(),
        Action::HiddenLines => document?.view.hidden_lines.name(),
        Action::Theme => return Some(state.themes.name()),
        Action::Marker(_) => state.medium().name(),
        Action::Statistics => on_or_off(state.shows_statistics),
        Action::Play if state.is_playing => "playing",
        Action::Play => "paused",
        Action::GlobalClip => on_or_off(document?.view.global_clip),
        Action::ZClip => on_or_off(document?.view.z_clip == ZClip::On),
        Action::Algorithm => document?.view.algorithm.name(),
        Action::Fates => on_or_off(state.options.tools.fates),
        Action::Observer => on_or_off(state.options.observer),
        Action::Steer if state.steered() == Pane::Observer => "observer",
        Action::Steer => "camera",
        Action::Hulls => match state.options.tools.hull_level {
            Some(level) => return Some(format!("depth {level}")),
            None => "off",
        },
        Action::Segment(_) => on_or_off(state.tool_panel == Some(Panel::Segment)),
        Action::Tree => on_or_off(state.tool_panel == Some(Panel::Tree)),
        Action::Parameters => on_or_off(state.tool_panel == Some(Panel::Parameters)),
        Action::Ruler => on_or_off(state.tool_panel == Some(Panel::Ruler)),
        Action::Model => on_or_off(state.tool_panel == Some(Panel::Model)),
        Action::Ground => on_or_off(document?.shows_ground),
        Action::Flaws => on_or_off(document?.shows_flaws),
        Action::Section => document?.section.as_ref().map_or("off", Section::name),
        _ => return None,
    };
    Some(text.to_owned())
}
