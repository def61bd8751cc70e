//! What is written on a sheet besides its views: the frame, dimensions and the title block.

use glam::{DMat2, DVec2, dvec2};

use crate::geometry::{Lettering, sides};
use crate::vector::{LETTER_HEIGHT, Plot};

// All of these lengths are in millimetres.
pub(super) const TITLE_HEIGHT: f64 = 14.0;
const TITLE_WIDTH: f64 = 110.0;
/// The distance from a view to its dimension line.
const DIMENSION_OFFSET: f64 = 8.0;
const ARROW: DVec2 = dvec2(2.5, 0.5);
const CLEARANCE: f64 = 1.5;

pub(super) struct Annotations<'a>(pub(super) &'a mut Plot);

impl Annotations<'_> {
    fn line(&mut self, ends: [DVec2; 2]) {
        self.0.annotations.push(ends);
    }

    pub(super) fn frame(&mut self, low: DVec2, high: DVec2) {
        sides(&[low, dvec2(high.x, low.y), high, dvec2(low.x, high.y)]).for_each(|side| self.line(side));
    }

    /// Writes text centred on `middle` and running `along`, shrunk if it would be wider than `max_width`.
    fn text(&mut self, text: &str, height: f64, middle: DVec2, along: DVec2, max_width: f64) {
        let lettering = Lettering::new(text, height);
        let [low, high] = lettering.bounds();
        let axes = DMat2::from_cols(along, -along.perp()) * (max_width / (high.x - low.x)).min(1.0);
        for ends in lettering.place(dvec2(low.x.midpoint(high.x), height / 2.0), middle, axes) {
            self.line(ends);
        }
    }

    /// Dimensions two corners of a view, on their `outwards` side. The text reads from below or the right.
    pub(super) fn dimension(&mut self, corners: [DVec2; 2], outwards: DVec2, text: &str) {
        let along = if outwards.x == 0.0 { DVec2::X } else { DVec2::NEG_Y };
        let ends = corners.map(|corner| corner + DIMENSION_OFFSET * outwards);
        self.line(ends);
        // Where the arrows would meet, they point in from outside.
        let inwards =
            (ends[1] - ends[0]).normalize_or(along) * (ends[0].distance(ends[1]) - 3.0 * ARROW.x).signum();
        for ((corner, tip), shaft) in corners.into_iter().zip(ends).zip([inwards, -inwards]) {
            self.line([corner + CLEARANCE * outwards, tip + CLEARANCE * outwards]);
            for side in [1.0, -1.0] {
                self.line([tip, tip + ARROW.x * shaft + side * ARROW.y * outwards]);
            }
        }
        // A text that is longer than its dimension line stands clear of the lines at its ends.
        let fits = Lettering::new(text, LETTER_HEIGHT).width < ends[0].distance(ends[1]);
        let aside = if fits {
            -(LETTER_HEIGHT / 2.0 + 1.0) * along.perp()
        } else {
            (LETTER_HEIGHT / 2.0 + 1.0 + CLEARANCE) * outwards
        };
        let middle = ends[0].midpoint(ends[1]) + aside;
        self.text(text, LETTER_HEIGHT, middle, along, f64::INFINITY);
    }

    /// Draws the title block with its bottom right at `corner`.
    pub(super) fn title_block(&mut self, corner: DVec2, max_width: f64, title: &str, facts: &str) {
        let size = dvec2(TITLE_WIDTH.min(max_width), TITLE_HEIGHT);
        let low = corner - size;
        let text_width = size.x - 2.0 * CLEARANCE;
        let rule = corner.y - LETTER_HEIGHT - 2.0 * CLEARANCE;
        self.frame(low, corner);
        self.line([low.with_y(rule), corner.with_y(rule)]);
        self.text(title, 1.5 * LETTER_HEIGHT, low.midpoint(corner.with_y(rule)), DVec2::X, text_width);
        self.text(facts, LETTER_HEIGHT, low.with_y(rule).midpoint(corner), DVec2::X, text_width);
    }
}
