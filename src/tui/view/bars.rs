//! The status line at the top, and the hints at the bottom.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::text::{Themed, shortened, spread};
use crate::camera::Up;
use crate::clip::{Algorithm, ZClip};
use crate::color::Role;
use crate::marker::Medium;
use crate::tui::action::Action;
use crate::tui::layout::Panel;
use crate::tui::settings::setting;
use crate::tui::state::{Document, Sheet, State};

const LEAST_TITLE: usize = 14;

pub(super) fn header(state: &State, area: Rect, buffer: &mut Buffer) {
    let themed = Themed(&state.themes.current);
    let mut facts = state.document.as_ref().map(|document| status(state, document)).unwrap_or_default();
    let width = |facts: &[String]| facts.iter().map(|fact| fact.chars().count() + 3).sum::<usize>();
    while facts.len() > 1 && width(&facts) + LEAST_TITLE > area.width.into() {
        facts.pop();
    }
    let (name, count) = (state.source().name(), state.options.sources.len());
    let title = state.document.as_ref().map_or(name.clone(), |document| document.scene.title.clone());
    let position = if count > 1 { format!("{}/{count} ", state.file + 1) } else { String::new() };
    let room = usize::from(area.width).saturating_sub(width(&facts) + 1);
    let title = themed.text(shortened(&format!(" {position}{title}"), room), Role::Accent).bold();
    let is_named_twice = title.content.to_lowercase().ends_with(&name.to_lowercase());
    let name = Some(format!("  {name}"))
        .filter(|name| !is_named_twice && title.width() + name.len() <= room)
        .unwrap_or_default();
    spread(
        vec![title, themed.text(name, Role::Muted)],
        themed.text(facts.join(" · ") + " ", Role::Text),
        area.width,
    )
    .render(area, buffer);
}

/// The style, whatever is not as usual, and the projection: in the order in which they matter.
fn status(state: &State, document: &Document) -> Vec<String> {
    let (view, tools, duration) = (&document.view, state.options.tools, document.scene.world.root.duration);
    let time = if view.time == duration { duration } else { view.time.rem_euclid(duration) };
    let when = |is_so: bool, fact: &str| is_so.then(|| fact.to_owned());
    [
        Some(document.style().name().to_owned()),
        when(document.is_unprepared, "building the surface…"),
        when(
            document.is_animated(),
            &format!("{} {time:.1}/{duration:.1} s", if state.is_playing { "playing" } else { "paused" }),
        ),
        when(state.options.medium.is_some_and(|wish| wish != state.best_medium()), "no pixels here"),
        when(!view.global_clip, "global clip off"),
        when(view.z_clip == ZClip::Off, "Z clip off"),
        document.section.map(|section| section.label(&document.scene.layers, &document.unit())),
        tools.hull_level.map(|level| format!("hulls at depth {level}")),
        when(tools.fates, "fates"),
        when(document.tree.leaves_anything_out(), "nodes hidden"),
        when(view.algorithm != Algorithm::Blinn, view.algorithm.name()),
        when(
            document.scene.camera.is_none() && state.options.overrides.stance(&document.scene).up == Up::Z,
            "z up",
        ),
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
    let (mut main, always) = (main_hints(state), spans(&[["?", "help"], ["q", "quit"]]));
    while !main.is_empty() && spans(&main).width() + always.width() >= area.width.into() {
        main.pop();
    }
    spread(spans(&main), always, area.width).render(area, buffer);
}

/// Those that matter most come first, since a narrow screen drops the rest.
fn main_hints(state: &State) -> Vec<[&'static str; 2]> {
    let files = (state.options.sources.len() > 1).then_some(["Tab", "next file"]);
    let has_error = state.error.is_some() || state.themes.error.is_some();
    let edit = state.place_to_edit().map(|_| ["^E", if has_error { "edit there" } else { "edit" }]);
    let Some(document) = &state.document else { return edit.into_iter().chain(files).collect() };
    if let Some(sheet) = &state.sheet {
        let scrolls = matches!(sheet, Sheet::Help { .. }) && state.help_overflow() > 0;
        return scrolls.then_some(["↓↑", "more"]).into_iter().chain([["Esc", "close"]]).collect();
    }
    if state.tool_panel == Some(Panel::Tree) {
        let own = [["←↓↑→", "choose"], ["Space", "hide"], ["s", "alone"], ["Esc", "close"]];
        return own.into_iter().chain(edit).chain([["Enter", "frame"]]).collect();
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
    let when = |is_so: bool, hint: [&'static str; 2]| is_so.then_some(hint);
    let [in_segment, in_model] = [Panel::Segment, Panel::Model].map(|panel| state.tool_panel == Some(panel));
    [
        edit.filter(|_| has_error),
        when(in_segment, ["n N", "next, previous"]),
        when(in_model, ["G", "ground"]),
        when(in_model, ["E", "open edges"]),
        when(in_segment || in_model, ["Esc", "close"]),
        Some(["←↓↑→", if document.is_drawing(state.steered()) { "pan" } else { "orbit" }]),
        Some(["+ -", "zoom"]),
        files,
        when(state.medium() == Medium::BRAILLE && state.pixel_mode().is_some(), ["m", "pixels"]),
        when(document.is_animated(), ["p", if state.is_playing { "pause" } else { "play" }]),
        when(document.section.is_some(), ["[ ]", "slide"]),
        when(state.options.tools.hull_level.is_some(), ["B", "deeper"]),
        when(state.options.observer, ["O", "steer the other"]),
        Some(["v", "style"]),
        edit.filter(|_| !has_error),
        when(document.scene.style.is_none() && !in_model, ["I", "size"]),
        when(document.scene.style.is_none(), ["d", "measure"]),
        Some(["o", if state.layout().camera.is_some() { "observer" } else { "camera" }]),
        Some(["f", "fit"]),
        when(state.medium() == Medium::Pixels, ["M", "Braille"]),
        Some(["w s", "dolly"]),
        Some(["c", "fates"]),
        when(!in_segment, ["n", "segment"]),
        Some(["g", "global clip"]),
        Some(["Space", "spin"]),
        Some(["t", "theme"]),
    ]
    .into_iter()
    .flatten()
    .collect()
}
