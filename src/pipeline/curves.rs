//! Curves, flattened for the view.
//!
//! A piece lies in the convex hull of its control points, so that hull is tested first, and a piece
//! out of view costs nothing more. One in view is halved until its chord will do.

use glam::{DVec3, DVec4};

use super::fast::Destination;
use super::frame::{Frame, Instance};
use super::stylus::{PointId, divided};
use super::trace::Trace;
use crate::clip::{Containment, Scope};
use crate::geometry::{Aabb, Curves, split_in_half};
use crate::style::Style;
use crate::world::Tally;

/// How far, in dots, a chord may be from its curve.
const TOLERANCE: f64 = 0.25;
/// Enough to get down to a dot at any zoom that double precision can hold.
const HALVINGS: u32 = 44;

/// The chords of one shape are numbered as they are made, so that the stylus can join them.
struct Flattening<'a> {
    instance: &'a Instance<'a>,
    next_point: PointId,
    /// Halvings left for the piece in hand. Only a degenerate one, such as a curve whose points
    /// all project to the eye, uses them up.
    budget: u32,
}

impl<D: Destination, T: Trace> Frame<'_, D, T> {
    pub(super) fn curves(&mut self, instance: &Instance<'_>, curves: &Curves) {
        let mut flattening = Flattening { instance, next_point: 0, budget: 0 };
        let mut next_piece = 0;
        curves.tree.visit(&instance.place.scope, |branch, outer| {
            let scope = self.cull(
                instance.place,
                &instance.t1,
                outer,
                &branch.hull,
                Tally::of_pieces(branch.items.len()),
            )?;
            for index in branch.items.clone().filter(|_| branch.leaf.is_some()) {
                flattening.next_point += u64::from(index != next_piece || !curves.continues(index));
                (next_piece, flattening.budget) = (index + 1, 1 << 14);
                self.piece(&mut flattening, curves.piece(index), &scope, HALVINGS);
            }
            Some(scope)
        });
    }

    fn piece(&mut self, flattening: &mut Flattening<'_>, controls: &[DVec4], outer: &Scope, halvings: u32) {
        let (instance, degree) = (flattening.instance, controls.len() - 1);
        if degree == 1 {
            return self.chord(flattening, controls, outer);
        }
        // Without global clipping the hull decides no fate, but it still says where to stop halving.
        let mut scope = outer.clone();
        if outer.containment() == Containment::Straddling {
            scope = outer.within(controls, &instance.t1, self.view.z_clip);
            if self.view.global_clip {
                self.count_test(instance.place, &Aabb::around(controls.iter().copied()), &scope);
            }
        }
        if scope.containment() == Containment::Outside
            || halvings == 0
            || flattening.budget == 0
            || self.is_flat(instance, controls, &scope)
        {
            let is_undecided = !self.view.global_clip && scope.containment() == Containment::Outside;
            return self.chord(flattening, controls, if is_undecided { outer } else { &scope });
        }
        flattening.budget -= 1;
        let halves = split_in_half(controls);
        self.piece(flattening, &halves[..=degree], &scope, halvings - 1);
        self.piece(flattening, &halves[degree..], &scope, halvings - 1);
    }

    fn is_flat(&self, instance: &Instance<'_>, controls: &[DVec4], scope: &Scope) -> bool {
        let in_clip_space = controls.iter().map(|&point| instance.t1 * point);
        let in_front = in_clip_space.clone().filter(|point| point.w > 0.0).count();
        if in_front < controls.len() {
            // Wholly behind the eye, nothing of it can be seen, and its chord is rejected too.
            return in_front == 0;
        }
        let mut in_dots = in_clip_space.map(|point| divided(point) * self.dots.extend(self.dots.y));
        let start = in_dots.next().unwrap_or_default();
        // A plane that is not seen edge-on can cut a nearly straight piece far from where it cuts the
        // chord. Around such a cut, pieces have to be small as well as flat.
        let is_cut_across = scope.straddled.has_near_or_far() || !scope.volume.is_everything();
        let chord = in_dots.next_back().unwrap_or_default() - start;
        let distance = |offset: DVec3| {
            offset.distance(
                chord * (offset.dot(chord) / chord.length_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0),
            )
        };
        (!is_cut_across || chord.length() <= TOLERANCE)
            && in_dots.all(|point| distance(point - start) <= TOLERANCE)
    }

    fn chord(&mut self, flattening: &mut Flattening<'_>, controls: &[DVec4], scope: &Scope) {
        let (instance, ends) = (flattening.instance, [controls[0], controls[controls.len() - 1]]);
        let containment = self.containment(scope);
        match containment {
            Containment::Inside => {
                self.projected.clear();
                self.projected.extend(ends.map(|end| instance.project(end)));
            }
            Containment::Straddling => self.classify(instance, scope, ends),
            Containment::Outside => {}
        }
        if self.style == Style::Points {
            self.stats.points.total += 1;
            if containment == Containment::Inside
                || (containment == Containment::Straddling && self.clipper.is_visible(0))
            {
                self.stats.points.visible += 1;
                self.stylus.dot(instance.t1 * ends[0]);
            }
            return;
        }
        let fate = self.judge(instance, scope, [0, 1], controls);
        self.draw_judged(fate, [0, 1], [flattening.next_point, flattening.next_point + 1]);
        flattening.next_point += 1;
    }
}
