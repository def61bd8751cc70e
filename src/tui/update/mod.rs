//! How each event changes the state.

mod camera;
mod comparing;
mod deferred;
mod files;
mod inspector;
mod keys;
mod measuring;
mod mouse;
mod paste;
mod picture;
mod render;
mod sliders;

use std::path::PathBuf;
use std::time::Duration;

pub(super) use render::render;

use super::graphics::{is_ack, is_color_scheme_report, second_queries};
use super::jobs::{CompareResponse, LoadResponse};
use super::state::{Effect, PendingLoad, State};
use super::terminal::{Input, TerminalEvent, TerminalMetrics};
use crate::inspect::Survey;

const SPIN_DEGREES_PER_SECOND: f64 = 30.0;

pub(super) enum Event {
    Terminal(TerminalEvent),
    Measured(TerminalMetrics),
    /// Time has passed. `percent` is how much of its file a running load has read.
    Tick {
        elapsed: Duration,
        percent: usize,
    },
    FilesChanged(Vec<PathBuf>),
    Loaded(Box<LoadResponse>),
    Surveyed(Box<Survey>),
    Compared(Box<CompareResponse>),
    /// The surfaces of the world that was last asked for are built.
    Prepared,
    Rendered,
    Notice(String),
}

pub(super) fn update(state: &mut State, event: Event) {
    match event {
        Event::Terminal(TerminalEvent::Input(input)) => take_input(state, input),
        Event::Terminal(TerminalEvent::Invalidated) => state.effects.push(Effect::Measure),
        Event::Terminal(TerminalEvent::Ready) | Event::Rendered => {}
        Event::Terminal(TerminalEvent::Ended) => state.effects.push(Effect::Quit),
        Event::Measured(metrics) => {
            state.metrics = metrics;
            state.invalidate();
        }
        Event::Tick { elapsed, percent } => tick(state, elapsed, percent),
        Event::FilesChanged(paths) => files::changed(state, paths),
        Event::Loaded(loaded) => files::loaded(state, *loaded),
        Event::Notice(notice) => state.show_notice(notice),
        Event::Prepared => {
            state.is_preparing = false;
            state.invalidate();
        }
        Event::Compared(response) => comparing::take(state, *response),
        Event::Surveyed(survey) => measuring::take_survey(state, *survey),
    }
    state.renew_survey();
    if state.is_stale {
        state.prepare();
    }
}

fn take_input(state: &mut State, input: Input) {
    match input {
        Input::Key(key) => keys::press(state, key),
        Input::Mouse(event) => mouse::act(state, event),
        Input::Paste(text) => paste::open(state, &text),
        Input::Reply(reply) => take_reply(state, &reply),
    }
}

/// Replies take effect together, at the ack that ends them.
fn take_reply(state: &mut State, reply: &str) {
    state.new_capabilities.apply_reply(reply);
    if is_color_scheme_report(reply) {
        state.effects.push(Effect::Measure);
    }
    if !is_ack(reply) {
        return;
    }
    if let Some(queries) =
        second_queries(state.options.graphics, state.options.host, &mut state.new_capabilities)
    {
        state.effects.push(Effect::Ask(queries));
    } else if state.new_capabilities != state.capabilities {
        state.capabilities = state.new_capabilities;
        state.themes.set_terminal(state.capabilities.background);
        state.effects.push(Effect::Repaint);
        state.invalidate();
    }
}

fn tick(state: &mut State, elapsed: Duration, percent: usize) {
    if let Some(pending) = &mut state.pending {
        *pending = PendingLoad { waited: pending.waited + elapsed, percent };
        state.is_dirty = true;
    }
    if state.is_moving()
        && let Some(document) = &mut state.document
    {
        if state.is_spinning {
            document.view.camera.orbit(SPIN_DEGREES_PER_SECOND * elapsed.as_secs_f64(), 0.0);
        }
        if state.is_playing {
            document.view.time += elapsed.as_secs_f64();
        }
        state.invalidate();
        state.has_moved = true;
    }
}
