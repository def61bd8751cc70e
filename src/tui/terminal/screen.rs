//! From a frame of cells to the bytes that change the last frame into it.

use std::io::{self, Write};

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use crate::sgr::Sgr;

/// Between these two the terminal is asked to show nothing, so that a frame appears at once.
const BEGIN_UPDATE: &str = "\x1b[?2026h";
const END_UPDATE: &str = "\x1b[?2026l";
const CLEAR: &str = "\x1b[2J";

#[derive(Default)]
pub(super) struct Screen {
    /// What the terminal holds, if that is known, and the frame being made.
    shown: Option<Buffer>,
    next: Buffer,
    area: Rect,
}

impl Screen {
    pub(super) fn resize(&mut self, area: Rect) {
        self.area = area;
        self.forget();
    }

    /// The next frame is sent whole.
    pub(super) fn forget(&mut self) {
        self.shown = None;
    }

    /// There are no bytes if no cell has changed.
    pub(super) fn next_frame(&mut self, draw: impl FnOnce(&mut Buffer)) -> io::Result<Vec<u8>> {
        self.next.resize(self.area);
        self.next.reset();
        draw(&mut self.next);
        let mut bytes = Vec::new();
        if self.shown.as_ref() != Some(&self.next) {
            write!(bytes, "{BEGIN_UPDATE}{}", if self.shown.is_none() { CLEAR } else { "" })?;
            let shown = self.shown.get_or_insert_with(|| Buffer::empty(self.area));
            write_changes(&mut bytes, shown, &self.next)?;
            write!(bytes, "{}{END_UPDATE}", Sgr::default())?;
            std::mem::swap(shown, &mut self.next);
        }
        Ok(bytes)
    }
}

/// ratatui's backend would heed `NO_COLOR` over `--colors`, and send 16 colours by the codes for 256.
fn write_changes(out: &mut impl Write, shown: &Buffer, next: &Buffer) -> io::Result<()> {
    let (mut cursor, mut current) = (None, Sgr::default());
    for (x, y, cell) in shown.diff_iter(next) {
        if cursor != Some(Position { x, y }) {
            write!(out, "\x1b[{};{}H", y + 1, x + 1)?;
        }
        let sgr = Sgr { foreground: cell.fg, background: cell.bg, attributes: cell.modifier };
        if sgr != current {
            write!(out, "{sgr}")?;
        }
        out.write_all(cell.symbol().as_bytes())?;
        (cursor, current) = (Some(Position { x: x + 1, y }), sgr);
    }
    Ok(())
}
