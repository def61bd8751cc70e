//! Taking the terminal over, and giving it back. Any thread may do either.

use std::io;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::event::EventSink;
use super::fence::Fence;
use super::tty::Tty;
use super::writer::{Message, WriterThread};

/// Hides the cursor, and enables the alternate screen, bracketed paste, reports of a change between dark and
/// light, and reports of mouse buttons and drags in the SGR form, which can express any column.
const ENTER: &str = "\x1b[?1049h\x1b[?25l\x1b[?2004h\x1b[?2031h\x1b[?1000h\x1b[?1002h\x1b[?1006h";
/// Ends any open escape string, synchronised update and colours, since a frame may have been cut short.
const RESET: &str = "\x1b\\\x1b[?2026l\x1b[0m";
const LEAVE: &str = "\x1b[?1002l\x1b[?1000l\x1b[?1006l\x1b[?2031l\x1b[?2004l\x1b[?1049l\x1b[?25h";
/// How long a terminal is given to read what it is sent.
const TIMEOUT: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    /// The shell has the terminal for now.
    Released,
    /// A child process, such as an editor, has the terminal until it exits.
    ChildRunning,
    Taken,
    Closed,
}

struct OutputState {
    phase: Phase,
    writer: WriterThread,
    /// The escapes that remove the last frame.
    wipe: String,
}

pub(super) struct TerminalControl {
    pub(super) tty: Tty,
    pub(super) fence: Fence,
    /// This lock is never held for more than a few [`TIMEOUT`]s, since all writes happen on another thread.
    output: Mutex<OutputState>,
}

impl TerminalControl {
    pub(super) fn new(emit: impl EventSink) -> io::Result<Self> {
        let tty = Tty::open()?;
        let writer = WriterThread::start(tty.output()?, emit);
        let output = Mutex::new(OutputState { phase: Phase::Released, writer, wipe: String::new() });
        Ok(Self { tty, fence: Fence::default(), output })
    }

    pub(super) fn take_over(&self) -> io::Result<()> {
        let mut output = self.output();
        if output.phase == Phase::Released {
            self.tty.make_raw()?;
            output.phase = Phase::Taken;
            output.writer.send(ENTER.to_owned().into());
        }
        Ok(())
    }

    /// Gives the terminal back until the next [`Self::take_over`].
    #[cfg(unix)]
    pub(super) fn release(&self) {
        self.give_back(Phase::Released);
    }

    /// Gives the terminal back for as long as `child` runs.
    pub(super) fn run_child<T>(&self, child: impl FnOnce() -> T) -> io::Result<T> {
        self.give_back(Phase::ChildRunning);
        let outcome = child();
        if self.has_child() {
            self.output().phase = Phase::Released;
        }
        self.take_over().map(|()| outcome)
    }

    pub(super) fn has_child(&self) -> bool {
        self.output().phase == Phase::ChildRunning
    }

    /// Gives the terminal back for good.
    pub(super) fn close(&self) {
        self.give_back(Phase::Closed);
    }

    pub(super) fn is_ready(&self) -> bool {
        let output = self.output();
        output.phase == Phase::Taken && output.writer.is_idle()
    }

    pub(super) fn wipe_on_leaving(&self, wipe: String) {
        self.output().wipe = wipe;
    }

    pub(super) fn send(&self, message: Message) {
        let mut output = self.output();
        if output.phase == Phase::Taken && !message.body.is_empty() {
            output.writer.send(message);
        }
    }

    /// Sends `message` with a request for an ack. Returns false if the viewer does not have the terminal.
    pub(super) fn send_with_ack(&self, message: Message) -> bool {
        let mut output = self.output();
        let is_taken = output.phase == Phase::Taken;
        if is_taken {
            output.writer.send(Message { request: self.fence.request(), ..message });
        }
        is_taken
    }

    fn give_back(&self, next: Phase) {
        let mut output = self.output();
        if output.phase == Phase::Taken {
            let leave = [RESET, &output.wipe, LEAVE].concat();
            let is_sent = output.writer.preempt((leave.clone() + self.fence.last_request()).into(), TIMEOUT);
            if is_sent {
                self.fence.wait();
            } else {
                self.tty.discard_output();
            }
            self.tty.restore();
            // Discarding may have made space in the buffer, so this is tried again for a terminal that resumes reading.
            if !is_sent {
                output.writer.preempt(leave.into(), TIMEOUT / 4);
            }
        }
        if output.phase == Phase::Taken || output.phase == Phase::Released || next == Phase::Closed {
            output.phase = next;
        }
    }

    fn output(&self) -> MutexGuard<'_, OutputState> {
        self.output.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
