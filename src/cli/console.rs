//! What a command reports: its standard output, its warnings and errors, and its exit status.

use std::io::{self, Write};

use serde::Serialize;

use crate::error::Error;
use crate::output::ignore_closed_pipe;

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    Done = 0,
    Different = 1,
    BadInput = 2,
}

/// A failed write is ignored, since without standard error there is nowhere to report it.
pub(super) fn warn(warning: &str) {
    let _ = writeln!(io::stderr(), "warning: {warning}");
}

pub(super) fn print_error(error: &Error) {
    for mistake in error.mistakes() {
        let _ = writeln!(io::stderr(), "error: {mistake}");
    }
}

pub(super) fn print(text: &str) -> Result<(), Error> {
    print_bytes(text.as_bytes())
}

pub(super) fn print_json(report: &impl Serialize) -> Result<(), Error> {
    print(&(serde_json::to_string(report).map_err(Error::new)? + "\n"))
}

pub(super) fn print_bytes(bytes: &[u8]) -> Result<(), Error> {
    let mut out = io::stdout().lock();
    let written = out.write_all(bytes).and_then(|()| out.flush()).or_else(ignore_closed_pipe);
    written.map_err(|error| Error::new(format_args!("cannot write to standard output: {error}")))
}
