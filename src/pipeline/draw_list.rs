//! The first stage: from the scene graph to a flat list of what may be in view.
//!
//! The walk culls groups and runs of copies as it goes, and lists each shape that is left. The list
//! is handed on in batches, so that a scene of millions of copies never needs a list of millions.

use std::ops::Range;

use glam::DMat4;

use super::cull::Culler;
use super::frame::{Frame, Part};
use super::ledger::Elements;
use super::trace::Trace;
use super::transform::Transform;
use super::worker::Worker;
use crate::clip::{Containment, Scope};
use crate::color::{Paint, Rgb, Role};
use crate::device::{Device, Pen, Stroke};
use crate::geometry::Aabb;
use crate::world::{Place, Pyramid, Shape, Tally, Trail, Visitor, walk};

const BATCH: usize = 64;

/// One copy of a shape, with all that it takes to draw it.
pub(super) struct Item<'a> {
    pub(super) frame: &'a Frame<'a>,
    pub(super) shape: &'a Shape,
    pub(super) place: &'a Place,
    pub(super) trail: Trail<'a>,
    /// 1, or -1 in the second pass of a double pyramid.
    pub(super) sign: f64,
    pub(super) transform: Transform,
}

impl Item<'_> {
    pub(super) fn culler(&self) -> Culler<'_> {
        Culler {
            frame: self.frame,
            to_world: &self.place.to_world,
            t1: &self.transform.t1,
            trail: self.trail,
        }
    }

    pub(super) fn pen(&self) -> Pen {
        self.pen_in(None)
    }

    /// For a part that may have a colour of its own.
    pub(super) fn pen_in(&self, color: Option<Rgb>) -> Pen {
        match self.frame.part {
            Part::Whole | Part::Seen => Pen::new(color.map_or(self.place.paint, Paint::Rgb), Stroke::Plain),
            Part::Lost => Pen::new(Role::Muted, Stroke::Ghost),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    /// Groups without faces are passed over.
    Faces,
    Everything,
}

/// Calls `draw` with each item of the frame, in the order of the scene.
pub(super) fn for_each_item<'a, D: Device, T: Trace>(
    frame: &Frame<'_>,
    wanted: Wanted,
    worker: &mut Worker<'a, D, T>,
    mut draw: impl FnMut(&Item<'_>, &mut Worker<'a, D, T>),
) {
    for pyramid in frame.world.pyramids() {
        let t1 = frame.projection.t1 * pyramid.sign;
        let list = DrawList { frame, pyramid, t1, entries: Vec::new(), indices: Vec::new() };
        let mut lister = Lister { list, wanted, worker, draw: &mut draw };
        walk(pyramid.root, frame.view.time, frame.view.section.with_both_bodies(), &mut lister);
        lister.hand_on();
    }
}

struct DrawList<'w> {
    frame: &'w Frame<'w>,
    pyramid: Pyramid<'w>,
    /// From the world to clip space.
    t1: DMat4,
    entries: Vec<Entry<'w>>,
    /// The entries' trails, end to end.
    indices: Vec<usize>,
}

struct Entry<'w> {
    shape: &'w Shape,
    place: Place,
    trail: Range<usize>,
}

impl DrawList<'_> {
    fn items(&self) -> impl Iterator<Item = Item<'_>> {
        self.entries.iter().map(|Entry { shape, place, trail }| Item {
            frame: self.frame,
            shape,
            place,
            trail: Trail { root: self.pyramid.root, indices: &self.indices[trail.clone()] },
            sign: self.pyramid.sign,
            transform: Transform::new(self.t1 * place.to_world, &self.frame.viewport),
        })
    }
}

/// Fills a list from the walk.
struct Lister<'w, 'a, D, T, Draw> {
    list: DrawList<'w>,
    wanted: Wanted,
    worker: &'w mut Worker<'a, D, T>,
    draw: Draw,
}

impl<'a, D, T, Draw: FnMut(&Item<'_>, &mut Worker<'a, D, T>)> Lister<'_, 'a, D, T, Draw> {
    fn hand_on(&mut self) {
        self.list.items().for_each(|item| (self.draw)(&item, self.worker));
        self.list.entries.clear();
        self.list.indices.clear();
    }
}

impl<'w, 'a, D: Device, T: Trace, Draw: FnMut(&Item<'_>, &mut Worker<'a, D, T>)> Visitor<'w>
    for Lister<'w, 'a, D, T, Draw>
{
    fn admit(&mut self, place: &Place, trail: Trail<'_>, hull: &Aabb, tally: Tally) -> Option<Scope> {
        let frame = self.list.frame;
        if (self.wanted == Wanted::Faces && tally.faces == 0) || self.worker.driver.device.is_full() {
            return None;
        }
        // Most hulls are inside one that was accepted, and are not worth the product of two matrices.
        if frame.containment(&place.scope) == Containment::Inside {
            return Some(place.scope.clone());
        }
        let culler = Culler { frame, to_world: &place.to_world, t1: &(self.list.t1 * place.to_world), trail };
        culler.cull(&place.scope, hull, Elements::in_style(tally, frame.style), &mut self.worker.ledger)
    }

    fn shape(&mut self, place: &Place, trail: Trail<'_>, shape: &'w Shape) {
        let DrawList { entries, indices, .. } = &mut self.list;
        entries.push(Entry {
            shape,
            place: place.clone(),
            trail: indices.len()..indices.len() + trail.indices.len(),
        });
        indices.extend_from_slice(trail.indices);
        // A trace is told of the hulls in the order of the scene, so the walk must not run ahead.
        if T::ON || entries.len() == BATCH {
            self.hand_on();
        }
    }
}
