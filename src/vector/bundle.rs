//! A tight bound round long thin triangles that lie side by side.
//!
//! The box of one that runs aslant holds most of the others, so boxes alone would let every line
//! near a fine cylinder or cone meet every face of it.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::occluder::{Occluder, Query};
use super::triangle::{Triangle, left_of};
use crate::clip::Span;
use crate::geometry::{Aabb, sides};

const LEAST_TRIANGLES: usize = 32;
const WALLS: usize = 4;
/// A segment that is inside for no more than this, at one of its ends, only shares a vertex with the bundle.
const TOUCH: f64 = 1e-6;

#[derive(Debug)]
pub(super) struct Bundle {
    /// The longest sides of their convex hull, anticlockwise.
    walls: Vec<[DVec2; 2]>,
    /// A plane that all are behind.
    front: DVec3,
}

impl Bundle {
    /// None unless there are many, and their own boxes are on the whole a third as large as `hull`.
    pub(super) fn around(triangles: &[Triangle], hull: &Aabb) -> Option<Self> {
        let length = |hull: &Aabb| hull.size().xy().max_element();
        let sampled =
            triangles.iter().step_by(Some(triangles.len() / LEAST_TRIANGLES).filter(|&stride| stride > 0)?);
        if 3.0 * sampled.take(LEAST_TRIANGLES).map(|triangle| length(&triangle.hull())).sum::<f64>()
            < LEAST_TRIANGLES as f64 * length(hull)
        {
            return None;
        }
        let corners = || triangles.iter().flat_map(|triangle| triangle.corners);
        let plane = triangles.iter().max_by(|a, b| a.area().total_cmp(&b.area()))?.plane;
        let front = plane
            + DVec3::Z * corners().map(|corner| corner.z - plane.dot(corner.with_z(1.0))).fold(0.0, f64::min);
        let mut walls: Vec<[DVec2; 2]> =
            sides(&convex_hull(corners().map(DVec3::truncate).collect())).collect();
        walls.sort_by(|[a, b], [c, d]| c.distance_squared(*d).total_cmp(&a.distance_squared(*b)));
        walls.truncate(WALLS);
        walls.shrink_to_fit();
        Some(Self { walls, front })
    }

    pub(super) fn may_hide(&self, query: &Query, span: Span) -> bool {
        let Some(inside) = self.walls.iter().try_fold(span, |span, &wall| left_of(wall, query, span)) else {
            return false;
        };
        let length = query.from.xy().distance(query.to.xy());
        let only_touches = length > 10.0 * TOUCH && inside.alpha1.min(1.0 - inside.alpha0) * length < TOUCH;
        let is_behind = |alpha: f64| {
            let point = query.point(alpha);
            point.z - self.front.dot(point.with_z(1.0)) > 0.5 * query.contact
        };
        !only_touches && (is_behind(inside.alpha0) || is_behind(inside.alpha1))
    }
}

/// Andrew's monotone chain: the lower side from left to right, and then the upper side back.
fn convex_hull(mut points: Vec<DVec2>) -> Vec<DVec2> {
    points.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    points.dedup();
    let chain = |points: &mut dyn Iterator<Item = &DVec2>| {
        let mut chain: Vec<DVec2> = Vec::new();
        for &point in points {
            while let [.., a, b] = chain[..]
                && (b - a).perp_dot(point - a) <= 0.0
            {
                chain.pop();
            }
            chain.push(point);
        }
        chain.pop();
        chain
    };
    [chain(&mut points.iter()), chain(&mut points.iter().rev())].concat()
}
