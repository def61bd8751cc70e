//! The one pipeline, which the viewer, `render`, `bench` and the tests all draw through.
//!
//! ```text
//!     World -> walk, cull -> Transform (T1) -> Clip -> Viewport (T2, divide by w) -> Batch -> Device
//!              pass, cull    transform         crate::clip    viewport               batcher
//! ```
//!
//! [`segments::draw`] is Blinn's figure in one function. [`edges`] and [`points`] take the same steps for a
//! whole cluster at a time, and [`faces`] takes them with the polygon clipper. What no stage changes is in
//! the [`Frame`], and what one thread writes to is in its [`pass::Pass`].

#[cfg(feature = "cli")]
mod backdrop;
mod batcher;
mod cap_cache;
mod cap_colors;
mod caps;
mod clusters;
mod cull;
mod curves;
mod cut;
mod decoration;
mod edges;
mod faces;
mod frame;
mod halt;
mod item;
mod ledger;
mod lighting;
mod outcodes;
mod pass;
mod plan;
mod points;
mod sections;
mod segments;
mod stages;
mod trace;
mod transform;
mod view;
mod viewport;
mod walker;

#[cfg(test)]
mod tests;

#[cfg(feature = "cli")]
pub(crate) use backdrop::{begin_blank, draw_backdrop};
#[cfg(feature = "cli")]
pub(crate) use batcher::Batcher;
#[cfg(feature = "cli")]
pub(crate) use cut::{Cut, Keep};
#[cfg(feature = "cli")]
pub(crate) use halt::Halt;
#[cfg(feature = "cli")]
pub(crate) use trace::{HullTest, Judgement};
pub(crate) use trace::{NoTrace, Trace};
pub use view::View;
#[cfg(feature = "cli")]
pub(crate) use view::{OpenedScene, Overrides};
#[cfg(feature = "cli")]
pub(crate) use viewport::Viewport;

use crate::clip::Stats;
use crate::device::{Device, Stage};
use crate::world::World;
use frame::Frame;

/// Draws a whole frame on any device.
pub(crate) fn draw(world: &World, view: &View, device: &mut dyn Device) -> Stats {
    let stats = draw_traced(world, view, device, &mut NoTrace);
    device.end(&stats);
    stats
}

/// Draws the scene and leaves the frame open, so that the caller can add to it before [`Device::end`].
pub(crate) fn draw_traced(
    world: &World,
    view: &View,
    device: &mut dyn Device,
    trace: &mut dyn Trace,
) -> Stats {
    let projection = view.projection(world, device.profile().aspect());
    let plan = plan::resolve(world, view, &device.profile(), trace);
    let frame = Frame::new(world, view, plan, projection, device);
    device.begin(&plan, &projection);
    stages::draw(&frame, Stage::Faces, device);
    stages::draw_and_count_lines(&frame, device, trace)
}
