//! The border of an even-odd area, as edges that meet only at their ends.

use glam::{DVec2, I64Vec2};
use rustc_hash::FxHashMap;

use super::strip_tree::StripTree;
use crate::geometry::soup::sides;
use crate::limits::{self, grouped};

/// Points are welded if they are closer than this fraction of the area's size.
const WELD_TOLERANCE: f64 = 1e-10;

pub(super) struct Borders {
    pub(super) corners: Vec<DVec2>,
    /// Sorted, each with its lower corner first.
    pub(super) edges: Vec<[u32; 2]>,
}

impl Borders {
    pub(super) fn of(rings: &[Vec<DVec2>]) -> Result<Self, String> {
        let points = || rings.iter().flatten().copied();
        let (low, high) = (points().fold(DVec2::MAX, DVec2::min), points().fold(DVec2::MIN, DVec2::max));
        let tolerance = WELD_TOLERANCE * (high - low).max_element();
        let mut corners = WeldedCorners { low, tolerance, positions: Vec::new(), ids: FxHashMap::default() };
        let rings: Vec<Vec<u32>> =
            rings.iter().map(|ring| ring.iter().map(|&point| corners.id_of(point)).collect()).collect();
        let whole: Vec<[u32; 2]> =
            rings.iter().flat_map(|ring| sides(ring)).filter(|[a, b]| a != b).collect();
        let stops = corners.intersections(&whole)?;

        let mut edges: Vec<[u32; 2]> = Vec::new();
        for ([from, to], mut stops) in whole.into_iter().zip(stops) {
            let distance = |id: u32| corners.at(id).distance_squared(corners.at(from));
            stops.extend([from, to]);
            stops.sort_by(|&a, &b| distance(a).total_cmp(&distance(b)));
            stops.dedup();
            edges.extend(stops.windows(2).map(|pair| [pair[0].min(pair[1]), pair[0].max(pair[1])]));
        }
        // Under the even-odd rule, two edges in the same place cancel.
        edges.sort_unstable();
        let edges =
            edges.chunk_by(PartialEq::eq).filter(|same| same.len() % 2 == 1).map(|same| same[0]).collect();
        Ok(Self { corners: corners.positions, edges })
    }
}

struct WeldedCorners {
    low: DVec2,
    tolerance: f64,
    positions: Vec<DVec2>,
    ids: FxHashMap<I64Vec2, u32>,
}

impl WeldedCorners {
    fn at(&self, id: u32) -> DVec2 {
        self.positions[id as usize]
    }

    fn id_of(&mut self, point: DVec2) -> u32 {
        let cell = ((point - self.low) / self.tolerance).round().as_i64vec2();
        let mut near = (0..9).map(|k| cell.wrapping_add(I64Vec2::new(k % 3 - 1, k / 3 - 1)));
        near.find_map(|cell| self.ids.get(&cell).copied()).unwrap_or_else(|| {
            self.positions.push(point);
            *self.ids.entry(cell).or_insert(self.positions.len() as u32 - 1)
        })
    }

    /// For each of `edges`, the corners at which others cross or touch it.
    fn intersections(&mut self, edges: &[[u32; 2]]) -> Result<Vec<Vec<u32>>, String> {
        let ends: Vec<[DVec2; 2]> = edges.iter().map(|edge| edge.map(|id| self.at(id))).collect();
        let magnitude = ends.as_flattened().iter().map(|end| end.abs().max_element()).fold(0.0, f64::max);
        let tree = StripTree::new(&ends, 4.0 * (self.tolerance + f64::EPSILON * magnitude));
        // Crossings are numbered from left to right, which sets the order of the solid's edges.
        let left = |edge: usize| ends[edge][0].x.min(ends[edge][1].x);
        let from_left = |&a: &usize, &b: &usize| left(a).total_cmp(&left(b)).then(a.cmp(&b));
        let mut order: Vec<usize> = (0..edges.len()).collect();
        order.sort_by(from_left);
        let (mut stops, mut count) = (vec![Vec::new(); edges.len()], 0);
        for first in order {
            let (edge, mut near) = (edges[first], tree.near(ends[first]));
            near.retain(|second| from_left(&first, second).is_lt());
            near.sort_by(from_left);
            for second in near {
                let crossing = self.crossing(edge, edges[second]).map(|point| self.id_of(point));
                for [own, other] in [[first, second], [second, first]] {
                    let touching = edges[other].into_iter().filter(|&end| self.is_inside(edges[own], end));
                    for corner in touching.chain(crossing) {
                        stops[own].push(corner);
                        count += 1;
                    }
                }
            }
            if count as u64 > 2 * limits::CROSSINGS {
                let limit = grouped(limits::CROSSINGS);
                return Err(format!("these rings are past the limit of {limit} crossings"));
            }
        }
        Ok(stops)
    }

    /// Positive if `corner` is to the left of an edge's line, negative if to the right, and 0 if on it.
    fn side_of(&self, [from, to]: [u32; 2], corner: u32) -> f64 {
        let along = self.at(to) - self.at(from);
        let area = along.perp_dot(self.at(corner) - self.at(from));
        if area * area <= self.tolerance * self.tolerance * along.length_squared() { 0.0 } else { area }
    }

    fn is_inside(&self, edge @ [from, to]: [u32; 2], corner: u32) -> bool {
        (self.at(from) - self.at(corner)).dot(self.at(to) - self.at(corner)) < 0.0
            && self.side_of(edge, corner) == 0.0
    }

    fn crossing(&self, edge: [u32; 2], other: [u32; 2]) -> Option<DVec2> {
        let [start, end] = edge.map(|corner| self.side_of(other, corner));
        let crosses = start * end < 0.0 && self.side_of(edge, other[0]) * self.side_of(edge, other[1]) < 0.0;
        crosses.then(|| self.at(edge[0]).lerp(self.at(edge[1]), start / (start - end)))
    }
}
