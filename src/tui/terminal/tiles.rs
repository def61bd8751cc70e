//! Where images may go. Terminals disagree on whether text or an image lies on top, so the two never share a
//! cell: what text leaves of a picture is cut into rectangles, and each is sent as an image of its own.
//!
//! ```text
//! 1 1 1 1 1 1
//! 2 h e l p 3
//! 4 4 4 4 4 4
//! ```

use glam::UVec2;
use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Rect;
use ratatui::style::Modifier;

/// The object replacement character stands in a cell until text takes its place.
const RESERVED: &str = "\u{fffc}";

/// Reserves the cells of `area` for an image. Text that is written later takes its cells back.
pub(crate) fn reserve(area: Rect, buffer: &mut Buffer) {
    for position in area.intersection(buffer.area).positions() {
        buffer[position].set_symbol(RESERVED);
    }
}

/// Blanks the cells of `area` that are still reserved, and returns them as rectangles of at most `largest`.
pub(super) fn claim(area: Rect, largest: UVec2, buffer: &mut Buffer) -> Vec<Rect> {
    let mut tiles: Vec<Rect> = Vec::new();
    for row in area.intersection(buffer.area).rows() {
        let reserved: Vec<u16> =
            row.positions().filter(|&at| buffer[at].symbol() == RESERVED).map(|at| at.x).collect();
        for &x in &reserved {
            blank(&mut buffer[(x, row.y)]);
        }
        let runs = reserved.chunk_by(|left, right| left + 1 == *right);
        for run in runs.flat_map(|run| run.chunks(largest.x as usize)) {
            let strip = Rect { x: run[0], width: run.len() as u16, ..row };
            let can_grow = |tile: &&mut Rect| {
                (tile.x, tile.width, tile.bottom()) == (strip.x, strip.width, strip.y)
                    && u32::from(tile.height) < largest.y
            };
            match tiles.iter_mut().find(can_grow) {
                Some(tile) => tile.height += 1,
                None => tiles.push(strip),
            }
        }
    }
    tiles
}

/// Makes `cell` a hidden space, which differs from any text, so that later text is sent and erases the image.
fn blank(cell: &mut Cell) {
    cell.set_symbol(" ").modifier = Modifier::HIDDEN;
}

#[cfg(test)]
mod tests {
    use ratatui::style::Style;

    use super::*;

    fn tiled(largest: UVec2) -> Vec<String> {
        let mut buffer = Buffer::empty(Rect::new(0, 0, 7, 5));
        let area = Rect::new(0, 0, 6, 5);
        reserve(area, &mut buffer);
        buffer.set_string(1, 3, "a b", Style::new());
        for (tile, name) in claim(area, largest, &mut buffer).into_iter().zip('1'..) {
            for at in tile.positions() {
                buffer[at].set_char(name);
            }
        }
        buffer.content.chunks(7).map(|row| row.iter().map(Cell::symbol).collect()).collect()
    }

    #[test]
    fn tiles_go_round_text_and_keep_to_the_largest_size() {
        assert_eq!(tiled(UVec2::MAX), ["111111 ", "111111 ", "111111 ", "2a b33 ", "444444 "]);
        assert_eq!(tiled(UVec2::new(4, 2)), ["111122 ", "111122 ", "333344 ", "5a b44 ", "666677 "]);
    }
}
