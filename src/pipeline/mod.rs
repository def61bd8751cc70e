//! The one pipeline, which the viewer, `render`, `bench` and the tests all draw through.
//!
//! ```text
//!     World -> draw list -> Transform (T1) -> Clip -> Viewport (T2, divide by w) -> Device
//!              draw_list    transform         crate::clip    viewport               driver
//! ```
//!
//! [`segments::draw`] is that figure in one function. Around it, each kind of geometry has a file
//! that breaks it into segments, points or triangles, and [`cull`] settles whole hulls beforehand.
//! What no stage changes is in the [`Frame`], and what one thread writes to is in its [`Worker`].

mod backdrop;
mod caps;
mod cull;
mod curves;
mod cut;
mod destination;
mod draw_list;
mod driver;
mod faces;
mod fast;
mod frame;
mod halt;
mod lanes;
mod ledger;
mod legibility;
mod lighting;
mod lines;
mod meshes;
mod points;
mod sections;
mod segments;
mod trace;
mod transform;
mod tuning;
mod view;
mod viewport;
mod worker;

#[cfg(test)]
mod tests;

pub(crate) use backdrop::draw_backdrop;
pub(crate) use cut::Cut;
pub(crate) use destination::Destination;
pub(crate) use driver::Driver;
pub(crate) use halt::Halt;
pub(crate) use trace::{HullTest, Judgement, NoTrace, Trace};
pub(crate) use view::Overrides;
pub use view::View;
pub(crate) use viewport::Viewport;

use crate::clip::Stats;
use crate::device::Device;
use crate::raster::Canvas;
use crate::scene::Scene;
use crate::world::World;
use frame::Frame;

/// Draws one frame of `scene` on `canvas`, in place of what was there, and reports what the clipper did.
pub fn render(scene: &Scene, view: &View, canvas: &mut Canvas) -> Stats {
    let stats = draw(&scene.world, view, canvas, &mut NoTrace);
    canvas.end();
    stats
}

/// The frame is left open, so that the caller can add to it before [`Device::end`].
pub(crate) fn draw<T: Trace>(
    world: &World,
    view: &View,
    device: &mut impl Destination,
    trace: &mut T,
) -> Stats {
    let frame = Frame::new(world, view, device);
    device.begin(&frame.projection, frame.plan());
    draw_faces(&frame, device);
    let shared = if T::ON { None } else { device.draw_all_lines(&frame) };
    shared.unwrap_or_else(|| lines::draw(&frame, device, trace))
}

fn draw_faces(frame: &Frame<'_>, device: &mut impl Destination) {
    if frame.style.hides_lines() {
        device.draw_faces(frame);
    }
}
