//! The one pipeline: Transform (T1) -> Clip -> Viewport (T2) -> Device.
//!
//! The viewer, `render`, `bench` and the tests all draw through [`draw`]. It walks the world, tests
//! each hull on the way down, and sends what is left to the device. A style that hides lines
//! first makes the same walk to send the faces.

mod curves;
mod faces;
mod fast;
mod frame;
mod lines;
mod sections;
mod stylus;
mod trace;
mod view;

#[cfg(test)]
mod tests;

pub(crate) use fast::Destination;

pub(crate) use stylus::Stylus;
pub(crate) use trace::{HullTest, Judgement, NoTrace, Trace};
pub(crate) use view::Overrides;
pub use view::View;

use crate::clip::Stats;
use crate::device::Device;
use crate::raster::Canvas;
use crate::scene::Scene;
use crate::world::{World, walk};
use frame::{Frame, Pass};

/// Draws one frame of `scene` on `canvas`, in place of what was there, and reports what the clipper did.
pub fn render(scene: &Scene, view: &View, canvas: &mut Canvas) -> Stats {
    let stats = draw(&scene.world, view, canvas, &mut NoTrace);
    canvas.end();
    stats
}

/// The frame is left open, so that the caller can add to it before [`Device::end`].
pub(crate) fn draw(
    world: &World,
    view: &View,
    device: &mut impl Destination,
    trace: &mut impl Trace,
) -> Stats {
    let projection = view.projection(world, device.aspect());
    let style = view.style_at(world, device.size());
    device.begin(&projection, style);
    let mut frame = Frame::new(view, style, &projection, Stylus::new(device, &projection), trace);

    let passes: &[Pass] = if style.hides_lines() { &[Pass::Faces, Pass::Lines] } else { &[Pass::Lines] };
    for &pass in passes {
        for pyramid in world.pyramids() {
            frame.start(pass, pyramid.sign);
            walk(pyramid.root, view.time, view.section.with_both_bodies(), &mut frame);
        }
    }
    frame.stats()
}
