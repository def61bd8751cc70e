//! The events that come from the terminal.

use crossterm::event::{KeyEvent, MouseEvent};

#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(not(unix), expect(dead_code, reason = "crossterm's reader knows no pastes or replies"))]
pub(crate) enum Input {
    Key(KeyEvent),
    Mouse(MouseEvent),
    Paste(String),
    /// The answer to a query, without its first escape and the terminator of a string.
    Reply(String),
}

/// The callback through which the terminal's threads report events.
pub(super) trait EventSink: Fn(TerminalEvent) + Clone + Send + 'static {}
impl<F: Fn(TerminalEvent) + Clone + Send + 'static> EventSink for F {}

pub(crate) enum TerminalEvent {
    Input(Input),
    /// The terminal has to be measured and redrawn, after a resize or a suspension.
    Invalidated,
    /// The last frame has been written, so another may be sent.
    Ready,
    /// The terminal can no longer be read or written.
    Ended,
}
