//! The list of the keys that apply, with the state of each setting.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Rect};
use ratatui::style::Stylize;
use ratatui::text::Line;
use ratatui::widgets::{Block, BorderType, Clear, Paragraph, Widget};

use super::text::{Themed, justify, shortened};
use crate::color::Role;
use crate::tui::keymap::Binding;
use crate::tui::settings::setting;
use crate::tui::state::{HELP_COLUMN_WIDTH, HELP_GUTTER, HelpLine, State};

/// A page has a frame round it if there is space for one, and otherwise fills `area`.
pub(super) fn draw(state: &State, page: usize, area: Rect, buffer: &mut Buffer) {
    let themed = Themed(&state.themes.current);
    let pages = state.help_pages();
    let columns = &pages[page.min(pages.len() - 1)];
    let width = columns.len() as u16 * (HELP_COLUMN_WIDTH + HELP_GUTTER) - HELP_GUTTER;
    let height = columns.iter().map(Vec::len).max().unwrap_or(0) as u16;
    let centred =
        |width: u16, height: u16| area.centered(Constraint::Length(width), Constraint::Length(height));

    let is_framed = area.width >= width + 4 && area.height >= height + 2;
    let overlay = if is_framed { centred(width + 4, height + 2) } else { area };
    let frame = if is_framed { Block::bordered().title(" Keys ") } else { Block::new() };
    Clear.render(overlay, buffer);
    frame
        .border_type(BorderType::Rounded)
        .border_style(themed.of(Role::Muted))
        .style(themed.base())
        .render(overlay, buffer);

    let mut place = Rect { width: HELP_COLUMN_WIDTH, ..centred(width, height) };
    for column in columns {
        let lines = column.iter().map(|&line| match line {
            HelpLine::Title(title) => themed.text(title, Role::Accent).bold().into(),
            HelpLine::Key(binding) => key_line(state, themed, binding),
            HelpLine::Blank => Line::default(),
        });
        Paragraph::new(Vec::from_iter(lines)).render(place.intersection(area), buffer);
        place.x += HELP_COLUMN_WIDTH + HELP_GUTTER;
    }
}

fn key_line(state: &State, themed: Themed<'_>, binding: &Binding) -> Line<'static> {
    let setting = binding.action().and_then(|action| setting(state, action)).unwrap_or_default();
    let setting =
        themed.text(shortened(&setting, 18), if setting == "off" { Role::Muted } else { Role::Line });
    let label = themed.heading(format!(" {:<9}", binding.label));
    justify(vec![label, themed.text(binding.purpose, Role::Text)], setting, HELP_COLUMN_WIDTH)
}
