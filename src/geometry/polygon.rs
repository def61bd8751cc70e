//! A planar area under the even-odd rule.

use glam::DVec3;

use super::facets::area_normal;
use super::mesh::Mesh;
use crate::clip::Ring;

#[derive(Debug)]
pub(crate) struct Polygon {
    pub(crate) rings: Vec<Ring>,
    pub(crate) border: Mesh,
}

impl Polygon {
    pub(crate) fn new(rings: Vec<Ring>) -> Self {
        Self { border: Mesh::loops(&rings), rings }
    }

    /// Whether the rings lie in one plane, to within what rounding to a few digits would do.
    pub(crate) fn is_planar(&self) -> bool {
        let hull = self.border.hull();
        let points: Vec<DVec3> = self.border.vertices.iter().map(|point| point.project()).collect();
        if points.is_empty() || !hull.is_bounded() {
            return true;
        }
        let origin = points[0];
        let best = |score: &dyn Fn(DVec3) -> f64| {
            points.iter().copied().max_by(|&a, &b| score(a).total_cmp(&score(b))).unwrap_or(origin)
        };
        let farthest = best(&|point| point.distance(origin));
        let widest = best(&|point| area_normal(&[origin, farthest, point]).length());
        let normal = area_normal(&[origin, farthest, widest]).normalize_or_zero();
        points.iter().all(|&point| normal.dot(point - origin).abs() <= 0.02 * hull.size().length())
    }
}
