//! Cutting a smooth line into the runs that faces hide and those that they do not.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::lines::LinePainter;
use super::smooth_line::SmoothLine;
use crate::color::{Paint, Role};
use crate::device::{Shading, Stroke};
use crate::raster::depth::Visibility;
use crate::raster::depth_key::DepthKey;
use crate::simd::{PIXEL_LANES, set_lanes};
use crate::style::HiddenLines;

/// The length of half a dash, and of a gap, in widths of a line.
const DASH: f32 = 3.5;

/// A part of a line that is drawn in one way, as a range of pixels along the line's longer axis.
pub(super) struct VisibleRun {
    pub(super) key: DepthKey,
    pub(super) pixels: Range<i32>,
}

impl LinePainter<'_> {
    /// Lists the parts of a line that are drawn.
    #[inline(always)]
    pub(super) fn find_runs<S: Simd>(&mut self, simd: S, line: &SmoothLine, key: DepthKey) {
        let (span, whole) = (line.span(), line.whole_span());
        let (over_faces, is_dashed) = (self.over_faces(key), self.plan.hidden_lines == HiddenLines::Dashed);
        // The groups are counted from the line's own start, so that every band tests the same points together.
        let start = span.start - (span.start - whole.start).rem_euclid(PIXEL_LANES as i32);
        for first in (start..span.end).step_by(PIXEL_LANES) {
            let count = (whole.end - first).clamp(0, PIXEL_LANES as i32);
            let lanes = (1 << count) - 1;
            let visibility =
                self.depth.test_along_line(line.points_at(simd, first), lanes, self.plan.approximates);
            if visibility.hidden == 0 && (visibility.clear == 0 || key == over_faces) {
                self.extend_run(over_faces, first..first + count);
                continue;
            }
            for lane in set_lanes(if is_dashed { lanes } else { lanes & !visibility.hidden }) {
                let pixel = first + lane as i32;
                // The phase of the dashes comes from the position in the picture, so that they keep in step
                // along a path of short lines.
                let key = match visibility.of(lane) {
                    Visibility::Clear => key,
                    Visibility::OverFaces => over_faces,
                    Visibility::Hidden if (pixel as f32 / (DASH * self.width)) as u32 % 3 == 2 => continue,
                    Visibility::Hidden => DepthKey::packed(Stroke::Hidden, over_faces.packed_paint()),
                };
                self.extend_run(key, pixel..pixel + 1);
            }
        }
    }

    #[inline(always)]
    fn extend_run(&mut self, key: DepthKey, pixels: Range<i32>) {
        match self.runs.last_mut() {
            Some(run) if run.key == key && run.pixels.end == pixels.start => run.pixels.end = pixels.end,
            _ => self.runs.push(VisibleRun { key, pixels }),
        }
    }

    /// Over shaded faces an outline is drawn in ink.
    #[inline(always)]
    pub(super) fn over_faces(&self, key: DepthKey) -> DepthKey {
        let is_inked = self.plan.shading != Shading::None && key.is_outline();
        if is_inked { key.with_packed_paint(Paint::from(Role::Ink).pack()) } else { key }
    }
}
