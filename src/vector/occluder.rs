//! One face, and the part of a segment that it hides: what is inside its border and behind its plane.

use glam::{DVec2, DVec3, Vec3Swizzles};

use crate::clip::{Span, crossing};
use crate::geometry::{Aabb, depth_plane, plane_behind, ring_sides};

/// Faces are widened by this, so that no hairline is left between two of them.
pub(super) const OVERLAP: f64 = 1e-10;

#[derive(Debug)]
pub(super) struct Occluder {
    border: Border,
    plane: DVec3,
    pub(super) hull: Aabb,
}

#[derive(Debug)]
enum Border {
    Anticlockwise([DVec2; 3]),
    EvenOdd(Vec<Vec<DVec3>>),
}

pub(super) fn hull_of<'a>(points: impl IntoIterator<Item = &'a DVec3>) -> Aabb {
    points.into_iter().fold(Aabb::EMPTY, |hull, &point| hull.union(Aabb::at(point)))
}

impl Occluder {
    /// A triangle seen edge-on hides nothing.
    pub(super) fn triangle(corners: [DVec3; 3]) -> Option<Self> {
        let ([a, b, c], hull) = (corners.map(DVec3::truncate), hull_of(&corners));
        let area = (b - a).perp_dot(c - a);
        let plane =
            depth_plane(&[corners]).filter(|_| area.abs() > OVERLAP * hull.size().xy().max_element())?;
        Some(Self {
            border: Border::Anticlockwise(if area > 0.0 { [a, b, c] } else { [a, c, b] }),
            plane,
            hull,
        })
    }

    pub(super) fn area(rings: &[Vec<DVec3>]) -> Option<Self> {
        Some(Self {
            plane: plane_behind(rings, DVec3::Z)?,
            hull: hull_of(rings.iter().flatten()),
            border: Border::EvenOdd(rings.to_vec()),
        })
    }

    /// Appends the parts of a segment that this hides.
    pub(super) fn hide(&self, from: DVec3, to: DVec3, contact: f64, hidden: &mut Vec<Span>) {
        let [behind0, behind1] = [from, to].map(|end| end.z - self.plane.dot(end.with_z(1.0)));
        let contact = contact + 10.0 * OVERLAP * self.plane.xy().abs().element_sum();
        if behind0.max(behind1) <= contact {
            return;
        }
        let mut keep_if_behind = |span: Span| {
            let behind = |alpha: f64| behind0 + alpha * (behind1 - behind0);
            if behind(span.alpha0).max(behind(span.alpha1)) > contact {
                hidden.extend(span.inside(behind0, behind1));
            }
        };
        match &self.border {
            Border::Anticlockwise([a, b, c]) => {
                let inside =
                    [[a, b], [b, c], [c, a]].into_iter().try_fold(Span::WHOLE, |span, [&start, &end]| {
                        let side = end - start;
                        let boundary = |point: DVec3| {
                            side.perp_dot(point.xy() - start) + OVERLAP * side.abs().element_sum()
                        };
                        span.inside(boundary(from), boundary(to))
                    });
                inside.into_iter().for_each(keep_if_behind);
            }
            Border::EvenOdd(rings) => {
                // A dot has no direction, and any will do to count crossings along.
                let along = Some((to - from).xy())
                    .filter(|along| along.length() > OVERLAP)
                    .unwrap_or(DVec2::X * OVERLAP);
                let offset = |point: DVec3| along.perp_dot((point - from).xy());
                let alpha_of = |point: DVec3| along.dot((point - from).xy()) / along.length_squared();
                let crossed = ring_sides(rings).filter(|&[a, b]| (offset(a) > 0.0) != (offset(b) > 0.0));
                let mut alphas: Vec<f64> =
                    crossed.map(|[a, b]| alpha_of(a.lerp(b, crossing(offset(a), offset(b))))).collect();
                alphas.sort_by(f64::total_cmp);
                for &[enter, leave] in
                    alphas.as_chunks().0.iter().filter(|[enter, leave]| *enter < 1.0 && *leave > 0.0)
                {
                    keep_if_behind(Span { alpha0: enter.max(0.0), alpha1: leave.min(1.0) });
                }
            }
        }
    }
}
