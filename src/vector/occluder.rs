//! What hides part of a segment. In clip space the eye looks along Z, so a face hides what is inside
//! its border in X and Y, and behind its plane.

use glam::{DVec3, Vec3Swizzles};

use crate::clip::Span;
use crate::geometry::Aabb;

/// Faces are widened by this, so that no hairline is left between two of them.
pub(super) const OVERLAP: f64 = 1e-10;

pub(super) trait Occluder {
    fn hull(&self) -> Aabb;

    /// Appends the parts of a segment that this hides.
    fn hide(&self, query: &Query, hidden: &mut Vec<Span>);
}

/// A segment whose visible parts are sought.
#[derive(Clone, Copy, Debug)]
pub(super) struct Query {
    pub(super) from: DVec3,
    pub(super) to: DVec3,
    /// No farther than this behind a face, it lies on it.
    pub(super) contact: f64,
}

/// How far behind a plane the two ends of a segment are.
#[derive(Clone, Copy, Debug)]
pub(super) struct Depths {
    ends: [f64; 2],
    contact: f64,
}

impl Query {
    /// None if no part of it is behind `plane`, which gives the Z at a place as `dot((x, y, 1))`.
    pub(super) fn behind(&self, plane: DVec3) -> Option<Depths> {
        let ends = [self.from, self.to].map(|end| end.z - plane.dot(end.with_z(1.0)));
        let contact = self.contact + 10.0 * OVERLAP * plane.xy().abs().element_sum();
        (ends[0].max(ends[1]) > contact).then_some(Depths { ends, contact })
    }

    pub(super) fn point(&self, alpha: f64) -> DVec3 {
        self.from.lerp(self.to, alpha)
    }
}

impl Depths {
    /// What is behind the plane of a `span` that is inside the border, unless it only lies on the plane.
    pub(super) fn hidden_part(&self, span: Span) -> Option<Span> {
        let [start, end] = self.ends;
        let behind = |alpha: f64| start + alpha * (end - start);
        span.inside(start, end).filter(|_| behind(span.alpha0).max(behind(span.alpha1)) > self.contact)
    }
}

pub(super) fn hull_of<'a>(points: impl IntoIterator<Item = &'a DVec3>) -> Aabb {
    points.into_iter().fold(Aabb::EMPTY, |hull, &point| hull.union(Aabb::at(point)))
}
