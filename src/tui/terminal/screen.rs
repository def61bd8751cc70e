//! From a frame of cells and images to the bytes that change the last frame into it.

use std::io::{self, Write};

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::images::{PlacedImage, Tile, cursor_to, delete_from_kitty};
use super::writer::Message;
use crate::encode::kitty;
use crate::sgr::Sgr;
use crate::tui::graphics::Protocol;

/// A synchronised update: the terminal shows nothing between these two, so that a frame appears at once.
const BEGIN_UPDATE: &str = "\x1b[?2026h";
const END_UPDATE: &str = "\x1b[?2026l";
const CLEAR: &str = "\x1b[2J";
const END_STRING: &str = "\x1b\\";

#[derive(Default)]
pub(super) struct ScreenUpdate {
    pub(super) message: Message,
    pub(super) has_images: bool,
}

#[derive(Default)]
pub(super) struct Screen {
    /// The cells that the terminal holds, if they are known.
    shown: Option<Buffer>,
    next: Buffer,
    area: Rect,
    /// The images that the terminal holds.
    tiles: Vec<Tile>,
    /// The most kitty images that the terminal has held at once.
    max_kitty_tiles: usize,
}

impl Screen {
    pub(super) fn resize(&mut self, area: Rect) {
        self.area = area;
        self.forget();
    }

    /// Makes the next frame be sent whole.
    pub(super) fn forget(&mut self) {
        self.shown = None;
    }

    /// Draws a frame, and returns its difference from the last one, which is empty if nothing has changed.
    pub(super) fn next_frame(
        &mut self,
        draw: impl FnOnce(&mut Buffer),
        images: &[PlacedImage],
    ) -> io::Result<ScreenUpdate> {
        self.next.resize(self.area);
        self.next.reset();
        draw(&mut self.next);
        let tiles: Vec<Tile> = images.iter().flat_map(|placed| placed.tiles(&mut self.next)).collect();
        let changed: Vec<usize> =
            (0..tiles.len()).filter(|&index| !self.holds(index, &tiles[index])).collect();
        if changed.is_empty() && self.shown.as_ref() == Some(&self.next) {
            return Ok(ScreenUpdate::default());
        }

        let kitty_tiles = in_kitty(&tiles);
        let mut body = Vec::from(BEGIN_UPDATE);
        body.extend(delete_from_kitty(kitty_tiles..in_kitty(&self.tiles)).bytes());
        if self.shown.is_none() {
            body.extend(CLEAR.bytes());
        }
        let shown = self.shown.get_or_insert_with(|| Buffer::empty(self.area));
        write_changes(&mut body, shown, &self.next)?;
        write!(body, "{}", Sgr::default())?;
        for &index in &changed {
            tiles[index].write(&mut body, index);
        }
        body.extend(END_UPDATE.bytes());

        std::mem::swap(shown, &mut self.next);
        self.max_kitty_tiles = self.max_kitty_tiles.max(kitty_tiles);
        self.tiles = tiles;
        let terminator = [END_STRING, if kitty_tiles > 0 { kitty::ABORT_IMAGE } else { "" }].concat();
        let message = Message { body, terminator, request: "" };
        Ok(ScreenUpdate { message, has_images: !changed.is_empty() })
    }

    /// The escapes that remove every image, however much of the last frame has arrived. They remove the text too,
    /// since without an alternate screen the shell would print its prompt into that.
    pub(super) fn wipe(&self) -> String {
        delete_from_kitty(0..self.max_kitty_tiles) + CLEAR + &cursor_to(Position::ORIGIN)
    }

    /// Whether the terminal still shows `tile`. Its cells must match too, since writing them may erase it.
    fn holds(&self, index: usize, tile: &Tile) -> bool {
        let has_cells = |shown: &Buffer| tile.area.positions().all(|at| shown[at] == self.next[at]);
        self.tiles.get(index) == Some(tile) && self.shown.as_ref().is_some_and(has_cells)
    }
}

fn in_kitty(tiles: &[Tile]) -> usize {
    tiles.iter().filter(|tile| tile.protocol() == Protocol::Kitty).count()
}

/// Writes the changed cells. ratatui's backend is not used, since it would heed `NO_COLOR` over `--colors`,
/// and send 16 colours by the codes for 256.
fn write_changes(out: &mut impl Write, shown: &Buffer, next: &Buffer) -> io::Result<()> {
    let mut cursor = None;
    let mut current = Sgr::default();
    for (x, y, cell) in shown.diff_iter(next) {
        if cursor != Some(Position { x, y }) {
            out.write_all(cursor_to(Position { x, y }).as_bytes())?;
        }
        let sgr = Sgr { foreground: cell.fg, background: cell.bg, attributes: cell.modifier };
        if sgr != current {
            write!(out, "{sgr}")?;
        }
        out.write_all(cell.symbol().as_bytes())?;
        cursor = Some(Position { x: x + 1, y });
        current = sgr;
    }
    Ok(())
}
