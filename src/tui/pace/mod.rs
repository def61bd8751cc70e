//! Frame pacing: when to send a frame, at what resolution, and when to abort one. Tests pass in their own times.

mod budget;
mod link;
mod patience;

pub(super) use budget::Budget;
pub(super) use link::Link;
pub(super) use patience::{Deadlines, Patience};
