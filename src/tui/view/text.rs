//! Text in the colours of a theme, and fitted to a width.

use std::borrow::Cow;

use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span};

use crate::color::Role;
use crate::limits::grouped;
use crate::theme::Theme;

#[derive(Clone, Copy)]
pub(super) struct Themed<'a>(pub(super) &'a Theme);

impl Themed<'_> {
    pub(super) fn base(self) -> Style {
        self.of(Role::Text).bg(self.0.color(Role::Background))
    }

    pub(super) fn of(self, role: Role) -> Style {
        Style::new().fg(self.0.color(role))
    }

    pub(super) fn text(self, text: impl Into<Cow<'static, str>>, role: Role) -> Span<'static> {
        Span::styled(text, self.of(role))
    }

    /// Restyles `text` so that it inherits no background or attribute from the picture's cells under it.
    pub(super) fn over_picture(self, text: Span<'static>) -> Span<'static> {
        let background = Style::new().bg(self.0.color(Role::Background));
        text.patch_style(background.remove_modifier(Modifier::DIM | Modifier::REVERSED))
    }

    /// The first line of a part of a panel: a name and its value, both in bold.
    pub(super) fn title(self, name: &'static str, value: String, width: u16) -> Line<'static> {
        justify(self.heading(name), self.heading(value), width)
    }

    pub(super) fn heading(self, text: impl Into<Cow<'static, str>>) -> Span<'static> {
        self.text(text, Role::Text).patch_style(Modifier::BOLD)
    }
}

/// `left` and `right` at the two ends of a line.
pub(super) fn justify(
    left: impl Into<Line<'static>>,
    right: impl Into<Line<'static>>,
    width: u16,
) -> Line<'static> {
    let (left, right) = (left.into(), right.into());
    let gap = usize::from(width).saturating_sub(left.width() + right.width()).max(1);
    left.spans.into_iter().chain([Span::raw(" ".repeat(gap))]).chain(right.spans).collect()
}

/// A count in six columns at most.
pub(super) fn compact(count: u64) -> String {
    match count {
        0..100_000 => grouped(count),
        100_000..999_500 => format!("{:.0}k", count as f64 / 1e3),
        999_500..99_950_000 => format!("{:.1}M", count as f64 / 1e6),
        _ => format!("{:.0}M", count as f64 / 1e6),
    }
}

/// The start of `text` that fits in `width` columns, ending in … if that is not all of it.
pub(super) fn shortened(text: &str, width: usize) -> String {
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
