//! Reading the keyboard, on a thread of its own.

use std::sync::Arc;
use std::{process, thread};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::{self, Errno};
use signal_hook::consts::SIGHUP;

use super::parser::InputParser;
use super::signals::BACKGROUND_POLL;
use crate::tui::terminal::control::TerminalControl;
use crate::tui::terminal::event::{EventSink, Input, TerminalEvent};
use crate::tui::terminal::tty::Tty;

/// An escape that nothing follows for so long is the Esc key.
const PAUSE: Timespec = Timespec { tv_sec: 0, tv_nsec: 30_000_000 };
/// The pause is longer while a reply is due, since the escape may be the start of a delayed reply.
const LONG_PAUSE: Timespec = Timespec { tv_sec: 0, tv_nsec: 200_000_000 };

pub(super) fn start(control: Arc<TerminalControl>, emit: impl EventSink) {
    thread::spawn(move || {
        let mut parser = InputParser::default();
        loop {
            let pause = if control.fence.is_ack_due() { &LONG_PAUSE } else { &PAUSE };
            match read(&control.tty, &mut parser, pause) {
                Ok(inputs) => {
                    // The fence sees the whole batch first, since any of its keys may make the viewer quit.
                    for input in &inputs {
                        control.fence.note_input(input);
                    }
                    for input in inputs {
                        emit(TerminalEvent::Input(input));
                    }
                }
                Err(Errno::INTR | Errno::AGAIN) => {}
                Err(_) => return emit(TerminalEvent::Ended),
            }
        }
    });
}

/// Sleeps until there are bytes, or until a pause in them means something.
fn read(tty: &Tty, parser: &mut InputParser, pause: &Timespec) -> io::Result<Vec<Input>> {
    let mut watched = [PollFd::new(&tty.keyboard, PollFlags::IN)];
    if poll(&mut watched, parser.awaits_pause().then_some(pause))? == 0 {
        return Ok(parser.pause());
    }
    // A terminal can close without a signal, and a long frame must not outlive it.
    if watched[0].revents().contains(PollFlags::HUP) {
        process::exit(128 + SIGHUP);
    }
    if !tty.is_ours() {
        thread::sleep(BACKGROUND_POLL);
        return Ok(Vec::new());
    }
    let mut bytes = [0; 4096];
    match io::read(&tty.keyboard, &mut bytes)? {
        0 => Err(Errno::IO),
        count => Ok(parser.feed(&bytes[..count])),
    }
}
