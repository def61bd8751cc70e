//! The model's panel: how large it is, and whether it is a solid.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;
use ratatui::widgets::{Paragraph, Widget};

use super::text::{Themed, spread};
use crate::color::{AXES, Role};
use crate::inspect::{Survey, grid_spacing};
use crate::limits::grouped;
use crate::numbers::{decimal, significant};
use crate::tui::state::Document;

pub(super) fn draw(document: &Document, themed: Themed<'_>, area: Rect, buffer: &mut Buffer) {
    let lines = match &document.survey {
        Some(survey) => lines(document, survey, themed, area.width),
        None => vec![themed.text("Measuring…", Role::Muted).into()],
    };
    Paragraph::new(lines).render(area, buffer);
}

fn lines(document: &Document, survey: &Survey, themed: Themed<'_>, width: u16) -> Vec<Line<'static>> {
    let Survey { bounds, faces, measures, .. } = survey;
    let unit = document.unit();
    let title = |name: &'static str, value: String| themed.title(name, value, width);
    let row = |name: &'static str, value: String| spread(themed.text(name, Role::Text), value, width);
    let power =
        |value: f64, exponent: &str| significant(value) + &unit + if unit.is_empty() { "" } else { exponent };

    let mut lines = vec![title("Size", if bounds.is_bounded() { String::new() } else { "none".to_owned() })];
    for (axis, &(name, role)) in AXES.iter().enumerate().filter(|_| bounds.is_bounded()) {
        let length = decimal(bounds.size()[axis], bounds.size().max_element(), 5) + &unit;
        lines.push(spread(themed.text(format!(" {name}"), role), length, width));
    }
    if let Some(spacing) = grid_spacing(bounds).filter(|_| document.shows_ground) {
        lines.push(row(" grid", significant(spacing) + &unit));
    }
    lines.extend([Line::default(), title("Faces", grouped(*faces))]);
    if *faces > 0 {
        let flaws = |name: &'static str, count: u64| {
            let role = if count > 0 { Role::Error } else { Role::Text };
            spread(themed.text(name, Role::Text), themed.text(grouped(count), role), width)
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
