//! Actions that need a whole pass over the scene. These run just before a frame, and can be halted like one.

use super::{measuring, mouse};
use crate::pipeline::Halt;
use crate::tui::state::{Errand, State};

/// Runs the queued actions. Returns false if one was halted, which leaves it and the rest for the next frame.
pub(super) fn run(state: &mut State, halt: &Halt) -> bool {
    while let Some(&action) = state.errands.front() {
        let done = match action {
            Errand::PickSegment(pane, at) => mouse::pick_at(state, pane, at, halt),
            Errand::PickVertex(at) => measuring::click(state, at, halt),
            Errand::StartRuler => measuring::start(state, halt),
            Errand::InRuler(action) => measuring::act_in_ruler(state, action, halt),
        };
        if done.is_none() && halt.is_set() {
            return false;
        }
        state.errands.pop_front();
    }
    true
}
