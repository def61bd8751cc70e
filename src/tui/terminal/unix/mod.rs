//! Listening to a Unix terminal, and to the signals that go with it.

mod decode;
mod parser;
mod reader;
mod signals;

#[cfg(test)]
mod tests;

use std::io;
use std::sync::Arc;

pub(super) use signals::suspend;

use super::control::TerminalControl;
use super::event::EventSink;

pub(super) fn start(control: &Arc<TerminalControl>, emit: impl EventSink) -> io::Result<()> {
    signals::start(Arc::clone(control), emit.clone())?;
    reader::start(Arc::clone(control), emit);
    Ok(())
}
