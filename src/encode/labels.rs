//! Which cells the labels of a canvas take. The nearest come first, and none covers another.

use std::ops::{Range, RangeInclusive};

use glam::dvec2;
use unicode_normalization::char::is_combining_mark;
use unicode_width::UnicodeWidthChar;

use crate::color::Paint;
use crate::device::Label;
use crate::raster::Canvas;

/// Unicode's variation selectors, which choose between a narrow form and a wide one.
const VARIATION_SELECTORS: RangeInclusive<char> = '\u{fe00}'..='\u{fe0f}';

pub(super) struct LabelCells {
    pub(super) columns: Range<usize>,
    /// What each cell holds. The second half of a wide character holds nothing.
    pub(super) symbols: Vec<String>,
    pub(super) paint: Paint,
}

/// The labels in each row. Empty if the canvas has none.
pub(super) struct LabelLayout(Vec<Vec<LabelCells>>);

impl LabelLayout {
    pub(super) fn of(canvas: &Canvas) -> Self {
        if canvas.labels.is_empty() {
            return Self(Vec::new());
        }
        let width = usize::from(canvas.size.columns);
        let mut rows: Vec<Vec<LabelCells>> = (0..canvas.size.rows).map(|_| Vec::new()).collect();
        let mut labels = Vec::from_iter(&canvas.labels);
        // Ties are broken by content, so that the order of drawing does not matter.
        let place = |label: &Label| [-label.at.z, label.at.y, label.at.x];
        labels.sort_by(|a, b| {
            (place(a), &a.text, a.paint)
                .partial_cmp(&(place(b), &b.text, b.paint))
                .unwrap_or(std::cmp::Ordering::Equal)
        });
        for Label { at, text, anchor, paint } in labels {
            let symbols = symbols(text, width);
            // A cell is two dots wide and four high.
            let at = at.truncate() + anchor.direction() * dvec2(symbols.len() as f64 + 3.0, 4.0);
            let first = (((at.x - symbols.len() as f64) / 2.0 + 0.5) as usize).min(width - symbols.len());
            let columns = first..first + symbols.len();
            let own = ((at.y / 4.0) as usize).min(rows.len() - 1);
            // A cell is left between two labels, or they would read as one.
            let is_apart =
                |other: &LabelCells| other.columns.end < columns.start || columns.end < other.columns.start;
            let is_free = |row: &usize| rows.get(*row).is_some_and(|others| others.iter().all(is_apart));
            if let Some(row) = [own, own.wrapping_sub(1), own + 1].into_iter().find(is_free) {
                rows[row].push(LabelCells { columns, symbols, paint: *paint });
            }
        }
        Self(rows)
    }

    pub(super) fn in_row(&self, row: usize) -> &[LabelCells] {
        self.0.get(row).map_or(&[], Vec::as_slice)
    }

    /// The symbol and paint in a cell, if a label covers it.
    pub(super) fn at(&self, column: usize, row: usize) -> Option<(&str, Paint)> {
        let label = self.in_row(row).iter().find(|label| label.columns.contains(&column))?;
        Some((&label.symbols[column - label.columns.start], label.paint))
    }
}

/// The cells of as much of `text` as fits in `width`. An accent shares its letter's cell. Other characters
/// of no width are left out, since terminals disagree on what they do to their neighbours.
fn symbols(text: &str, width: usize) -> Vec<String> {
    let mut symbols: Vec<String> = Vec::new();
    for char in text.chars() {
        match char.width().unwrap_or(0) {
            0 if is_combining_mark(char) && !VARIATION_SELECTORS.contains(&char) => {
                if let Some(symbol) = symbols.iter_mut().rfind(|symbol| !symbol.is_empty()) {
                    symbol.push(char);
                }
            }
            0 => {}
            own if symbols.len() + own > width => break,
            own => symbols.extend([char.into()].into_iter().chain(vec![String::new(); own - 1])),
        }
    }
    symbols
}

#[cfg(test)]
mod tests {
    use ratatui::buffer::Buffer;
    use ratatui::layout::Rect;
    use ratatui::widgets::Widget;

    use crate::encode::to_ansi;
    use crate::testing::{drawing, image, scene};
    use crate::{Canvas, Marker, Scene, Theme, View, render};

    /// A unit is a row, and two columns.
    fn labelled(nodes: &str) -> Scene {
        scene(&format!("(style: Hidden, camera: Orthographic(eye: (0, 0, 9), height: 3), nodes: [{nodes}])"))
    }

    fn label(text: &str, [x, z]: [f64; 2]) -> String {
        format!("(shape: Label(text: \"{text}\"), transform: [Translate({x}, 0, {z})]),")
    }

    fn canvas(scene: &Scene) -> Canvas {
        let mut canvas = Canvas::new(10, 3).unwrap().with_marker(Marker::Ascii);
        render(scene, &View::new(scene), &mut canvas);
        canvas
    }

    #[test]
    fn labels_are_centred_kept_in_the_picture_and_kept_apart() {
        for (nodes, expected) in [
            (label("ab", [0.0, 0.0]), ["          ", "    ab    ", "          "]),
            (
                label("edge", [2.4, 0.0]) + &label("out", [-2.6, 0.0]),
                ["          ", "      edge", "          "],
            ),
            (
                label("back", [0.0, 0.0]) + &label("near", [0.5, 1.0]),
                ["   back   ", "    near  ", "          "],
            ),
            (
                label("名e\\u{301}\\u{1b}\\u{200b}", [0.0, 0.0]),
                ["          ", "   名e\u{301}\u{fffd}   ", "          "],
            ),
            (label("far too long", [0.0, 0.0]), ["          ", "far too lo", "          "]),
        ] {
            assert_eq!(canvas(&labelled(&nodes)).to_string().lines().collect::<Vec<_>>(), expected);
        }
    }

    #[test]
    fn a_label_is_hidden_and_clipped_with_its_point_on_every_device() {
        let clipped = |node: String| format!("(clip: HalfSpace(normal: (0, 0, -1)), children: [{node}])");
        for (node, is_seen) in [
            (label("Hi", [0.0, 0.5]), true),
            (label("Hi", [0.0, -1.0]), false),
            (clipped(label("Hi", [0.0, 0.5])), false),
        ] {
            let [bare, scene] = ["", &node].map(|node| labelled(&format!("(shape: Cube), {node}")));
            let (view, canvas, theme) = (View::new(&scene), canvas(&scene), Theme::default());
            let mut cells = Buffer::empty(Rect::new(0, 0, 10, 3));
            canvas.picture(&theme).render(cells.area, &mut cells);
            let middle = |scene: &Scene| image(scene, &view, 300).pixels[150 * 300..][130..170].to_vec();
            let seen = [
                canvas.to_string().contains("Hi"),
                to_ansi(canvas.picture(&theme)).contains("Hi"),
                cells[(4, 1)].symbol() == "H",
                drawing(&scene, &view).labels.len() == 1,
                middle(&scene) != middle(&bare),
            ];
            assert_eq!(seen, [is_seen; 5], "{node}");
        }
    }
}
