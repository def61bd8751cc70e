//! The viewer. `update` applies an event to the `state`, and `view` draws the state as cells.
//! None of the three touches the terminal or starts a thread: `event_loop` does that for them.
//!
//! ```text
//! terminal, jobs --Event--> update --> state --> view --cells--> terminal
//!       ^                                |
//!       '------------Effect--------------'
//! ```

mod action;
mod event_loop;
mod graphics;
mod jobs;
mod keymap;
mod layout;
mod options;
mod pace;
mod render_thread;
mod settings;
mod state;
mod terminal;
mod update;
mod view;

#[cfg(test)]
mod tests;

pub(crate) use event_loop::run;
pub(crate) use graphics::{Graphics, Host};
pub(crate) use options::{Baseline, Options};
pub(crate) use terminal::TerminalMetrics;
