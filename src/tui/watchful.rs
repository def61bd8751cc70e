//! Rendering on another thread, while this one listens for a reason to give the frame up.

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

/// As much as the main thread has, since the walk goes as deep as the scene.
const STACK: usize = 8 << 20;

/// The one channel, and what came on it during a frame.
pub(super) struct Inbox {
    pub(super) sender: Sender<Event>,
    pub(super) events: Receiver<Event>,
    pub(super) backlog: VecDeque<Event>,
}

/// Says that the frame has ended, even if that is by a panic.
struct Ending(Sender<Event>);

impl Drop for Ending {
    fn drop(&mut self) {
        drop(self.0.send(Event::Rendered));
    }
}

impl Inbox {
    /// Returns whether the frame was finished.
    pub(super) fn render(&mut self, state: &mut State, deadlines: Deadlines) -> bool {
        let (start, halt, ending) = (Instant::now(), Halt::new(), Ending(self.sender.clone()));
        thread::scope(|scope| {
            let draw = || {
                let _ending = ending;
                render(state, &halt)
            };
            let rendering =
                thread::Builder::new().stack_size(STACK).spawn_scoped(scope, draw).expect("a thread starts");
            let mut deadline = deadlines.without;
            loop {
                let event = match deadline.filter(|_| !halt.is_set()) {
                    Some(deadline) => self.events.recv_timeout(deadline.saturating_sub(start.elapsed())).ok(),
                    None => self.events.recv().ok(),
                };
                match event {
                    Some(Event::Rendered) => {
                        return rendering.join().unwrap_or_else(|panic| resume_unwind(panic));
                    }
                    Some(event) => {
                        deadline = deadline.or(is_urgent(&event).then_some(deadlines.with_input));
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
