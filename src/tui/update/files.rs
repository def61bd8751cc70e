//! Going to another file, taking in what was loaded or has changed, and saving the view.

use std::path::PathBuf;

use crate::error::printable;
use crate::inspect::{Pane, Section, Tools};
use crate::marker::Medium;
use crate::pipeline::OpenedScene;
use crate::tui::action::{Panel, StepDirection};
use crate::tui::jobs::{Export, LoadResponse};
use crate::tui::state::{Document, Effect, PendingLoad, State};

pub(super) fn step(state: &mut State, step: StepDirection) {
    if state.options.sources.len() == 1 {
        return state.show_notice("Only one file is open");
    }
    go_to(state, step.cycle(state.file, state.options.sources.len()));
}

pub(super) fn go_to(state: &mut State, file: usize) {
    state.file = file;
    state.document = None;
    state.tool_panel.take_if(|panel| *panel == Panel::Difference);
    state.error = None;
    state.pending = None;
    state.notice = None;
    state.is_dirty = true;
    state.outdated = state.serial;
    state.load(Vec::new());
}

pub(super) fn changed(state: &mut State, paths: Vec<PathBuf>) {
    if state.themes.file().is_some_and(|theme| paths.contains(&theme.path)) {
        state.themes.reload();
        state.invalidate();
    }
    if state.files.iter().any(|file| paths.contains(&file.path)) {
        state.load(paths);
    }
}

pub(super) fn loaded(state: &mut State, LoadResponse { serial, result, files }: LoadResponse) {
    let is_latest = serial == state.serial;
    // A file that has changed again may have been read half written, so its error is not reported.
    if serial <= state.outdated || (result.is_err() && !is_latest) {
        return;
    }
    state.outdated = serial;
    state.error = result.as_ref().err().cloned();
    state.pending = (!is_latest).then(PendingLoad::default);
    if is_latest {
        state.files = files;
        state.watch();
    }
    let is_comparing = state
        .document
        .as_ref()
        .map_or(state.options.baseline.is_some(), |document| document.comparison.is_some());
    let compares = is_comparing && result.is_ok();
    match (result, &mut state.document) {
        (Ok(opened), Some(document)) => document.reload(opened),
        (Ok(OpenedScene { scene, view }), None) => {
            state.notice = state.options.overrides.warning(&scene, &view).or(state.notice.take());
            let document = state.document.insert(Document::new(scene, view));
            document.section = state.options.overrides.cut.map(|cut| Section::of_cut(cut, &document.world));
        }
        (Err(_), _) => {}
    }
    if compares {
        super::comparing::start(state);
    }
    state.invalidate();
}

pub(super) fn export(state: &mut State) {
    let Some(document) = &state.document else { return };
    state.effects.push(Effect::Export(Box::new(Export {
        world: document.world.clone(),
        view: document.cut_view().with_style(document.style()),
        tools: Tools { pick: None, ..state.options.tools },
        dots: state.dots_of(Pane::Camera),
        are_pixels: state.medium() == Medium::Pixels,
        theme: state.themes.current.clone(),
        title: document.scene.title.clone(),
        unit: document.unit(),
        stem: printable(state.source().path().file_stem().unwrap_or_default().display()),
    })));
    state.show_notice("Saving…");
}
