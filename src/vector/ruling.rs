//! Evenly spaced lines across the picture, and what an area cuts out of them.
//!
//! The lines belong to the picture and not to the area, so those of neighbouring faces meet.

use glam::{DVec2, DVec4, Vec4Swizzles};

use crate::clip::crossing;
use crate::geometry::sides;

#[derive(Clone, Copy, Debug)]
pub(super) struct Ruling {
    /// With a point of clip space, this gives a number that is whole on each line.
    across: DVec2,
    along: DVec2,
}

/// Part of one line. Z and the fourth coordinate are interpolated between the area's corners.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub(super) line: i64,
    pub(super) ends: [DVec4; 2],
}

struct Crossing {
    line: i64,
    at: DVec4,
}

impl Ruling {
    /// `size` is that of clip space's unit square, in the unit of `spacing`.
    pub(super) fn new(direction: DVec2, spacing: f64, size: DVec2) -> Self {
        Self { across: direction.normalize().perp() * size / spacing, along: direction * size }
    }

    pub(super) fn distance_along(&self, point: DVec2) -> f64 {
        self.along.dot(point)
    }

    /// By the even-odd rule, in order.
    pub(super) fn cut(&self, rings: &[impl AsRef<[DVec4]>]) -> Vec<Piece> {
        let number = |point: DVec4| self.across.dot(point.xy());
        let mut crossings: Vec<Crossing> = Vec::new();
        for [a, b] in rings.iter().flat_map(|ring| sides(ring.as_ref())) {
            // Always from the same end, so that two faces get the very same point.
            let [low, high] = if number(a) <= number(b) { [a, b] } else { [b, a] };
            let at = |line: f64| low.lerp(high, crossing(number(low) - line, number(high) - line));
            let lines = number(low).ceil() as i64..number(high).ceil() as i64;
            crossings.extend(lines.map(|line| Crossing { line, at: at(line as f64) }));
        }
        let place = |crossing: &Crossing| self.distance_along(crossing.at.xy());
        crossings.sort_by(|a, b| a.line.cmp(&b.line).then(place(a).total_cmp(&place(b))));
        crossings
            .as_chunks()
            .0
            .iter()
            .map(|[enter, leave]| Piece { line: enter.line, ends: [enter.at, leave.at] })
            .collect()
    }
}
