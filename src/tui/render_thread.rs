//! Rendering on another thread, while the event loop's thread waits for a reason to abort the frame.

use std::collections::VecDeque;
use std::panic::resume_unwind;
use std::sync::mpsc::{Receiver, Sender};
use std::thread;
use std::time::Instant;

use super::pace::Deadlines;
use super::state::State;
use super::terminal::{Input, TerminalEvent};
use super::update::{Event, render};
use crate::pipeline::Halt;

/// The renderer gets the main thread's stack size, since the scene traversal recurses as deep as the scene.
const STACK_SIZE: usize = 8 << 20;

/// The event loop's channel, and the events that arrived on it while a frame was rendered.
pub(super) struct Inbox {
    pub(super) sender: Sender<Event>,
    pub(super) events: Receiver<Event>,
    pub(super) backlog: VecDeque<Event>,
}

/// Sends [`Event::Rendered`] when dropped, so that even a panic ends the wait for a frame.
struct RenderedGuard(Sender<Event>);

impl Drop for RenderedGuard {
    fn drop(&mut self) {
        drop(self.0.send(Event::Rendered));
    }
}

impl Inbox {
    /// Renders a frame, and halts it if a deadline passes. Returns whether the frame was finished.
    pub(super) fn render(&mut self, state: &mut State, deadlines: Deadlines) -> bool {
        let start = Instant::now();
        let halt = Halt::new();
        let guard = RenderedGuard(self.sender.clone());
        thread::scope(|scope| {
            let draw = || {
                let _guard = guard;
                render(state, &halt)
            };
            let builder = thread::Builder::new().stack_size(STACK_SIZE);
            let rendering = builder.spawn_scoped(scope, draw).expect("a thread starts");
            let mut deadline = deadlines.without_input;
            loop {
                let event = match deadline {
                    Some(deadline) if !halt.is_set() => {
                        self.events.recv_timeout(deadline.saturating_sub(start.elapsed())).ok()
                    }
                    _ => self.events.recv().ok(),
                };
                match event {
                    Some(Event::Rendered) => {
                        return rendering.join().unwrap_or_else(|panic| resume_unwind(panic));
                    }
                    Some(event) => {
                        if is_urgent(&event) {
                            deadline.get_or_insert(deadlines.with_input);
                        }
                        self.backlog.push_back(event);
                    }
                    None => halt.set(),
                }
            }
        })
    }
}

fn is_urgent(event: &Event) -> bool {
    match event {
        Event::Terminal(TerminalEvent::Input(Input::Reply(_)) | TerminalEvent::Ready) => false,
        Event::Terminal(_) | Event::Loaded(_) => true,
        _ => false,
    }
}
