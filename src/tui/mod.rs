//! The viewer. Keys, file changes, finished loads and signals arrive on one channel; the loop sleeps
//! on it, lets [`State`] take in everything that is waiting, and draws once.

mod actions;
mod export;
mod keymap;
mod layout;
mod loading;
mod mouse;
mod panels;
mod screen;
mod settings;
#[cfg(unix)]
mod signals;
mod stage;
mod state;
mod terminal;
mod themes;
mod tools;
mod watch;

#[cfg(test)]
mod tests;

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::error::Error;
use crate::inspect::Tools;
use crate::marker::Marker;
use crate::pipeline::Overrides;
use crate::raster::Size;
use crate::scene::Source;
use crate::theme::ColorMode;
use loading::{Loaded, Loading};
use state::{Effect, State};
use terminal::Terminal;
use watch::Watcher;

/// The least time between two frames of an animation, and between two reports of a load's progress.
const ANIMATION_STEP: Duration = Duration::from_millis(33);
const PROGRESS_STEP: Duration = Duration::from_millis(100);

#[derive(Clone, Debug)]
pub(crate) struct Options {
    /// At least one.
    pub(crate) sources: Vec<Source>,
    pub(crate) overrides: Overrides,
    pub(crate) tools: Tools,
    pub(crate) observer: bool,
    pub(crate) theme: PathBuf,
    pub(crate) color_mode: ColorMode,
    pub(crate) marker: Marker,
    pub(crate) cell_aspect: Option<f64>,
    /// Uses no more of the terminal than this.
    pub(crate) size: Option<Size>,
    pub(crate) poll: bool,
    pub(crate) print_camera: bool,
}

enum Event {
    Input(crossterm::event::Event),
    /// The keyboard cannot be read any more.
    InputEnded,
    FilesChanged(Vec<PathBuf>),
    Loaded(Box<Loaded>),
    Notice(String),
    /// The process was stopped and has gone on, so the screen holds someone else's text.
    #[cfg_attr(not(unix), expect(dead_code))]
    Resumed,
}

/// Runs until the user quits, and returns what is to be printed then.
pub(crate) fn run(options: Options) -> Result<String, Error> {
    let (sender, events) = mpsc::channel();
    let watcher = Watcher::start(sender.clone(), options.poll);
    let mut state = State::new(options)?;
    let terminal_error = |error: std::io::Error| Error::new(format_args!("cannot use the terminal: {error}"));
    #[cfg(unix)]
    signals::listen(sender.clone()).map_err(terminal_error)?;
    let terminal = Terminal::open(sender.clone()).map_err(terminal_error)?;

    let mut viewer =
        Viewer { loading: Loading::start(sender.clone()), watcher, terminal, sender, exports: Vec::new() };
    let result = viewer.run(&mut state, &events);
    drop(viewer.terminal);
    viewer.exports.into_iter().for_each(|export| drop(export.join()));
    result.map(|()| state.farewell()).map_err(terminal_error)
}

struct Viewer {
    terminal: Terminal,
    loading: Loading,
    watcher: Watcher,
    sender: Sender<Event>,
    exports: Vec<JoinHandle<()>>,
}

impl Viewer {
    fn run(&mut self, state: &mut State, events: &Receiver<Event>) -> std::io::Result<()> {
        let mut last_tick = Instant::now();
        state.resize(self.terminal.measure());
        loop {
            for effect in state.take_effects() {
                match effect {
                    Effect::Quit => return Ok(()),
                    Effect::Load(request) => self.loading.request(request),
                    Effect::Watch(files) => self.watcher.watch(files),
                    Effect::Suspend => terminal::suspend(),
                    Effect::Repaint => self.terminal.forget(),
                    Effect::Export(export) => {
                        let sender = self.sender.clone();
                        self.exports
                            .push(thread::spawn(move || drop(sender.send(Event::Notice(export.save())))));
                    }
                }
            }
            self.draw(state)?;

            let step = if state.is_moving() {
                Some(ANIMATION_STEP)
            } else {
                state.is_loading().then_some(PROGRESS_STEP)
            };
            self.take_events(state, events, step.map(|step| step.saturating_sub(last_tick.elapsed())));
            match step {
                Some(step) if last_tick.elapsed() < step => continue,
                Some(_) => state.tick(last_tick.elapsed(), self.loading.percent()),
                None => {}
            }
            last_tick = Instant::now();
        }
    }

    /// Sleeps until there is an event or `patience` runs out, and then takes all that are waiting.
    fn take_events(&mut self, state: &mut State, events: &Receiver<Event>, patience: Option<Duration>) {
        let first =
            patience.map_or_else(|| events.recv().ok(), |patience| events.recv_timeout(patience).ok());
        for event in first.into_iter().chain(events.try_iter()) {
            if matches!(event, Event::Resumed | Event::Input(crossterm::event::Event::Resize(..))) {
                state.resize(self.terminal.measure());
            }
            state.update(event);
        }
    }

    fn draw(&mut self, state: &mut State) -> std::io::Result<()> {
        let start = Instant::now();
        if state.render_if_stale() {
            state.record_frame(start.elapsed());
        }
        if state.take_dirty() { self.terminal.show(|buffer| screen::view(state, buffer)) } else { Ok(()) }
    }
}
