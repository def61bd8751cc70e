//! Removing overlaps between collinear segments, since a pen that goes over a line again makes it darker.

use std::cmp::Ordering;

use glam::{DVec2, DVec3, Vec3Swizzles};

use crate::clip::crossing;
use crate::device::Pen;

/// Segments are on one line if their directions, and their distances from the origin, round to the
/// same number of these steps.
const DIRECTION_STEP: f64 = 1e-5;
const OFFSET_STEP: f64 = 0.01;
/// Added before rounding, so that a round number is never half a step, which could go either way.
const OFF_CENTRE: f64 = 0.123;
/// Every segment is turned to point this way, which is askew so that no common slope is square to it.
const FORWARDS: DVec2 = DVec2::new(1.0, 0.012_345_6);

/// Depths in clip space that differ by less than this are the same.
const SAME_DEPTH: f64 = 1e-12;

#[derive(Clone, Copy, Debug)]
pub(crate) struct PageSegment {
    /// X and Y are on the page, and Z is that of clip space.
    pub(crate) ends: [DVec3; 2],
    pub(crate) pen: Pen,
}

/// A segment that has been turned forwards, with the rounded direction and offset of its line.
#[derive(Clone, Copy)]
struct KeyedSegment {
    line: [i32; 3],
    /// How far along its own direction the segment starts.
    start: f64,
    segment: PageSegment,
}

/// Part of a line, and the segment that is seen there.
#[derive(Clone, Copy)]
struct Stretch<'a> {
    from: f64,
    to: f64,
    segment: &'a PageSegment,
}

/// Shortens or drops segments so that no stretch of a line has two. Where their pens differ, the one
/// that would win on the canvas is kept: by its stroke, then its depth, then its paint.
pub(crate) fn without_overlaps(
    segments: impl Iterator<Item = PageSegment>,
    mut keep: impl FnMut(PageSegment),
) {
    let mut all: Vec<KeyedSegment> = segments.filter_map(KeyedSegment::new).collect();
    all.sort_by(|a, b| a.line.cmp(&b.line).then(a.start.total_cmp(&b.start)));
    for same_line in all.chunk_by(|a, b| a.line == b.line) {
        let first = same_line[0].segment;
        let line = SharedLine { direction: (first.ends[1] - first.ends[0]).xy().normalize() };
        if same_line.iter().all(|placed| placed.segment.pen == first.pen) {
            line.trim_overlaps(same_line, &mut keep);
        } else {
            for Stretch { from, to, segment } in line.nearest(same_line) {
                keep(PageSegment { ends: [from, to].map(|along| line.point(segment, along)), ..*segment });
            }
        }
    }
}

impl KeyedSegment {
    fn new(mut segment: PageSegment) -> Option<Self> {
        let mut direction = (segment.ends[1] - segment.ends[0]).xy().try_normalize()?;
        if direction.dot(FORWARDS) < 0.0 {
            direction = -direction;
            segment.ends.reverse();
        }
        let from = segment.ends[0].xy();
        let line = (direction / DIRECTION_STEP).extend(direction.perp_dot(from) / OFFSET_STEP);
        let line = (line + OFF_CENTRE).round().as_ivec3().to_array();
        Some(Self { line, start: direction.dot(from), segment })
    }
}

struct SharedLine {
    direction: DVec2,
}

impl SharedLine {
    fn along(&self, point: DVec3) -> f64 {
        self.direction.dot(point.xy())
    }

    fn point(&self, segment: &PageSegment, along: f64) -> DVec3 {
        let [from, to] = segment.ends.map(|end| self.along(end));
        segment.ends[0].lerp(segment.ends[1], (along - from) / (to - from))
    }

    /// With one pen it does not matter which segment is seen, so each starts where the last one ended.
    fn trim_overlaps(&self, segments: &[KeyedSegment], keep: &mut impl FnMut(PageSegment)) {
        let mut drawn_to = segments[0].segment.ends[0];
        for &KeyedSegment { segment, .. } in segments {
            let [from, to] = segment.ends;
            if self.along(to) > self.along(drawn_to) {
                let start = if self.along(from) < self.along(drawn_to) { drawn_to } else { from };
                keep(PageSegment { ends: [start, to], ..segment });
                drawn_to = to;
            }
        }
    }

    /// The visible stretches of `segments` in order, found by solving each half and merging the results.
    fn nearest<'a>(&self, segments: &'a [KeyedSegment]) -> Vec<Stretch<'a>> {
        if let [KeyedSegment { segment, .. }] = segments {
            let [from, to] = segment.ends.map(|end| self.along(end));
            return if from < to { vec![Stretch { from, to, segment }] } else { Vec::new() };
        }
        let halves = <[&[KeyedSegment]; 2]>::from(segments.split_at(segments.len() / 2))
            .map(|half| self.nearest(half));
        let mut stops: Vec<f64> =
            halves.iter().flatten().flat_map(|stretch| [stretch.from, stretch.to]).collect();
        stops.sort_by(f64::total_cmp);
        stops.dedup();

        let mut seen: Vec<Stretch<'a>> = Vec::new();
        let mut show = |from: f64, to: f64, segment: &'a PageSegment| match seen.last_mut() {
            Some(last) if last.to == from && std::ptr::eq(last.segment, segment) => last.to = to,
            _ if from < to => seen.push(Stretch { from, to, segment }),
            _ => {}
        };
        for [from, to] in stops.windows(2).map(|pair| [pair[0], pair[1]]) {
            let covering = |half: &Vec<Stretch<'a>>| {
                let stretch = half.get(half.partition_point(|stretch| stretch.to <= from))?;
                (stretch.from <= from).then_some(stretch.segment)
            };
            match halves.each_ref().map(covering) {
                [None, None] => {}
                [Some(only), None] | [None, Some(only)] => show(from, to, only),
                [Some(a), Some(b)] => {
                    // The two may cross in depth, and then each side of the crossing has its own winner.
                    let [lead0, lead1] =
                        [from, to].map(|along| self.point(b, along).z - self.point(a, along).z);
                    let middle =
                        if lead0 * lead1 < 0.0 { from + (to - from) * crossing(lead0, lead1) } else { to };
                    show(from, middle, winner(a, b, if middle < to { lead0 } else { lead0 + lead1 }));
                    show(middle, to, winner(a, b, lead1));
                }
            }
        }
        seen
    }
}

/// `lead` is how much nearer `a` is.
fn winner<'a>(a: &'a PageSegment, b: &'a PageSegment, lead: f64) -> &'a PageSegment {
    let by_depth = if lead.abs() < SAME_DEPTH { Ordering::Equal } else { lead.total_cmp(&0.0) };
    let order = a.pen.stroke.cmp(&b.pen.stroke).then(by_depth).then(a.pen.paint.cmp(&b.pen.paint));
    if order.is_ge() { a } else { b }
}

#[cfg(test)]
mod tests {
    use glam::dvec3;
    use proptest::prelude::*;

    use super::*;
    use crate::color::Role;
    use crate::device::Stroke;
    use crate::testing::seeded;

    fn segments() -> impl Strategy<Value = PageSegment> {
        let pens = prop::sample::select(vec![
            Pen::new(Role::AxisX, Stroke::Normal),
            Pen::new(Role::AxisY, Stroke::Normal),
            Pen::new(Role::Section, Stroke::Section),
        ]);
        let end = (0..8, 0..3)
            .prop_map(|(t, z)| dvec3(0.3 * f64::from(t), 1.0 + 0.4 * f64::from(t), f64::from(z) / 10.0));
        (prop::array::uniform2(end), pens).prop_map(|(ends, pen)| PageSegment { ends, pen })
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn each_stretch_of_a_line_is_drawn_once_by_the_pen_that_wins(given in prop::collection::vec(segments(), 1..8)) {
            let mut kept = Vec::new();
            without_overlaps(given.iter().copied(), |segment| kept.push(segment));
            for x in (0..40).map(|step| 0.0537 * f64::from(step) + 0.011) {
                let at_x = |segment: &PageSegment| {
                    let [from, to] = segment.ends;
                    let reversed_z = -1e9 * from.lerp(to, (x - from.x) / (to.x - from.x)).z;
                    ((from.x < x) != (to.x < x)).then_some((segment.pen.stroke, reversed_z.round() as i64, segment.pen.paint))
                };
                let expected = given.iter().filter_map(at_x).max().map(|(.., paint)| paint);
                prop_assert_eq!(Vec::from_iter(kept.iter().filter_map(at_x).map(|(.., paint)| paint)), Vec::from_iter(expected));
            }
        }
    }
}
