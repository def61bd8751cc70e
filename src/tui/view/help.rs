//! The list of the keys that apply, with the state of each setting.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Rect};
use ratatui::style::Stylize;
use ratatui::text::Line;
use ratatui::widgets::{Block, BorderType, Clear, Padding, Paragraph, Widget};

use super::text::{Themed, justify, shortened};
use crate::color::Role;
use crate::tui::keymap::Binding;
use crate::tui::settings::setting;
use crate::tui::state::{HELP_COLUMN_WIDTH, HELP_GUTTER, State};

pub(super) fn draw(state: &State, scroll: usize, area: Rect, buffer: &mut Buffer) {
    let themed = Themed(&state.themes.current);
    let framed_width = 2 * HELP_COLUMN_WIDTH + HELP_GUTTER + 4;
    let framed_height = state.help_height(1) as u16 + 2;
    let is_roomy = area.width >= framed_width && area.height >= framed_height;
    let has_gaps = usize::from(area.height) >= state.help_height(1);
    let (width, height) = (Constraint::Length(framed_width), Constraint::Length(framed_height));
    let overlay = if is_roomy { area.centered(width, height) } else { area };
    let frame = if is_roomy { Block::bordered().title(" Keys ") } else { Block::new() };
    let frame = frame
        .border_type(BorderType::Rounded)
        .border_style(themed.of(Role::Muted))
        .style(themed.base())
        .padding(Padding::horizontal(1));
    let inner = frame.inner(overlay);
    Clear.render(overlay, buffer);
    frame.render(overlay, buffer);

    let lefts = [inner.x, inner.x + HELP_COLUMN_WIDTH + HELP_GUTTER];
    for (groups, x) in state.help_columns().into_iter().zip(lefts) {
        let mut lines: Vec<Line<'_>> = Vec::new();
        for group in groups {
            lines.push(themed.text(group.title, Role::Accent).bold().into());
            lines.extend(group.bindings.iter().map(|binding| line(state, themed, binding)));
            if has_gaps {
                lines.push(Line::default());
            }
        }
        let column = Rect { x, width: HELP_COLUMN_WIDTH, ..inner }.intersection(overlay);
        Paragraph::new(lines).scroll((scroll.min(state.help_overflow()) as u16, 0)).render(column, buffer);
    }
}

fn line(state: &State, themed: Themed<'_>, binding: &Binding) -> Line<'static> {
    let setting = binding.action().and_then(|action| setting(state, action)).unwrap_or_default();
    let setting =
        themed.text(shortened(&setting, 18), if setting == "off" { Role::Muted } else { Role::Line });
    let label = themed.heading(format!(" {:<10}", binding.label));
    justify(vec![label, themed.text(binding.purpose, Role::Text)], setting, HELP_COLUMN_WIDTH)
}
