//! The panel of a difference: how far the shape has moved, and how its measures changed.

use ratatui::text::Line;

use super::text::{Themed, justify, shortened};
use crate::color::{AXES, Role};
use crate::difference::Shown;
use crate::numbers::{decimal, signed};
use crate::scene::Summary;
use crate::tui::state::{Comparison, Document};

pub(super) fn lines(document: &Document, themed: Themed<'_>, width: u16) -> Vec<Line<'static>> {
    let Some(Comparison { difference: Some(difference), shown, place, .. }) = &document.comparison else {
        return vec![themed.text("Comparing…", Role::Muted).into()];
    };
    let row = |name: &str, value: String| justify(themed.text(format!(" {name}"), Role::Text), value, width);
    let length = |length: f64| {
        if length.is_finite() { decimal(length, length, 4) + &document.unit() } else { "none".to_owned() }
    };
    let key = |name: &str, role: Role, is_hidden: bool| {
        justify(
            themed.text(format!(" ■ {name}"), role),
            themed.text(if is_hidden { "hidden" } else { "" }, Role::Muted),
            width,
        )
    };
    let count = difference.places.len();
    let mut lines = vec![
        themed.title("Difference", if difference.is_same() { "none" } else { "" }.to_owned(), width),
        key("removed", Role::Removed, *shown == Shown::New),
        key("added", Role::Added, *shown == Shown::Old),
        row("places", place.map_or(count.to_string(), |place| format!("{} of {count}", place + 1))),
        row("greatest distance", length(difference.distance)),
        row("tolerance", length(difference.tolerance)),
        Line::default(),
        themed.title("Measures", format!("now{:>11}", "change"), width),
    ];
    let measure = |name: &str, values: [Option<f64>; 2]| {
        let now = values[1].map_or("none".to_owned(), |new| decimal(new, new, 5));
        let change = match values {
            [Some(old), Some(new)] if (new - old).abs() > Summary::TOLERANCE * old.max(new) => {
                signed(new - old, 4)
            }
            [Some(_), Some(_)] | [None, None] => "0".to_owned(),
            [None, _] => "was none".to_owned(),
            [Some(old), None] => format!("was {}", decimal(old, old, 4)),
        };
        row(name, format!("{now}{change:>11}"))
    };
    let both = [&difference.old, &difference.new];
    lines.extend(
        AXES.iter().enumerate().map(|(axis, (name, _))| {
            measure(name, both.map(|summary| summary.size().map(|size| size[axis])))
        }),
    );
    lines.extend([
        measure("area", both.map(|summary| Some(summary.area))),
        measure("volume", both.map(|summary| summary.volume)),
        Line::default(),
    ]);
    for (labels, sign, role) in
        [(&difference.removed_labels, '-', Role::Removed), (&difference.added_labels, '+', Role::Added)]
    {
        lines.extend(
            labels
                .iter()
                .take(3)
                .map(|label| themed.text(shortened(&format!(" {sign} {label}"), width.into()), role).into()),
        );
    }
    lines.extend(
        difference
            .warnings
            .iter()
            .map(|warning| themed.text(shortened(warning, width.into()), Role::Accent).into()),
    );
    lines
}
