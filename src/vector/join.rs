//! Segments joined into long paths, so that a pen is seldom lifted.

use glam::{DVec2, I64Vec2};

use crate::geometry::{EdgeGraph, WalkRule};

/// Grid steps per page unit. Points are the same if they round to the same step.
pub(crate) const RESOLUTION: f64 = 1000.0;

/// A point on the page, in units of 1 / [`RESOLUTION`].
pub(crate) type GridPoint = I64Vec2;

pub(crate) fn snapped(point: DVec2) -> GridPoint {
    (point * RESOLUTION).round().as_i64vec2()
}

/// Joins segments that meet into long paths.
///
/// A path must end at each point where an odd number of segments meet, so paths start there first.
/// What is left over is loops, which are spliced into any path that touches them.
pub(crate) fn joined(segments: impl Iterator<Item = [DVec2; 2]>) -> Vec<Vec<GridPoint>> {
    let edges = segments.map(|ends| ends.map(snapped)).filter(|[from, to]| from != to);
    let mut graph = EdgeGraph::new(edges, |point| point, WalkRule::AnyEdge);
    let mut open_paths = Vec::new();
    for start in 0..graph.points.len() {
        if graph.degree(start) % 2 == 1 {
            open_paths.push(graph.walk(start));
        }
    }
    let starts = open_paths.into_iter().chain((0..graph.points.len()).map(|start| vec![start]));
    starts.map(|path| with_loops(&mut graph, path)).filter(|path| path.len() > 1).collect()
}

/// Hierholzer's method: goes back along `path`, and round every loop that is left on the way.
fn with_loops(graph: &mut EdgeGraph<GridPoint>, mut path: Vec<usize>) -> Vec<GridPoint> {
    let mut whole = Vec::new();
    while let Some(vertex) = path.pop() {
        match graph.step(vertex) {
            Some(next) => path.extend([vertex, next]),
            None => whole.push(graph.points[vertex]),
        }
    }
    whole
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
