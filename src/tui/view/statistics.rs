//! The live statistics: the six fates, the hull tests, the clipper's work and the frame time.

use std::time::Duration;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::text::{Themed, compact, justify};
use crate::clip::{Fate, Stats};
use crate::color::Role;
use crate::limits::grouped;
use crate::tui::state::{Document, State};

/// On a short screen, all the lines of one priority are dropped together.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Priority {
    Spacing,
    Detail,
    Bar,
    Useful,
    Essential,
}

pub(super) fn lines(state: &State, document: &Document, area: Rect) -> Vec<Line<'static>> {
    let themed = Themed(&state.themes.current);
    let width = area.width;
    let Stats { segments, hulls, points, work } = document.findings.stats;
    let title = |name: &'static str, value: String| themed.title(name, value, width);
    let count =
        |name: &'static str, value: u64| justify(themed.text(name, Role::Text), grouped(value), width);
    let share = |name: &'static str, role: Role, part: u64, whole: u64| {
        justify(themed.text(name, role), format!("{} {:>5}", compact(part), rate(part, whole)), width)
    };
    let spacing = || (Priority::Spacing, Line::default());

    let mut lines = vec![(Priority::Essential, title("Segments", grouped(segments.total)))];
    for fate in Fate::ALL {
        lines.push((Priority::Essential, share(fate.name(), fate.into(), segments.of(fate), segments.total)));
        lines.push((Priority::Bar, bar(themed, fate.into(), segments.of(fate), segments.total, width)));
    }
    if points.total > 0 {
        lines.push((Priority::Useful, share("points visible", Role::Text, points.visible, points.total)));
    }
    let tested = if document.view.global_clip { grouped(hulls.tested) } else { "off".to_owned() };
    let clipper = document.view.algorithm.name().to_owned();
    lines.extend([
        spacing(),
        (Priority::Useful, title("Hull tests", tested)),
        (Priority::Useful, share(" hits", Role::Text, hulls.accept + hulls.reject, hulls.tested)),
        (Priority::Detail, share("  accepted", Role::GlobalAccept, hulls.accept, hulls.tested)),
        (Priority::Detail, share("  rejected", Role::GlobalReject, hulls.reject, hulls.tested)),
        (Priority::Detail, share(" straddled", Role::Text, hulls.straddle, hulls.tested)),
        spacing(),
        (Priority::Useful, title("Clipper", clipper)),
        (Priority::Useful, count(" outcodes", work.outcodes)),
        (Priority::Useful, count(" intersections", work.intersections)),
        spacing(),
        (Priority::Useful, title("Frame", state.frame_times.front().map(milliseconds).unwrap_or_default())),
        (Priority::Useful, sparkline(themed, state, width).into()),
    ]);
    for priority in [Priority::Detail, Priority::Spacing, Priority::Bar, Priority::Useful] {
        if lines.len() > area.height.into() {
            lines.retain(|(other, _)| *other != priority);
        }
    }
    lines.into_iter().map(|(_, line)| line).collect()
}

/// Formats a percentage, which reads 0% only for nothing and 100% only for everything.
fn rate(part: u64, whole: u64) -> String {
    match 100.0 * part as f64 / whole as f64 {
        _ if part == 0 => "0%".to_owned(),
        _ if part == whole => "100%".to_owned(),
        percent if percent < 0.05 => "<0.1%".to_owned(),
        percent => format!("{:.1}%", percent.min(99.9)),
    }
}

fn bar(themed: Themed<'_>, role: Role, part: u64, whole: u64, width: u16) -> Line<'static> {
    let halves = (2 * u64::from(width) * part).div_ceil(whole.max(1)) as usize;
    let filled = "━".repeat(halves / 2) + &"╸".repeat(halves % 2);
    let empty = "·".repeat(usize::from(width) - halves.div_ceil(2));
    vec![themed.text(filled, role), themed.text(empty, Role::Muted)].into()
}

fn milliseconds(time: &Duration) -> String {
    let milliseconds = time.as_secs_f64() * 1e3;
    format!("{milliseconds:.0$} ms", if milliseconds < 10.0 { 2 } else { 1 })
}

/// A chart of the frame times. The latest frame is on the right, and the slowest is full height.
fn sparkline(themed: Themed<'_>, state: &State, width: u16) -> Span<'static> {
    const LEVELS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
    let times = || state.frame_times.iter().take(width.into());
    let slowest = times().max().copied().unwrap_or_default().max(Duration::from_millis(1));
    let line: String =
        times().rev().map(|time| LEVELS[(time.div_duration_f64(slowest) * 7.0).round() as usize]).collect();
    themed.text(format!("{line:>0$}", usize::from(width)), Role::Line)
}
