//! Tone for a pen: areas as parallel lines, and faces as more of them the darker they are.

use glam::{DVec2, DVec3, DVec4, Vec3Swizzles, Vec4Swizzles, dvec2};
use rayon::iter::{IntoParallelRefIterator, ParallelIterator};

use super::occlusion::{Occlusion, Spans};
use super::ruling::{Piece, Ruling};
use crate::clip::Span;
use crate::device::{Pen, Shade, Stroke};

/// For each ruling, the light below which each of four lines in a row is drawn.
const THRESHOLDS: [[f64; 4]; 2] = [[0.9, 0.48, 0.68, 0.48], [0.25, -1.0, 0.25, -1.0]];
/// Pieces of a line that are nearer than this, in clip space, are one.
const TOUCHING: f64 = 1e-5;

#[derive(Clone, Copy, Debug)]
struct Hatch {
    pen: Pen,
    /// An index of the rulings.
    ruling: usize,
    line: i64,
    ends: [DVec3; 2],
}

#[derive(Debug)]
pub(super) struct Hatching {
    rulings: [Ruling; 2],
    hatches: Vec<Hatch>,
}

impl Hatching {
    /// `spacing` is that of the closest lines, and `size` that of clip space's unit square.
    pub(super) fn new(spacing: f64, size: DVec2) -> Self {
        let rulings =
            [dvec2(1.0, 1.0), dvec2(1.0, -1.0)].map(|direction| Ruling::new(direction, spacing, size));
        Self { rulings, hatches: Vec::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.hatches.len()
    }

    /// It slants the other way from the light tones, so that a cut is not taken for a face.
    pub(super) fn add_area(&mut self, rings: &[Vec<DVec3>], pen: Pen) {
        let rings: Vec<Vec<DVec4>> =
            rings.iter().map(|ring| ring.iter().map(|point| point.extend(0.0)).collect()).collect();
        let pieces = self.rulings[1].cut(&rings).into_iter().filter(|piece| piece.line % 2 == 0);
        self.hatches.extend(pieces.map(|Piece { line, ends }| Hatch {
            pen,
            ruling: 1,
            line,
            ends: ends.map(DVec4::xyz),
        }));
    }

    pub(super) fn add_face(&mut self, corners: [DVec3; 3], shades: [Shade; 3]) {
        let lit = [0, 1, 2].map(|corner| corners[corner].extend(shades[corner].light().into()));
        let pen = Pen::new(shades[0].paint(), Stroke::Plain);
        for (ruling, thresholds) in THRESHOLDS.iter().enumerate() {
            for Piece { line, ends: [from, to] } in self.rulings[ruling].cut(&[lit]) {
                let threshold = thresholds[line.rem_euclid(4) as usize];
                let dark = Span::WHOLE.inside(threshold - from.w, threshold - to.w);
                self.hatches.extend(dark.map(|span| Hatch {
                    pen,
                    ruling,
                    line,
                    ends: span.ends(from, to).map(DVec4::xyz),
                }));
            }
        }
    }

    /// Calls `draw` with each line that can be seen, as long as it can be made.
    pub(super) fn finish(self, occlusion: &Occlusion, mut draw: impl FnMut(Pen, [DVec3; 2])) {
        let visible_parts = |spans: &mut Spans, hatch: &Hatch| -> Vec<Hatch> {
            occlusion
                .visible_parts(&hatch.ends, spans)
                .iter()
                .map(|part| Hatch { ends: [part[0], part[1]], ..*hatch })
                .collect()
        };
        let mut seen: Vec<Hatch> =
            self.hatches.par_iter().map_init(Spans::default, visible_parts).flatten_iter().collect();
        let line = |hatch: &Hatch| (hatch.pen.stroke, hatch.pen.paint, hatch.ruling, hatch.line);
        let start = |hatch: &Hatch| self.rulings[hatch.ruling].distance_along(hatch.ends[0].xy());
        seen.sort_by(|a, b| line(a).cmp(&line(b)).then(start(a).total_cmp(&start(b))));
        for run in
            seen.chunk_by(|a, b| line(a) == line(b) && a.ends[1].xy().distance(b.ends[0].xy()) < TOUCHING)
        {
            draw(run[0].pen, [run[0].ends[0], run[run.len() - 1].ends[1]]);
        }
    }
}
