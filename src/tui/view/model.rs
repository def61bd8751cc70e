//! The model's panel: how large it is, and whether it is a solid.

use ratatui::text::Line;

use super::text::{Themed, justify};
use crate::color::{AXES, Role};
use crate::inspect::{Survey, grid_spacing};
use crate::limits::grouped;
use crate::numbers::{decimal, significant};
use crate::tui::state::Document;

pub(super) fn lines(document: &Document, themed: Themed<'_>, width: u16) -> Vec<Line<'static>> {
    let Some(Survey { bounds, faces, measures, .. }) = &document.survey else {
        return vec![themed.text("Measuring…", Role::Muted).into()];
    };
    let unit = document.unit();
    let title = |name: &'static str, value: String| themed.title(name, value, width);
    let row = |name: &'static str, value: String| justify(themed.text(name, Role::Text), value, width);
    let power =
        |value: f64, exponent: &str| significant(value) + &unit + if unit.is_empty() { "" } else { exponent };

    let mut lines = vec![title("Size", if bounds.is_bounded() { String::new() } else { "none".to_owned() })];
    for (axis, &(name, role)) in AXES.iter().enumerate().filter(|_| bounds.is_bounded()) {
        let length = decimal(bounds.size()[axis], bounds.size().max_element(), 5) + &unit;
        lines.push(justify(themed.text(format!(" {name}"), role), length, width));
    }
    if let Some(spacing) = grid_spacing(bounds).filter(|_| document.shows_ground) {
        lines.push(row(" grid", significant(spacing) + &unit));
    }
    lines.extend([Line::default(), title("Faces", grouped(*faces))]);
    if *faces > 0 {
        let flaws = |name: &'static str, count: u64| {
            let role = if count > 0 { Role::Error } else { Role::Text };
            justify(themed.text(name, Role::Text), themed.text(grouped(count), role), width)
        };
        lines.extend([
            row(" area", power(measures.area, "²")),
            row(" volume", measures.volume().map_or("none".to_owned(), |volume| power(volume, "³"))),
            Line::default(),
            title("Closed", if measures.volume().is_some() { "yes" } else { "no" }.to_owned()),
            flaws(" open edges", measures.open_edges),
            flaws(" non-manifold edges", measures.non_manifold_edges),
        ]);
    }
    lines
}
