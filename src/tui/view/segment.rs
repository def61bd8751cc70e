//! One segment, worked through as it would be on a blackboard.

use glam::DVec4;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;
use ratatui::widgets::{Paragraph, Wrap};

use super::text::{Themed, justify, shortened};
use crate::clip::{Fate, boundary_coordinates, crossing, is_outside};
use crate::color::Role;
use crate::error::printable;
use crate::inspect::Picked;
use crate::limits::grouped;
use crate::tui::state::Document;

const PLANES: [&str; 6] = ["left", "right", "bottom", "top", "near", "far"];

pub(super) fn paragraph(document: &Document, themed: Themed<'_>, area: Rect) -> Paragraph<'static> {
    let Some(picked) = &document.findings.picked else {
        let advice = "No segment needs interpolation in this view. Zoom in with + until some leave the picture, or click on any segment.";
        let lines = vec![themed.heading("Segment").into(), Line::default(), advice.into()];
        return Paragraph::new(lines).wrap(Wrap { trim: true });
    };
    let counts = document.findings.stats.segments;
    let position =
        format!("{} of {} interpolated", grouped(picked.ordinal + 1), grouped(counts.interpolated()));
    let position = if picked.fate.needed_interpolation() { position } else { String::new() };
    let end = |name: &str, point: DVec4| {
        let coordinates = point.to_array().map(|value| format!("{:>8}", number(value))).concat();
        Line::from(format!("{name:<6}{coordinates}"))
    };
    let mut lines = vec![
        justify(themed.heading("Segment"), position, area.width),
        themed.text(shortened(&printable(&picked.node), area.width.into()), Role::Muted).into(),
        themed.text(format!("{:>14}{:>8}{:>8}{:>8}", "x", "y", "z", "w"), Role::Muted).into(),
        end("P0", picked.in_clip_space[0]),
        end("P1", picked.in_clip_space[1]),
        Line::default(),
        themed.text("          boundary    outcode", Role::Muted).into(),
        themed.text("plane     P0     P1  0 1 AND OR  alpha", Role::Muted).into(),
    ];

    let [start, finish] = picked.in_clip_space.map(boundary_coordinates);
    for plane in 0..document.view.z_clip.plane_count() {
        lines.push(plane_line(themed, PLANES[plane], [start[plane], finish[plane]]));
    }
    let conclusion = conclusion(picked, themed, area.width);
    // There may be dozens of a volume's planes, so those that have both ends inside are left out.
    let cutting =
        picked.volume_boundaries.iter().enumerate().filter(|(_, ends)| ends.iter().copied().any(is_outside));
    let mut extra: Vec<Line<'_>> =
        cutting.map(|(index, &ends)| plane_line(themed, &format!("clip{index}"), ends)).collect();
    let spare_rows = usize::from(area.height).saturating_sub(lines.len() + conclusion.len());
    if extra.len() > spare_rows {
        let more = extra.split_off(spare_rows.saturating_sub(1)).len();
        extra.push(themed.text(format!("and {more} more planes"), Role::Muted).into());
    }
    Paragraph::new([lines, extra, conclusion].concat())
}

fn plane_line(themed: Themed<'_>, name: &str, [boundary0, boundary1]: [f64; 2]) -> Line<'static> {
    let [bit0, bit1] = [boundary0, boundary1].map(|boundary| u8::from(is_outside(boundary)));
    let alpha = if bit0 == bit1 { String::new() } else { alpha(crossing(boundary0, boundary1)) };
    let numbers = format!("{name:<6}{:>6}{:>7}", number(boundary0), number(boundary1));
    let text = format!("{numbers}  {bit0} {bit1}  {}   {} {alpha:>6}", bit0 & bit1, bit0 | bit1);
    match bit0 + bit1 {
        0 => text.into(),
        1 => themed.text(text, Role::Clipped).bold().into(),
        _ => themed.text(text, Role::TrivialReject).bold().into(),
    }
}

fn conclusion(picked: &Picked, themed: Themed<'_>, width: u16) -> Vec<Line<'static>> {
    const MAX_PARTS: usize = 2;
    let pair = |alpha0: f64, alpha1: f64| {
        let [alpha0, alpha1] = [alpha0, alpha1].map(with_fraction);
        justify(format!("alpha0 {alpha0}"), format!("alpha1 {alpha1}"), width)
    };
    let mut lines = vec![Line::default()];
    lines.extend(picked.visible.iter().take(MAX_PARTS).map(|span| pair(span.alpha0, span.alpha1)));
    lines.extend(picked.crossed.map(|span| pair(span.alpha0, span.alpha1)));
    let reason = match picked.fate {
        Fate::GlobalAccept => "its hull is inside; no outcodes needed",
        Fate::GlobalReject => "its hull is outside; none of this ran",
        Fate::TrivialAccept => "the outcodes show all of it inside",
        Fate::TrivialReject => "the outcodes show all of it outside",
        Fate::Clipped if picked.visible.len() > 1 => "several parts of it are left",
        Fate::Clipped => "from alpha0 to alpha1 is drawn",
        Fate::NontrivialReject => "it leaves before it has entered",
    };
    lines.extend([
        themed.text(picked.fate.name(), picked.fate.into()).bold().into(),
        themed.text(reason, Role::Muted).into(),
    ]);
    lines
}

/// Formats `value` in six columns at most.
fn number(value: f64) -> String {
    match value.abs() {
        size if size < 9.9995 => format!("{:.3}", value + 0.0),
        size if size < 99.995 => format!("{value:.2}"),
        size if size < 999.95 => format!("{value:.1}"),
        size if size < 99_999.5 => format!("{value:.0}"),
        _ => format!("{value:.0e}"),
    }
}

/// `value` as a fraction of small numbers, if it is one.
fn fraction(value: f64) -> Option<String> {
    let denominator = (1..=12)
        .map(f64::from)
        .find(|denominator| ((value * denominator).round() - value * denominator).abs() < 1e-9)?;
    (denominator > 1.0).then(|| format!("{}/{denominator}", (value * denominator).round()))
}

fn alpha(value: f64) -> String {
    fraction(value).unwrap_or_else(|| number(value))
}

fn with_fraction(value: f64) -> String {
    fraction(value).map_or_else(|| number(value), |fraction| format!("{fraction} = {}", number(value)))
}
