//! Unix signals, and the terminal's going away. Both are handled on threads of their own, so that
//! a long frame does not delay them.

use std::{io, process, thread};

use rustix::event::{PollFd, PollFlags, poll};
use rustix::process::{Signal, kill_current_process_group};
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use super::event::TerminalEvent;
use super::hold::Hold;

pub(super) fn listen(tell: impl Fn(TerminalEvent) + Send + 'static) -> io::Result<()> {
    let mut signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGCONT])?;
    thread::spawn(move || {
        for signal in signals.forever() {
            let mut hold = Hold::get();
            let was_taken = hold.give_back();
            // This ends the process, or stops it until `fg`, or for SIGCONT does nothing.
            let _ = emulate_default_handler(signal);
            if was_taken {
                tell(if hold.take_over().is_ok() { TerminalEvent::Disturbed } else { TerminalEvent::Ended });
            }
        }
    });
    // A terminal can close without a signal, and crossterm would then read nothing for ever.
    thread::spawn(|| {
        let terminal = io::stdout();
        let mut watched = [PollFd::new(&terminal, PollFlags::empty())];
        while poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
        if watched[0].revents().contains(PollFlags::HUP) {
            process::exit(128 + SIGHUP);
        }
    });
    Ok(())
}

/// The whole group is stopped, as the terminal would do it, so that the shell sees its job stop.
pub(super) fn suspend() {
    let _ = kill_current_process_group(Signal::TSTP);
}
