//! Which samples a triangle or a polygon covers: those whose centres are inside it.

use std::ops::Range;

use glam::{DVec2, DVec3};

use crate::geometry::{ScanGrid, ScanSpan, even_odd_spans, ring_sides};

/// The samples whose centres lie from `low` up to `high`, of `count` in all.
#[inline]
pub(super) fn centres_within(low: f64, high: f64, count: usize) -> Range<usize> {
    // A cast rounds towards zero, so from the far end it rounds up; `ceil` is a call on some targets.
    let first_from =
        |place: f64| count - ((f64::from(count as u32) + 0.5 - place) as i32).clamp(0, count as i32) as usize;
    first_from(low)..first_from(high)
}

/// Sorts three corners from the top down.
#[inline(always)]
pub(super) fn by_height([a, b, c]: [DVec2; 3]) -> [DVec2; 3] {
    let sorted = |a: DVec2, b: DVec2| if a.y <= b.y { [a, b] } else { [b, a] };
    let [a, b] = sorted(a, b);
    let [b, bottom] = sorted(b, c);
    let [top, middle] = sorted(a, b);
    [top, middle, bottom]
}

/// Calls `cover` with each of `rows`, and the samples in it whose centres are inside a triangle.
#[inline(always)]
pub(super) fn triangle_rows(
    corners: [DVec2; 3],
    rows: Range<usize>,
    width: usize,
    mut cover: impl FnMut(usize, Range<usize>),
) {
    let [top, middle, bottom] = by_height(corners);
    for row in rows {
        let y = row as f64 + 0.5;
        let long = x_at(y, top, bottom);
        let short = if y < middle.y { x_at(y, top, middle) } else { x_at(y, middle, bottom) };
        cover(row, centres_within(long.min(short), long.max(short), width));
    }
}

/// Each of `rows`, with each run of its samples whose centres are inside `rings` by the even-odd rule.
pub(super) fn polygon_spans(
    rings: &[Vec<DVec3>],
    width: usize,
    rows: Range<usize>,
) -> impl Iterator<Item = (usize, Range<usize>)> {
    let sides = ring_sides(rings).map(|side| side.map(DVec3::truncate));
    let spans = even_odd_spans(&RowCentres(rows), sides).into_iter();
    spans.map(move |ScanSpan { line, ends: [start, end] }| {
        (line as usize, centres_within(start.x, end.x, width))
    })
}

/// The lines through the centres of some rows of samples.
struct RowCentres(Range<usize>);

impl ScanGrid for RowCentres {
    type Point = DVec2;

    fn height(&self, point: DVec2) -> f64 {
        point.y
    }

    fn lines_between(&self, low: f64, high: f64) -> Range<i64> {
        let rows = centres_within(low, high, self.0.end);
        rows.start.max(self.0.start) as i64..rows.end as i64
    }

    fn crossing(&self, [top, bottom]: [DVec2; 2], line: i64) -> DVec2 {
        let y = line as f64 + 0.5;
        DVec2::new(x_at(y, top, bottom), y)
    }

    fn distance_along(&self, point: DVec2) -> f64 {
        point.x
    }
}

/// A side is always followed from its upper end, so that two faces agree on the edge between them.
#[inline(always)]
fn x_at(y: f64, upper: DVec2, lower: DVec2) -> f64 {
    upper.x + (y - upper.y) * (lower.x - upper.x) / (lower.y - upper.y)
}

#[cfg(test)]
mod tests {
    use glam::dvec3;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{inside_rings, seeded};

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn a_triangle_covers_the_centres_inside_it(corners in prop::array::uniform3((0.0..4.0, 0.0..4.0))) {
            let corners = corners.map(DVec2::from);
            let is_inside = |bit: &u32| inside_rings(DVec2::new((bit % 4).into(), (bit / 4).into()) + 0.5, &[corners.into()]);
            let expected: u32 = (0..16).filter(is_inside).map(|bit| 1 << bit).sum();

            let [a, b, c] = corners;
            let mut by_rows = 0;
            let rows = centres_within(a.min(b).min(c).y, a.max(b).max(c).y, 4);
            triangle_rows(corners, rows, 4, |row, run| run.for_each(|x| by_rows |= 1 << (4 * row + x)));
            prop_assert_eq!(by_rows, expected);
        }

        #[test]
        fn an_area_covers_the_centres_inside_it(ring in prop::collection::vec((0.0..8.0, 0.0..8.0), 3..8)) {
            let mut covered = [[false; 8]; 8];
            for (y, columns) in polygon_spans(&[ring.iter().map(|&(x, y)| dvec3(x, y, 0.0)).collect()], 8, 0..8) {
                covered[y][columns].fill(true);
            }
            let flat = [ring.into_iter().map(DVec2::from).collect()];
            let centre = |x: usize, y: usize| DVec2::new(x as f64, y as f64) + 0.5;
            let expected: [[bool; 8]; 8] = std::array::from_fn(|y| std::array::from_fn(|x| inside_rings(centre(x, y), &flat)));
            prop_assert_eq!(covered, expected);
        }
    }
}
