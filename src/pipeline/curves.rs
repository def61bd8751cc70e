//! Curves, flattened for the view.
//!
//! A piece lies in the convex hull of its control points, so that hull is tested first, and a piece
//! out of view costs nothing more. One in view is halved until its chord will do.

use std::sync::Arc;

use glam::DVec4;

use super::destination::Destination;
use super::draw_list::Item;
use super::driver::VertexId;
use super::fast::{Run, Scratch};
use super::frame::Frame;
use super::ledger::Elements;
use super::points;
use super::segments::{self, Segment};
use super::trace::Trace;
use super::viewport::divided;
use super::worker::Worker;
use crate::clip::{Containment, Fate, Scope};
use crate::device::Device;
use crate::geometry::{Aabb, BvhNode, Curves, split_in_half};
use crate::style::Style;
use crate::world::Counts;

/// How far a chord may be from its curve, in dots or pixels.
pub(super) const TOLERANCE: f64 = 0.25;
/// Enough to get down to a dot at any zoom that double precision can hold.
pub(super) const DEEPEST: u32 = 44;
/// The halvings that one piece may take in all. Only a degenerate one, such as a curve whose points
/// all project to the eye, uses them up.
const BUDGET: u32 = 1 << 14;

pub(super) fn draw(
    item: &Item<'_>,
    curves: &Arc<Curves>,
    worker: &mut Worker<'_, impl Destination, impl Trace>,
) {
    let mut flattener = Flattener { item, worker, next_vertex: 0, budget: 0 };
    let mut next_piece = 0;
    curves.bvh.visit(&item.place.scope, |branch, outer| {
        let contents = Elements::in_style(Counts::of_pieces(curves, &branch.items), item.frame.style);
        let scope = item.culler().cull(outer, &branch.hull, contents, &mut flattener.worker.ledger)?;
        if scope.containment() == Containment::Inside && queue(item, curves, branch, flattener.worker) {
            return None;
        }
        for index in branch.items.clone().filter(|_| branch.leaf.is_some()) {
            flattener.next_vertex += u64::from(index != next_piece || !curves.continues(index));
            (next_piece, flattener.budget) = (index + 1, BUDGET);
            let controls = curves.piece(index);
            flattener.piece(controls, &scope, 0);
            // Each chord shows the point that it starts from, which leaves the very last.
            if item.frame.style == Style::Points && curves.open_ends_in(&(index..index + 1)) == 1 {
                points::draw(
                    item,
                    &scope,
                    controls.last().copied().into_iter(),
                    |_| item.pen(),
                    flattener.worker,
                );
            }
        }
        Some(scope)
    });
}

/// Leaves an accepted branch to the fast path, if that can take it.
fn queue(
    item: &Item<'_>,
    curves: &Arc<Curves>,
    branch: &BvhNode<()>,
    worker: &mut Worker<'_, impl Destination, impl Trace>,
) -> bool {
    /// Larger branches are halved first, so that threads can share them.
    const MOST_PIECES: usize = 64;
    let is_common = worker.driver.device.takes_chords()
        && !worker.ledger.trace.wants_accepted()
        && item.frame.style != Style::Points
        && curves.highest_degree <= 3
        && branch.items.len() <= MOST_PIECES
        && item.frame.may_skip()
        && item.extent(&branch.hull).is_some();
    if is_common {
        let pen = segments::fate_pen(Fate::GlobalAccept, &worker.ledger).unwrap_or(item.pen());
        let (curves, pieces) = (Arc::clone(curves), branch.items.clone());
        worker.curves.push(Run { curves, pieces, t1: item.transform.t1, paint: pen.paint.pack() });
        if worker.curves.is_full() {
            draw_queued(item.frame, worker);
        }
    }
    is_common
}

pub(super) fn draw_queued(frame: &Frame<'_>, worker: &mut Worker<'_, impl Destination, impl Trace>) {
    let Worker { curves, ledger, driver, scratch, .. } = worker;
    let chords = curves.flatten(frame);
    if !chords.is_empty() {
        ledger.count(Fate::GlobalAccept, Elements::of::<2>(chords.len()));
        let stroke =
            segments::fate_pen(Fate::GlobalAccept, ledger).map_or(frame.part.stroke(), |pen| pen.stroke);
        driver.lend(|device| {
            device.draw_chords(&chords, stroke, &mut scratch.get_or_insert_with(Scratch::new).lines)
        });
    }
}

struct Flattener<'a, 'w, D, T> {
    item: &'a Item<'a>,
    worker: &'a mut Worker<'w, D, T>,
    /// The ends of the chords are numbered as they are made, so that the driver can join them.
    next_vertex: VertexId,
    /// Halvings left for the piece in hand.
    budget: u32,
}

impl<D: Device, T: Trace> Flattener<'_, '_, D, T> {
    fn piece(&mut self, controls: &[DVec4], outer: &Scope, depth: u32) {
        let (item, view, degree) = (self.item, self.item.frame.view, controls.len() - 1);
        if degree == 1 {
            return self.chord(controls, outer);
        }
        // Without global clipping the hull decides no fate, but it still says where to stop halving.
        let mut scope = outer.clone();
        if outer.containment() == Containment::Straddling {
            scope = outer.within(controls, &item.transform.t1, view.z_clip);
            if view.global_clip {
                self.worker
                    .ledger
                    .hull(&item.culler().test_of(&Aabb::around(controls.iter().copied()), &scope));
            }
        }
        if scope.containment() == Containment::Outside {
            return self.chord(controls, if view.global_clip { &scope } else { outer });
        }
        if depth == DEEPEST || self.budget == 0 || is_flat(item, controls, &scope) {
            return self.chord(controls, &scope);
        }
        self.budget -= 1;
        let halves = split_in_half(controls);
        self.piece(&halves[..=degree], &scope, depth + 1);
        self.piece(&halves[degree..], &scope, depth + 1);
    }

    fn chord(&mut self, controls: &[DVec4], scope: &Scope) {
        let (item, ends) = (self.item, [controls[0], controls[controls.len() - 1]]);
        if item.frame.style == Style::Points {
            return points::draw(item, scope, [ends[0]].into_iter(), |_| item.pen(), self.worker);
        }
        let ids = [self.next_vertex, self.next_vertex + 1];
        self.next_vertex += 1;
        let chord = Segment { indices: [0, 1], ids, ends, controls, pen: None, is_shown: true };
        segments::draw(item, scope, ends.into_iter(), [chord].into_iter(), self.worker);
    }
}

fn is_flat(item: &Item<'_>, controls: &[DVec4], scope: &Scope) -> bool {
    let (t1, size) = (&item.transform.t1, item.frame.viewport.size);
    let in_front = controls.iter().filter(|&&point| (*t1 * point).w > 0.0).count();
    if in_front < controls.len() {
        // Wholly behind the eye, nothing of it can be seen, and its chord is rejected too.
        return in_front == 0;
    }
    let in_dots = |index: usize| divided(*t1 * controls[index]) * size.extend(size.y);
    let (start, last) = (in_dots(0), controls.len() - 1);
    let chord = in_dots(last) - start;
    // A plane that is not seen edge-on can cut a nearly straight piece far from where it cuts the
    // chord. Around such a cut, pieces have to be small as well as flat.
    let is_cut_across = scope.straddled.has_near_or_far() || !scope.volume.is_everything();
    let mut is_flat = !is_cut_across || chord.length() <= TOLERANCE;
    for offset in (1..last).map(|index| in_dots(index) - start) {
        let nearest =
            chord * (offset.dot(chord) / chord.length_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        is_flat &= offset.distance(nearest) <= TOLERANCE;
    }
    is_flat
}
