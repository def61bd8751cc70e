//! The scene tree: each node with its segments and what its hulls decided.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::text::{Themed, compact, justify, shortened};
use crate::clip::Containment;
use crate::color::Role;
use crate::error::printable;
use crate::inspect::TreeRow;
use crate::tui::state::Document;

/// The columns on the right that hold the segment count and the hull's outcome.
const RIGHT_COLUMNS: usize = 16;
const MAX_INDENT: usize = 10;

pub(super) fn lines(document: &Document, themed: Themed<'_>, area: Rect) -> Vec<Line<'static>> {
    let rows = document.tree.rows(&document.scene.world);
    let cursor = document.cursor.min(rows.len() - 1);
    let height = usize::from(area.height.saturating_sub(1));
    let first = cursor.saturating_sub(height / 2).min(rows.len().saturating_sub(height));
    let column_names = themed.text("segments hull    ", Role::Muted);
    let mut lines = vec![justify(themed.heading("Scene tree"), column_names, area.width)];
    for (index, row) in rows.iter().enumerate().skip(first).take(height) {
        let line = line(document, themed, row, area.width);
        lines.push(if index == cursor {
            line.spans.into_iter().map(|span| span.style(themed.of(Role::Accent).reversed())).collect()
        } else {
            line
        });
    }
    lines
}

fn line(document: &Document, themed: Themed<'_>, row: &TreeRow, width: u16) -> Line<'static> {
    let tree = &document.tree;
    let parts = &row.node.parts;
    let fold = if tree.is_unfolded(row) {
        '▾'
    } else if row.can_unfold() {
        '▸'
    } else {
        ' '
    };
    let name = if parts.name.is_empty() { &document.scene.title } else { &parts.name };
    let copies = parts.repeat.as_ref().map(|repeat| format!(" ×{}", repeat.count)).unwrap_or_default();
    let is_index = name.bytes().all(|byte| byte.is_ascii_digit());
    let kind = if is_index && !parts.kind.is_empty() { format!(" {}", parts.kind) } else { String::new() };
    let alone = if tree.is_alone(row) { " (alone)" } else { "" };
    let indent = " ".repeat(row.depth.min(MAX_INDENT));
    let label = format!("{indent}{fold} {}{kind}{copies}{alone}", printable(name));
    let is_left_out = tree.is_left_out(row);
    let outcome = match document.findings.hull_outcomes.of(row) {
        _ if is_left_out => themed.text("hidden  ", Role::Muted),
        Some(Containment::Inside) => themed.text("accept  ", Role::GlobalAccept),
        Some(Containment::Outside) => themed.text("reject  ", Role::GlobalReject),
        Some(Containment::Straddling) => themed.text("straddle", Role::Clipped),
        None => themed.text("untested", Role::Muted),
    };
    let role = if is_left_out { Role::Muted } else { Role::Text };
    let label = themed.text(shortened(&label, usize::from(width).saturating_sub(RIGHT_COLUMNS)), role);
    justify(label, vec![themed.text(compact(row.segments()) + " ", role), outcome], width)
}
