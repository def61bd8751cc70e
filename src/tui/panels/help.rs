//! The list of every key, with the state of each setting.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Rect};
use ratatui::style::Stylize;
use ratatui::text::Line;
use ratatui::widgets::{Block, BorderType, Clear, Padding, Paragraph, Widget};

use super::{Look, shortened, spread};
use crate::color::Role;
use crate::tui::keymap::{Binding, GROUPS, Group};
use crate::tui::state::State;

const COLUMN: u16 = 38;
const GUTTER: u16 = 2;

/// Two columns where they fit, and otherwise one.
fn columns(area: Rect) -> Vec<&'static [Group]> {
    GROUPS.chunks(if area.width >= 2 * COLUMN + GUTTER { GROUPS.len() / 2 } else { GROUPS.len() }).collect()
}

/// The lines of the longest column, with `gap` between its groups.
fn height(area: Rect, gap: usize) -> usize {
    let of_column =
        |groups: &&[Group]| groups.iter().map(|group| 1 + group.bindings.len() + gap).sum::<usize>() - gap;
    columns(area).iter().map(of_column).max().unwrap_or(0)
}

/// How many lines do not fit, and have to be scrolled to.
pub(in crate::tui) fn help_overflow(area: Rect) -> usize {
    height(area, 0).saturating_sub(area.height.into())
}

pub(in crate::tui) fn help(state: &State, scroll: usize, area: Rect, buffer: &mut Buffer) {
    let look = Look(&state.themes.current);
    let (framed_width, framed_height) = (2 * COLUMN + GUTTER + 4, height(area, 1) as u16 + 2);
    let is_roomy = area.width >= framed_width && area.height >= framed_height;
    let (sheet, frame) = match is_roomy {
        true => (
            area.centered(Constraint::Length(framed_width), Constraint::Length(framed_height)),
            Block::bordered().title(" Keys "),
        ),
        false => (area, Block::new()),
    };
    let frame = frame
        .border_type(BorderType::Rounded)
        .border_style(look.of(Role::Muted))
        .style(look.plain())
        .padding(Padding::horizontal(1));
    let inner = frame.inner(sheet);
    Clear.render(sheet, buffer);
    frame.render(sheet, buffer);

    for (groups, x) in columns(area).into_iter().zip([inner.x, inner.x + COLUMN + GUTTER]) {
        let mut lines: Vec<Line<'_>> = Vec::new();
        for group in groups {
            lines.push(look.text(group.title, Role::Accent).bold().into());
            lines.extend(group.bindings.iter().map(|binding| line(state, look, binding)));
            lines.extend(is_roomy.then(Line::default));
        }
        let column = Rect { x, width: COLUMN, ..inner }.intersection(sheet);
        Paragraph::new(lines).scroll((scroll.min(help_overflow(area)) as u16, 0)).render(column, buffer);
    }
}

fn line(state: &State, look: Look<'_>, binding: &Binding) -> Line<'static> {
    let setting = binding.action().and_then(|action| state.setting(action)).unwrap_or_default();
    let setting = look.text(shortened(&setting, 18), if setting == "off" { Role::Muted } else { Role::Line });
    spread(
        vec![look.heading(format!(" {:<10}", binding.label)), look.text(binding.purpose, Role::Text)],
        setting,
        COLUMN,
    )
}
