//! Scan conversion by the even-odd rule: the spans of some parallel lines that are inside a polygon.

use std::ops::Range;

/// A set of parallel lines, each of which has a number.
pub(crate) trait ScanGrid {
    type Point: Copy;

    /// How far `point` is across the lines. It grows with their numbers.
    fn height(&self, point: Self::Point) -> f64;

    /// The lines that lie from the height `low` up to `high`.
    fn lines_between(&self, low: f64, high: f64) -> Range<i64>;

    /// The point at which a side, given from its lower end, crosses a line.
    fn crossing(&self, side: [Self::Point; 2], line: i64) -> Self::Point;

    fn distance_along(&self, point: Self::Point) -> f64;
}

/// The part of one line between two of its crossings.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ScanSpan<Point> {
    pub(crate) line: i64,
    pub(crate) ends: [Point; 2],
}

/// The spans that are inside the polygon that has these `sides`, sorted by line and then along it.
pub(crate) fn even_odd_spans<G: ScanGrid>(
    grid: &G,
    sides: impl Iterator<Item = [G::Point; 2]>,
) -> Vec<ScanSpan<G::Point>> {
    let mut crossings: Vec<(i64, G::Point)> = Vec::new();
    for [a, b] in sides {
        // A side always starts from its lower end, so that two polygons that share it get the very same point.
        let [low, high] = if grid.height(a) <= grid.height(b) { [a, b] } else { [b, a] };
        let lines = grid.lines_between(grid.height(low), grid.height(high));
        crossings.extend(lines.map(|line| (line, grid.crossing([low, high], line))));
    }
    crossings.sort_by(|(line, point), (other_line, other)| {
        line.cmp(other_line).then(grid.distance_along(*point).total_cmp(&grid.distance_along(*other)))
    });
    let pairs = crossings.as_chunks().0.iter();
    pairs.map(|&[(line, start), (_, end)]| ScanSpan { line, ends: [start, end] }).collect()
}
