//! Listening to a Windows console, by way of crossterm.

use std::sync::Arc;
use std::time::Duration;
use std::{io, thread};

use crossterm::event::{self, Event};

use super::event::{Input, TerminalEvent};
use super::hold::Hold;

pub(super) fn start(hold: &Arc<Hold>, tell: impl Fn(TerminalEvent) + Send + 'static) -> io::Result<()> {
    hold.take_over()?;
    const GLANCE: Duration = Duration::from_millis(100);
    let hold = Arc::clone(hold);
    thread::spawn(move || {
        loop {
            // What is typed into an editor is not ours to read.
            if hold.has_guest() {
                thread::sleep(GLANCE);
                continue;
            }
            let event = match event::poll(GLANCE) {
                Ok(true) => event::read(),
                Ok(false) => continue,
                Err(_) => break,
            };
            let Ok(event) = event else { break };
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
