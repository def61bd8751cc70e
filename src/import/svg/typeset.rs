//! Where the letters of one `text` element go.

use glam::DVec2;
use svgtypes::LengthListParser;
use unicode_normalization::UnicodeNormalization;

use super::style::{Declarations, TextStyle};
use crate::error::Error;
use crate::import::Context;

/// A capital's height as a fraction of the font size, and the factor that narrows the stroke font. With
/// these, text takes about the space that its author left for a common sans-serif.
const CAPITAL_HEIGHT: f64 = 0.71;
const NARROWING: f64 = 0.88;

pub(super) struct Letter {
    char: char,
    style: TextStyle,
    /// The index of the letter's `text` or `tspan`, in the order of their start tags.
    pub(super) span: usize,
    /// The letter's `x` and `y` attributes.
    position: [Option<f64>; 2],
    /// The letter's `dx` and `dy` attributes.
    shift: [Option<f64>; 2],
    pub(super) strokes: Vec<Vec<DVec2>>,
}

#[derive(Default)]
pub(super) struct Letters(pub(super) Vec<Letter>);

impl Letters {
    pub(super) fn add(&mut self, text: &str, style: TextStyle, span: usize) {
        for char in text.nfc().map(|char| if char.is_ascii_whitespace() { ' ' } else { char }) {
            if char != ' ' || style.keeps_spaces || self.0.last().is_some_and(|last| last.char != ' ') {
                let strokes = Vec::new();
                self.0.push(Letter { char, style, span, position: [None; 2], shift: [None; 2], strokes });
            }
        }
    }

    /// Assigns an element's `x`, `y`, `dx` and `dy` lists to the letters from `first` on. A value that an
    /// inner element has already assigned is kept.
    pub(super) fn place(&mut self, first: usize, declared: &Declarations<'_>, style: TextStyle) {
        for (axis, [position, shift]) in [["x", "dx"], ["y", "dy"]].into_iter().enumerate() {
            let list = |name: &str| {
                let lengths =
                    LengthListParser::from(declared.get(name).unwrap_or_default()).map_while(Result::ok);
                lengths.map(move |length| style.pixels(length, style.viewport[axis]))
            };
            for (letter, value) in self.0[first..].iter_mut().zip(list(position)) {
                letter.position[axis].get_or_insert(value);
            }
            for (letter, value) in self.0[first..].iter_mut().zip(list(shift)) {
                letter.shift[axis].get_or_insert(value);
            }
        }
    }

    /// Gives each letter its strokes. A letter with an `x` or a `y` starts a chunk, which is anchored alone.
    pub(super) fn lay_out(&mut self, context: &mut Context<'_>) -> Result<(), Error> {
        self.0.pop_if(|last| last.char == ' ' && !last.style.keeps_spaces);
        let mut pen = DVec2::ZERO;
        for chunk in self.0.chunk_by_mut(|_, next| next.position == [None; 2]) {
            pen = DVec2::from([0, 1].map(|axis| chunk[0].position[axis].unwrap_or(pen[axis])));
            let start = pen.x + chunk[0].shift[0].unwrap_or(0.0);
            for letter in chunk.iter_mut() {
                let TextStyle { font_size, baseline_offset, baseline_shift, .. } = letter.style;
                pen += DVec2::from(letter.shift.map(|shift| shift.unwrap_or(0.0)));
                let lettering = context.lettering(&letter.char.to_string(), CAPITAL_HEIGHT * font_size)?;
                let origin = pen + DVec2::Y * (baseline_offset * font_size - baseline_shift);
                letter.strokes = lettering.strokes;
                for point in letter.strokes.iter_mut().flatten() {
                    *point = origin + *point * DVec2::new(NARROWING, -1.0);
                }
                pen.x += NARROWING * lettering.width;
            }
            let anchor_offset = chunk[0].style.anchor * (pen.x - start);
            for point in chunk.iter_mut().flat_map(|letter| &mut letter.strokes).flatten() {
                point.x -= anchor_offset;
            }
            pen.x -= anchor_offset;
        }
        Ok(())
    }
}
