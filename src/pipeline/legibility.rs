//! What reads best, for so much geometry in so much room.

use super::ledger::Elements;
use crate::camera::is_flat;
use crate::device::Crowd;
use crate::style::{Look, Style};
use crate::world::{Counts, World};

/// So few edges that those behind help to show the shape.
const SKELETON: u64 = 32;
/// The area, of a square that the model is fitted to, that an edge needs to be told from the next.
const DOTS_AN_EDGE: f64 = 30.0;
/// In a picture of more dots than this each way, the eye wants each edge to have more room.
const SMALL_PICTURE: f64 = 200.0;
/// How many times the room the edges of triangles need, since most say nothing of the shape.
const TRIANGLE_PENALTY: f64 = 10.0;

/// For a model that is fitted to a square of `side` dots.
pub(super) fn legible_style(counts: Counts, side: f64, look: Look) -> Style {
    if counts.faces > 0 && look == Look::Drafted {
        return Style::Outline;
    }
    if counts.faces == 0 || counts.segments <= SKELETON {
        return Style::Wire;
    }
    let edges = counts.segments as f64;
    // A closed mesh of triangles has 1.5 edges a face, and one of quadrilaterals has 2.
    let penalty = if edges < 1.7 * counts.faces as f64 { TRIANGLE_PENALTY } else { 1.0 };
    match look {
        Look::Plain if edges * DOTS_AN_EDGE > side * side => Style::Outline,
        Look::Illustrated if edges * DOTS_AN_EDGE * penalty > side * side.min(SMALL_PICTURE) => Style::Shaded,
        _ => Style::Hidden,
    }
}

pub(super) fn crowd(world: &World, style: Style) -> Option<Crowd> {
    const LEAST_CROWD: u64 = 200;
    let Elements { segments, points } = Elements::in_style(world.root.counts, style);
    if points >= LEAST_CROWD.max(segments) {
        return Some(Crowd::Points);
    }
    (segments >= LEAST_CROWD && style == Style::Wire && is_flat(world)).then_some(Crowd::Lines)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_model_shows_its_edges_only_where_they_can_be_told_apart() {
        let cases = [
            (12, 6, 100.0, [Style::Wire, Style::Wire]),
            (200, 100, 100.0, [Style::Hidden, Style::Hidden]),
            (2000, 1000, 100.0, [Style::Outline, Style::Shaded]),
            (2000, 1000, 800.0, [Style::Hidden, Style::Hidden]),
            (1500, 1000, 800.0, [Style::Hidden, Style::Shaded]),
            (20_000, 10_000, 800.0, [Style::Hidden, Style::Shaded]),
        ];
        for (segments, faces, side, styles) in cases {
            let counts = Counts { segments, faces, ..Counts::default() };
            assert_eq!(
                [Look::Plain, Look::Illustrated].map(|look| legible_style(counts, side, look)),
                styles
            );
        }
    }
}
