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
mod draw_list;
mod driver;
mod faces;
mod fast;
mod frame;
mod ledger;
mod legibility;
mod lighting;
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
pub(crate) use driver::Driver;
pub(crate) use fast::Destination;
pub(crate) use trace::{HullTest, Judgement, NoTrace, Trace};
pub(crate) use view::Overrides;
pub use view::View;
pub(crate) use viewport::Viewport;

use crate::clip::Stats;
use crate::device::Device;
use crate::raster::Canvas;
use crate::scene::Scene;
use crate::style::Style;
use crate::world::{Shape, World};
use draw_list::{Item, Wanted, for_each_item};
use frame::{Frame, Part};
use ledger::Ledger;
use worker::Worker;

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
    let frame = Frame::new(world, view, device);
    device.begin(&frame.projection, frame.plan());
    draw_faces(&frame, device);
    draw_lines(&frame, device, trace)
}

fn draw_faces(frame: &Frame<'_>, device: &mut impl Destination) {
    if frame.style.hides_lines() {
        // Faces are neither counted nor traced, so their ledger is thrown away.
        let mut untraced = NoTrace;
        let mut worker = Worker::new(frame.view, device, Ledger::new(&mut untraced));
        for_each_item(frame, Wanted::Faces, &mut worker, faces::draw);
    }
}

fn draw_lines(frame: &Frame<'_>, device: &mut impl Destination, trace: &mut impl Trace) -> Stats {
    let mut worker = Worker::new(frame.view, device, Ledger::new(trace));
    for_each_item(frame, Wanted::Everything, &mut worker, draw_item);
    worker.ledger.stats
}

fn draw_item(item: &Item<'_>, worker: &mut Worker<'_, impl Destination, impl Trace>) {
    worker.driver.start_node(item.trail, item.pen());
    match item.shape {
        // Its faces are enough to show where it is.
        Shape::Mesh(mesh)
            if item.frame.part == Part::Lost && item.frame.style == Style::Shaded && mesh.faces.len() > 0 => {
        }
        Shape::Mesh(mesh) => meshes::draw(item, mesh, worker),
        Shape::Curves(curves) => curves::draw(item, curves, worker),
        Shape::Filled(polygon) => {
            if let Some(rings) = faces::area(item, polygon) {
                worker.driver.device.fill(&rings);
            }
            meshes::draw(item, &polygon.border, worker);
        }
    }
}
