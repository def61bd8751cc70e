//! Taking the terminal over, and giving it back.

use std::io;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crossterm::cursor::{Hide, Show};
use crossterm::event::{DisableMouseCapture, EnableMouseCapture};
use crossterm::execute;
use crossterm::style::ResetColor;
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};

/// Whether the terminal is ours. Whoever writes to it holds this, so a signal or a panic on another
/// thread cannot give it back in the middle of a frame.
static TAKEN: Mutex<bool> = Mutex::new(false);

pub(super) struct Hold(MutexGuard<'static, bool>);

impl Hold {
    pub(super) fn get() -> Self {
        Self(TAKEN.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub(super) fn is_taken(&self) -> bool {
        *self.0
    }

    pub(super) fn take_over(&mut self) -> io::Result<()> {
        *self.0 = true;
        terminal::enable_raw_mode()?;
        execute!(io::stdout(), EnterAlternateScreen, EnableMouseCapture, Hide)
    }

    /// Returns whether it was ours. Each step is tried, even if the terminal has gone.
    pub(super) fn give_back(&mut self) -> bool {
        let was_taken = std::mem::take(&mut *self.0);
        if was_taken {
            let _ = execute!(io::stdout(), ResetColor, DisableMouseCapture, LeaveAlternateScreen, Show);
            let _ = terminal::disable_raw_mode();
        }
        was_taken
    }
}
