//! The ruler's panel: the picked points, and what lies between them.

use glam::DVec3;
use ratatui::text::Line;

use super::text::{Themed, justify};
use crate::color::{AXES, Role};
use crate::numbers::decimal;
use crate::tui::state::Document;

pub(super) fn lines(document: &Document, themed: Themed<'_>, width: u16) -> Vec<Line<'static>> {
    let ruler = &document.ruler;
    let points = ruler.points();
    let unit = document.unit();
    let size = document.world.hull().size().max_element();
    let number = |value: f64| decimal(value, size, 5);
    let title = |name: &'static str, value: String| themed.title(name, value, width);
    let columns = |name: String, role: Role, values: [String; 3]| -> Line<'static> {
        let values: String = values.iter().map(|value| format!(" {value:>8}")).collect();
        justify(themed.text(name, role), values, width)
    };
    let position = |point: DVec3| point.to_array().map(number);

    let names: Line<'static> =
        AXES.iter().map(|&(name, role)| themed.text(format!("{name:>9}"), role)).collect();
    let mut lines = vec![title("Measure", unit.trim().to_owned()), justify("", names, width)];
    for (&point, number) in points.iter().zip(1..) {
        let role = if number <= ruler.picked_count() { Role::Error } else { Role::Muted };
        lines.push(columns(number.to_string(), role, position(point)));
    }
    if let [from, to, ..] = points[..] {
        lines.extend([
            Line::default(),
            title("Distance 1 to 2", number(from.distance(to)) + &unit),
            columns("Δ".to_owned(), Role::Text, position(to - from)),
        ]);
    }
    if let Some(angle) = ruler.angle() {
        lines.extend([
            Line::default(),
            title("Distance 2 to 3", number(points[1].distance(points[2])) + &unit),
            title("Angle at 2", decimal(angle, 100.0, 5) + "°"),
        ]);
    }
    if let Some(circle) = ruler.circle() {
        lines.extend([
            Line::default(),
            title("Diameter", number(2.0 * circle.radius) + &unit),
            columns("at".to_owned(), Role::Text, position(circle.centre)),
        ]);
    }
    let advice = match ruler.picked_count() {
        _ if points.is_empty() => "No vertex is in view.",
        0 => "Pick a vertex.",
        1 => "Pick another for a distance.",
        2 => "Pick a third for a circle.",
        _ => "Pick a vertex to start again.",
    };
    lines.extend([Line::default(), themed.text(advice, Role::Muted).into()]);
    lines
}
