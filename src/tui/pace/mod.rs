//! When the next frame may be sent, and how coarse it should be. Time is passed in, so tests can make it up.

mod budget;
mod link;
mod patience;

pub(super) use budget::Budget;
pub(super) use link::Link;
pub(super) use patience::{Deadlines, Patience};
