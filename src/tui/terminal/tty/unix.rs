//! A Unix terminal.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, IsTerminal};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::process::Stdio;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustix::fs::{Mode, OFlags};
use rustix::process::{getpgrp, getsid};
use rustix::termios::{self, OptionalActions, QueueSelector, Termios};

pub(crate) struct Tty {
    pub(crate) keyboard: OwnedFd,
    /// The modes to restore, while the terminal is in raw mode.
    cooked: Mutex<Option<Termios>>,
}

impl Tty {
    /// Standard input may be a pipe. The terminal is then opened by its own name if it can be,
    /// since macOS cannot poll `/dev/tty`.
    pub(crate) fn open() -> io::Result<Self> {
        let open = |path: &OsStr| {
            rustix::fs::open(path, OFlags::RDONLY | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty())
        };
        let keyboard = if io::stdin().is_terminal() {
            io::stdin().as_fd().try_clone_to_owned()?
        } else {
            termios::ttyname(io::stdout(), Vec::new())
                .and_then(|name| open(OsStr::from_bytes(name.as_bytes())))
                .or_else(|_| open("/dev/tty".as_ref()))?
        };
        Ok(Self { keyboard, cooked: Mutex::default() })
    }

    /// Standard output without its lock, which a write that never ends would keep.
    pub(crate) fn output(&self) -> io::Result<File> {
        io::stdout().as_fd().try_clone_to_owned().map(File::from)
    }

    /// The keyboard, as the standard input of a child process.
    pub(crate) fn input(&self) -> io::Result<Stdio> {
        self.keyboard.try_clone().map(Stdio::from)
    }

    pub(crate) fn make_raw(&self) -> io::Result<()> {
        let mut modes = termios::tcgetattr(&self.keyboard)?;
        self.cooked().get_or_insert_with(|| modes.clone());
        modes.make_raw();
        Ok(termios::tcsetattr(&self.keyboard, OptionalActions::Now, &modes)?)
    }

    /// Leaves raw mode, except in the background, where setting the modes would stop the process.
    pub(crate) fn restore(&self) {
        if let Some(modes) = self.cooked().take_if(|_| self.is_in_foreground()) {
            let _ = termios::tcsetattr(&self.keyboard, OptionalActions::Now, &modes);
        }
    }

    pub(crate) fn discard_output(&self) {
        if self.is_in_foreground() {
            let _ = termios::tcflush(io::stdout(), QueueSelector::OFlush);
        }
    }

    /// Whether what is typed is meant for the viewer.
    pub(crate) fn is_ours(&self) -> bool {
        self.cooked().is_some() && self.is_in_foreground()
    }

    /// A terminal that does not control this process has no background.
    pub(crate) fn is_in_foreground(&self) -> bool {
        termios::tcgetpgrp(&self.keyboard).ok().is_none_or(|group| group == getpgrp())
    }

    /// Whether a shell could resume this job. Such a shell puts jobs outside the session leader's group.
    pub(crate) fn has_job_control(&self) -> bool {
        termios::tcgetpgrp(&self.keyboard).is_ok() && getsid(None).ok() != Some(getpgrp())
    }

    fn cooked(&self) -> MutexGuard<'_, Option<Termios>> {
        self.cooked.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
