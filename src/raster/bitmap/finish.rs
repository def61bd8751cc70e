//! The end of a frame, when it is known how dense its lines and its points are.

use glam::{IVec2, Vec3};

use super::relief::relief;
use super::strokes::Line;
use super::tone::Shapes;
use super::{Bitmap, SPECK};
use crate::color::Paint;
use crate::device::{Device, Pen, Stroke};
use crate::geometry::PageText;
use crate::raster::depth_key::DepthKey;
use crate::raster::specks::specks;

/// In widths of a line.
const POINT_WIDTH: f32 = 2.6;
/// Points that are closer together than this are a surface.
const CLOUD_SPACING: f32 = 5.0;
/// Those of a label, in lines of text.
const CAPITALS: f64 = 0.75;

impl Bitmap {
    pub(super) fn finish(&mut self) {
        self.flush();
        if self.style.is_outline() {
            self.drop_specks();
        }
        self.draw_tone();
        self.draw_points();
        if !self.leaves_labels {
            self.draw_labels();
        }
    }

    /// Lines make way for them, as they do in cells.
    fn draw_labels(&mut self) {
        let (labels, height) = (std::mem::take(&mut self.labels), CAPITALS * self.text_height());
        for label in &labels {
            let words = PageText::on_page(&label.text, height, label.at.truncate(), self.size());
            self.lines.erase(words.low.as_ivec2(), words.high.as_ivec2());
            self.select(Pen::new(label.paint, Stroke::Overlay));
            for [from, to] in words.lines {
                self.move_to(from.extend(0.0));
                self.draw_with_weight(to.extend(0.0), 1.0);
            }
        }
        self.labels = labels;
        self.flush();
    }

    /// Hands the points so far to `take`, unless they are dense enough to be a surface.
    pub(in crate::raster) fn give_up_sparse_points(&mut self, mut take: impl FnMut(Vec3, Paint)) {
        if self.dense_spacing().is_none() {
            self.cloud.grains().for_each(|(pixel, grain)| take(grain.point_in(pixel), grain.paint()));
            self.cloud.reset(self.size.sides());
        }
    }

    fn dense_spacing(&self) -> Option<f32> {
        self.cloud.spacing().filter(|&spacing| spacing <= CLOUD_SPACING * self.nominal_width() as f32)
    }

    fn draw_points(&mut self) {
        if let Some(spacing) = self.dense_spacing() {
            return self.relief = relief(&self.cloud, spacing, self.pixel_depth, self.level());
        }
        self.waiting.extend(self.cloud.grains().map(|(pixel, grain)| Line {
            ends: [grain.point_in(pixel); 2],
            key: DepthKey::of(Pen::new(grain.paint(), Stroke::Plain)),
            weight: POINT_WIDTH,
            can_be_hidden: false,
        }));
        self.flush();
    }

    fn draw_tone(&mut self) {
        if let Some(tones) = self.density.tones().filter(|tones| self.is_tone_only || tones.are_needed()) {
            let shapes = if self.is_tone_only { Shapes::Dropped } else { Shapes::KeptWhereSparse };
            let vectors = self.level();
            tones.retouch(&mut self.lines, shapes, vectors);
        }
    }

    fn drop_specks(&mut self) {
        let (lines, longest) = (&self.lines, (SPECK * self.line_width()) as i32);
        let is_outline = |pixel: IVec2| lines.key(lines.index(pixel)).is_outline();
        for pixel in specks(&lines.coverage, lines.stride, &self.depth, longest, is_outline) {
            let index = self.lines.index(pixel);
            self.lines.coverage[index] = 0;
        }
    }
}
