//! The scene tree: each node with its segments and what its hulls decided.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use ratatui::text::Line;
use ratatui::widgets::{Paragraph, Widget};

use super::{Look, compact, shortened, spread};
use crate::clip::Containment;
use crate::color::Role;
use crate::error::printable;
use crate::inspect::Row;
use crate::tui::stage::Stage;

/// For the count and the outcome.
const RIGHT_COLUMNS: usize = 16;
const DEEPEST_INDENT: usize = 10;

pub(in crate::tui) fn tree(stage: &Stage, look: Look<'_>, area: Rect, buffer: &mut Buffer) {
    let rows = stage.tree.rows(&stage.scene.world);
    let (cursor, room) = (stage.cursor.min(rows.len() - 1), usize::from(area.height.saturating_sub(1)));
    let first = cursor.saturating_sub(room / 2).min(rows.len().saturating_sub(room));
    let mut lines =
        vec![spread(look.heading("Scene tree"), look.text("segments hull    ", Role::Muted), area.width)];
    for (index, row) in rows.iter().enumerate().skip(first).take(room) {
        let line = line(stage, look, row, area.width);
        lines.push(if index == cursor {
            line.spans.into_iter().map(|span| span.style(look.of(Role::Accent).reversed())).collect()
        } else {
            line
        });
    }
    Paragraph::new(lines).render(area, buffer);
}

fn line(stage: &Stage, look: Look<'_>, row: &Row, width: u16) -> Line<'static> {
    let (tree, parts) = (&stage.tree, &row.node.parts);
    let fold = if tree.is_unfolded(row) {
        '▾'
    } else if row.can_unfold() {
        '▸'
    } else {
        ' '
    };
    let name = if parts.name.is_empty() { &stage.scene.title } else { &parts.name };
    let copies = parts.repeat.as_ref().map(|repeat| format!(" ×{}", repeat.count)).unwrap_or_default();
    let is_index = name.bytes().all(|byte| byte.is_ascii_digit());
    let kind = if is_index && !parts.kind.is_empty() { format!(" {}", parts.kind) } else { String::new() };
    let alone = if tree.is_alone(row) { " (alone)" } else { "" };
    let label = format!(
        "{}{fold} {}{kind}{copies}{alone}",
        " ".repeat(row.depth.min(DEEPEST_INDENT)),
        printable(name)
    );
    let is_left_out = tree.is_left_out(row);
    let outcome = match stage.findings.hull_outcomes.of(row) {
        _ if is_left_out => look.text("hidden  ", Role::Muted),
        Some(Containment::Inside) => look.text("accept  ", Role::GlobalAccept),
        Some(Containment::Outside) => look.text("reject  ", Role::GlobalReject),
        Some(Containment::Straddling) => look.text("straddle", Role::Clipped),
        None => look.text("untested", Role::Muted),
    };
    let role = if is_left_out { Role::Muted } else { Role::Text };
    let label = look.text(shortened(&label, usize::from(width).saturating_sub(RIGHT_COLUMNS)), role);
    spread(label, vec![look.text(compact(row.node.tally.segments) + " ", role), outcome], width)
}
