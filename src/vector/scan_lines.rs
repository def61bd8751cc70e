//! Evenly spaced lines across the picture, and what an area cuts out of them.
//!
//! The lines belong to the picture and not to the area, so those of neighbouring faces meet.

use glam::{DVec2, DVec4, Vec4Swizzles};

use crate::clip::crossing;
use crate::geometry::sides;

#[derive(Clone, Copy, Debug)]
pub(super) struct ScanLines {
    /// The dot product of this with a point of clip space is a whole number on each line.
    across: DVec2,
    along: DVec2,
}

/// Part of one line. Z and the fourth coordinate are interpolated between the area's corners.
#[derive(Clone, Copy, Debug)]
pub(super) struct ScanSpan {
    pub(super) line: i64,
    pub(super) ends: [DVec4; 2],
}

struct ScanCrossing {
    line: i64,
    at: DVec4,
}

impl ScanLines {
    /// `size` is the size of clip space's unit square, in the same unit as `spacing`.
    pub(super) fn new(direction: DVec2, spacing: f64, size: DVec2) -> Self {
        Self { across: direction.normalize().perp() * size / spacing, along: direction * size }
    }

    pub(super) fn distance_along(&self, point: DVec2) -> f64 {
        self.along.dot(point)
    }

    /// The spans that are inside `rings` by the even-odd rule, sorted by line and then along it.
    pub(super) fn cut(&self, rings: &[impl AsRef<[DVec4]>]) -> Vec<ScanSpan> {
        let number = |point: DVec4| self.across.dot(point.xy());
        let mut crossings: Vec<ScanCrossing> = Vec::new();
        for [a, b] in rings.iter().flat_map(|ring| sides(ring.as_ref())) {
            // Always start from the lower end, so that two faces that share a side get the very same point.
            let [low, high] = if number(a) <= number(b) { [a, b] } else { [b, a] };
            let at = |line: f64| low.lerp(high, crossing(number(low) - line, number(high) - line));
            let lines = number(low).ceil() as i64..number(high).ceil() as i64;
            crossings.extend(lines.map(|line| ScanCrossing { line, at: at(line as f64) }));
        }
        let place = |crossing: &ScanCrossing| self.distance_along(crossing.at.xy());
        crossings.sort_by(|a, b| a.line.cmp(&b.line).then(place(a).total_cmp(&place(b))));
        let pairs = crossings.as_chunks().0.iter();
        pairs.map(|[enter, leave]| ScanSpan { line: enter.line, ends: [enter.at, leave.at] }).collect()
    }
}
