//! The parameters, with a slider for each that has a range.

use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;

use super::text::{Themed, justify, shortened};
use crate::color::Role;
use crate::numbers::computed;
use crate::tui::state::{Document, is_adjustable};

pub(super) fn lines(
    Document { scene, sliders, .. }: &Document,
    themed: Themed<'_>,
    panel: Rect,
) -> Vec<Line<'static>> {
    let parameters = scene.parameters();
    let areas = sliders.areas(parameters, panel);
    let place = if areas.len() < parameters.len() {
        format!("{}/{}", sliders.cursor + 1, parameters.len())
    } else {
        String::new()
    };
    let mut lines = vec![themed.title("Parameters", place, panel.width)];
    for area in areas {
        let (parameter, is_selected) = (&parameters[area.index], area.index == sliders.cursor);
        let role = match (is_selected, is_adjustable(parameter)) {
            (true, _) => Role::Accent,
            (false, true) => Role::Text,
            (false, false) => Role::Muted,
        };
        let value = sliders.value(parameter);
        let number = shortened(&computed(value), usize::from(panel.width / 2));
        let name = format!("{}{}", if is_selected { "▸ " } else { "  " }, parameter.name);
        let name = shortened(&name, usize::from(panel.width).saturating_sub(number.len() + 1));
        let label = justify(themed.text(name, role), themed.text(number, role), panel.width);
        lines.push(if is_selected { label.bold() } else { label });
        if let Some([min, max]) = parameter.range {
            let last = usize::from(panel.width.saturating_sub(1));
            let knob = ((((value - min) / (max - min)) * last as f64).round() as usize).min(last);
            let filled =
                themed.text("━".repeat(knob) + "●", if is_selected { Role::Accent } else { Role::Line });
            lines.push(Line::from(vec![filled, themed.text("─".repeat(last - knob), Role::Muted)]));
        }
    }
    lines
}
