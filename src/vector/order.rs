//! The order in which a pen draws paths: always on to the nearest end of one that is left.

use glam::DVec2;

use super::join::GridPoint;

/// Each path is turned to start at the end that the pen comes to. It starts from the origin.
pub(crate) fn ordered(mut paths: Vec<Vec<GridPoint>>) -> Vec<Vec<GridPoint>> {
    let ends = paths.iter().flat_map(|path| [path[0], path[path.len() - 1]]).map(|end| end.as_dvec2());
    let (mut waiting, mut pen) = (Ends::new(ends), DVec2::ZERO);
    let next = || {
        let end = waiting.nearest(pen)?;
        [end, end ^ 1].into_iter().for_each(|end| waiting.remove(end));
        let mut path = std::mem::take(&mut paths[end / 2]);
        if end % 2 == 1 {
            path.reverse();
        }
        pen = path[path.len() - 1].as_dvec2();
        Some(path)
    };
    std::iter::from_fn(next).collect()
}

/// A k-d tree in a list: the middle of each run parts the rest of it.
struct Ends {
    nodes: Vec<Node>,
    /// By end, the index of its node.
    places: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Node {
    at: DVec2,
    end: usize,
    /// The one across which it parts its run.
    axis: usize,
    is_left: bool,
    /// How many of its run are left, so that a part of the page that is done is passed over.
    left_in_run: usize,
}

struct Nearest {
    end: Option<usize>,
    distance: f64,
}

impl Ends {
    fn new(ends: impl Iterator<Item = DVec2>) -> Self {
        let mut nodes: Vec<Node> = ends
            .enumerate()
            .map(|(end, at)| Node { at, end, axis: 0, is_left: true, left_in_run: 0 })
            .collect();
        arrange(&mut nodes);
        let mut places = vec![0; nodes.len()];
        nodes.iter().enumerate().for_each(|(place, node)| places[node.end] = place);
        Self { nodes, places }
    }

    fn remove(&mut self, end: usize) {
        let (place, mut run) = (self.places[end], 0..self.nodes.len());
        self.nodes[place].is_left = false;
        while run.contains(&place) {
            let middle = run.start + run.len() / 2;
            self.nodes[middle].left_in_run -= 1;
            run = if place < middle { run.start..middle } else { middle + 1..run.end };
        }
    }

    fn nearest(&self, to: DVec2) -> Option<usize> {
        let mut nearest = Nearest { end: None, distance: f64::INFINITY };
        search(&self.nodes, to, DVec2::ZERO, &mut nearest);
        nearest.end
    }
}

fn arrange(run: &mut [Node]) {
    let Some(first) = run.first().map(|node| node.at) else { return };
    let (low, high) =
        run.iter().fold((first, first), |(low, high), node| (low.min(node.at), high.max(node.at)));
    let (axis, count) = ((high - low).max_position(), run.len());
    let (before, middle, after) = run
        .select_nth_unstable_by(count / 2, |a, b| a.at[axis].total_cmp(&b.at[axis]).then(a.end.cmp(&b.end)));
    (middle.axis, middle.left_in_run) = (axis, count);
    [before, after].into_iter().for_each(arrange);
}

/// `gap` is how far `to` is known to be from every end in `run`, along each axis.
fn search(run: &[Node], to: DVec2, mut gap: DVec2, nearest: &mut Nearest) {
    let is_worth_it = |middle: &&Node| middle.left_in_run > 0 && gap.length_squared() < nearest.distance;
    let Some(middle) = run.get(run.len() / 2).filter(is_worth_it) else { return };
    if middle.is_left && middle.at.distance_squared(to) < nearest.distance {
        *nearest = Nearest { end: Some(middle.end), distance: middle.at.distance_squared(to) };
    }
    let (before, after, across) =
        (&run[..run.len() / 2], &run[run.len() / 2 + 1..], (to - middle.at)[middle.axis]);
    let [near, far] = if across < 0.0 { [before, after] } else { [after, before] };
    search(near, to, gap, nearest);
    gap[middle.axis] = across;
    search(far, to, gap, nearest);
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn the_pen_always_goes_to_a_nearest_end(ends in prop::collection::vec(prop::array::uniform4(0..12_i64), 0..60)) {
            let mut left: Vec<Vec<GridPoint>> = ends.iter().map(|&[a, b, c, d]| vec![[a, b].into(), [c, d].into()]).collect();
            let mut pen = GridPoint::ZERO;
            for path in ordered(left.clone()) {
                let least = left.iter().flatten().map(|end| end.distance_squared(pen)).min();
                prop_assert_eq!(Some(path[0].distance_squared(pen)), least);
                left.swap_remove(left.iter().position(|other| *other == path || *other == [path[1], path[0]]).unwrap());
                pen = path[1];
            }
            prop_assert!(left.is_empty());
        }
    }
}
