//! Joining loose segments into the rings that they make.

use glam::DVec4;

use super::edge_graph::{EdgeGraph, WalkRule, exact_key};

/// The segments may come in any order, and run either way. Where more than two meet, any way of joining
/// them encloses the same area under the even-odd rule. Ends that meet nothing are joined to the nearest.
pub(crate) fn loops(segments: &[[DVec4; 2]]) -> Vec<Vec<DVec4>> {
    let mut graph = EdgeGraph::new(segments.iter().copied(), exact_key, WalkRule::LastListed);
    let mut starts: Vec<usize> = (0..graph.points.len()).filter(|&end| graph.degree(end) == 1).collect();
    starts.extend(graph.edges.as_flattened());
    let (mut rings, mut open) = (Vec::new(), Vec::new());
    for start in starts {
        if graph.degree(start) > 0 {
            let walk = graph.walk(start);
            let list = if walk.ends_with(&[start]) { &mut rings } else { &mut open };
            list.push(graph.points_of(&walk));
        }
    }
    rings.extend(bridged(open));
    rings
}

/// Closes open chains into rings, by bridging each gap to the nearest loose end.
fn bridged(mut chains: Vec<Vec<DVec4>>) -> Vec<Vec<DVec4>> {
    let mut rings = Vec::new();
    while let Some(mut ring) = chains.pop() {
        loop {
            let gap_to = |point: &DVec4| point.project().distance_squared(ring[ring.len() - 1].project());
            let gaps = |chain: &[DVec4]| [gap_to(&chain[0]), gap_to(&chain[chain.len() - 1])];
            let min_gap = |&index: &usize| gaps(&chains[index]).into_iter().fold(f64::INFINITY, f64::min);
            let nearest = (0..chains.len()).min_by(|a, b| min_gap(a).total_cmp(&min_gap(b)));
            let Some(index) = nearest.filter(|index| min_gap(index) < gap_to(&ring[0])) else { break };
            let [to_first, to_last] = gaps(&chains[index]);
            let mut next = chains.swap_remove(index);
            if to_last < to_first {
                next.reverse();
            }
            ring.append(&mut next);
        }
        rings.push(ring);
    }
    rings
}

#[cfg(test)]
mod tests {
    use glam::{DVec2, Vec4Swizzles, dvec2, dvec4};
    use proptest::prelude::*;

    use super::*;
    use crate::geometry::sides;
    use crate::testing::{inside_rings, seeded};

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn shuffled_sides_enclose_what_their_rings_did(
            corners in prop::collection::vec(prop::collection::vec((0..5, 0..5), 3..7), 1..4),
            slip in prop::sample::select(vec![0.0, 1e-9]),
        ) {
            let point = |&(x, y): &(i32, i32)| dvec4(x.into(), y.into(), 0.0, 1.0);
            let rings: Vec<Vec<DVec4>> = corners.iter().map(|ring| ring.iter().map(point).collect()).collect();
            let mut sides: Vec<[DVec4; 2]> = rings.iter().flat_map(|ring| sides(ring)).filter(|[from, to]| from != to).collect();
            sides.sort_by_key(|[from, to]| (7.0 * from.x + 3.0 * to.y) as u32 % 5);
            for (side, k) in sides.iter_mut().zip(0..).step_by(2) {
                *side = [side[1], side[0] + DVec4::X * slip * f64::from(k + 1)];
            }
            let flat = |rings: &[Vec<DVec4>]| -> Vec<Vec<DVec2>> { rings.iter().map(|ring| ring.iter().map(|point| point.xy()).collect()).collect() };
            let (expected, found) = (flat(&rings), flat(&loops(&sides)));
            for at in (0..64).map(|k| dvec2(f64::from(k % 8), f64::from(k / 8)) * 0.5 + dvec2(0.131, 0.317)) {
                prop_assert_eq!(inside_rings(at, &found), inside_rings(at, &expected));
            }
        }
    }
}
