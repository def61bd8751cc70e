//! The status line at the top, and the hints at the bottom.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::text::{Themed, justify, shortened};
use crate::camera::Up;
use crate::clip::{Algorithm, ZClip};
use crate::color::Role;
use crate::inspect::Pane;
use crate::marker::Medium;
use crate::tui::action::{Action, Panel};
use crate::tui::settings::setting;
use crate::tui::state::{Document, Overlay, State};

const MIN_TITLE_WIDTH: usize = 14;
/// Even on a wide screen, more hints than this are harder to take in than the help.
const MAX_HINTS: usize = 7;

pub(super) fn header(state: &State, area: Rect, buffer: &mut Buffer) {
    let themed = Themed(&state.themes.current);
    let mut facts = state.document.as_ref().map(|document| status(state, document)).unwrap_or_default();
    let width = |facts: &[String]| facts.iter().map(|fact| fact.chars().count() + 3).sum::<usize>();
    while facts.len() > 1 && width(&facts) + MIN_TITLE_WIDTH > area.width.into() {
        facts.pop();
    }
    let name = state.source().name();
    let count = state.options.sources.len();
    let title = state.document.as_ref().map_or(name.clone(), |document| document.scene.title.clone());
    let position = if count > 1 { format!("{}/{count} ", state.file + 1) } else { String::new() };
    let title_width = usize::from(area.width).saturating_sub(width(&facts) + 1);
    let title = themed.text(shortened(&format!(" {position}{title}"), title_width), Role::Accent).bold();
    let is_named_twice = title.content.to_lowercase().ends_with(&name.to_lowercase());
    let name = format!("  {name}");
    let shows_name = !is_named_twice && title.width() + name.len() <= title_width;
    let name = themed.text(if shows_name { name } else { String::new() }, Role::Muted);
    let facts = themed.text(facts.join(" · ") + " ", Role::Text);
    justify(vec![title, name], facts, area.width).render(area, buffer);
}

/// The facts of the status line, most important first: the style, any unusual settings, and the projection.
fn status(state: &State, document: &Document) -> Vec<String> {
    let view = &document.view;
    let tools = state.options.tools;
    let is_medium_refused = state.options.medium.is_some_and(|medium| medium != state.preferred_medium());
    let playback = if state.is_playing { "playing" } else { "paused" };
    let up = state.options.overrides.orientation(&document.scene).up;
    let time = match document.scene.period() {
        Some(period) if view.time == period => format!("{period:.1}/{period:.1}"),
        Some(period) => format!("{:.1}/{period:.1}", view.time.rem_euclid(period)),
        None => format!("{:.1}", view.time),
    };
    let when = |applies: bool, fact: &str| applies.then(|| fact.to_owned());
    [
        Some(document.style().name().to_owned()),
        when(document.is_unprepared, "building the surface…"),
        when(document.is_animated(), &format!("{playback} {time} s")),
        when(document.comparison.is_some(), "difference"),
        when(is_medium_refused, "no pixels here"),
        when(!view.global_clip, "global clip off"),
        when(view.z_clip == ZClip::Off, "near and far off"),
        document.section.map(|section| section.label(&document.scene.layers, &document.unit())),
        tools.hull_level.map(|level| format!("hulls at depth {level}")),
        when(tools.fates, "fates"),
        when(document.tree.leaves_anything_out(), "nodes hidden"),
        when(view.algorithm != Algorithm::Blinn, view.algorithm.name()),
        when(document.scene.camera.is_none() && up == Up::Z, "z up"),
        setting(state, Action::Projection),
    ]
    .into_iter()
    .flatten()
    .collect()
}

pub(super) fn hints(state: &State, area: Rect, buffer: &mut Buffer) {
    let themed = Themed(&state.themes.current);
    if let Some(notice) = &state.notice {
        return themed.text(format!(" {notice}"), Role::Accent).render(area, buffer);
    }
    let spans = |hints: &[[&'static str; 2]]| -> Line<'static> {
        let hint = |&[keys, purpose]: &[&'static str; 2]| -> [Span<'static>; 2] {
            [themed.heading(format!(" {keys} ")), themed.text(format!("{purpose} "), Role::Muted)]
        };
        hints.iter().flat_map(hint).collect()
    };
    let mut main = main_hints(state);
    main.truncate(MAX_HINTS);
    let always = spans(&[["?", "help"], ["q", "quit"]]);
    while !main.is_empty() && spans(&main).width() + always.width() >= area.width.into() {
        main.pop();
    }
    justify(spans(&main), always, area.width).render(area, buffer);
}

/// The hints that apply now, most important first, since a narrow screen drops the last ones.
fn main_hints(state: &State) -> Vec<[&'static str; 2]> {
    let files = (state.options.sources.len() > 1).then_some(["Tab", "next file"]);
    let has_error = state.current_error().is_some();
    let edit = state.place_to_edit().map(|_| ["Ctrl-E", if has_error { "go to the error" } else { "edit" }]);
    let when = |applies: bool, hint: [&'static str; 2]| applies.then_some(hint);
    if let Some(Overlay::Help { page }) = state.overlay {
        let last = state.help_pages().len() - 1;
        let turns = [when(page.min(last) > 0, ["←", "back"]), when(page < last, ["→", "more keys"])];
        return turns.into_iter().flatten().chain([["Esc", "close"]]).collect();
    }
    let Some(document) = &state.document else { return edit.into_iter().chain(files).collect() };
    if state.overlay.is_some() {
        return vec![["Esc", "close"]];
    }
    if state.tool_panel == Some(Panel::Tree) {
        let own = [["←↓↑→", "choose"], ["Space", "hide"], ["s", "alone"], ["Esc", "close"]];
        return own.into_iter().chain(edit).chain([["Enter", "zoom to it"]]).collect();
    }
    if state.tool_panel == Some(Panel::Ruler) {
        return vec![
            ["←↓↑→", "vertex"],
            ["Enter", "pick"],
            ["u", "undo"],
            ["Esc", "close"],
            ["hjkl", "orbit"],
            ["+ -", "zoom"],
        ];
    }
    let play = when(document.is_animated(), ["p", if state.is_playing { "pause" } else { "play" }]);
    if state.tool_panel == Some(Panel::Difference) {
        return vec![
            ["Enter", "next change"],
            ["o n b", "old, new, both"],
            ["f", "fit"],
            ["C", "leave"],
            ["←↓↑→", "orbit"],
            ["+ -", "zoom"],
        ];
    }
    if state.tool_panel == Some(Panel::Parameters) {
        let rest = [["u", "reset"], ["Esc", "close"], ["hjkl", "orbit"], ["f", "fit"], ["y", "copy"]];
        return [["↓↑", "choose"], ["←→", "change"]].into_iter().chain(play).chain(rest).collect();
    }
    let in_segment = state.tool_panel == Some(Panel::Segment);
    let in_model = state.tool_panel == Some(Panel::Model);
    [
        edit.filter(|_| has_error),
        when(in_segment, ["n N", "next, previous"]),
        when(in_model, ["G", "ground"]),
        when(in_model, ["E", "open edges"]),
        when(in_segment || in_model, ["Esc", "close"]),
        Some(["←↓↑→", if document.is_drawing(state.steered()) { "pan" } else { "orbit" }]),
        Some(["+ -", "zoom"]),
        files,
        when(document.previous.is_some() || state.options.baseline.is_some(), ["C", "changes"]),
        when(!document.scene.parameters().is_empty(), ["P", "parameters"]),
        when(state.medium() == Medium::BRAILLE && state.pixel_mode().is_some(), ["m", "pixels"]),
        play,
        when(document.section.is_some(), ["[ ]", "slide"]),
        when(state.options.tools.hull_level.is_some(), ["B", "deeper"]),
        when(
            state.options.observer,
            ["O", if state.steered() == Pane::Observer { "move camera" } else { "move observer" }],
        ),
        Some(["v", "style"]),
        edit.filter(|_| !has_error),
        when(document.scene.style.is_none(), ["d", "measure"]),
        when(document.scene.style.is_none() && !in_model, ["I", "size"]),
        Some(["f", "fit"]),
        Some(["o", if state.options.observer { "close observer" } else { "view from outside" }]),
    ]
    .into_iter()
    .flatten()
    .collect()
}
