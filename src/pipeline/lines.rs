//! The pass that draws lines and points, and counts their fates.

use super::cull::Culler;
use super::destination::Destination;
use super::draw_list::{Item, Pass, for_each_item};
use super::frame::{Frame, Part};
use super::ledger::{Elements, Ledger};
use super::trace::Trace;
use super::worker::Worker;
use super::{curves, faces, meshes, points};
use crate::clip::{Containment, Fate, Scope, Stats};
use crate::device::{Extent, Stroke};
use crate::geometry::Aabb;
use crate::style::Style;
use crate::world::{Counts, Shape};

pub(super) fn draw(frame: &Frame<'_>, device: &mut impl Destination, trace: &mut impl Trace) -> Stats {
    let mut pass =
        LinePass { style: frame.style, worker: Worker::new(frame.view, device, Ledger::new(trace)) };
    for_each_item(frame, &mut pass);
    curves::draw_queued(frame, &mut pass.worker);
    pass.worker.ledger.stats
}

struct LinePass<'a, D, T> {
    style: Style,
    worker: Worker<'a, D, T>,
}

impl<D: Destination, T: Trace> Pass for LinePass<'_, D, T> {
    type Trace = T;

    fn cull(&mut self, culler: Culler<'_>, outer: &Scope, hull: &Aabb, contents: Elements) -> Option<Scope> {
        culler.cull(outer, hull, contents, &mut self.worker.ledger)
    }

    fn wants(&self, _: Counts) -> bool {
        !self.worker.driver.device.is_full()
    }

    /// A trace is told of what it follows in the order of the scene.
    fn sorts(&self) -> bool {
        self.worker.driver.device.can_skip() && !self.worker.ledger.trace.wants_accepted()
    }

    fn skips(&mut self, extent: &Extent, scope: &Scope, counts: Counts) -> bool {
        let Worker { driver, ledger, .. } = &mut self.worker;
        let strongest = if ledger.trace.colors_by_fate() { Stroke::Coded } else { Stroke::Outline };
        let skips = scope.containment() == Containment::Inside
            && counts.can_be_skipped()
            && driver.device.is_unchanged_by(extent, strongest);
        if skips {
            ledger.count(Fate::GlobalAccept, Elements::in_style(counts, self.style));
        }
        skips
    }

    fn draw(&mut self, item: &Item<'_>) {
        let worker = &mut self.worker;
        worker.driver.start_node(item.path, item.pen());
        match item.shape {
            // Its faces are enough to show where it is.
            Shape::Mesh(mesh)
                if item.frame.part == Part::Lost && self.style == Style::Shaded && mesh.faces.len() > 0 => {}
            Shape::Mesh(mesh) => meshes::draw(item, mesh, worker),
            Shape::Curves(curves) => curves::draw(item, curves, worker),
            Shape::Label(text) => points::label(item, text, worker),
            Shape::Filled(polygon) => {
                if let Some(rings) = faces::area(item, polygon) {
                    worker.driver.device.fill(&rings);
                }
                meshes::draw(item, &polygon.border, worker);
            }
        }
    }
}
