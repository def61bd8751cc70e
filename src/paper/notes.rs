//! What is written on a sheet: words, dimensions and the title block.

use glam::{DMat2, DVec2, dvec2};

use crate::color::Role;
use crate::device::{Pen, Stroke};
use crate::geometry::{Lettering, sides};
use crate::vector::{LETTER, Path, Plot};

/// In millimetres.
pub(super) const TITLE_HEIGHT: f64 = 14.0;
const TITLE_WIDTH: f64 = 110.0;
/// From the view to the line of a dimension.
const STAND_OFF: f64 = 8.0;
const ARROW: DVec2 = dvec2(2.5, 0.5);
const CLEARANCE: f64 = 1.5;

pub(super) struct Notes<'a>(pub(super) &'a mut Plot);

impl Notes<'_> {
    fn line(&mut self, ends: [DVec2; 2]) {
        self.0.paths.push(Path::line(Pen::new(Role::Text, Stroke::Plain), ends.map(|end| end.extend(0.0))));
    }

    pub(super) fn frame(&mut self, low: DVec2, high: DVec2) {
        sides(&[low, dvec2(high.x, low.y), high, dvec2(low.x, high.y)]).for_each(|side| self.line(side));
    }

    /// Around `middle`, running `along`, and made smaller if it would be longer than `room`.
    fn words(&mut self, text: &str, height: f64, middle: DVec2, along: DVec2, room: f64) {
        let lettering = Lettering::new(text, height);
        let [low, high] = lettering.bounds();
        let axes = DMat2::from_cols(along, -along.perp()) * (room / (high.x - low.x)).min(1.0);
        for ends in lettering.place(dvec2(low.x.midpoint(high.x), height / 2.0), middle, axes) {
            self.line(ends);
        }
    }

    /// Between two corners of a view, on the side of them that is `outwards`. It is read from below or from the right.
    pub(super) fn dimension(&mut self, corners: [DVec2; 2], outwards: DVec2, text: &str) {
        let along = if outwards.x == 0.0 { DVec2::X } else { DVec2::NEG_Y };
        let ends = corners.map(|corner| corner + STAND_OFF * outwards);
        self.line(ends);
        // Where the arrows would meet, they point in from outside.
        let inwards =
            (ends[1] - ends[0]).normalize_or(along) * (ends[0].distance(ends[1]) - 3.0 * ARROW.x).signum();
        for ((corner, tip), shaft) in corners.into_iter().zip(ends).zip([inwards, -inwards]) {
            self.line([corner + CLEARANCE * outwards, tip + CLEARANCE * outwards]);
            [1.0, -1.0]
                .into_iter()
                .for_each(|side| self.line([tip, tip + ARROW.x * shaft + side * ARROW.y * outwards]));
        }
        let middle = ends[0].midpoint(ends[1]) - (LETTER / 2.0 + 1.0) * along.perp();
        self.words(text, LETTER, middle, along, f64::INFINITY);
    }

    /// In the `corner` at the bottom right, and no wider than `room`.
    pub(super) fn title_block(&mut self, corner: DVec2, room: f64, title: &str, facts: &str) {
        let size = dvec2(TITLE_WIDTH.min(room), TITLE_HEIGHT);
        let (low, text_room) = (corner - size, size.x - 2.0 * CLEARANCE);
        let rule = corner.y - LETTER - 2.0 * CLEARANCE;
        self.frame(low, corner);
        self.line([low.with_y(rule), corner.with_y(rule)]);
        self.words(title, 1.5 * LETTER, low.midpoint(corner.with_y(rule)), DVec2::X, text_room);
        self.words(facts, LETTER, low.with_y(rule).midpoint(corner), DVec2::X, text_room);
    }
}
