//! What hides part of a segment. In clip space the eye looks along Z, so a face hides what is inside
//! its border in X and Y, and behind its plane.

use glam::{DVec3, Vec3Swizzles};

use crate::clip::Span;
use crate::geometry::{Aabb, depth_behind};

/// Faces are widened by this, so that no hairline is left between two of them.
pub(super) const OVERLAP: f64 = 1e-10;

pub(super) trait Occluder {
    fn hull(&self) -> Aabb;

    /// Appends the spans of a segment that this occluder hides.
    fn hide(&self, query: &SegmentQuery, hidden: &mut Vec<Span>);
}

/// A segment whose visible parts are sought.
#[derive(Clone, Copy, Debug)]
pub(super) struct SegmentQuery {
    pub(super) from: DVec3,
    pub(super) to: DVec3,
    /// A segment that is no farther than this behind a face lies on it, and is not hidden.
    pub(super) contact: f64,
    pub(super) search: Search,
}

/// The two searches differ only in the visible spans of no real length that rounding leaves between faces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Search {
    /// One descent for the whole segment. It serves for visible parts, from which such spans are dropped.
    Quick,
    /// A descent for each visible span. A hidden path breaks at every such span, and JSON keeps those breaks stable.
    SpanBySpan,
}

/// How far behind a plane the two ends of a segment are.
#[derive(Clone, Copy, Debug)]
pub(super) struct DepthsBehind {
    ends: [f64; 2],
    contact: f64,
}

impl SegmentQuery {
    /// None if no part of the segment is behind `plane`, which has the form `z = plane.dot((x, y, 1))`.
    pub(super) fn behind(&self, plane: DVec3) -> Option<DepthsBehind> {
        let ends = [self.from, self.to].map(|end| depth_behind(plane, end));
        let contact = self.contact + 10.0 * OVERLAP * plane.xy().abs().element_sum();
        (ends[0].max(ends[1]) > contact).then_some(DepthsBehind { ends, contact })
    }

    pub(super) fn point(&self, alpha: f64) -> DVec3 {
        self.from.lerp(self.to, alpha)
    }
}

impl DepthsBehind {
    /// The part of `span` that is behind the plane. None if the span only lies on the plane.
    pub(super) fn hidden_part(&self, span: Span) -> Option<Span> {
        let [start, end] = self.ends;
        let behind = |alpha: f64| start + alpha * (end - start);
        span.inside(start, end).filter(|_| behind(span.alpha0).max(behind(span.alpha1)) > self.contact)
    }
}

pub(super) fn hull_of<'a>(points: impl IntoIterator<Item = &'a DVec3>) -> Aabb {
    points.into_iter().fold(Aabb::EMPTY, |hull, &point| hull.union(Aabb::at(point)))
}
