//! Listening to a Windows console, by way of crossterm.

use std::sync::Arc;
use std::{io, thread};

use crossterm::event::{self, Event};

use super::event::{Input, TerminalEvent};
use super::hold::Hold;

pub(super) fn start(hold: &Arc<Hold>, tell: impl Fn(TerminalEvent) + Send + 'static) -> io::Result<()> {
    hold.take_over()?;
    thread::spawn(move || {
        while let Ok(event) = event::read() {
            match event {
                Event::Key(key) if !key.is_release() => tell(TerminalEvent::Input(Input::Key(key))),
                Event::Mouse(mouse) => tell(TerminalEvent::Input(Input::Mouse(mouse))),
                Event::Resize(..) => tell(TerminalEvent::Disturbed),
                _ => {}
            }
        }
        tell(TerminalEvent::Ended);
    });
    Ok(())
}

/// There is no job control to suspend to.
pub(super) fn suspend(_: &Hold) -> bool {
    false
}
