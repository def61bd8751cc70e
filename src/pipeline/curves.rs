//! Curves, flattened for the view.
//!
//! A piece lies in the convex hull of its control points, so that hull is tested first, and a piece
//! out of view costs nothing more. One in view is halved until its chord will do.

use glam::DVec4;

use super::draw_list::Item;
use super::driver::VertexId;
use super::ledger::Elements;
use super::points;
use super::segments::{self, Segment};
use super::trace::Trace;
use super::viewport::{Line, divided};
use super::worker::Worker;
use crate::clip::{Containment, Scope};
use crate::device::Device;
use crate::geometry::{Aabb, Curves, split_in_half, split_into};
use crate::style::Style;
use crate::world::Tally;

/// How far a chord may be from its curve, in dots or pixels.
const TOLERANCE: f64 = 0.25;
/// Enough to get down to a dot at any zoom that double precision can hold.
const DEEPEST: u32 = 44;
/// The halvings that one piece may take in all. Only a degenerate one, such as a curve whose points
/// all project to the eye, uses them up.
const BUDGET: u32 = 1 << 14;

pub(super) fn draw(item: &Item<'_>, curves: &Curves, worker: &mut Worker<'_, impl Device, impl Trace>) {
    let mut flattener = Flattener { item, worker, next_vertex: 0, budget: 0 };
    let mut next_piece = 0;
    curves.tree.visit(&item.place.scope, |branch, outer| {
        let contents = Elements::in_style(Tally::of_pieces(curves, &branch.items), item.frame.style);
        let scope = item.culler().cull(outer, &branch.hull, contents, &mut flattener.worker.ledger)?;
        let is_accepted = item.frame.may_skip()
            && item.frame.style != Style::Points
            && scope.containment() == Containment::Inside;
        for index in branch.items.clone().filter(|_| branch.leaf.is_some()) {
            flattener.next_vertex += u64::from(index != next_piece || !curves.continues(index));
            (next_piece, flattener.budget) = (index + 1, BUDGET);
            let controls = curves.piece(index);
            match controls.try_into() {
                Ok(cubic) if is_accepted => flattener.accepted_cubic(cubic, &scope, 0),
                _ => flattener.piece(controls, &scope, 0),
            }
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

    /// As [`Self::piece`], for the commonest kind, where no hull is left to be tested.
    fn accepted_cubic(&mut self, controls: &[DVec4; 4], scope: &Scope, depth: u32) {
        if depth == DEEPEST || self.budget == 0 || is_flat(self.item, controls, scope) {
            let (item, chord) = (self.item, self.next_chord(controls));
            let line = Line::whole([
                divided(item.transform.merged * controls[0]),
                divided(item.transform.merged * controls[3]),
            ]);
            return chord.accept(item, scope, line, &mut self.worker.ledger, &mut self.worker.driver);
        }
        self.budget -= 1;
        let mut halves = [DVec4::ZERO; 7];
        split_into(controls, &mut halves);
        let [a, b, c, middle, d, e, f] = halves;
        self.accepted_cubic(&[a, b, c, middle], scope, depth + 1);
        self.accepted_cubic(&[middle, d, e, f], scope, depth + 1);
    }

    #[inline]
    fn next_chord<'c>(&mut self, controls: &'c [DVec4]) -> Segment<'c> {
        let (ids, ends) =
            ([self.next_vertex, self.next_vertex + 1], [controls[0], controls[controls.len() - 1]]);
        self.next_vertex += 1;
        Segment { indices: [0, 1], ids, ends, controls, pen: None, is_shown: true }
    }

    fn chord(&mut self, controls: &[DVec4], scope: &Scope) {
        let (item, ends) = (self.item, [controls[0], controls[controls.len() - 1]]);
        if item.frame.style == Style::Points {
            return points::draw(item, scope, [ends[0]].into_iter(), |_| item.pen(), self.worker);
        }
        let chord = self.next_chord(controls);
        segments::draw(item, scope, ends.into_iter(), [chord].into_iter(), self.worker);
    }
}

#[inline(always)]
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
