//! A Windows console, by way of crossterm.

use std::io::{self, Stdout};
use std::process::Stdio;

use crossterm::event::{DisableMouseCapture, EnableMouseCapture};
use crossterm::style::ResetColor;
use crossterm::{execute, terminal};

pub(crate) struct Tty;

impl Tty {
    /// crossterm turns the console's escapes on when it is first given one to send.
    pub(crate) fn open() -> io::Result<Self> {
        execute!(io::stdout(), ResetColor).map(|()| Self)
    }

    pub(crate) fn output(&self) -> io::Result<Stdout> {
        Ok(io::stdout())
    }

    pub(crate) fn input(&self) -> io::Result<Stdio> {
        Ok(Stdio::inherit())
    }

    pub(crate) fn make_raw(&self) -> io::Result<()> {
        terminal::enable_raw_mode()?;
        execute!(io::stdout(), EnableMouseCapture)
    }

    pub(crate) fn restore(&self) {
        let _ = execute!(io::stdout(), DisableMouseCapture);
        let _ = terminal::disable_raw_mode();
    }

    /// A console buffers no output.
    pub(crate) fn discard_output(&self) {}
}
