//! What the keys and a click do to the ruler, the guides and the model's panel.

use glam::DVec2;

use crate::inspect::Survey;
use crate::tui::action::{Action, RulerAction};
use crate::tui::layout::Panel;
use crate::tui::state::{Document, State};

/// In heights of the picture.
const HOP: f64 = 0.02;
const LEAP: f64 = 0.15;
const REACH_OF_A_CLICK: f64 = 0.12;

pub(super) fn act(state: &mut State, action: Action) {
    let Some(document) = &mut state.document else { return };
    match action {
        Action::Ground => document.shows_ground ^= true,
        Action::Flaws => {
            document.shows_flaws ^= true;
            // A sound model has nothing to show for it, so the panel says that.
            if document.shows_flaws {
                state.tool_panel = Some(Panel::Model);
            }
        }
        Action::Model => state.toggle(Panel::Model),
        Action::Ruler => {
            if state.tool_panel != Some(Panel::Ruler) {
                document.ruler.cursor =
                    document.visible_vertices().nearest(DVec2::ZERO).map(|sighting| sighting.vertex);
            }
            state.toggle(Panel::Ruler);
        }
        Action::InRuler(RulerAction::Hop(way)) => hop(document, way.vector(), HOP),
        Action::InRuler(RulerAction::Leap(way)) => hop(document, way.vector(), LEAP),
        Action::InRuler(RulerAction::Pick) => document.ruler.pick(),
        Action::InRuler(RulerAction::Unpick) => document.ruler.unpick(),
        _ => {}
    }
}

/// A cursor that has gone out of sight comes back in the middle.
fn hop(document: &mut Document, direction: DVec2, stride: f64) {
    let cursor = document.ruler.cursor;
    let vertices = document.visible_vertices();
    let next = match cursor.and_then(|cursor| vertices.place_of(cursor)) {
        Some(from) => vertices.next(from, direction, stride),
        None => vertices.nearest(DVec2::ZERO),
    };
    document.ruler.cursor = next.map(|sighting| sighting.vertex).or(cursor);
}

/// `at` is in heights of the picture from its centre.
pub(super) fn click(state: &mut State, at: DVec2) {
    let Some(document) = &mut state.document else { return };
    match document
        .visible_vertices()
        .nearest(at)
        .filter(|sighting| sighting.at.distance(at) <= REACH_OF_A_CLICK)
    {
        Some(sighting) => {
            document.ruler.cursor = Some(sighting.vertex);
            document.ruler.pick();
            (state.is_stale, state.is_dirty, state.notice) = (true, true, None);
        }
        None => state.say("There is no vertex near there"),
    }
}

/// One that was begun for an earlier moment is better than none, but not one of another file.
pub(super) fn take_survey(state: &mut State, survey: Survey) {
    state.is_surveying = false;
    if let Some(document) =
        state.document.as_mut().filter(|document| survey.is_of(&document.world, survey.time))
    {
        document.survey = Some(survey);
        state.changed();
    }
}
