//! Labels in the stroke font, set on a page so that none covers another.

use glam::{DMat2, DVec2, dvec2};

use super::text::Lettering;

/// The space on every side of a label for descenders and accents, as a fraction of its height.
const BORDER: f64 = 0.36;
/// The places that a label may take, in heights of its box below its own place.
const ROWS: [f64; 7] = [0.0, -1.0, 1.0, -2.0, 2.0, -3.0, 3.0];

/// A rectangle on a page whose y runs downwards.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PageBox {
    pub(crate) low: DVec2,
    pub(crate) high: DVec2,
}

impl PageBox {
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        self.low.cmplt(other.high).all() && other.low.cmplt(self.high).all()
    }
}

/// The gap between a point and a label beside it, in heights of a capital.
const GAP: f64 = 0.7;

pub(crate) struct LabelSetter {
    /// The part of the page that labels stay within.
    area: PageBox,
    /// The height of capitals.
    height: f64,
    /// The boxes of the labels so far, with their borders.
    pub(crate) taken: Vec<PageBox>,
}

impl LabelSetter {
    pub(crate) fn new(area: PageBox, height: f64) -> Self {
        Self { area, height, taken: Vec::new() }
    }

    /// The strokes of `text`, centred on `point` or beside it towards `side`, or as near as there is room. It is moved
    /// and shrunk as needed to fit the area. In a crowd there may be no room, and then there are no strokes.
    pub(crate) fn set(&mut self, text: &str, point: DVec2, side: DVec2) -> Vec<[DVec2; 2]> {
        let lettering = Lettering::new(text, self.height);
        let text_size = dvec2(lettering.width, self.height);
        let needed = text_size + 2.0 * BORDER * self.height;
        let shrink = ((self.area.high - self.area.low) / needed).min_element().min(1.0);
        let half = needed * shrink / 2.0;
        let middle = point + side * (half + GAP * self.height);
        let within_area = |middle: DVec2| middle.min(self.area.high - half).max(self.area.low + half);
        let place = |row: f64| {
            // The rows are a little more than a box apart, so that rounding does not make them overlap.
            let middle = within_area(within_area(middle) + DVec2::Y * row * 2.001 * half.y);
            PageBox { low: middle - half, high: middle + half }
        };
        let is_free = |place: &PageBox| !self.taken.iter().any(|other| other.overlaps(place));
        let Some(place) = ROWS.into_iter().map(place).find(is_free) else { return Vec::new() };
        self.taken.push(place);
        lettering.place(text_size / 2.0, place.low + half, DMat2::from_diagonal(dvec2(shrink, -shrink)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_in_one_place_are_stacked_within_the_area() {
        let area = PageBox { low: DVec2::splat(10.0), high: DVec2::splat(90.0) };
        let mut setter = LabelSetter::new(area, 3.0);
        let strokes = [0, 1, 2].map(|_| setter.set("Hello", dvec2(0.0, 100.0), DVec2::ZERO));
        let ends = || strokes.iter().map(|strokes| strokes.as_flattened());
        assert!(ends().flatten().all(|end| end.cmpgt(area.low).all() && end.cmplt(area.high).all()));
        let rows: Vec<[f64; 2]> = ends()
            .map(|ends| {
                ends.iter()
                    .fold([f64::MAX, f64::MIN], |[top, bottom], end| [top.min(end.y), bottom.max(end.y)])
            })
            .collect();
        assert!(rows[1][1] < rows[0][0] && rows[2][1] < rows[1][0], "{rows:?}");
    }
}
