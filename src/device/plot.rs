//! Segments made ready for a pen plotter: nothing drawn twice, and the pen lifted seldom.

use glam::{DVec2, I64Vec2};
use rustc_hash::FxHashMap;

/// Points are the same if they agree to this fraction of a page unit.
pub(super) const RESOLUTION: f64 = 1000.0;

/// Segments are on one line if their directions, and their distances from the origin, round to the
/// same number of these steps.
const DIRECTION_STEP: f64 = 1e-5;
const OFFSET_STEP: f64 = 0.01;
/// Added before rounding, so that a round number is never half a step, which could go either way.
const OFF_CENTRE: f64 = 0.123;
/// Every segment is turned to point this way. It is askew, so that no common slope is square to it.
const FORWARDS: DVec2 = DVec2::new(1.0, 0.012_345_6);

/// A point on the page, in units of 1 / [`RESOLUTION`].
pub(super) type GridPoint = I64Vec2;

pub(super) fn snapped(point: DVec2) -> GridPoint {
    (point * RESOLUTION).round().as_i64vec2()
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Segment {
    pub(super) ends: [DVec2; 2],
    pub(super) group: usize,
}

/// Shortens or drops each segment where another on the same line has been already.
pub(super) fn without_overlaps(segments: Vec<Segment>) -> Vec<Segment> {
    struct OnLine {
        line: [i64; 3],
        direction: DVec2,
        segment: Segment,
    }
    let on_line = |mut segment: Segment| {
        let mut direction = (segment.ends[1] - segment.ends[0]).try_normalize()?;
        if direction.dot(FORWARDS) < 0.0 {
            direction = -direction;
            segment.ends.reverse();
        }
        let offset = direction.perp_dot(segment.ends[0]);
        let line = (direction / DIRECTION_STEP).extend(offset / OFFSET_STEP);
        Some(OnLine { line: (line + OFF_CENTRE).round().as_i64vec3().to_array(), direction, segment })
    };
    let mut all: Vec<OnLine> = segments.into_iter().filter_map(on_line).collect();
    let start = |placed: &OnLine| placed.direction.dot(placed.segment.ends[0]);
    all.sort_by(|a, b| a.line.cmp(&b.line).then(start(a).total_cmp(&start(b))));

    let mut kept = Vec::with_capacity(all.len());
    for same_line in all.chunk_by(|a, b| a.line == b.line) {
        let along = |point: DVec2| same_line[0].direction.dot(point);
        let mut drawn_to = same_line[0].segment.ends[0];
        for &OnLine { segment, .. } in same_line {
            let [from, to] = segment.ends;
            if along(to) > along(drawn_to) {
                kept.push(Segment {
                    ends: [if along(from) < along(drawn_to) { drawn_to } else { from }, to],
                    ..segment
                });
                drawn_to = to;
            }
        }
    }
    kept
}

/// Joins segments that meet into long paths.
///
/// A path must end at each point where an odd number meet, so paths start there first. What is
/// left over is loops, which are spliced into any path that touches them.
pub(super) fn joined(segments: impl Iterator<Item = [DVec2; 2]>) -> Vec<Vec<GridPoint>> {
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
    fn overlapping_segments_cover_their_line_once() {
        let along = |from: f64, to: f64| Segment {
            ends: [from, to].map(|t| dvec2(3.0 * t, 1.0 + 4.0 * t)),
            group: 0,
        };
        let kept = without_overlaps(vec![
            along(0.0, 2.0),
            along(3.0, 1.0),
            along(2.0, 0.0),
            along(1.5, 1.6),
            along(5.0, 6.0),
        ]);
        let length: f64 = kept.iter().map(|segment| segment.ends[0].distance(segment.ends[1])).sum();
        assert!((length - 5.0 * (3.0 + 1.0)).abs() < 1e-9);
    }

    #[test]
    fn the_house_is_drawn_without_lifting_the_pen() {
        let corners = [dvec2(0.0, 0.0), dvec2(2.0, 0.0), dvec2(2.0, 2.0), dvec2(0.0, 2.0), dvec2(1.0, 3.0)];
        let walls = [[2, 3], [3, 4], [4, 2], [0, 1], [1, 2], [0, 3], [0, 2], [1, 3]];
        let paths = joined(walls.into_iter().map(|wall| wall.map(|corner| corners[corner])));
        assert_eq!(paths.iter().map(Vec::len).collect::<Vec<_>>(), [9]);
    }
}
