//! A progress bar on standard error. The bar appears only on a terminal, and only once the work proves slow.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

const APPEARS_AFTER: Duration = Duration::from_millis(500);
const WIDTH: usize = 24;

pub(super) struct ProgressBar {
    start: Instant,
    done: u32,
    steps: u32,
    /// The text on the screen, which is empty until the bar first appears.
    shown: String,
}

impl ProgressBar {
    pub(super) fn new(steps: u32) -> Self {
        Self { start: Instant::now(), done: 0, steps, shown: String::new() }
    }

    pub(super) fn advance(&mut self) {
        self.done += 1;
        let out_of = |whole: usize| whole * self.done as usize / self.steps as usize;
        let bar = format!("Drawing [{:WIDTH$}] {:3}%", "#".repeat(out_of(WIDTH)), out_of(100));
        if bar != self.shown && self.start.elapsed() >= APPEARS_AFTER && io::stderr().is_terminal() {
            let _ = write!(io::stderr(), "\r{bar}");
            self.shown = bar;
        }
    }
}

impl Drop for ProgressBar {
    fn drop(&mut self) {
        if !self.shown.is_empty() {
            let _ = write!(io::stderr(), "\r{}\r", " ".repeat(self.shown.len()));
        }
    }
}
