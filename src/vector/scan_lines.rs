//! Evenly spaced lines across the picture, and what an area cuts out of them.
//!
//! The lines belong to the picture and not to the area, so those of neighbouring faces meet.

use std::ops::Range;

use glam::{DVec2, DVec4, Vec4Swizzles};

use crate::clip::crossing;
use crate::geometry::{ScanGrid, ScanSpan, even_odd_spans, sides};

#[derive(Clone, Copy, Debug)]
pub(super) struct ScanLines {
    /// The dot product of this with a point of clip space is a whole number on each line.
    across: DVec2,
    along: DVec2,
}

impl ScanLines {
    /// `size` is the size of clip space's unit square, in the same unit as `spacing`.
    pub(super) fn new(direction: DVec2, spacing: f64, size: DVec2) -> Self {
        Self { across: direction.normalize().perp() * size / spacing, along: direction * size }
    }

    /// The spans that are inside `rings`. Z and the fourth coordinate are interpolated between the corners.
    pub(super) fn cut(&self, rings: &[impl AsRef<[DVec4]>]) -> Vec<ScanSpan<DVec4>> {
        even_odd_spans(self, rings.iter().flat_map(|ring| sides(ring.as_ref())))
    }
}

impl ScanGrid for ScanLines {
    type Point = DVec4;

    fn height(&self, point: DVec4) -> f64 {
        self.across.dot(point.xy())
    }

    fn lines_between(&self, low: f64, high: f64) -> Range<i64> {
        low.ceil() as i64..high.ceil() as i64
    }

    fn crossing(&self, [low, high]: [DVec4; 2], line: i64) -> DVec4 {
        low.lerp(high, crossing(self.height(low) - line as f64, self.height(high) - line as f64))
    }

    fn distance_along(&self, point: DVec4) -> f64 {
        self.along.dot(point.xy())
    }
}
