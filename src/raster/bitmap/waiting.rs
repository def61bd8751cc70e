//! The lines that a bitmap has been given, and has yet to draw.

use glam::{DVec3, Vec3};

use super::Bitmap;
use super::strokes::{Brush, Line};
use crate::device::{Chord, Stroke};
use crate::raster::depth_key::DepthKey;

const MOST_WAITING: usize = 1 << 16;

impl Bitmap {
    /// `weight` is in widths of a line.
    pub(in crate::raster) fn draw_with_weight(&mut self, point: DVec3, weight: f32) {
        let from = std::mem::replace(&mut self.pen_at, point.as_vec3());
        self.waiting.push(Line {
            ends: [from, self.pen_at],
            key: DepthKey::of(self.pen),
            weight,
            can_be_hidden: self.can_be_hidden(),
        });
        if self.waiting.len() >= MOST_WAITING {
            self.flush();
        }
    }

    /// `scale` takes them to its pixels.
    pub(crate) fn add_chords(&mut self, chords: &[Chord], stroke: Stroke, scale: Vec3) {
        self.pen.stroke = stroke;
        let (key, weight, can_be_hidden) = (DepthKey::of(self.pen), weight_of(stroke), self.can_be_hidden());
        self.waiting.extend(chords.iter().map(|&Chord { ends: [from, to], paint }| Line {
            ends: [from * scale, to * scale],
            key: key.with_packed_paint(paint),
            weight,
            can_be_hidden,
        }));
        // Tone is drawn on one thread, and gains nothing by waiting.
        if self.waiting.len() >= MOST_WAITING || self.is_tone_only {
            self.flush();
        }
    }

    pub(super) fn flush(&mut self) {
        if !self.waiting.is_empty() {
            let Self { style, hidden_lines, is_tone_only, .. } = *self;
            let brush = Brush {
                size: self.size.sides(),
                width: self.line_width() as f32,
                style,
                hidden_lines,
                depth: &self.depth,
                is_tone_only,
                vectors: self.level(),
            };
            brush.draw(&self.waiting, &mut self.lines, &mut self.density);
            self.waiting.clear();
        }
    }
}

/// In widths of a line.
pub(super) fn weight_of(stroke: Stroke) -> f32 {
    match stroke {
        Stroke::Hidden | Stroke::Ghost | Stroke::Plain | Stroke::Outline | Stroke::Coded => 1.0,
        Stroke::Overlay => 1.2,
        Stroke::Section => 1.6,
    }
}
