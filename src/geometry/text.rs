//! Stroke text, in the Newstroke font.

use std::sync::LazyLock;

use glam::{DVec4, dvec4};
use unicode_normalization::UnicodeNormalization;
use vector_text_core::{Point, Renderer};
use vector_text_newstroke::NewstrokeRenderer;

use super::mesh::Mesh;

// In the font's units, whose y runs downwards.
const CAPITAL_HEIGHT: f64 = 21.0;
const BASELINE: f64 = 9.0;
const LINE_SPACING: f64 = 34.0;
/// The font's table ends here, and the crate indexes it unchecked.
const END_OF_FONT: char = '\u{27ff}';

/// Text in the XY plane, with capitals `size` high. Its first baseline starts at the origin.
pub(crate) fn stroke_text(text: &str, size: f64) -> Mesh {
    let scale = size / CAPITAL_HEIGHT;
    let mut strokes: Vec<Vec<DVec4>> = Vec::new();
    for (row, line) in text.replace('\t', "    ").lines().enumerate() {
        let mut left = 0.0;
        for glyph in line.nfc().filter_map(|char| Glyph::of(char).or_else(|| Glyph::of('?'))) {
            for point in glyph.points {
                let (x, y) =
                    (left + f64::from(point.x), BASELINE - f64::from(point.y) - LINE_SPACING * row as f64);
                let position = dvec4(x * scale, y * scale, 0.0, 1.0);
                match strokes.last_mut() {
                    Some(stroke) if point.pen => stroke.push(position),
                    _ => strokes.push(vec![position]),
                }
            }
            left += glyph.advance;
        }
    }
    Mesh::polylines(strokes)
}

struct Glyph {
    points: Vec<Point>,
    advance: f64,
}

impl Glyph {
    fn of(char: char) -> Option<Self> {
        if char >= END_OF_FONT {
            return None;
        }
        // The crate keeps a glyph's width to itself, so see how far it pushes a bar.
        static BAR: LazyLock<Vec<Point>> = LazyLock::new(|| NewstrokeRenderer::render_text("|", ()));
        let mut points = NewstrokeRenderer::render_text(&format!("{char}|"), ());
        let advance = f64::from(points.last()?.x - BAR.last()?.x);
        points.truncate(points.len() - BAR.len());
        (advance > 0.0).then_some(Self { points, advance })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn capitals_stand_on_the_baseline_and_are_as_high_as_the_size() {
        let hull = stroke_text("HH", 2.0).hull();
        assert_eq!([hull.min.y, hull.max.y], [0.0, 2.0]);
        assert!(stroke_text("H\nH", 2.0).hull().min.y < -2.0);
    }

    #[test]
    fn accents_are_drawn_however_they_are_encoded() {
        assert!(stroke_text("É", 1.0).hull().max.y > 1.1);
        assert_eq!(stroke_text("E\u{301}", 1.0).vertices, stroke_text("É", 1.0).vertices);
    }

    #[test]
    fn a_letter_that_the_font_lacks_is_a_question_mark() {
        assert_eq!(stroke_text("名", 1.0).vertices, stroke_text("?", 1.0).vertices);
    }
}
