//! What takes a whole pass over the scene to answer. It is done ahead of the next frame, and can be halted like one.

use super::{measuring, mouse};
use crate::pipeline::Halt;
use crate::tui::state::{Errand, State};

/// Returns whether it got to the end. If not, the rest wait for the next try.
pub(super) fn run(state: &mut State, halt: &Halt) -> bool {
    while let Some(&errand) = state.errands.front() {
        let done = match errand {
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
