//! Page sizes and scales, and how they are parsed.

use std::fmt;
use std::str::FromStr;

use glam::{DVec2, dvec2};

use crate::numbers::{round_below, significant};

const NAMED_PAGES: [(&str, DVec2); 3] =
    [("a4", Page::A4.size), ("a3", dvec2(297.0, 420.0)), ("letter", dvec2(215.9, 279.4))];
/// A hundred metres, in millimetres.
pub(super) const LONGEST_SIDE: f64 = 1e5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Page {
    /// The width and height, in millimetres.
    pub(super) size: DVec2,
    /// Whether the page may be turned to landscape, because it was given by name and not by size.
    pub(super) may_turn: bool,
}

impl Page {
    pub(super) const A4: Self = Self { size: dvec2(210.0, 297.0), may_turn: true };
}

fn positive_pair(text: &str, separator: char) -> Option<DVec2> {
    let (first, second) = text.split_once(separator)?;
    let number =
        |text: &str| text.trim().parse().ok().filter(|&number: &f64| number.is_normal() && number > 0.0);
    Some(dvec2(number(first)?, number(second)?))
}

impl FromStr for Page {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.to_lowercase();
        if let Some(&(_, size)) = NAMED_PAGES.iter().find(|(name, _)| *name == text) {
            return Ok(Self { size, may_turn: true });
        }
        match positive_pair(text.trim_end_matches("mm"), 'x') {
            Some(size) if size.max_element() <= LONGEST_SIDE => Ok(Self { size, may_turn: false }),
            _ => Err("expected a4, a3, letter, or up to 100000 millimetres each way, such as 297x210"),
        }
    }
}

/// The ratio of a length on paper to the true length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scale(pub(super) f64);

impl Scale {
    /// The greatest standard scale up to `limit`: 1:1, 1:2, 1:5, 1:10 and so on, or their inverses.
    pub(super) fn round_below(limit: f64) -> Self {
        Self(round_below(limit))
    }
}

impl FromStr for Scale {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let ratio = positive_pair(text, ':').map(|sides| sides.x / sides.y).filter(|ratio| ratio.is_normal());
        ratio.map(Self).ok_or("expected two numbers, such as 1:2 for half size")
    }
}

impl fmt::Display for Scale {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}", significant(self.0.max(1.0)), significant(self.0.recip().max(1.0)))
    }
}
