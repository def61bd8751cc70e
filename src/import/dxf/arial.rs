//! How wide a text is in Arial. Most drawings are laid out for that font, and the stroke font is wider.

/// The advance of each character from the space to the tilde, in thousandths of an em. Arial took them from Helvetica.
const ADVANCES: [u16; 95] = [
    278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556, 556, 556,
    556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667, 611, 778, 722, 278,
    500, 667, 556, 833, 722, 778, 667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 278, 278, 278, 469,
    556, 333, 556, 556, 500, 556, 556, 278, 556, 556, 222, 222, 500, 222, 833, 556, 556, 556, 556, 333, 500,
    278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584,
];
const CAPITAL_HEIGHT: f64 = 716.0;
/// The advances that stand in for those of other capitals, and of any other character.
const OTHER_CAPITAL: u16 = 700;
const OTHER: u16 = 556;

/// The width of the longest line of `text`, in heights of a capital.
pub(super) fn width(text: &str) -> f64 {
    let advance = |char: char| {
        let listed = ADVANCES.get((char as usize).wrapping_sub(' ' as usize)).copied();
        f64::from(listed.unwrap_or(if char.is_uppercase() { OTHER_CAPITAL } else { OTHER }))
    };
    text.lines().map(|line| line.chars().map(advance).sum::<f64>()).fold(0.0, f64::max) / CAPITAL_HEIGHT
}
