//! Nothing drawn twice: a pen that goes over a line again makes it darker.

use glam::DVec2;

/// Segments are on one line if their directions, and their distances from the origin, round to the
/// same number of these steps.
const DIRECTION_STEP: f64 = 1e-5;
const OFFSET_STEP: f64 = 0.01;
/// Added before rounding, so that a round number is never half a step, which could go either way.
const OFF_CENTRE: f64 = 0.123;
/// Every segment is turned to point this way. It is askew, so that no common slope is square to it.
const FORWARDS: DVec2 = DVec2::new(1.0, 0.012_345_6);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Segment {
    pub(crate) ends: [DVec2; 2],
    pub(crate) group: usize,
}

/// Shortens or drops each segment where another on the same line has been already.
pub(crate) fn without_overlaps(segments: Vec<Segment>) -> Vec<Segment> {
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
}
