//! Tone for a pen: areas as parallel lines, and faces as more of them the darker they are.

use glam::{DVec2, DVec3, DVec4, Vec3Swizzles, Vec4Swizzles, dvec2};
use rayon::iter::{IntoParallelRefIterator, ParallelIterator};

use super::occlusion::{Occlusion, SpanScratch};
use super::scan_lines::ScanLines;
use crate::clip::Span;
use crate::color::SECTION_ROLES;
use crate::device::{Pen, Shade, Stroke};
use crate::geometry::{ScanGrid, ScanSpan};

/// Faces are hatched in the first two directions.
const DIRECTIONS: [DVec2; 4] = [dvec2(1.0, 1.0), dvec2(1.0, -1.0), dvec2(1.0, -0.27), dvec2(0.27, 1.0)];
/// The direction for each colour of caps. The first slants against the light tones, so that a cut is not taken for a face.
const CAP_DIRECTIONS: [usize; SECTION_ROLES.len()] = [1, 0, 2, 3];
/// For each direction, and each of four lines in turn, the light level below which that line is drawn.
const THRESHOLDS: [[f64; 4]; 2] = [[0.9, 0.48, 0.68, 0.48], [0.25, -1.0, 0.25, -1.0]];
/// Spans of a line are joined if they are closer than this in clip space.
const MAX_GAP: f64 = 1e-5;

#[derive(Clone, Copy, Debug)]
struct Hatch {
    pen: Pen,
    /// An index into [`Hatching::directions`].
    direction: usize,
    line: i64,
    ends: [DVec3; 2],
}

#[derive(Debug)]
pub(super) struct Hatching {
    directions: [ScanLines; DIRECTIONS.len()],
    hatches: Vec<Hatch>,
}

impl Hatching {
    /// `spacing` is the distance between the closest lines, and `size` the size of clip space's unit square.
    pub(super) fn new(spacing: f64, size: DVec2) -> Self {
        let directions = DIRECTIONS.map(|along| ScanLines::new(along, spacing, size));
        Self { directions, hatches: Vec::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.hatches.len()
    }

    pub(super) fn add_area(&mut self, rings: &[Vec<DVec3>], pen: Pen) {
        let rings: Vec<Vec<DVec4>> =
            rings.iter().map(|ring| ring.iter().map(|point| point.extend(0.0)).collect()).collect();
        let direction =
            CAP_DIRECTIONS[SECTION_ROLES.iter().position(|&role| pen.paint == role.into()).unwrap_or(0)];
        for ScanSpan { line, ends } in self.directions[direction].cut(&rings) {
            if line % 2 == 0 {
                self.hatches.push(Hatch { pen, direction, line, ends: ends.map(DVec4::xyz) });
            }
        }
    }

    pub(super) fn add_face(&mut self, corners: [DVec3; 3], shades: [Shade; 3]) {
        let lit = [0, 1, 2].map(|corner| corners[corner].extend(shades[corner].light().into()));
        let pen = Pen::new(shades[0].paint(), Stroke::Normal);
        for (direction, thresholds) in THRESHOLDS.iter().enumerate() {
            for ScanSpan { line, ends: [from, to] } in self.directions[direction].cut(&[lit]) {
                let threshold = thresholds[line.rem_euclid(4) as usize];
                if let Some(dark) = Span::WHOLE.inside(threshold - from.w, threshold - to.w) {
                    let ends = dark.ends(from, to).map(DVec4::xyz);
                    self.hatches.push(Hatch { pen, direction, line, ends });
                }
            }
        }
    }

    /// Calls `draw` with each visible line, after joining the spans that touch.
    pub(super) fn finish(self, occlusion: &Occlusion, mut draw: impl FnMut(Pen, [DVec3; 2])) {
        let visible_parts = |spans: &mut SpanScratch, hatch: &Hatch| -> Vec<Hatch> {
            let parts = occlusion.visible_parts(&hatch.ends, spans);
            parts.iter().map(|part| Hatch { ends: [part[0], part[1]], ..*hatch }).collect()
        };
        let mut seen: Vec<Hatch> =
            self.hatches.par_iter().map_init(SpanScratch::default, visible_parts).flatten_iter().collect();
        let line = |hatch: &Hatch| (hatch.pen.stroke, hatch.pen.paint, hatch.direction, hatch.line);
        let start =
            |hatch: &Hatch| self.directions[hatch.direction].distance_along(hatch.ends[0].extend(0.0));
        seen.sort_by(|a, b| line(a).cmp(&line(b)).then(start(a).total_cmp(&start(b))));
        for run in
            seen.chunk_by(|a, b| line(a) == line(b) && a.ends[1].xy().distance(b.ends[0].xy()) < MAX_GAP)
        {
            draw(run[0].pen, [run[0].ends[0], run[run.len() - 1].ends[1]]);
        }
    }
}
