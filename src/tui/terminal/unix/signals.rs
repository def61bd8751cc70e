//! Signals and job control, on a thread of their own so that a long frame does not delay them.

use std::sync::Arc;
use std::time::Duration;
use std::{io, thread};

use rustix::process::{Signal, kill_current_process_group};
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use crate::tui::terminal::control::TerminalControl;
use crate::tui::terminal::event::{EventSink, TerminalEvent};

/// How often a background job checks whether it is in the foreground, since no signal tells a running job.
pub(super) const BACKGROUND_POLL: Duration = Duration::from_millis(50);

/// Takes the terminal over, now or when this job comes to the foreground.
pub(super) fn start(control: Arc<TerminalControl>, emit: impl EventSink) -> io::Result<()> {
    let mut signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGCONT, SIGWINCH])?;
    let mut wants_terminal = !control.tty.is_in_foreground();
    if !wants_terminal {
        control.take_over()?;
    }
    thread::spawn(move || {
        loop {
            for signal in if wants_terminal { signals.pending() } else { signals.wait() } {
                wants_terminal |= signal == SIGCONT;
                handle_signal(signal, &control, &emit);
            }
            // To touch the terminal from the background would stop the process, and `kill %1` could not end it.
            if wants_terminal && control.tty.is_in_foreground() {
                wants_terminal = false;
                let is_taken = control.take_over().is_ok();
                emit(if is_taken { TerminalEvent::Invalidated } else { TerminalEvent::Ended });
            } else if wants_terminal {
                thread::sleep(BACKGROUND_POLL);
            }
        }
    });
    Ok(())
}

fn handle_signal(signal: i32, control: &TerminalControl, emit: &impl Fn(TerminalEvent)) {
    match signal {
        SIGWINCH => return emit(TerminalEvent::Invalidated),
        // An editor may have its own use for the keys that send these.
        SIGINT | SIGQUIT if control.has_child() => return,
        SIGTSTP if !control.tty.has_job_control() => return,
        // After a SIGSTOP, which cannot be caught, the terminal has to be taken afresh.
        SIGTSTP | SIGCONT => control.release(),
        _ => control.close(),
    }
    // This ends the process, or stops it, or for SIGCONT does nothing.
    let _ = emulate_default_handler(signal);
}

/// Stops the whole job, as the terminal would. Returns false if nothing could start it again.
pub(in crate::tui::terminal) fn suspend(control: &TerminalControl) -> bool {
    if !control.tty.has_job_control() {
        return false;
    }
    // Release first, since the shell may take the terminal as soon as any process of the job has stopped.
    control.release();
    let _ = kill_current_process_group(Signal::TSTP);
    true
}
