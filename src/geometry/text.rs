//! Stroke text, in the Newstroke font.

use std::sync::LazyLock;

use glam::{DMat2, DVec2, DVec4, dvec2};
use unicode_normalization::UnicodeNormalization;
use vector_text_core::{Point, Renderer};
use vector_text_newstroke::NewstrokeRenderer;

use super::mesh::Mesh;

// These three are in the font's units, whose y runs downwards.
const CAPITAL_HEIGHT: f64 = 21.0;
const BASELINE: f64 = 9.0;
const LINE_SPACING: f64 = 34.0;
/// The font's table ends here, and the crate indexes it unchecked.
const END_OF_FONT: char = '\u{27ff}';

/// The [`Lettering`] of `text`, as a mesh in the XY plane.
pub(crate) fn stroke_text(text: &str, size: f64) -> Mesh {
    let lift = |stroke: Vec<DVec2>| {
        stroke.into_iter().map(|point| point.extend(0.0).extend(1.0)).collect::<Vec<DVec4>>()
    };
    Mesh::polylines(Lettering::new(text, size).strokes.into_iter().map(lift))
}

#[derive(Default)]
pub(crate) struct Lettering {
    pub(crate) strokes: Vec<Vec<DVec2>>,
    /// The width of the longest line.
    pub(crate) width: f64,
    /// Whether the font lacks some character, which is then drawn as a question mark.
    pub(crate) lacks_a_letter: bool,
}

impl Lettering {
    /// Capitals are `size` high, and the first baseline starts at the origin.
    pub(crate) fn new(text: &str, size: f64) -> Self {
        let scale = size / CAPITAL_HEIGHT;
        let mut lettering = Self::default();
        for (row, line) in text.replace('\t', "    ").lines().enumerate() {
            let mut left = 0.0;
            for own in line.nfc().map(StrokeGlyph::of) {
                lettering.lacks_a_letter |= own.is_none();
                let Some(glyph) = own.or_else(|| StrokeGlyph::of('?')) else { continue };
                for point in glyph.points {
                    let y = BASELINE - f64::from(point.y) - LINE_SPACING * row as f64;
                    let position = dvec2(left + f64::from(point.x), y) * scale;
                    match lettering.strokes.last_mut() {
                        Some(stroke) if point.pen => stroke.push(position),
                        _ => lettering.strokes.push(vec![position]),
                    }
                }
                left += glyph.advance;
            }
            lettering.width = lettering.width.max(left * scale);
        }
        lettering
    }

    /// The lower and upper corners of the box around the strokes.
    #[cfg(feature = "cli")]
    pub(crate) fn bounds(&self) -> [DVec2; 2] {
        let points = || self.strokes.iter().flatten().copied();
        [points().fold(DVec2::MAX, DVec2::min), points().fold(DVec2::MIN, DVec2::max)]
    }

    /// The strokes as segments, transformed by `axes` about the point `anchor`, which is put at `target`.
    pub(crate) fn place(&self, anchor: DVec2, target: DVec2, axes: DMat2) -> Vec<[DVec2; 2]> {
        let segments = self.strokes.iter().flat_map(|stroke| stroke.windows(2));
        segments.map(|ends| [ends[0], ends[1]].map(|end| target + axes * (end - anchor))).collect()
    }
}

struct StrokeGlyph {
    points: Vec<Point>,
    advance: f64,
}

impl StrokeGlyph {
    fn of(char: char) -> Option<Self> {
        if char >= END_OF_FONT {
            return None;
        }
        // The crate does not expose a glyph's width, so measure how far the glyph moves a bar after it.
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
