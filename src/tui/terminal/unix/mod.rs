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

use super::event::TerminalEvent;
use super::hold::Hold;

pub(super) fn start(
    hold: &Arc<Hold>,
    tell: impl Fn(TerminalEvent) + Clone + Send + 'static,
) -> io::Result<()> {
    signals::start(Arc::clone(hold), tell.clone())?;
    reader::start(Arc::clone(hold), tell);
    Ok(())
}
