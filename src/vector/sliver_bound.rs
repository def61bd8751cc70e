//! A tight bound round long thin triangles that lie side by side.
//!
//! The box of a slanting sliver holds most of its neighbours, so boxes alone would let every line
//! near a fine cylinder or cone meet every face of it. And a line that runs across a thousand slivers
//! is hidden by them in one step if it is behind them all.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::occluder::{Occluder, SegmentQuery};
use super::sliver_patches::SliverPatch;
use super::triangle::{Triangle, left_of};
use crate::clip::Span;
use crate::geometry::{Aabb, depth_behind, sides};

const MIN_TRIANGLES: usize = 32;
const MAX_WALLS: usize = 4;
/// Triangles whose border is more than this many times as long as their box are not side by side.
const MAX_BORDER: f64 = 12.0;
/// A segment that is inside the bound for less than this length, at one end, only shares a vertex with it.
const TOUCH: f64 = 1e-6;

#[derive(Debug)]
pub(super) struct SliverBound {
    /// The longest sides of the triangles' convex hull, each running anticlockwise.
    walls: Vec<[DVec2; 2]>,
    /// A plane that all the triangles are behind.
    front: DVec3,
    /// The triangles as one area, in a plane that they are all in front of. None if they leave gaps.
    patch: Option<SliverPatch>,
}

impl SliverBound {
    /// None unless the triangles are many, and their boxes are on average at least a third as long as `hull`.
    pub(super) fn around(triangles: &[Triangle], hull: &Aabb, contact: f64) -> Option<Self> {
        if triangles.len() < MIN_TRIANGLES {
            return None;
        }
        let length = |hull: &Aabb| hull.size().xy().max_element();
        let sampled = triangles.iter().step_by(triangles.len() / MIN_TRIANGLES).take(MIN_TRIANGLES);
        let total_length: f64 = sampled.map(|triangle| length(&triangle.hull())).sum();
        if 3.0 * total_length < MIN_TRIANGLES as f64 * length(hull) {
            return None;
        }
        let corners = || triangles.iter().flat_map(|triangle| triangle.corners);
        let plane = triangles.iter().max_by(|a, b| a.area().total_cmp(&b.area()))?.plane;
        let front =
            plane + DVec3::Z * corners().map(|corner| depth_behind(plane, corner)).fold(0.0, f64::min);
        let mut walls: Vec<[DVec2; 2]> =
            sides(&convex_hull(corners().map(DVec3::truncate).collect())).collect();
        walls.sort_by(|[a, b], [c, d]| c.distance_squared(*d).total_cmp(&a.distance_squared(*b)));
        walls.truncate(MAX_WALLS);
        walls.shrink_to_fit();
        let back = corners().map(|corner| depth_behind(plane, corner)).fold(0.0, f64::max);
        let patch =
            SliverPatch::of(triangles, plane + DVec3::Z * (back + 3.0 * contact), MAX_BORDER * length(hull));
        Some(Self { walls, front, patch })
    }

    /// The part of `span` that the triangles may hide.
    pub(super) fn may_hide(&self, query: &SegmentQuery, span: Span) -> Option<Span> {
        let inside = self.walls.iter().try_fold(span, |span, &wall| left_of(wall, query, span))?;
        let length = query.from.xy().distance(query.to.xy());
        let only_touches = length > 10.0 * TOUCH && inside.alpha1.min(1.0 - inside.alpha0) * length < TOUCH;
        let is_behind = |alpha: f64| depth_behind(self.front, query.point(alpha)) > 0.5 * query.contact;
        (!only_touches && (is_behind(inside.alpha0) || is_behind(inside.alpha1))).then_some(inside)
    }

    /// Appends the spans that the triangles are sure to hide, unless what is `in_doubt` is too short to be worth it.
    pub(super) fn hide(&self, query: &SegmentQuery, in_doubt: Span, hidden: &mut Vec<Span>) {
        if let Some(patch) = &self.patch
            && (in_doubt.alpha1 - in_doubt.alpha0) * query.from.xy().distance(query.to.xy()) > TOUCH
        {
            patch.hide(query, hidden);
        }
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
