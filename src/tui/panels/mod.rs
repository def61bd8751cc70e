//! The parts of the screen that are text.

mod bars;
mod help;
mod messages;
mod segment;
mod statistics;
mod tree;

use std::borrow::Cow;

use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span};

pub(super) use bars::{header, hints};
pub(super) use help::{help, help_overflow};
pub(super) use messages::{camera, messages};
pub(super) use segment::segment;
pub(super) use statistics::statistics;
pub(super) use tree::tree;

use super::state::Panel;
use crate::color::Role;
use crate::limits::grouped;
use crate::theme::Theme;

/// With its border and its margins.
pub(super) fn width(panel: Panel) -> u16 {
    match panel {
        Panel::Statistics => 33,
        Panel::Segment | Panel::Tree => 41,
    }
}

/// Text in the colours of a theme.
#[derive(Clone, Copy)]
pub(super) struct Look<'a>(pub(super) &'a Theme);

impl Look<'_> {
    pub(super) fn plain(self) -> Style {
        self.of(Role::Text).bg(self.0.color(Role::Background))
    }

    pub(super) fn of(self, role: Role) -> Style {
        Style::new().fg(self.0.color(role))
    }

    pub(super) fn text(self, text: impl Into<Cow<'static, str>>, role: Role) -> Span<'static> {
        Span::styled(text, self.of(role))
    }

    fn heading(self, text: impl Into<Cow<'static, str>>) -> Span<'static> {
        self.text(text, Role::Text).patch_style(Modifier::BOLD)
    }
}

/// `left` and `right` at the two ends of a line.
fn spread(left: impl Into<Line<'static>>, right: impl Into<Line<'static>>, width: u16) -> Line<'static> {
    let (left, right) = (left.into(), right.into());
    let gap = usize::from(width).saturating_sub(left.width() + right.width()).max(1);
    left.spans.into_iter().chain([Span::raw(" ".repeat(gap))]).chain(right.spans).collect()
}

/// A count in six columns at most.
fn compact(count: u64) -> String {
    match count {
        0..100_000 => grouped(count),
        100_000..999_500 => format!("{:.0}k", count as f64 / 1e3),
        999_500..99_950_000 => format!("{:.1}M", count as f64 / 1e6),
        _ => format!("{:.0}M", count as f64 / 1e6),
    }
}

/// The start of `text` that fits in `width` columns, ending in … if that is not all of it.
fn shortened(text: &str, width: usize) -> String {
    use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};
    if text.width() <= width {
        return text.to_owned();
    }
    let mut used = 1;
    let fits = |char: &char| {
        used += char.width().unwrap_or(0);
        used <= width
    };
    text.chars().take_while(fits).chain((width > 0).then_some('…')).collect()
}
