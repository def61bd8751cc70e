//! A planar area under the even-odd rule, as an occluder.
//!
//! Along the line of a segment, inside and outside take turns at each side that it crosses. Only the
//! crossings near the segment are needed one by one. Of a chain of sides that lies wholly before it,
//! it is enough to know whether they cross an odd number of times, which the chain's two ends tell.

use std::ops::Range;

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::occluder::{OVERLAP, Occluder, SegmentQuery, hull_of};
use crate::clip::{Span, crossing};
use crate::geometry::{Aabb, Bvh, plane_behind};

const SIDES_PER_LEAF: usize = 8;

#[derive(Debug)]
pub(super) struct Area {
    plane: DVec3,
    /// The sides of all the rings, one ring after another.
    sides: Vec<RingSide>,
    tree: Bvh<()>,
}

#[derive(Debug)]
struct RingSide {
    ends: [DVec3; 2],
    /// The index of the first side of the same ring.
    ring: usize,
}

impl Area {
    /// None if the area is seen edge-on, and so hides nothing.
    pub(super) fn new(rings: &[Vec<DVec3>]) -> Option<Self> {
        Some(Self::in_plane(rings, plane_behind(rings, DVec3::Z)?))
    }

    pub(super) fn in_plane(rings: &[Vec<DVec3>], plane: DVec3) -> Self {
        let mut sides: Vec<RingSide> = Vec::new();
        for corners in rings {
            let ring = sides.len();
            sides.extend(crate::geometry::sides(corners).map(|ends| RingSide { ends, ring }));
        }
        let tree = Bvh::by_halving(sides.len(), SIDES_PER_LEAF, |run| {
            hull_of(sides[run].iter().flat_map(|side| &side.ends))
        });
        Self { plane, sides, tree }
    }

    /// The alphas at which the line from `from` enters and leaves the area, in order. Crossings before the
    /// segment's start are left out in pairs, and crossings past its end altogether.
    fn crossings(&self, from: DVec3, along: DVec2) -> Vec<f64> {
        let offset = |point: DVec3| along.perp_dot((point - from).xy());
        let alpha_of = |point: DVec3| along.dot((point - from).xy()) / along.length_squared();
        let is_left = |point: DVec3| offset(point) > 0.0;
        // Whole rings cross an even number of times, which leaves the rest of the first and the start of the last.
        let is_odd = |run: &Range<usize>| {
            let [first, last] = [&self.sides[run.start], &self.sides[run.end - 1]];
            let ring_start = |side: &RingSide| is_left(self.sides[side.ring].ends[0]);
            is_left(first.ends[0]) ^ ring_start(first) ^ ring_start(last) ^ is_left(last.ends[1])
        };
        let (mut alphas, mut starts_inside) = (Vec::new(), false);
        self.tree.visit(&(), |node, ()| {
            let (centre, half) = (node.hull.centre(), node.hull.size().xy() * 0.5 + OVERLAP);
            let reach = along.abs().dot(half) / along.length_squared();
            if offset(centre).abs() > along.perp().abs().dot(half) || alpha_of(centre) - reach > 1.0 {
                return None;
            }
            if alpha_of(centre) + reach < 0.0 {
                starts_inside ^= is_odd(&node.items);
                return None;
            }
            if node.leaf.is_some() {
                for &RingSide { ends: [a, b], .. } in &self.sides[node.items.clone()] {
                    if is_left(a) != is_left(b) {
                        let alpha = alpha_of(a.lerp(b, crossing(offset(a), offset(b))));
                        if alpha < 1.0 {
                            alphas.push(alpha);
                        }
                    }
                }
            }
            Some(())
        });
        if starts_inside {
            alphas.push(f64::NEG_INFINITY);
        }
        if alphas.len() % 2 == 1 {
            alphas.push(f64::INFINITY);
        }
        alphas.sort_by(f64::total_cmp);
        alphas
    }
}

impl Occluder for Area {
    fn hull(&self) -> Aabb {
        self.tree.hull()
    }

    fn hide(&self, query: &SegmentQuery, hidden: &mut Vec<Span>) {
        let Some(depths) = query.behind(self.plane) else { return };
        // A point has no direction, and any will do to count crossings along.
        let along = (query.to - query.from).xy();
        let alphas =
            self.crossings(query.from, if along.length() > OVERLAP { along } else { DVec2::X * OVERLAP });
        for &[enter, leave] in alphas.as_chunks().0.iter().filter(|[_, leave]| *leave > 0.0) {
            hidden.extend(depths.hidden_part(Span { alpha0: enter.max(0.0), alpha1: leave.min(1.0) }));
        }
    }
}
