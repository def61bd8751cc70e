//! The loop. Keys, file changes, finished loads and signals arrive on one channel; it sleeps on that,
//! takes in everything that is waiting, carries out the effects, and draws once if the terminal is ready.

use std::collections::VecDeque;
use std::io;
use std::sync::mpsc::{self, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::graphics::{Answers, is_receipt};
use super::jobs::{Loading, Watcher, editor_at};
use super::options::Options;
use super::pace::{Budget, Patience};
use super::state::{Effect, State};
use super::terminal::{Input, Terminal, TerminalEvent};
use super::update::{Event, update};
use super::view;
use super::watchful::Inbox;
use crate::encode::Fidelity;
use crate::error::{Error, printable};
use crate::inspect::Survey;
use crate::marker::Medium;
use crate::world::Origin;

/// The least time between two frames of an animation, and between two reports of a load's progress.
const ANIMATION_STEP: Duration = Duration::from_millis(33);
const PROGRESS_STEP: Duration = Duration::from_millis(100);

/// Runs until the user quits, and returns what is to be printed then.
pub(crate) fn run(options: Options) -> Result<String, Error> {
    let (sender, events) = mpsc::channel();
    let watcher = Watcher::start(options.poll, sending(&sender, Event::FilesChanged));
    let mut state = State::new(options)?;
    let terminal_error = |error: io::Error| Error::new(format_args!("cannot use the terminal: {error}"));
    let terminal = Terminal::open(sending(&sender, Event::Terminal)).map_err(terminal_error)?;
    let loading = Loading::start(sending(&sender, Event::Loaded));

    let mut event_loop = EventLoop {
        terminal,
        budget: Budget::default(),
        loading,
        watcher,
        patience: Patience::default(),
        inbox: Inbox { sender, events, backlog: VecDeque::new() },
        exports: Vec::new(),
    };
    let result = event_loop.run(&mut state);
    drop(event_loop.terminal);
    event_loop.exports.into_iter().for_each(|export| drop(export.join()));
    result.map(|()| state.farewell()).map_err(terminal_error)
}

/// A way for another thread to tell the loop of something, without knowing what else the loop hears of.
fn sending<T>(sender: &Sender<Event>, event: fn(T) -> Event) -> impl Fn(T) + Clone + Send + use<T> {
    let sender = sender.clone();
    move |news| drop(sender.send(event(news)))
}

struct EventLoop {
    terminal: Terminal,
    budget: Budget,
    loading: Loading,
    watcher: Watcher,
    patience: Patience,
    inbox: Inbox,
    exports: Vec<JoinHandle<()>>,
}

impl EventLoop {
    fn run(&mut self, state: &mut State) -> io::Result<()> {
        let mut last_tick = Instant::now();
        self.measure(state);
        loop {
            for effect in state.take_effects() {
                match effect {
                    Effect::Quit => return Ok(()),
                    Effect::Load(request) => self.loading.request(request),
                    Effect::Watch(files) => self.watcher.watch(files),
                    Effect::Measure => self.measure(state),
                    Effect::Suspend if self.terminal.suspend() => {}
                    Effect::Suspend => state.say("There is no shell to suspend to; q quits"),
                    Effect::Edit(place) => self.edit(state, &place)?,
                    Effect::Repaint => self.terminal.forget(),
                    Effect::Survey(world, time) => {
                        let tell = sending(&self.inbox.sender, Event::Surveyed);
                        thread::spawn(move || tell(Box::new(Survey::of(&world, time))));
                    }
                    Effect::Prepare(world, style) => {
                        let tell = sending(&self.inbox.sender, |()| Event::Prepared);
                        thread::spawn(move || {
                            world.prepare(style);
                            tell(());
                        });
                    }
                    Effect::Export(export) => {
                        let tell = sending(&self.inbox.sender, Event::Notice);
                        self.exports.push(thread::spawn(move || tell(export.save())));
                    }
                }
            }
            let retry = self.draw_if_ready(state)?;

            let step = if state.is_moving() {
                Some(ANIMATION_STEP)
            } else {
                state.is_loading().then_some(PROGRESS_STEP)
            };
            let until_tick = step.map(|step| step.saturating_sub(last_tick.elapsed()));
            self.take_events(state, until_tick.into_iter().chain(retry).min());
            match step {
                Some(step) if last_tick.elapsed() < step => continue,
                Some(_) => update(
                    state,
                    Event::Tick { elapsed: last_tick.elapsed(), percent: self.loading.percent() },
                ),
                None => {}
            }
            last_tick = Instant::now();
        }
    }

    fn edit(&mut self, state: &mut State, place: &Origin) -> io::Result<()> {
        let trouble = match editor_at(place) {
            Ok(mut editor) => self.terminal.run(&mut editor)?.err().map(|error| {
                format!(
                    "Cannot run {}: {}; set EDITOR",
                    printable(editor.get_program().display()),
                    error.kind()
                )
            }),
            Err(cause) => Some(cause),
        };
        self.measure(state);
        trouble.into_iter().for_each(|trouble| state.say(trouble));
        Ok(())
    }

    /// A resize may come of a change of font, so the terminal is asked again each time.
    fn measure(&mut self, state: &mut State) {
        update(state, Event::Measured(self.terminal.measure()));
        if let Some(questions) = Answers::questions(state.options.graphics, state.options.host) {
            self.terminal.ask(questions);
        }
    }

    /// Sleeps until there is an event or `patience` runs out, and then takes all that are waiting.
    fn take_events(&mut self, state: &mut State, patience: Option<Duration>) {
        let Inbox { events, backlog, .. } = &mut self.inbox;
        if backlog.is_empty() {
            backlog.extend(
                patience.map_or_else(|| events.recv().ok(), |patience| events.recv_timeout(patience).ok()),
            );
        }
        for event in backlog.drain(..).chain(events.try_iter()) {
            if matches!(&event, Event::Terminal(TerminalEvent::Input(Input::Reply(reply))) if is_receipt(reply))
            {
                self.terminal.link.hear_receipt(Instant::now());
            }
            update(state, event);
        }
    }

    /// Draws if the terminal has taken the last frame. Returns when to try again, if no event will say.
    fn draw_if_ready(&mut self, state: &mut State) -> io::Result<Option<Duration>> {
        let now = Instant::now();
        if std::mem::take(&mut state.has_moved) {
            self.budget.note_move(now);
        }
        if self.terminal.link.wait(now).is_none() && self.terminal.is_ready() {
            self.budget.note_delivered(now, self.terminal.link.latency());
            if !self.draw(state, now)? {
                return Ok(Some(Duration::ZERO));
            }
        }
        let sharpening = self.budget.until_rest(now).filter(|_| state.coarseness > 1);
        Ok(self.terminal.link.wait(Instant::now()).or(sharpening))
    }

    /// Returns false if the frame was abandoned, and has to be tried again.
    fn draw(&mut self, state: &mut State, start: Instant) -> io::Result<bool> {
        if state.coarseness > 1 && self.budget.until_rest(start).is_none() {
            state.changed();
        }
        let must_render = state.is_stale && state.document.is_some();
        if must_render && self.patience.expects_slow_frame() {
            self.show(state)?;
        }
        if must_render && !self.render(state, start) {
            return Ok(false);
        }
        // While what was shown ahead of the frame is still going out, the terminal will say when it is ready.
        if self.terminal.is_ready() && self.show(state)? && must_render {
            self.budget.note_sent(start, Instant::now(), state.coarseness);
        }
        Ok(true)
    }

    fn render(&mut self, state: &mut State, start: Instant) -> bool {
        let coarseness = self.budget.next_coarseness(start);
        state.coarseness = if state.medium() == Medium::Pixels { coarseness } else { 1 };
        state.fidelity = if self.budget.is_link_slow { Fidelity::Lossy } else { Fidelity::Exact };
        let is_finished = self.inbox.render(state, self.patience.deadlines(start));
        if is_finished {
            self.patience.note_finished(start, Instant::now());
            state.record_frame(start.elapsed());
        } else {
            self.patience.note_abandoned(start, Instant::now());
        }
        is_finished
    }

    /// Returns whether it sent images.
    fn show(&mut self, state: &mut State) -> io::Result<bool> {
        Ok(state.take_dirty()
            && self.terminal.show(|buffer| view::draw(state, buffer), &view::plates(state))?)
    }
}
