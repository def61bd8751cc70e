//! What the clipper did in one frame.

use serde::Serialize;

use super::hull::Containment;

/// What became of a segment. Every segment meets exactly one fate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// A hull around it was wholly visible, so it was drawn without being clipped.
    GlobalAccept,
    /// A hull around it was wholly outside, so it was never even transformed.
    GlobalReject,
    /// The outcodes of its ends showed it to be wholly visible.
    TrivialAccept,
    /// The outcodes of its ends showed it to be wholly outside.
    TrivialReject,
    /// It needed interpolation, and a part was left.
    Clipped,
    /// It needed interpolation, and nothing was left.
    NontrivialReject,
}

impl Fate {
    #[cfg(feature = "cli")]
    pub(crate) const ALL: [Self; 6] = [
        Self::GlobalAccept,
        Self::GlobalReject,
        Self::TrivialAccept,
        Self::TrivialReject,
        Self::Clipped,
        Self::NontrivialReject,
    ];

    #[cfg(feature = "cli")]
    pub(crate) fn needed_interpolation(self) -> bool {
        matches!(self, Self::Clipped | Self::NontrivialReject)
    }

    #[cfg(feature = "cli")]
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::GlobalAccept => "global accept",
            Self::GlobalReject => "global reject",
            Self::TrivialAccept => "trivial accept",
            Self::TrivialReject => "trivial reject",
            Self::Clipped => "clipped",
            Self::NontrivialReject => "nontrivial reject",
        }
    }
}

/// The counters of one frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Stats {
    /// Segments, by fate.
    pub segments: SegmentCounts,
    /// Hull tests, by outcome.
    pub hulls: HullCounts,
    /// Single dots.
    pub points: PointCounts,
    /// The arithmetic that the line clipper did.
    pub work: Work,
}

/// How many segments met each [`Fate`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SegmentCounts {
    /// The sum of the other six.
    pub total: u64,
    /// See [`Fate::GlobalAccept`].
    pub global_accept: u64,
    /// See [`Fate::GlobalReject`].
    pub global_reject: u64,
    /// See [`Fate::TrivialAccept`].
    pub trivial_accept: u64,
    /// See [`Fate::TrivialReject`].
    pub trivial_reject: u64,
    /// See [`Fate::Clipped`].
    pub clipped: u64,
    /// See [`Fate::NontrivialReject`].
    pub nontrivial_reject: u64,
}

impl SegmentCounts {
    /// The counter for `fate`.
    pub fn of(mut self, fate: Fate) -> u64 {
        *self.counter(fate)
    }

    /// How many segments needed interpolation.
    #[cfg(feature = "cli")]
    pub(crate) fn interpolated(self) -> u64 {
        self.clipped + self.nontrivial_reject
    }

    pub(crate) fn record(&mut self, fate: Fate, segments: u64) {
        self.total += segments;
        *self.counter(fate) += segments;
    }

    fn counter(&mut self, fate: Fate) -> &mut u64 {
        match fate {
            Fate::GlobalAccept => &mut self.global_accept,
            Fate::GlobalReject => &mut self.global_reject,
            Fate::TrivialAccept => &mut self.trivial_accept,
            Fate::TrivialReject => &mut self.trivial_reject,
            Fate::Clipped => &mut self.clipped,
            Fate::NontrivialReject => &mut self.nontrivial_reject,
        }
    }
}

/// How the tests of global clipping came out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct HullCounts {
    /// The sum of the other three.
    pub tested: u64,
    /// Hulls that were wholly visible.
    pub accept: u64,
    /// Hulls that were wholly outside.
    pub reject: u64,
    /// Hulls that decided nothing.
    pub straddle: u64,
}

impl HullCounts {
    pub(crate) fn record(&mut self, containment: Containment) {
        self.tested += 1;
        match containment {
            Containment::Inside => self.accept += 1,
            Containment::Outside => self.reject += 1,
            Containment::Straddling => self.straddle += 1,
        }
    }
}

/// How many single dots there were.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct PointCounts {
    /// Every dot, visible or not.
    pub total: u64,
    /// The dots that were not culled.
    pub visible: u64,
}

/// The arithmetic spent on segments and dots; the tests of hulls are counted apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Work {
    /// Outcodes computed.
    pub outcodes: u64,
    /// Intersections of a segment with a plane computed.
    pub intersections: u64,
}

impl Work {
    pub(crate) fn add(&mut self, more: Self) {
        self.outcodes += more.outcodes;
        self.intersections += more.intersections;
    }
}
