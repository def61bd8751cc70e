//! Joining loose segments into the rings that they make.

use glam::DVec4;
use rustc_hash::FxHashMap;

type Place = [u64; 4];

/// The segments may come in any order, and run either way. Where more than two meet, any way of joining
/// them encloses the same area under the even-odd rule. Ends that meet nothing are joined to the nearest.
pub(crate) fn loops(segments: &[[DVec4; 2]]) -> Vec<Vec<DVec4>> {
    let mut onward: FxHashMap<Place, Vec<usize>> = FxHashMap::default();
    for (index, ends) in segments.iter().enumerate() {
        ends.iter().for_each(|&end| onward.entry(place(end)).or_default().push(index));
    }
    let ends = || segments.as_flattened().iter().copied();
    let loose_ends: Vec<DVec4> = ends().filter(|&end| onward[&place(end)].len() == 1).collect();

    let mut is_used = vec![false; segments.len()];
    let mut follow = |start: DVec4| {
        let step = |&at: &DVec4| {
            let waiting = onward.get_mut(&place(at))?;
            let index = std::iter::from_fn(|| waiting.pop()).find(|&index| !is_used[index])?;
            is_used[index] = true;
            Some(segments[index][usize::from(segments[index][0] == at)])
        };
        Some(std::iter::successors(Some(start), step).collect::<Vec<DVec4>>()).filter(|chain| chain.len() > 1)
    };
    let chains: Vec<Vec<DVec4>> = loose_ends.into_iter().chain(ends()).filter_map(&mut follow).collect();
    let (mut rings, open): (Vec<_>, Vec<_>) =
        chains.into_iter().partition(|chain| chain.first() == chain.last());
    rings.extend(bridged(open));
    rings
}

fn place(point: DVec4) -> Place {
    (point + 0.0).to_array().map(f64::to_bits)
}

fn bridged(mut chains: Vec<Vec<DVec4>>) -> Vec<Vec<DVec4>> {
    let mut rings = Vec::new();
    while let Some(mut ring) = chains.pop() {
        loop {
            let gap_to = |point: &DVec4| point.project().distance_squared(ring[ring.len() - 1].project());
            let gaps = |chain: &[DVec4]| [gap_to(&chain[0]), gap_to(&chain[chain.len() - 1])];
            let least_gap = |&index: &usize| gaps(&chains[index]).into_iter().fold(f64::INFINITY, f64::min);
            let nearest = (0..chains.len()).min_by(|a, b| least_gap(a).total_cmp(&least_gap(b)));
            let Some(index) = nearest.filter(|index| least_gap(index) < gap_to(&ring[0])) else { break };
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
