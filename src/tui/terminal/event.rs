//! What the terminal has to tell.

pub(crate) enum TerminalEvent {
    Input(crossterm::event::Event),
    /// It was resized, or holds someone else's text after a suspension: it has to be measured and drawn anew.
    Disturbed,
    /// The keyboard cannot be read any more.
    Ended,
}
