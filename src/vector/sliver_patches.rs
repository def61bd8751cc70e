//! Many slivers in one plane, merged into one occluding patch.
//!
//! The cap of a fine cylinder is a fan, and a line behind it crosses thousands of its triangles. As
//! one patch it hides nearly all of that line in one step. The triangles still decide what happens at
//! the patch's border, so the result is the same without it.

use glam::{DVec3, Vec3Swizzles};
use rustc_hash::FxHashMap;

use super::area::Area;
use super::occluder::{Occluder, SegmentQuery};
use super::triangle::Triangle;
use crate::camera::DepthScale;
use crate::clip::Span;
use crate::geometry::{Aabb, EdgeGraph, WalkRule, depth_behind, exact_key, sides};

/// A sliver is at least this many times as long as it is wide.
const MIN_ASPECT_RATIO: f64 = 50.0;
const MIN_SLIVERS: usize = 128;
/// The length at each end of a hidden span that a patch leaves to its triangles.
const MARGIN: f64 = 1e-7;

#[derive(Debug)]
pub(super) struct SliverPatch(Area);

impl SliverPatch {
    /// What an odd number of `triangles` cover, as if it lay in `plane`. None if its border is longer than `max_border`.
    pub(super) fn of(triangles: &[Triangle], plane: DVec3, max_border: f64) -> Option<Self> {
        let mut border: FxHashMap<[[u64; 4]; 2], [DVec3; 2]> = FxHashMap::default();
        for [from, to] in triangles.iter().flat_map(|triangle| sides(&triangle.corners)) {
            // Two triangles on the same side of one edge overlap, as they do at a silhouette.
            if border.remove(&[to, from].map(key)).is_none()
                && border.insert([from, to].map(key), [from, to]).is_some()
            {
                return None;
            }
        }
        if border.values().map(|[from, to]| from.xy().distance(to.xy())).sum::<f64>() > max_border {
            return None;
        }
        Some(Self(Area::in_plane(&chained(border.into_values().collect())?, plane)))
    }
}

impl Occluder for SliverPatch {
    fn hull(&self) -> Aabb {
        self.0.hull()
    }

    fn hide(&self, query: &SegmentQuery, hidden: &mut Vec<Span>) {
        let first = hidden.len();
        self.0.hide(query, hidden);
        let margin = MARGIN / query.from.xy().distance(query.to.xy());
        for span in &mut hidden[first..] {
            *span = Span { alpha0: span.alpha0 + margin, alpha1: span.alpha1 - margin };
        }
    }
}

fn key(corner: DVec3) -> [u64; 4] {
    exact_key(corner.extend(1.0))
}

pub(super) fn patches(triangles: &[Triangle], depth_scale: DepthScale) -> Vec<SliverPatch> {
    let is_sliver =
        |face: &&Triangle| face.hull().size().xy().length_squared() > MIN_ASPECT_RATIO * face.area();
    // The largest sliver has the most accurate plane, so each patch grows from that one.
    let mut slivers: Vec<&Triangle> = triangles.iter().filter(is_sliver).collect();
    slivers.sort_by(|a, b| b.area().total_cmp(&a.area()));
    let mut by_side: FxHashMap<[[u64; 4]; 2], usize> = FxHashMap::default();
    for (index, sliver) in slivers.iter().enumerate() {
        by_side.extend(sides(&sliver.corners).map(|side| (side.map(key), index)));
    }

    let (mut seed_of, mut patches) = (vec![None; slivers.len()], Vec::new());
    for seed in 0..slivers.len() {
        if *seed_of[seed].get_or_insert(seed) != seed {
            continue;
        }
        let plane = slivers[seed].plane;
        let contact = depth_scale.contact_tolerance(slivers[seed].hull().min.z);
        let is_in_plane = |&corner: &DVec3| depth_behind(plane, corner).abs() <= contact;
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
        if count >= MIN_SLIVERS
            && let Some(rings) = chained(border)
        {
            // The plane is moved back, so that whatever is behind it is clear of contact with every triangle.
            patches.push(SliverPatch(Area::in_plane(&rings, plane + DVec3::Z * 3.0 * contact)));
        }
    }
    patches
}

/// Chains sides into rings. None if some do not close, as can happen when triangles overlap.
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
