//! What the keys do to the guides and the model's panel.

use crate::inspect::Survey;
use crate::tui::action::Action;
use crate::tui::layout::Panel;
use crate::tui::state::State;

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
        _ => {}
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
