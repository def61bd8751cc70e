//! The one place where a frame is counted, and where the trace is told of it.

use super::trace::{HullTest, Judgement, Trace};
use crate::clip::{Fate, Stats};
use crate::style::Style;
use crate::world::Counts;

/// So many things that are counted.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Elements {
    pub(super) segments: u64,
    pub(super) points: u64,
}

impl Elements {
    /// Those of `N` corners each. Triangles are not counted.
    pub(super) fn of<const N: usize>(count: usize) -> Self {
        match N {
            1 => Self { points: count as u64, segments: 0 },
            2 => Self { segments: count as u64, points: 0 },
            _ => Self::default(),
        }
    }

    /// Those that `style` makes of what is under a hull.
    pub(super) fn in_style(counts: Counts, style: Style) -> Self {
        match style {
            Style::Points => Self { segments: 0, points: counts.vertices },
            _ => Self { segments: counts.segments, points: counts.points },
        }
    }
}

pub(super) struct Ledger<'a, T> {
    pub(super) stats: Stats,
    pub(super) trace: &'a mut T,
}

impl<'a, T: Trace> Ledger<'a, T> {
    pub(super) fn new(trace: &'a mut T) -> Self {
        Self { stats: Stats::default(), trace }
    }

    /// Counts what was accepted or rejected all at once.
    #[inline]
    pub(super) fn count(&mut self, fate: Fate, Elements { segments, points }: Elements) {
        self.stats.segments.record(fate, segments);
        self.stats.points.total += points;
        if matches!(fate, Fate::GlobalAccept | Fate::TrivialAccept) {
            self.stats.points.visible += points;
        }
    }

    #[inline]
    pub(super) fn segment(&mut self, judgement: &Judgement<'_>) {
        self.stats.segments.record(judgement.fate, 1);
        self.trace.segment(judgement);
    }

    #[inline]
    pub(super) fn hull(&mut self, test: &HullTest<'_>) {
        self.stats.hulls.record(test.containment);
        self.trace.hull(test);
    }
}
