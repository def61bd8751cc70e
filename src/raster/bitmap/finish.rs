//! The end of a frame, when it is known how dense its lines and its points are.

use glam::{DVec2, DVec3, IVec2, Vec3};
use rayon::iter::{IntoParallelIterator, ParallelIterator};

use super::lines::Brush;
use super::{Bitmap, SPECK};
use crate::clip::Stats;
use crate::color::Paint;
use crate::device::{Lines, Stroke, Tone, VertexBuffer};
use crate::geometry::{LabelSetter, MAX_VERTICES, PageBox};
use crate::raster::bands::band_height;
use crate::raster::specks::specks;
use crate::style::LineWidth;

/// The diameter of a point, in widths of a line.
const POINT_WIDTH: f32 = 2.6;
/// Points that are closer together than this many widths of a line are a surface.
const CLOUD_SPACING: f32 = 5.0;
/// The height of a label's capitals, as a fraction of a line of text.
const CAPITAL_HEIGHT: f64 = 0.75;

/// A line that the bitmap adds to its own picture.
struct Mark {
    ends: [DVec3; 2],
    paint: Paint,
}

impl Bitmap {
    pub(super) fn finish(&mut self, stats: &Stats) {
        if self.plan.removes_specks {
            self.remove_specks();
        }
        if let Some(tones) = self
            .density
            .tones(&self.lines.damage)
            .filter(|tones| self.plan.tone == Tone::Underlay || tones.are_needed())
        {
            tones.retouch(&mut self.lines, &self.plan);
        }
        self.draw_points(stats);
        if !self.leaves_labels {
            self.draw_labels();
        }
    }

    /// Hands the points so far to `take`, unless they are dense enough to be a surface.
    pub(in crate::raster) fn take_sparse_points(&mut self, stats: &Stats, mut take: impl FnMut(Vec3, Paint)) {
        if self.dense_spacing(stats).is_none() {
            for (point, paint) in self.cloud.points() {
                take(point, paint);
            }
            self.cloud.reset(self.size.sides());
        }
    }

    /// The distance between neighbouring points in pixels, if they are dense enough to be a surface.
    fn dense_spacing(&self, stats: &Stats) -> Option<f32> {
        // The statistics count the points behind faces too.
        let count = if self.plan.style.hides_lines() {
            self.cloud.points().count() as u64
        } else {
            stats.points.visible
        };
        self.cloud.spacing(count).filter(|&spacing| spacing <= CLOUD_SPACING * self.nominal_width() as f32)
    }

    fn draw_points(&mut self, stats: &Stats) {
        if let Some(spacing) = self.dense_spacing(stats) {
            self.relief.build(&self.cloud, spacing, self.pixel_depth, self.plan.simd);
            return;
        }
        let marks: Vec<Mark> =
            self.cloud.points().map(|(point, paint)| Mark { ends: [point.as_dvec3(); 2], paint }).collect();
        self.draw_marks(&marks, Stroke::Normal, POINT_WIDTH);
    }

    /// Lines are erased behind labels, as they are in cells.
    fn draw_labels(&mut self) {
        let (height, size) = (CAPITAL_HEIGHT * self.text_height(), self.size.sides().as_dvec2());
        let mut setter = LabelSetter::new(PageBox { low: DVec2::ZERO, high: size }, height);
        // Labels are placed from nearest to farthest, so that the farther one moves if two overlap.
        self.labels.sort_by(|a, b| b.at.z.total_cmp(&a.at.z).then_with(|| a.text.cmp(&b.text)));
        let mut marks = Vec::new();
        for label in &self.labels {
            let lines = setter.set(&label.text, label.at.truncate(), label.anchor.direction());
            marks.extend(
                lines.iter().map(|ends| Mark { ends: ends.map(|end| end.extend(0.0)), paint: label.paint }),
            );
        }
        for PageBox { low, high } in setter.taken {
            self.lines.erase(low.as_ivec2(), high.as_ivec2());
        }
        self.draw_marks(&marks, Stroke::Overlay, 1.0);
    }

    /// `weight` is the width of the marks, in widths of a line.
    fn draw_marks(&mut self, marks: &[Mark], stroke: Stroke, weight: f32) {
        /// Fewer marks than this are not worth another thread.
        const MARKS_PER_THREAD: usize = 256;
        if marks.is_empty() {
            return;
        }
        let count = rayon::current_num_threads().min(marks.len() / MARKS_PER_THREAD);
        let bands: Vec<_> = self.line_bands(band_height(self.size.height, count, 1)).1.collect();
        bands.into_par_iter().for_each(|mut band| {
            let mut vertices = VertexBuffer::boxed();
            for marks in marks.chunks(MAX_VERTICES / 2) {
                vertices.clear();
                let push = |mark: &Mark| mark.ends.map(|end| vertices.push(end, mark.paint.pack()));
                let ends: Vec<[u8; 2]> = marks.iter().map(push).collect();
                let lines = Lines {
                    vertices: &vertices,
                    ends: &ends,
                    stroke,
                    width: LineWidth::NORMAL,
                    continues_path: false,
                    max_length: None,
                };
                band.lines.draw_with(Brush { weight, can_be_hidden: false, splats: None }, lines);
            }
        });
    }

    fn remove_specks(&mut self) {
        let (lines, longest) = (&self.lines, (SPECK * self.line_width()) as i32);
        let is_outline = |pixel: IVec2| lines.key(lines.index(pixel)).is_outline();
        for pixel in specks(&lines.coverage, lines.stride, &self.depth, longest, is_outline) {
            let index = self.lines.index(pixel);
            self.lines.coverage[index] = 0;
        }
    }
}
