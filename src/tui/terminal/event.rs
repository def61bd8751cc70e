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

pub(crate) enum TerminalEvent {
    Input(Input),
    /// The terminal was resized, or holds other text after a suspension, so it has to be measured and redrawn.
    Disturbed,
    /// The last frame has been written, so another may be sent.
    Ready,
    /// The terminal can no longer be read or written.
    Ended,
}
