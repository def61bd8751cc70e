//! Segments joined into long paths, so that a pen is seldom lifted.

use glam::{DVec2, I64Vec2};
use rustc_hash::FxHashMap;

/// Points are the same if they agree to this fraction of a page unit.
pub(crate) const RESOLUTION: f64 = 1000.0;

/// A point on the page, in units of 1 / [`RESOLUTION`].
pub(crate) type GridPoint = I64Vec2;

pub(crate) fn snapped(point: DVec2) -> GridPoint {
    (point * RESOLUTION).round().as_i64vec2()
}

/// Joins segments that meet into long paths.
///
/// A path must end at each point where an odd number meet, so paths start there first. What is
/// left over is loops, which are spliced into any path that touches them.
pub(crate) fn joined(segments: impl Iterator<Item = [DVec2; 2]>) -> Vec<Vec<GridPoint>> {
    let mut graph = Graph::default();
    segments.map(|ends| ends.map(snapped)).filter(|[from, to]| from != to).for_each(|ends| graph.add(ends));
    let mut open_paths = Vec::new();
    for start in 0..graph.points.len() {
        if graph.neighbours[start].len() % 2 == 1 {
            open_paths.push(std::iter::successors(Some(start), |&at| graph.leave(at)).collect());
        }
    }
    let loop_starts = (0..graph.points.len()).map(|start| vec![start]);
    open_paths
        .into_iter()
        .chain(loop_starts)
        .map(|path| graph.with_loops(path))
        .filter(|path| path.len() > 1)
        .collect()
}

#[derive(Default)]
struct Graph {
    ids: FxHashMap<GridPoint, usize>,
    points: Vec<GridPoint>,
    neighbours: Vec<Vec<usize>>,
}

impl Graph {
    fn add(&mut self, ends: [GridPoint; 2]) {
        let [from, to] = ends.map(|end| {
            *self.ids.entry(end).or_insert_with(|| {
                self.points.push(end);
                self.neighbours.push(Vec::new());
                self.points.len() - 1
            })
        });
        self.neighbours[from].push(to);
        self.neighbours[to].push(from);
    }

    /// Uses up a segment from `at`, if one is left, and returns its other end.
    fn leave(&mut self, at: usize) -> Option<usize> {
        let next = self.neighbours[at].pop()?;
        if let Some(back) = self.neighbours[next].iter().rposition(|&other| other == at) {
            self.neighbours[next].swap_remove(back);
        }
        Some(next)
    }

    /// Hierholzer's method: goes back along `path`, and round every loop that is left on the way.
    fn with_loops(&mut self, mut path: Vec<usize>) -> Vec<GridPoint> {
        let mut whole = Vec::new();
        while let Some(&at) = path.last() {
            match self.leave(at) {
                Some(next) => path.push(next),
                None => whole.extend(path.pop().map(|_| self.points[at])),
            }
        }
        whole
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec2;

    use super::*;

    #[test]
    fn the_house_is_drawn_without_lifting_the_pen() {
        let corners = [dvec2(0.0, 0.0), dvec2(2.0, 0.0), dvec2(2.0, 2.0), dvec2(0.0, 2.0), dvec2(1.0, 3.0)];
        let walls = [[2, 3], [3, 4], [4, 2], [0, 1], [1, 2], [0, 3], [0, 2], [1, 3]];
        let paths = joined(walls.into_iter().map(|wall| wall.map(|corner| corners[corner])));
        assert_eq!(paths.iter().map(Vec::len).collect::<Vec<_>>(), [9]);
    }
}
