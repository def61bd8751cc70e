//! From a frame of cells and images to the bytes that change the last frame into it.

use std::io::{self, Write};

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::images::{Plate, Tile, delete_from_kitty};
use super::writer::Message;
use crate::encode::kitty;
use crate::sgr::Sgr;
use crate::tui::graphics::Protocol;

/// Between these two the terminal is asked to show nothing, so that a frame appears at once.
const BEGIN_UPDATE: &str = "\x1b[?2026h";
const END_UPDATE: &str = "\x1b[?2026l";
const CLEAR: &str = "\x1b[2J";
const END_STRING: &str = "\x1b\\";

#[derive(Default)]
pub(super) struct Frame {
    pub(super) message: Message,
    pub(super) has_images: bool,
}

#[derive(Default)]
pub(super) struct Screen {
    /// What the terminal holds, if that is known, and the frame being made.
    shown: Option<Buffer>,
    next: Buffer,
    area: Rect,
    /// The images that the terminal holds.
    tiles: Vec<Tile>,
    /// The most that it has held at once in kitty's protocol, and whether it has held any in another.
    most_kitty_tiles: usize,
    has_painted: bool,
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

    /// There are no bytes if nothing has changed.
    pub(super) fn next_frame(
        &mut self,
        draw: impl FnOnce(&mut Buffer),
        plates: &[Plate],
    ) -> io::Result<Frame> {
        self.next.resize(self.area);
        self.next.reset();
        draw(&mut self.next);
        let tiles: Vec<Tile> = plates.iter().flat_map(|plate| plate.tiles(&mut self.next)).collect();
        let changed: Vec<usize> =
            (0..tiles.len()).filter(|&index| !self.holds(index, &tiles[index])).collect();
        if changed.is_empty() && self.shown.as_ref() == Some(&self.next) {
            return Ok(Frame::default());
        }

        let (mut body, kitty_tiles) = (Vec::from(BEGIN_UPDATE), in_kitty(&tiles));
        body.extend(delete_from_kitty(kitty_tiles..in_kitty(&self.tiles)).bytes());
        body.extend(if self.shown.is_none() { CLEAR } else { "" }.bytes());
        let shown = self.shown.get_or_insert_with(|| Buffer::empty(self.area));
        write_changes(&mut body, shown, &self.next)?;
        write!(body, "{}", Sgr::default())?;
        for &index in &changed {
            write_move(&mut body, tiles[index].area.as_position())?;
            body.extend(tiles[index].encode(index));
        }
        body.extend(END_UPDATE.bytes());

        std::mem::swap(shown, &mut self.next);
        self.most_kitty_tiles = self.most_kitty_tiles.max(kitty_tiles);
        self.has_painted |= tiles.len() > kitty_tiles;
        self.tiles = tiles;
        let mend = [END_STRING, if kitty_tiles > 0 { kitty::ABANDON } else { "" }].concat();
        Ok(Frame { message: Message { body, mend, request: "" }, has_images: !changed.is_empty() })
    }

    /// What takes every image away, however much of the last frame has arrived.
    pub(super) fn wipe(&self) -> String {
        delete_from_kitty(0..self.most_kitty_tiles) + if self.has_painted { CLEAR } else { "" }
    }

    /// Writing the cells under an image may erase it, so they too have to be as they were.
    fn holds(&self, index: usize, tile: &Tile) -> bool {
        let has_cells = |shown: &Buffer| tile.area.positions().all(|at| shown[at] == self.next[at]);
        self.tiles.get(index) == Some(tile) && self.shown.as_ref().is_some_and(has_cells)
    }
}

fn in_kitty(tiles: &[Tile]) -> usize {
    tiles.iter().filter(|tile| tile.protocol() == Protocol::Kitty).count()
}

fn write_move(out: &mut impl Write, to: Position) -> io::Result<()> {
    write!(out, "\x1b[{};{}H", to.y + 1, to.x + 1)
}

/// ratatui's backend would heed `NO_COLOR` over `--colors`, and send 16 colours by the codes for 256.
fn write_changes(out: &mut impl Write, shown: &Buffer, next: &Buffer) -> io::Result<()> {
    let (mut cursor, mut current) = (None, Sgr::default());
    for (x, y, cell) in shown.diff_iter(next) {
        if cursor != Some(Position { x, y }) {
            write_move(out, Position { x, y })?;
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
