//! Frame pacing: when to send a frame, at what resolution, and when to abort one. Tests supply the times.

mod abort;
mod budget;
mod flow;

pub(super) use abort::{AbortPolicy, Deadlines};
pub(super) use budget::{FrameBudget, Quality};
pub(super) use flow::{Delivery, FlowControl, FrameTag};
