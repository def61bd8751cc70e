//! One triangle, and the part of a segment that it hides: what is inside its sides and behind its plane.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::occluder::{OVERLAP, Occluder, SegmentQuery, hull_of};
use crate::clip::Span;
use crate::geometry::{Aabb, depth_plane};

#[derive(Clone, Copy, Debug)]
pub(super) struct Triangle {
    /// The corners run anticlockwise.
    pub(super) corners: [DVec3; 3],
    pub(super) plane: DVec3,
}

impl Triangle {
    /// None if the triangle is seen edge-on, and so hides nothing.
    pub(super) fn new(corners: [DVec3; 3]) -> Option<Self> {
        let [a, b, c] = corners;
        let area = (b - a).xy().perp_dot((c - a).xy());
        if area.abs() <= OVERLAP * hull_of(&corners).size().xy().max_element() {
            return None;
        }
        let plane = depth_plane(&[corners])?;
        Some(Self { corners: if area > 0.0 { corners } else { [a, c, b] }, plane })
    }

    /// Twice the triangle's area in the picture.
    pub(super) fn area(&self) -> f64 {
        let [a, b, c] = self.corners.map(DVec3::truncate);
        (b - a).perp_dot(c - a)
    }
}

impl Occluder for Triangle {
    fn hull(&self) -> Aabb {
        hull_of(&self.corners)
    }

    fn hide(&self, query: &SegmentQuery, hidden: &mut Vec<Span>) {
        let Some(depths) = query.behind(self.plane) else { return };
        let [a, b, c] = self.corners.map(DVec3::truncate);
        let inside = [[a, b], [b, c], [c, a]]
            .into_iter()
            .try_fold(Span::WHOLE, |span, side| left_of(side, query, span));
        hidden.extend(inside.and_then(|span| depths.hidden_part(span)));
    }
}

/// The part of `span` that is to the left of the line through two points, or within rounding of it.
pub(super) fn left_of([start, end]: [DVec2; 2], query: &SegmentQuery, span: Span) -> Option<Span> {
    let side = end - start;
    let boundary = |point: DVec3| side.perp_dot(point.xy() - start) + OVERLAP * side.abs().element_sum();
    span.inside(boundary(query.from), boundary(query.to))
}
