//! Blinn's figure: segments through transform, clip and viewport to the device.
//!
//! This is the plain path. It is the reference that the fast one is tested against.

use glam::DVec4;

use super::draw_list::Item;
use super::driver::{Driver, VertexId};
use super::ledger::Ledger;
use super::trace::{Judgement, Trace};
use super::viewport::Line;
use super::worker::Worker;
use crate::clip::{Containment, Fate, Scope, Span, Volume};
use crate::color::Role;
use crate::device::{Device, Pen, Stroke};

pub(super) struct Segment<'a> {
    /// Among the vertices that it is drawn with.
    pub(super) indices: [usize; 2],
    /// Among those of the whole shape.
    pub(super) ids: [VertexId; 2],
    pub(super) ends: [DVec4; 2],
    /// Those of the piece of a curve that it stands for, if it does.
    pub(super) controls: &'a [DVec4],
    /// Its own, if the shape's segments differ in colour.
    pub(super) pen: Option<Pen>,
    /// Every segment meets its fate, whether or not the style shows it.
    pub(super) is_shown: bool,
}

/// Draws `segments` between `vertices`, all of which lie in a hull that has `scope`.
#[inline]
pub(super) fn draw<'a>(
    item: &Item<'_>,
    scope: &Scope,
    vertices: impl Iterator<Item = DVec4>,
    segments: impl Iterator<Item = Segment<'a>>,
    Worker { clipper, on_device, ledger, driver, .. }: &mut Worker<'_, impl Device, impl Trace>,
) {
    let (transform, viewport) = (&item.transform, &item.frame.viewport);
    match item.frame.containment(scope) {
        Containment::Straddling => {
            let mut table = clipper.classify(&scope.volume, vertices.map(|vertex| transform.apply(vertex)));
            ledger.stats.work.add(table.work());
            for segment in segments {
                let clipped = table.clip(segment.indices);
                ledger.stats.work.add(clipped.work);
                segment.record(item, scope, clipped.fate, clipped.visible, ledger);
                segment.send(viewport.lines(clipped), fate_pen(clipped.fate, ledger), driver);
            }
        }
        // A global accept: with no clipping to be done between them, T1 and T2 are one matrix.
        Containment::Inside => {
            let on_device = transform.to_device(vertices, on_device);
            for segment in segments {
                let line = Line::whole(segment.indices.map(|index| on_device[index]));
                segment.record(item, scope, Fate::GlobalAccept, &[Span::WHOLE], ledger);
                segment.send([line], fate_pen(Fate::GlobalAccept, ledger), driver);
            }
        }
        // A global reject gets this far if it is a piece of a curve, or if a trace asked to see it.
        Containment::Outside => {
            segments.for_each(|segment| segment.record(item, scope, Fate::GlobalReject, &[], ledger));
        }
    }
}

/// Draws a line that is no segment of the scene, and so is neither counted nor traced.
pub(super) fn draw_uncounted<T>(
    item: &Item<'_>,
    volume: &Volume,
    ends: [DVec4; 2],
    worker: &mut Worker<'_, impl Device, T>,
) {
    let mut table = worker.clipper.classify(volume, ends.map(|end| item.transform.apply(end)));
    item.frame.viewport.lines(table.clip([0, 1])).for_each(|line| worker.driver.lone_line(line));
}

pub(super) fn fate_pen(fate: Fate, ledger: &Ledger<'_, impl Trace>) -> Option<Pen> {
    ledger.trace.colors_by_fate().then(|| Pen::new(Role::from(fate), Stroke::Coded))
}

impl Segment<'_> {
    #[inline]
    fn record(
        &self,
        item: &Item<'_>,
        scope: &Scope,
        fate: Fate,
        visible: &[Span],
        ledger: &mut Ledger<'_, impl Trace>,
    ) {
        let (to_world, path, sign) = (&item.place.to_world, item.path, item.sign);
        let (ends, controls, volume) = (self.ends, self.controls, &scope.volume);
        ledger.segment(&Judgement { to_world, path, sign, ends, controls, volume, fate, visible });
    }

    #[inline]
    fn send(
        &self,
        lines: impl IntoIterator<Item = Line>,
        fate_pen: Option<Pen>,
        driver: &mut Driver<'_, impl Device>,
    ) {
        self.pen.into_iter().for_each(|pen| driver.select(pen));
        if self.is_shown {
            fate_pen.into_iter().for_each(|pen| driver.select(pen));
            lines.into_iter().for_each(|line| driver.line(line, self.ids));
        }
    }
}
