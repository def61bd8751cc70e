//! What the keys and a click do to the ruler, the guides and the model's panel.

use glam::DVec2;

use crate::inspect::Survey;
use crate::pipeline::Halt;
use crate::tui::action::{Action, Panel, RulerAction};
use crate::tui::state::{DeferredAction, State};

/// How near a click has to be to a vertex, in picture heights.
const CLICK_RADIUS: f64 = 0.12;

pub(super) fn act(state: &mut State, action: Action) {
    let Some(document) = &mut state.document else { return };
    match action {
        Action::Ground => document.shows_ground ^= true,
        Action::Flaws => {
            document.shows_flaws ^= true;
            // A closed model has no edges to mark, so open the panel that says so.
            if document.shows_flaws {
                state.tool_panel = Some(Panel::Model);
            }
        }
        Action::Model => state.toggle(Panel::Model),
        Action::Ruler => {
            if state.tool_panel != Some(Panel::Ruler) {
                state.defer(DeferredAction::StartRuler);
            }
            state.toggle(Panel::Ruler);
        }
        Action::InRuler(action) => state.defer(DeferredAction::InRuler(action)),
        _ => {}
    }
}

pub(super) fn start(state: &mut State, halt: &Halt) -> Option<()> {
    let document = state.document.as_mut()?;
    document.ruler.cursor =
        document.visible_vertices(halt)?.nearest(DVec2::ZERO).map(|sighting| sighting.vertex);
    Some(())
}

pub(super) fn act_in_ruler(state: &mut State, action: RulerAction, halt: &Halt) -> Option<()> {
    let document = state.document.as_mut()?;
    let cursor = document.ruler.cursor;
    match action {
        RulerAction::Hop(direction) | RulerAction::Leap(direction) => {
            let vertices = document.visible_vertices(halt)?;
            // A cursor that is out of view restarts at the middle of the picture.
            let next = match cursor.and_then(|cursor| vertices.find(cursor)) {
                Some(from) if matches!(action, RulerAction::Hop(_)) => vertices.hop(from, direction.vector()),
                Some(from) => vertices.leap(from, direction.vector()),
                None => vertices.nearest(DVec2::ZERO),
            };
            document.ruler.cursor = next.map(|sighting| sighting.vertex).or(cursor);
            if next.is_none() && matches!(action, RulerAction::Hop(_)) {
                state.show_notice("This line goes no farther that way. Shift and an arrow leave it.");
            }
        }
        RulerAction::Pick => document.ruler.pick(),
        RulerAction::Unpick => document.ruler.unpick(),
    }
    Some(())
}

pub(super) fn click(state: &mut State, at: DVec2, halt: &Halt) -> Option<()> {
    let document = state.document.as_mut()?;
    match document.visible_vertices(halt)?.nearest(at) {
        Some(sighting) if sighting.at.distance(at) <= CLICK_RADIUS => {
            document.ruler.cursor = Some(sighting.vertex);
            document.ruler.pick();
            state.notice = None;
        }
        _ => state.show_notice("There is no vertex near there"),
    }
    Some(())
}

/// Keeps a finished survey, even of an earlier time, unless it is of another world.
pub(super) fn take_survey(state: &mut State, survey: Survey) {
    state.is_surveying = false;
    if let Some(document) = &mut state.document
        && survey.is_of(&document.world, survey.time)
    {
        document.survey = Some(survey);
        state.invalidate();
    }
}
