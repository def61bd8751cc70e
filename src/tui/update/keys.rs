//! From a key to its action, and the actions that concern the viewer as a whole.

use crossterm::event::KeyEvent;

use super::{camera, comparing, files, inspector, measuring, picture, sliders};
use crate::marker::Medium;
use crate::tui::action::{Action, Direction};
use crate::tui::keymap::{actions_of, purpose_of};
use crate::tui::settings::setting;
use crate::tui::state::{Effect, Overlay, State};

pub(super) fn press(state: &mut State, key: KeyEvent) {
    let open = state.tool_panel.filter(|_| state.overlay.is_none());
    let applies = |action: &Action| action.panel().is_none_or(|own| open == Some(own));
    let action = actions_of(key).filter(applies).max_by_key(|action| action.panel().is_some());
    state.is_dirty |= state.notice.take().is_some();
    if let Some(action) = action {
        act(state, action);
    }
}

fn act(state: &mut State, action: Action) {
    state.is_dirty = true;
    let last_page = if state.overlay.is_some() { state.help_pages().len() - 1 } else { 0 };
    match (action, &mut state.overlay) {
        (Action::Orbit(Direction::Down | Direction::Right), Some(Overlay::Help { page })) => {
            *page = last_page.min(*page + 1)
        }
        (Action::Orbit(_), Some(Overlay::Help { page })) => *page = last_page.min(*page).saturating_sub(1),
        (Action::Help, Some(Overlay::Help { .. }))
        | (Action::ShowCamera, Some(Overlay::Camera))
        | (Action::Close, Some(_)) => state.overlay = None,
        (Action::Help, _) => state.overlay = Some(Overlay::Help { page: 0 }),
        (Action::ShowCamera, _) => state.overlay = Some(Overlay::Camera),
        (Action::Close, None) => state.is_stale |= state.tool_panel.take().is_some(),
        _ => act_on_viewer(state, action),
    }
    if state.overlay == Some(Overlay::Camera) {
        state.shown_camera = state.camera_ron();
    }
}

fn act_on_viewer(state: &mut State, action: Action) {
    match action {
        Action::Quit
        | Action::Suspend
        | Action::Repaint
        | Action::Spin
        | Action::File(_)
        | Action::Export
        | Action::Edit => {}
        // The ruler is redrawn, but the view is the same, so the visible vertices stay valid.
        Action::InRuler(_) => state.is_stale = true,
        _ => state.invalidate(),
    }
    state.has_moved |= action.is_motion();
    match action {
        Action::Quit => state.effects.push(Effect::Quit),
        Action::Suspend => state.effects.push(Effect::Suspend),
        Action::Repaint => state.effects.push(Effect::Measure),
        Action::Spin => state.is_spinning ^= true,
        Action::Marker(step) => {
            let is_available = |medium: &Medium| *medium != Medium::Pixels || state.pixel_mode().is_some();
            let media: Vec<Medium> = Medium::ALL.into_iter().filter(is_available).collect();
            state.options.medium = Some(step.among(&media, state.preferred_medium()));
        }
        Action::Theme => {
            state.themes.next();
            state.watch();
        }
        Action::Statistics => {
            state.shows_statistics = state.tool_panel.take().is_some() || !state.shows_statistics
        }
        Action::File(step) => files::step(state, step),
        Action::Export => files::export(state),
        Action::Edit => match state.place_to_edit() {
            Some(place) => state.effects.push(Effect::Edit(place)),
            None => state.show_notice("There is no scene file to edit; `clipview new my.ron` writes one"),
        },
        _ => {
            camera::act(state, action);
            picture::act(state, action);
            inspector::act(state, action);
            measuring::act(state, action);
            sliders::act(state, action);
            comparing::act(state, action);
        }
    }
    if action.is_announced()
        && state.notice.is_none()
        && let Some(setting) = setting(state, action)
    {
        state.show_notice(format!("{}: {setting}", purpose_of(action)));
    }
}
