//! What the terminal has to tell.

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
    /// It was resized, or holds someone else's text after a suspension: it has to be measured and drawn anew.
    Disturbed,
    /// The last frame has gone out, so there is room for another.
    Ready,
    /// It cannot be read or written any more.
    Ended,
}
