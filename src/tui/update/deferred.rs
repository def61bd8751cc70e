//! Actions that need a whole pass over the scene. These run just before a frame, and can be halted like one.

use super::{measuring, mouse};
use crate::pipeline::Halt;
use crate::tui::state::{DeferredAction, State};

/// Runs the queued actions. Returns false if one was halted, which leaves it and the rest for the next frame.
pub(super) fn run(state: &mut State, halt: &Halt) -> bool {
    while let Some(&action) = state.deferred.front() {
        let done = match action {
            DeferredAction::PickSegment(pane, at) => mouse::pick_at(state, pane, at, halt),
            DeferredAction::PickVertex(at) => measuring::click(state, at, halt),
            DeferredAction::StartRuler => measuring::start(state, halt),
            DeferredAction::InRuler(action) => measuring::act_in_ruler(state, action, halt),
        };
        if done.is_none() && halt.is_set() {
            return false;
        }
        state.deferred.pop_front();
    }
    true
}
