//! Listening to a Windows console, by way of crossterm.

use std::sync::Arc;
use std::time::Duration;
use std::{io, thread};

use crossterm::event::{self, Event};

use super::control::TerminalControl;
use super::event::{EventSink, Input, TerminalEvent};

pub(super) fn start(control: &Arc<TerminalControl>, emit: impl EventSink) -> io::Result<()> {
    control.take_over()?;
    const POLL_INTERVAL: Duration = Duration::from_millis(100);
    let control = Arc::clone(control);
    thread::spawn(move || {
        loop {
            // What is typed into an editor is not ours to read.
            if control.has_child() {
                thread::sleep(POLL_INTERVAL);
                continue;
            }
            let event = match event::poll(POLL_INTERVAL) {
                Ok(true) => event::read(),
                Ok(false) => continue,
                Err(_) => break,
            };
            let Ok(event) = event else { break };
            match event {
                Event::Key(key) if !key.is_release() => emit(TerminalEvent::Input(Input::Key(key))),
                Event::Mouse(mouse) => emit(TerminalEvent::Input(Input::Mouse(mouse))),
                Event::Resize(..) => emit(TerminalEvent::Invalidated),
                _ => {}
            }
        }
        emit(TerminalEvent::Ended);
    });
    Ok(())
}

/// There is no job control to suspend to.
pub(super) fn suspend(_: &TerminalControl) -> bool {
    false
}
