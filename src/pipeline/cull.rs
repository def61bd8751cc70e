//! What is decided at each hull on the way down, in the scene graph and in a shape's BVH alike.
//!
//! First comes Blinn's global clipping, which accepts or rejects all that the hull holds. Then, on a raster, a
//! hull is skipped if it lies in another band or if the device says that it is hidden.

use glam::{DMat4, Vec4Swizzles};

use super::frame::Frame;
use super::item::Item;
use super::outcodes::scope_within;
use super::pass::Pass;
use super::trace::HullOwner;
use super::transform::screen_bounds;
use crate::clip::{Containment, Fate, Scope};
use crate::color::Paint;
use crate::device::{OcclusionQuery, Pen, Stage, Stroke};
use crate::geometry::{Aabb, Bvh, BvhNode};
use crate::style::Style;
use crate::world::Counts;

/// Drawing fewer lines or points than this is quicker than asking the device whether they are hidden.
const MIN_QUERIED: u64 = 32;

/// Runs of fewer lines or points than this are not sorted front to back, since memory is read fastest in order.
const MIN_SORTED: usize = 1500;

/// What a hull holds, as the frame's style draws it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Contents {
    pub(super) segments: u64,
    pub(super) points: u64,
    /// How many of `segments` are curved pieces, each of which is flattened to an unknown number of chords.
    pub(super) curves: u64,
    /// Whether the counts are still unknown after a global accept, because a clip volume or a solid lies inside.
    pub(super) is_uncountable: bool,
    /// Whether there is a label, which reaches out of the hull.
    pub(super) has_labels: bool,
    /// Whether it is known that the style shows none of it.
    pub(super) is_invisible: bool,
    pub(super) strongest_pen: Pen,
}

impl Contents {
    #[inline]
    pub(super) fn of_subgraph(counts: Counts, scope: &Scope, frame: &Frame<'_>, style: Style) -> Self {
        let stroke = if counts.clips > 0 || !scope.volume.is_everything() {
            Stroke::Section
        } else if frame.plan.colors_by_fate {
            Stroke::Coded
        } else {
            Stroke::Outline
        };
        let contents = Self {
            segments: counts.segments,
            points: counts.points,
            curves: counts.curves,
            is_uncountable: counts.clips > 0 || counts.solids > 0,
            has_labels: counts.labels > 0,
            is_invisible: false,
            strongest_pen: Pen::new(Paint::MAX, stroke),
        };
        if style != Style::Points {
            return contents;
        }
        // In this style a curve shows a point for each of its chords.
        let is_uncountable = contents.is_uncountable || counts.curves > 0;
        Self { segments: 0, points: counts.vertices, curves: 0, is_uncountable, ..contents }
    }
}

/// Whether a descent goes on to a node's children.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Descent {
    Continue,
    Stop,
}

impl Pass<'_> {
    /// Goes down a shape's BVH, and calls `visit` with each node that is neither rejected nor skipped.
    #[inline]
    pub(super) fn descend<Leaf>(
        &mut self,
        item: &Item<'_>,
        bvh: &Bvh<Leaf>,
        contents_of: impl Fn(&BvhNode<Leaf>) -> Contents,
        mut visit: impl FnMut(&mut Self, &BvhNode<Leaf>, &Scope) -> Descent,
    ) {
        let transform = &item.transform;
        let (is_sorted, away) = (self.draws_front_to_back(), transform.t1.row(2).xyz());
        let min_sorted = if self.stage == Stage::Lines { MIN_SORTED } else { 0 };
        let is_backwards = |first: &BvhNode<Leaf>, second: &BvhNode<Leaf>| {
            is_sorted
                && first.items.len() >= min_sorted
                && away.dot(second.hull.centre() - first.hull.centre()) < 0.0
        };
        bvh.visit_in_order(is_backwards, &item.place.scope, |node, outer| {
            let scope = self.cull(
                item.into(),
                || transform.t1,
                || transform.merged,
                &node.hull,
                outer,
                &contents_of(node),
            )?;
            (visit(self, node, &scope) == Descent::Continue).then_some(scope)
        });
    }

    /// Returns the scope inside `hull`, or `None` if its contents are rejected or skipped. Then they have been counted.
    /// `t1` and `merged` give the transforms from the hull's coordinates, which are often not needed.
    #[inline]
    pub(super) fn cull(
        &mut self,
        owner: HullOwner<'_>,
        t1: impl FnOnce() -> DMat4,
        merged: impl FnOnce() -> DMat4,
        hull: &Aabb,
        outer: &Scope,
        contents: &Contents,
    ) -> Option<Scope> {
        if self.frame.view.halt.is_set() {
            return None;
        }
        if !self.ledger.is_counting() {
            return if self.cannot_show(merged, hull, contents) {
                None
            } else {
                self.clip_hull(owner, t1, hull, outer, contents)
            };
        }
        // The counting pass may skip a hull only once the fate of everything in it is known.
        let scope = self.clip_hull(owner, t1, hull, outer, contents)?;
        let is_accepted = self.frame.containment(&scope) == Containment::Inside && !contents.is_uncountable;
        if !(is_accepted && self.cannot_show(merged, hull, contents)) {
            return Some(scope);
        }
        // The bands count the chords of accepted curves as they draw them.
        self.ledger.count_segments(Fate::GlobalAccept, contents.segments - contents.curves);
        self.ledger.count_points(contents.points, contents.points);
        None
    }

    /// Global clipping. Returns the scope inside `hull`, or `None` if the hull is rejected.
    #[inline]
    fn clip_hull(
        &mut self,
        owner: HullOwner<'_>,
        t1: impl FnOnce() -> DMat4,
        hull: &Aabb,
        outer: &Scope,
        contents: &Contents,
    ) -> Option<Scope> {
        let is_tested = self.frame.view.global_clip
            && outer.containment() == Containment::Straddling
            && hull.is_bounded();
        let scope = if is_tested { scope_within(self.frame, outer, hull, &t1()) } else { outer.clone() };
        if is_tested {
            self.ledger.hull(owner, hull, &scope);
        }
        if self.frame.containment(&scope) == Containment::Outside && !self.ledger.follows_into(owner, hull) {
            self.ledger.count_segments(Fate::GlobalReject, contents.segments);
            self.ledger.count_points(contents.points, 0);
            return None;
        }
        Some(scope)
    }

    /// Whether the contents of `hull` lie in another band, or are hidden.
    #[inline]
    pub(super) fn cannot_show(
        &self,
        merged: impl FnOnce() -> DMat4,
        hull: &Aabb,
        contents: &Contents,
    ) -> bool {
        let plan = &self.frame.plan;
        if self.is_ordered || !self.frame.view.tuning.skips {
            return false;
        }
        if self.only_counts() || contents.is_invisible {
            return true;
        }
        let is_lines = self.stage == Stage::Lines;
        // A hidden curve still has to be flattened, for its chords to be counted.
        let is_queried = !is_lines
            || contents.curves == 0
                && (plan.style.hides_lines() || contents.segments + contents.points >= MIN_QUERIED);
        let is_whole_picture = self.rows == (f32::NEG_INFINITY..f32::INFINITY);
        if (is_lines && contents.has_labels) || (is_whole_picture && !is_queried) {
            return false;
        }
        let Some(mut bounds) = screen_bounds(plan.simd, &merged(), hull) else { return false };
        bounds.low.y = bounds.low.y.max(self.rows.start - self.margin);
        bounds.high.y = bounds.high.y.min(self.rows.end + self.margin);
        let query = OcclusionQuery {
            bounds,
            strongest_pen: contents.strongest_pen,
            has_only_points: contents.segments == 0,
        };
        bounds.high.y < bounds.low.y || (is_queried && self.batcher.occludes(&query))
    }
}
