//! Blinn's clipper for one segment.
//!
//! The outcodes settle nearly every segment: both ends outside one plane is a trivial reject, and
//! neither end outside any is a trivial accept. What remains straddles a plane. Write it as
//! `P0 + alpha (P1 - P0)`; each straddled plane then shaves off one end, by raising `alpha0` or
//! lowering `alpha1`. If the two pass each other, the segment went by a corner and nothing is left.
//!
//! ```text
//!               +-----------+
//!     P0 . . . .o-----------o. . . . P1
//!     0         | alpha0    | alpha1  1
//!               +-----------+
//! ```
//!
//! All of it happens before the division by w, so what lies behind the eye needs no special case.

use glam::{DVec2, DVec4};

use super::outcode::{ClipPoint, is_outside};
use super::stats::{Fate, Work};

/// The part of a segment between two values of its parameter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Span {
    pub(crate) alpha0: f64,
    pub(crate) alpha1: f64,
}

impl Span {
    pub(crate) const WHOLE: Self = Self { alpha0: 0.0, alpha1: 1.0 };
    const EMPTY: Self = Self { alpha0: 1.0, alpha1: 0.0 };

    pub(crate) fn is_empty(self) -> bool {
        self.alpha0 > self.alpha1
    }

    /// What is left inside a plane that the segment straddles, given its ends' boundary coordinates.
    fn shaved(self, boundary0: f64, boundary1: f64) -> Self {
        match crossing(boundary0, boundary1) {
            alpha if alpha.is_nan() => Self::EMPTY,
            alpha if is_outside(boundary0) => Self { alpha0: self.alpha0.max(alpha), ..self },
            alpha => Self { alpha1: self.alpha1.min(alpha), ..self },
        }
    }

    /// What is left inside any plane, given the boundary coordinates of the segment's ends.
    pub(crate) fn inside(self, boundary0: f64, boundary1: f64) -> Option<Self> {
        match (is_outside(boundary0), is_outside(boundary1)) {
            (false, false) => Some(self),
            (true, true) => None,
            _ => {
                let rest = self.shaved(boundary0, boundary1);
                (!rest.is_empty()).then_some(rest)
            }
        }
    }

    /// The part of this span of a segment in the plane that is within the box from `low` to `high`.
    #[inline]
    pub(crate) fn within_box(self, [from, to]: [DVec2; 2], low: DVec2, high: DVec2) -> Option<Self> {
        (0..2).try_fold(self, |span, axis| {
            span.inside(from[axis] - low[axis], to[axis] - low[axis])?
                .inside(high[axis] - from[axis], high[axis] - to[axis])
        })
    }

    /// The two ends of this part of the segment. An end that was not cut is returned untouched.
    pub(crate) fn ends(self, from: DVec4, to: DVec4) -> [DVec4; 2] {
        let start = if self.alpha0 > 0.0 { interpolate(from, to, self.alpha0) } else { from };
        let end = if self.alpha1 < 1.0 { interpolate(from, to, self.alpha1) } else { to };
        [start, end]
    }
}

/// The alpha at which a segment meets a plane, from boundary coordinates of opposite signs.
pub(crate) fn crossing(boundary0: f64, boundary1: f64) -> f64 {
    boundary0 / (boundary0 - boundary1)
}

pub(super) fn interpolate(from: DVec4, to: DVec4, alpha: f64) -> DVec4 {
    from + alpha * (to - from)
}

/// What the six planes make of a segment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Verdict {
    TrivialAccept,
    TrivialReject,
    Clipped(Span),
    NontrivialReject,
}

impl Verdict {
    pub(crate) fn fate(self) -> Fate {
        match self {
            Self::TrivialAccept => Fate::TrivialAccept,
            Self::TrivialReject => Fate::TrivialReject,
            Self::Clipped(_) => Fate::Clipped,
            Self::NontrivialReject => Fate::NontrivialReject,
        }
    }

    pub(crate) fn visible(self) -> Option<Span> {
        match self {
            Self::TrivialAccept => Some(Span::WHOLE),
            Self::Clipped(span) => Some(span),
            Self::TrivialReject | Self::NontrivialReject => None,
        }
    }
}

pub(crate) fn blinn(from: &ClipPoint, to: &ClipPoint, work: &mut Work) -> Verdict {
    if !(from.outcode & to.outcode).is_inside() {
        return Verdict::TrivialReject;
    }
    if (from.outcode | to.outcode).is_inside() {
        return Verdict::TrivialAccept;
    }
    let span = shave(from, to, work);
    if span.is_empty() { Verdict::NontrivialReject } else { Verdict::Clipped(span) }
}

/// Shaves the segment by each plane that it straddles, until the two alphas have passed each other.
pub(crate) fn shave(from: &ClipPoint, to: &ClipPoint, work: &mut Work) -> Span {
    let mut span = Span::WHOLE;
    for plane in (from.outcode | to.outcode).planes() {
        work.intersections += 1;
        span = span.shaved(from.boundary[plane], to.boundary[plane]);
        if span.is_empty() {
            break;
        }
    }
    span
}
