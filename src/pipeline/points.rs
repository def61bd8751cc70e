//! Lone points through transform, clip and viewport to the device.

use std::sync::Arc;

use glam::DVec4;

use super::draw_list::Item;
use super::ledger::Elements;
use super::trace::Trace;
use super::worker::Worker;
use crate::clip::{Containment, Fate, Scope};
use crate::device::{Device, Pen};

/// Draws `points`, all of which lie in a hull that has `scope`. `pen_of` takes an index of them.
pub(super) fn draw(
    item: &Item<'_>,
    scope: &Scope,
    points: impl Iterator<Item = DVec4> + Clone,
    pen_of: impl Fn(usize) -> Pen,
    Worker { clipper, ledger, driver, .. }: &mut Worker<'_, impl Device, impl Trace>,
) {
    let (containment, points) =
        (item.frame.containment(scope), points.map(|point| item.transform.apply(point)));
    let table =
        (containment == Containment::Straddling).then(|| clipper.classify(&scope.volume, points.clone()));
    table.iter().for_each(|table| ledger.stats.work.add(table.work()));
    for (index, point) in points.enumerate() {
        let is_visible =
            table.as_ref().map_or(containment == Containment::Inside, |table| table.is_visible(index));
        ledger
            .count(if is_visible { Fate::TrivialAccept } else { Fate::TrivialReject }, Elements::of::<1>(1));
        if is_visible && let Some(on_device) = item.frame.viewport.point(point.in_clip_space) {
            ledger.trace.point(&item.place.to_world, point.modelled);
            driver.select(pen_of(index));
            driver.point(on_device);
        }
    }
}

/// It is clipped as a point, but is none of those that are counted.
pub(super) fn label(item: &Item<'_>, text: &Arc<str>, worker: &mut Worker<'_, impl Device, impl Trace>) {
    let origin = item.transform.apply(DVec4::W);
    let is_visible = worker.clipper.classify(&item.place.scope.volume, [origin]).is_visible(0);
    if is_visible && let Some(on_device) = item.frame.viewport.point(origin.in_clip_space) {
        worker.driver.device.label(on_device, text);
    }
}
