//! Joining loose segments into the rings that they make.

use glam::{DVec3, DVec4};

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

/// As [`loops`], but only loose ends within `max_gap` of each other are joined, and what then closes no ring is left out.
pub(crate) fn closed_loops(segments: &[[DVec4; 2]], max_gap: f64) -> Vec<Vec<DVec4>> {
    let unjoined = EdgeGraph::new(segments.iter().copied(), exact_key, WalkRule::AnyEdge);
    let loose = (0..unjoined.points.len()).filter(|&end| unjoined.degree(end) % 2 == 1);
    let bridges = short_bridges(loose.map(|end| unjoined.points[end]).collect(), max_gap);
    let mut graph = EdgeGraph::new(segments.iter().copied().chain(bridges), exact_key, WalkRule::AnyEdge);

    // A walk gives up a ring whenever it meets itself, and backs out of dead ends.
    let (mut rings, mut walk) = (Vec::new(), Vec::new());
    let mut place_in_walk: Vec<Option<usize>> = vec![None; graph.points.len()];
    for start in 0..graph.points.len() {
        place_in_walk[start] = Some(0);
        walk.push(start);
        while let Some(&last) = walk.last() {
            let kept = match graph.step(last).map(|next| (next, place_in_walk[next])) {
                Some((next, None)) => {
                    place_in_walk[next] = Some(walk.len());
                    walk.push(next);
                    continue;
                }
                Some((_, Some(met))) => {
                    rings.push(graph.points_of(&walk[met..]));
                    met + 1
                }
                None => walk.len() - 1,
            };
            for vertex in walk.drain(kept..) {
                place_in_walk[vertex] = None;
            }
        }
    }
    rings.retain(|ring| ring.len() >= 3);
    rings
}

/// Pairs up the `ends` that are within `max_gap` of each other, the closest first.
fn short_bridges(mut ends: Vec<DVec4>, max_gap: f64) -> Vec<[DVec4; 2]> {
    /// Each end is compared with at most this many of those that follow it.
    const MAX_CANDIDATES: usize = 32;
    // The ends are sorted along an arbitrary direction, so that few of them get the same key.
    let along = |end: &DVec4| end.project().dot(DVec3::new(0.53, 0.67, 0.52));
    ends.sort_by(|a, b| along(a).total_cmp(&along(b)));
    let gap = |&[a, b]: &[usize; 2]| ends[a].project().distance(ends[b].project());
    let candidates = (0..ends.len())
        .flat_map(|first| (first + 1..ends.len()).take(MAX_CANDIDATES).map(move |second| [first, second]));
    let mut pairs: Vec<[usize; 2]> = candidates.filter(|pair| gap(pair) <= max_gap).collect();
    pairs.sort_by(|a, b| gap(a).total_cmp(&gap(b)));
    let (mut bridges, mut is_joined) = (Vec::new(), vec![false; ends.len()]);
    for [first, second] in pairs {
        if !is_joined[first] && !is_joined[second] {
            (is_joined[first], is_joined[second]) = (true, true);
            bridges.push([ends[first], ends[second]]);
        }
    }
    bridges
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

    #[test]
    fn a_cracked_ring_closes_but_an_open_chain_and_a_fin_do_not() {
        let chain = |points: &[[f64; 2]]| -> Vec<[DVec4; 2]> {
            points.windows(2).map(|pair| [pair[0], pair[1]].map(|[x, y]| dvec4(x, y, 0.0, 1.0))).collect()
        };
        let segments = [
            chain(&[[-1.0, -1.0], [0.0, 0.0], [2.0, 0.0], [2.0, 2.0]]),
            chain(&[[2.0, 2.001], [0.0, 2.0], [0.0, 0.0]]),
            chain(&[[5.0, 0.0], [7.0, 0.0], [7.0, 2.0], [5.0, 0.1]]),
        ];
        let rings = closed_loops(&segments.concat(), 0.01);
        assert_eq!(rings.iter().map(Vec::len).collect::<Vec<usize>>(), [5]);
        assert!(inside_rings(DVec2::ONE, &[rings[0].iter().map(|point| point.xy()).collect()]));
    }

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
