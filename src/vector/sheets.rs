//! Many slivers in one plane, as one area.
//!
//! The cap of a fine cylinder is a fan, and a line behind it crosses thousands of its triangles. As
//! one area it hides nearly all of that line in one step. The triangles still have the last word at
//! its border, so the result is the same without it.

use glam::{DVec3, Vec3Swizzles};
use rustc_hash::FxHashMap;

use super::area::Area;
use super::occluder::{Occluder, Query};
use super::triangle::Triangle;
use crate::camera::DepthScale;
use crate::clip::Span;
use crate::geometry::{Aabb, EdgeGraph, WalkRule, exact_key, sides};

/// A sliver is at least so many times as long as it is wide.
const SLENDERNESS: f64 = 50.0;
const LEAST_SLIVERS: usize = 128;
/// How much of each end of what a sheet hides is left to its triangles.
const MARGIN: f64 = 1e-7;

#[derive(Debug)]
pub(super) struct Sheet(Area);

impl Occluder for Sheet {
    fn hull(&self) -> Aabb {
        self.0.hull()
    }

    fn hide(&self, query: &Query, hidden: &mut Vec<Span>) {
        let (first, margin) = (hidden.len(), MARGIN / query.from.xy().distance(query.to.xy()));
        self.0.hide(query, hidden);
        hidden[first..]
            .iter_mut()
            .for_each(|span| *span = Span { alpha0: span.alpha0 + margin, alpha1: span.alpha1 - margin });
    }
}

fn key(corner: DVec3) -> [u64; 4] {
    exact_key(corner.extend(1.0))
}

pub(super) fn sheets(triangles: &[Triangle], depth_scale: DepthScale) -> Vec<Sheet> {
    let is_sliver =
        |triangle: &&Triangle| triangle.hull().size().xy().length_squared() > SLENDERNESS * triangle.area();
    // The widest has the truest plane, so each sheet grows from that.
    let mut slivers: Vec<&Triangle> = triangles.iter().filter(is_sliver).collect();
    slivers.sort_by(|a, b| b.area().total_cmp(&a.area()));
    let mut by_side: FxHashMap<[[u64; 4]; 2], usize> = FxHashMap::default();
    for (index, sliver) in slivers.iter().enumerate() {
        by_side.extend(sides(&sliver.corners).map(|side| (side.map(key), index)));
    }

    let (mut seed_of, mut sheets) = (vec![None; slivers.len()], Vec::new());
    for seed in 0..slivers.len() {
        if *seed_of[seed].get_or_insert(seed) != seed {
            continue;
        }
        let (plane, contact) = (slivers[seed].plane, depth_scale.contact(slivers[seed].hull().min.z));
        let is_in_plane = |corner: &DVec3| (corner.z - plane.dot(corner.with_z(1.0))).abs() <= contact;
        let (mut waiting, mut border, mut count) = (vec![seed], Vec::new(), 0);
        while let Some(member) = waiting.pop() {
            count += 1;
            for [from, to] in sides(&slivers[member].corners) {
                match by_side.get(&[to, from].map(key)).map(|&next| (next, seed_of[next])) {
                    Some((_, Some(owner))) if owner == seed => {}
                    Some((next, None)) if slivers[next].corners.iter().all(is_in_plane) => {
                        seed_of[next] = Some(seed);
                        waiting.push(next);
                    }
                    _ => border.push([from, to]),
                }
            }
        }
        if count >= LEAST_SLIVERS
            && let Some(rings) = chained(border)
        {
            // So far back that what is behind the sheet is clear of contact with every triangle.
            sheets.push(Sheet(Area::in_plane(&rings, plane + DVec3::Z * 3.0 * contact)));
        }
    }
    sheets
}

/// Sides in no order, as rings. Triangles that lie on one another can leave some that do not close.
fn chained(border: Vec<[DVec3; 2]>) -> Option<Vec<Vec<DVec3>>> {
    let mut graph = EdgeGraph::new(border, key, WalkRule::Directed);
    let mut rings = Vec::new();
    for [start, _] in graph.edges.clone() {
        let mut ring = graph.walk(start);
        if ring.pop() != Some(start) {
            return None;
        }
        if !ring.is_empty() {
            rings.push(graph.points_of(&ring));
        }
    }
    Some(rings)
}
