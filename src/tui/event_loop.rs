//! The event loop. Keys, file changes, finished loads and signals arrive on one channel. The loop sleeps on
//! it, applies every waiting event, carries out the effects, and draws once if the terminal is ready.

use std::collections::VecDeque;
use std::io;
use std::sync::mpsc::{self, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::graphics::queries;
use super::jobs::{LoadThread, Watcher, editor_at};
use super::options::Options;
use super::pace::{AbortPolicy, FrameBudget, FrameTag, Quality};
use super::render_thread::Inbox;
use super::state::{Effect, State};
use super::terminal::Terminal;
use super::update::{Event, update};
use super::view;
use crate::error::{Error, printable};
use crate::inspect::Survey;
use crate::marker::Medium;
use crate::world::SourcePosition;

/// The shortest time between two frames of an animation, and between two reports of a load's progress.
const ANIMATION_STEP: Duration = Duration::from_millis(33);
const PROGRESS_STEP: Duration = Duration::from_millis(100);

/// Runs until the user quits, and returns what is to be printed then.
pub(crate) fn run(options: Options) -> Result<String, Error> {
    let (sender, events) = mpsc::channel();
    let watcher = Watcher::start(options.poll, emitter(&sender, Event::FilesChanged));
    let mut state = State::new(options)?;
    let terminal_error = |error: io::Error| Error::new(format_args!("cannot use the terminal: {error}"));
    let terminal = Terminal::open(emitter(&sender, Event::Terminal)).map_err(terminal_error)?;
    let loading = LoadThread::start(emitter(&sender, Event::Loaded));

    let mut event_loop = EventLoop {
        terminal,
        budget: FrameBudget::default(),
        loading,
        watcher,
        aborts: AbortPolicy::default(),
        inbox: Inbox { sender, events, backlog: VecDeque::new() },
        exports: Vec::new(),
    };
    let result = event_loop.run(&mut state);
    drop(event_loop.terminal);
    for export in event_loop.exports {
        drop(export.join());
    }
    result.map(|()| state.exit_text()).map_err(terminal_error)
}

/// A callback through which another thread sends one kind of event, without depending on [`Event`].
fn emitter<T>(sender: &Sender<Event>, event: fn(T) -> Event) -> impl Fn(T) + Clone + Send + use<T> {
    let sender = sender.clone();
    move |payload| drop(sender.send(event(payload)))
}

struct EventLoop {
    terminal: Terminal,
    budget: FrameBudget,
    loading: LoadThread,
    watcher: Watcher,
    aborts: AbortPolicy,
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
                    Effect::Suspend => state.show_notice("There is no shell to suspend to; q quits"),
                    Effect::Edit(place) => self.edit(state, &place)?,
                    Effect::Ask(queries) => self.terminal.ask(queries.to_owned()),
                    Effect::Repaint => self.terminal.forget(),
                    Effect::Survey(world, time) => {
                        let emit = emitter(&self.inbox.sender, Event::Surveyed);
                        thread::spawn(move || emit(Box::new(Survey::of(&world, time))));
                    }
                    Effect::Compare(request) => {
                        let emit = emitter(&self.inbox.sender, Event::Compared);
                        thread::spawn(move || emit(request.answer()));
                    }
                    Effect::Prepare(world, style) => {
                        let emit = emitter(&self.inbox.sender, |()| Event::Prepared);
                        thread::spawn(move || {
                            world.prepare(style);
                            emit(());
                        });
                    }
                    Effect::Export(export) => {
                        let emit = emitter(&self.inbox.sender, Event::Notice);
                        self.exports.push(thread::spawn(move || emit(export.save())));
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
            self.take_events(state, [until_tick, retry].into_iter().flatten().min());
            if let Some(step) = step {
                let elapsed = last_tick.elapsed();
                if elapsed < step {
                    continue;
                }
                update(state, Event::Tick { elapsed, percent: self.loading.percent() });
            }
            last_tick = Instant::now();
        }
    }

    fn edit(&mut self, state: &mut State, place: &SourcePosition) -> io::Result<()> {
        match editor_at(place) {
            Ok(mut editor) => {
                if let Err(error) = self.terminal.run(&mut editor)? {
                    let program = printable(editor.get_program().display());
                    state.show_notice(format!("Cannot run {program}: {}; set EDITOR", error.kind()));
                }
            }
            Err(cause) => state.show_notice(cause),
        }
        self.measure(state);
        Ok(())
    }

    /// Measures the terminal and repeats the queries, since a resize may come from a change of font.
    fn measure(&mut self, state: &mut State) {
        update(state, Event::Measured(self.terminal.measure()));
        if let Some(queries) = queries(state.options.graphics, state.options.host) {
            self.terminal.ask(queries);
        }
    }

    /// Sleeps until an event arrives or `timeout` passes, and then applies every waiting event.
    fn take_events(&mut self, state: &mut State, timeout: Option<Duration>) {
        let Inbox { events, backlog, .. } = &mut self.inbox;
        if backlog.is_empty() {
            backlog.extend(match timeout {
                Some(timeout) => events.recv_timeout(timeout).ok(),
                None => events.recv().ok(),
            });
        }
        for event in backlog.drain(..).chain(events.try_iter()) {
            update(state, event);
        }
        for delivery in self.terminal.take_deliveries() {
            self.budget.note_delivered(delivery);
        }
    }

    /// Draws if the terminal has taken the last frame. Returns how soon to retry, if no event will prompt it.
    fn draw_if_ready(&mut self, state: &mut State) -> io::Result<Option<Duration>> {
        let now = Instant::now();
        if std::mem::take(&mut state.has_moved) {
            self.budget.note_move(now);
        }
        if let Some(wait) = self.terminal.flow.wait(now) {
            return Ok(Some(wait));
        }
        if self.terminal.is_ready() && !self.draw(state, now)? {
            return Ok(Some(Duration::ZERO));
        }
        let sharpening = if state.quality != Quality::BEST { self.budget.until_rest(now) } else { None };
        Ok(self.terminal.flow.wait(Instant::now()).or(sharpening))
    }

    /// Returns false if the frame was aborted, and has to be tried again.
    fn draw(&mut self, state: &mut State, start: Instant) -> io::Result<bool> {
        if state.quality != Quality::BEST && self.budget.until_rest(start).is_none() {
            state.invalidate();
        }
        let must_render = state.is_stale && state.document.is_some();
        if must_render && self.aborts.expects_slow_frame() {
            self.show(state, None)?;
        }
        if must_render && !self.render(state, start) {
            return Ok(false);
        }
        // If the screen that was sent ahead of the frame is still being written, a `Ready` event will follow.
        if self.terminal.is_ready() {
            self.show(state, must_render.then_some(start))?;
        }
        Ok(true)
    }

    fn render(&mut self, state: &mut State, start: Instant) -> bool {
        let quality = self.budget.next_quality(start);
        state.quality = if state.medium() == Medium::Pixels { quality } else { Quality::BEST };
        if !self.inbox.render(state, self.aborts.deadlines(start)) {
            self.aborts.note_aborted(start, Instant::now());
            return false;
        }
        self.aborts.note_finished(start, Instant::now());
        state.record_frame(start.elapsed());
        true
    }

    /// Sends the screen if it has changed. If its pictures are new, `start` is when their drawing began.
    fn show(&mut self, state: &mut State, start: Option<Instant>) -> io::Result<()> {
        if !std::mem::take(&mut state.is_dirty) {
            return Ok(());
        }
        let tag = || Some(FrameTag { drawing_time: start?.elapsed(), downscale: state.quality.downscale });
        self.terminal.show(|buffer| view::draw(state, buffer), &view::images(state), tag)
    }
}
