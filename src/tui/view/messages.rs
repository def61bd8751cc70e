//! Words over the picture: errors, warnings, a load's progress, why nothing is seen, and the camera.

use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Rect};
use ratatui::style::Stylize;
use ratatui::text::Line;
use ratatui::widgets::{Block, BorderType, Borders, Clear, Padding, Paragraph, Widget};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::text::{Themed, shortened};
use crate::color::Role;
use crate::error::Error;
use crate::tui::action::Panel;
use crate::tui::layout::ScreenLayout;
use crate::tui::state::{Document, PendingLoad, State};

/// A load shows its progress only after this long, so that a quick one causes no flash of text.
const PROGRESS_DELAY: Duration = Duration::from_millis(150);
const MAX_WARNINGS: usize = 3;

pub(super) fn draw(state: &State, layout: &ScreenLayout, buffer: &mut Buffer) {
    let themed = Themed(&state.themes.current);
    let pending = state.pending.filter(|pending| pending.waited >= PROGRESS_DELAY);
    let blank = state.document.as_ref().filter(|_| layout.observer.is_none()).and_then(why_blank);
    if let Some(words) = pending.map(|pending| progress(state, pending)).or(blank.map(str::to_owned)) {
        let lines: Vec<Line<'_>> = wrapped(&words, layout.pictures.width)
            .into_iter()
            .map(|line| Line::styled(line, themed.base()).centered())
            .collect();
        let area = layout.pictures.centered_vertically(Constraint::Length(lines.len() as u16));
        Paragraph::new(lines).render(area, buffer);
    }
    if let Some(error) = state.current_error() {
        let title = if state.document.is_some() {
            " Error: this is the last good picture "
        } else {
            " Error: save the file to try again "
        };
        let more = error.mistakes().count() - 1;
        let more = if more > 0 { format!(" and {more} more ") } else { String::new() };
        let frame = Block::bordered()
            .border_type(BorderType::Rounded)
            .border_style(themed.of(Role::Error))
            .title(title.bold())
            .title_bottom(Line::from(more).right_aligned());
        // The sliders stay in sight, since one of them may be the cause.
        let area = if state.panel() == Some(Panel::Parameters) { layout.pictures } else { layout.body };
        let lines = error_lines(error, area.width.saturating_sub(4));
        bottom_box(frame.padding(Padding::horizontal(1)), lines, themed, area, buffer);
    } else if let Some(document) = &state.document {
        let warnings = document
            .scene
            .warnings()
            .take(MAX_WARNINGS)
            .flat_map(|warning| wrapped(&format!("warning: {warning}"), layout.pictures.width));
        let lines = warnings.map(|line| themed.text(line, Role::Accent).into()).collect();
        bottom_box(Block::new(), lines, themed, layout.pictures, buffer);
    }
}

/// Shows the camera as RON. The box has no side borders, so that the text can be selected and pasted.
pub(super) fn camera(state: &State, area: Rect, buffer: &mut Buffer) {
    let themed = Themed(&state.themes.current);
    let frame = Block::new()
        .borders(Borders::TOP)
        .border_style(themed.of(Role::Muted))
        .title("── Camera, to paste into a scene; it is printed when you quit ");
    let ron = state.camera_ron().unwrap_or_default();
    let lines = ron.lines().flat_map(|line| wrapped(line, area.width)).map(Line::from).collect();
    bottom_box(frame, lines, themed, area, buffer);
}

fn progress(state: &State, PendingLoad { waited, percent }: PendingLoad) -> String {
    let share = if percent > 0 { format!("{percent}% read, ") } else { String::new() };
    format!("Loading {}… {share}{:.1} s", state.source().name(), waited.as_secs_f64())
}

fn why_blank(document: &Document) -> Option<&'static str> {
    if !document.findings.is_blank || document.scene.world.root.counts.is_empty() {
        None
    } else if document.world.root.counts.is_empty() {
        Some("Every node is hidden. Press T for the tree.")
    } else {
        Some("Nothing is in view. Press f to fit the scene.")
    }
}

/// Draws `lines` in `frame`, at the bottom of `area`.
fn bottom_box(frame: Block<'_>, lines: Vec<Line<'_>>, themed: Themed<'_>, area: Rect, buffer: &mut Buffer) {
    let height =
        (lines.len() + usize::from(area.height - frame.inner(area).height)).min(area.height.into()) as u16;
    let area = Rect { y: area.bottom() - height, height, ..area };
    Clear.render(area, buffer);
    Paragraph::new(lines).block(frame).style(themed.base()).render(area, buffer);
}

/// The message is wrapped. The quoted source line is not, and slides so that its caret stays in sight.
fn error_lines(error: &Error, width: u16) -> Vec<Line<'static>> {
    let text = error.to_string();
    let quote = if error.line().is_some() { 1..3 } else { 0..0 };
    let caret = text.lines().nth(2).filter(|_| !quote.is_empty()).map_or(0, str::len);
    let slide = (caret + 8).saturating_sub(width.into());
    let slid = |line: &str| shortened(without_columns(line, slide), width.into());
    let lines = text.lines().enumerate().flat_map(|(index, line)| {
        if quote.contains(&index) { vec![slid(line)] } else { wrapped(line, width) }
    });
    lines.map(Line::from).collect()
}

/// `line` without its first `columns` columns.
fn without_columns(line: &str, mut columns: usize) -> &str {
    let mut chars = line.chars();
    while columns > 0
        && let Some(char) = chars.next()
    {
        columns = columns.saturating_sub(char.width().unwrap_or(0));
    }
    chars.as_str()
}

/// Wraps `text` at spaces, and within a word only if the word is longer than a line.
fn wrapped(text: &str, width: u16) -> Vec<String> {
    let width = usize::from(width).max(1);
    let mut lines = Vec::new();
    let mut line = String::new();
    let mut used = 0;
    for word in text.split_inclusive(' ') {
        let mut needed = word.trim_end().width();
        for char in word.chars() {
            if char != ' ' && used > 0 && used + needed.max(1) > width {
                lines.push(std::mem::take(&mut line));
                used = 0;
            }
            line.push(char);
            used += char.width().unwrap_or(0);
            needed = 0;
        }
    }
    lines.push(line);
    lines
}
