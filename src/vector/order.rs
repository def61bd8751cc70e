//! The order in which a pen draws paths: always on to the nearest end of one that is left.

use glam::DVec2;

use super::join::GridPoint;

/// Starts from the origin, and turns each path to begin at the end that the pen comes to.
pub(crate) fn ordered(mut paths: Vec<Vec<GridPoint>>) -> Vec<Vec<GridPoint>> {
    let ends = paths.iter().flat_map(|path| [path[0], path[path.len() - 1]]).map(|end| end.as_dvec2());
    let mut waiting = KdTree::new(ends);
    let mut pen = DVec2::ZERO;
    let mut ordered = Vec::with_capacity(paths.len());
    while let Some(end) = waiting.nearest(pen) {
        waiting.remove(end);
        waiting.remove(end ^ 1);
        let mut path = std::mem::take(&mut paths[end / 2]);
        if end % 2 == 1 {
            path.reverse();
        }
        pen = path[path.len() - 1].as_dvec2();
        ordered.push(path);
    }
    ordered
}

/// A k-d tree of the paths' ends, stored as a list in which the middle of each run splits the rest of it.
struct KdTree {
    nodes: Vec<KdNode>,
    /// For each end, the index of its node.
    indices: Vec<usize>,
}

#[derive(Clone, Copy)]
struct KdNode {
    at: DVec2,
    end: usize,
    /// The axis on which the node splits its run.
    axis: usize,
    is_unused: bool,
    /// How many nodes of the run are unused, so that a finished part of the page is skipped.
    unused_in_run: usize,
}

struct Nearest {
    end: Option<usize>,
    distance: f64,
}

impl KdTree {
    fn new(ends: impl Iterator<Item = DVec2>) -> Self {
        let node = |(end, at)| KdNode { at, end, axis: 0, is_unused: true, unused_in_run: 0 };
        let mut nodes: Vec<KdNode> = ends.enumerate().map(node).collect();
        arrange(&mut nodes);
        let mut indices = vec![0; nodes.len()];
        for (index, node) in nodes.iter().enumerate() {
            indices[node.end] = index;
        }
        Self { nodes, indices }
    }

    fn remove(&mut self, end: usize) {
        let index = self.indices[end];
        let mut run = 0..self.nodes.len();
        self.nodes[index].is_unused = false;
        while run.contains(&index) {
            let middle = run.start + run.len() / 2;
            self.nodes[middle].unused_in_run -= 1;
            run = if index < middle { run.start..middle } else { middle + 1..run.end };
        }
    }

    fn nearest(&self, to: DVec2) -> Option<usize> {
        let mut nearest = Nearest { end: None, distance: f64::INFINITY };
        search(&self.nodes, to, DVec2::ZERO, &mut nearest);
        nearest.end
    }
}

fn arrange(run: &mut [KdNode]) {
    let Some(first) = run.first().map(|node| node.at) else { return };
    let (low, high) =
        run.iter().fold((first, first), |(low, high), node| (low.min(node.at), high.max(node.at)));
    let axis = (high - low).max_position();
    let count = run.len();
    let (before, middle, after) = run
        .select_nth_unstable_by(count / 2, |a, b| a.at[axis].total_cmp(&b.at[axis]).then(a.end.cmp(&b.end)));
    (middle.axis, middle.unused_in_run) = (axis, count);
    arrange(before);
    arrange(after);
}

/// `gap` is how far `to` is known to be from every end in `run`, along each axis.
fn search(run: &[KdNode], to: DVec2, mut gap: DVec2, nearest: &mut Nearest) {
    let Some(middle) = run.get(run.len() / 2) else { return };
    if middle.unused_in_run == 0 || gap.length_squared() >= nearest.distance {
        return;
    }
    if middle.is_unused && middle.at.distance_squared(to) < nearest.distance {
        *nearest = Nearest { end: Some(middle.end), distance: middle.at.distance_squared(to) };
    }
    let (before, after) = (&run[..run.len() / 2], &run[run.len() / 2 + 1..]);
    let across = (to - middle.at)[middle.axis];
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
