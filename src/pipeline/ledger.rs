//! The one place where a frame is counted, and where the trace is told of it.

use glam::{DMat4, DVec4};

use super::trace::{HullOwner, HullTest, Judgement, Trace};
use crate::clip::{Fate, Scope, Stats};
use crate::geometry::Aabb;

/// The default is the ledger of a pass that only draws. That pass may skip anything, so its `stats` mean nothing.
#[derive(Default)]
pub(super) struct Ledger<'a> {
    pub(super) stats: Stats,
    /// The chords of accepted curves that start in the pass's band. They are not in `stats`: a curve has to be
    /// flattened to be counted, so each band counts the chords that it draws anyway.
    pub(super) accepted_chords: u64,
    trace: Option<&'a mut dyn Trace>,
}

impl<'a> Ledger<'a> {
    /// The ledger of the one pass whose counts are the frame's.
    pub(super) fn counting(trace: &'a mut dyn Trace) -> Self {
        Self { trace: Some(trace), ..Self::default() }
    }

    #[inline]
    pub(super) fn is_counting(&self) -> bool {
        self.trace.is_some()
    }

    pub(super) fn traces_every_segment(&self) -> bool {
        self.trace.as_ref().is_some_and(|trace| trace.wants_every_segment())
    }

    pub(super) fn follows_into(&self, owner: HullOwner<'_>, hull: &Aabb) -> bool {
        self.trace.as_ref().is_some_and(|trace| trace.follows_into(owner.to_world, hull))
    }

    #[inline]
    pub(super) fn count_segments(&mut self, fate: Fate, count: u64) {
        self.stats.segments.record(fate, count);
    }

    #[inline]
    pub(super) fn count_points(&mut self, total: u64, visible: u64) {
        self.stats.points.total += total;
        self.stats.points.visible += visible;
    }

    /// Records a test that found `scope` inside `hull`.
    #[inline]
    pub(super) fn hull(&mut self, HullOwner { to_world, path }: HullOwner<'_>, hull: &Aabb, scope: &Scope) {
        if let Some(trace) = &mut self.trace {
            let containment = scope.containment();
            self.stats.hulls.record(containment);
            trace.hull(&HullTest { to_world, path, hull, level: scope.tests - 1, containment });
        }
    }

    #[inline]
    pub(super) fn trace_segment(&mut self, judgement: &Judgement<'_>) {
        if let Some(trace) = &mut self.trace {
            trace.segment(judgement);
        }
    }

    #[inline]
    pub(super) fn trace_point(&mut self, to_world: &DMat4, point: DVec4) {
        if let Some(trace) = &mut self.trace {
            trace.point(to_world, point);
        }
    }
}
