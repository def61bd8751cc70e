//! From the pictures of a frame to the bytes that show them in the terminal's protocol.

use std::sync::Arc;

use glam::{UVec2, uvec2};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::tiles::claim;
use crate::encode::{
    BAND_HEIGHT, Fidelity, Image, MAX_COLORS, MAX_SEQUENCE_BYTES, kitty, to_iterm2, to_png, to_sixel,
};
use crate::raster::Size;
use crate::tui::graphics::{PixelMode, Protocol};

/// The kitty image ID of the first tile. The number is arbitrary, so another program is unlikely to use it.
const FIRST_ID: u32 = 0x63_7600;
/// A sixel image cannot be sent small and stretched, so a downscaled one saves bytes by using fewer colours.
const DOWNSCALED_COLORS: usize = 16;
const LOSSY_COLORS: usize = 64;

/// An image that is stretched over cells.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct PlacedImage {
    pub(crate) area: Rect,
    pub(crate) image: Arc<Image>,
    pub(crate) mode: PixelMode,
    pub(crate) fidelity: Fidelity,
}

/// A rectangle of a [`PlacedImage`] that no text covers.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Tile {
    pub(super) area: Rect,
    placed: PlacedImage,
}

impl PlacedImage {
    pub(super) fn tiles(&self, buffer: &mut Buffer) -> Vec<Tile> {
        let areas = claim(self.area, self.mode.largest, buffer);
        areas.into_iter().map(|area| Tile { area, placed: self.clone() }).collect()
    }
}

impl Tile {
    pub(super) fn protocol(&self) -> Protocol {
        self.placed.mode.protocol
    }

    /// Appends the bytes that show this tile, in place of the tile that had the same `index`.
    pub(super) fn write(&self, out: &mut Vec<u8>, index: usize) {
        let (bytes, Rect { x, y, width, height }) = (self.encode(index), self.area);
        // kitty's protocol sends an image in chunks. In the others an image that is too long goes as two halves.
        if bytes.len() < MAX_SEQUENCE_BYTES || self.protocol() == Protocol::Kitty || self.area.area() == 1 {
            out.extend(cursor_to(self.area.as_position()).bytes());
            return out.extend(bytes);
        }
        let halves = if height > 1 {
            [
                Rect { height: height / 2, ..self.area },
                Rect { y: y + height / 2, height: height - height / 2, ..self.area },
            ]
        } else {
            [
                Rect { width: width / 2, ..self.area },
                Rect { x: x + width / 2, width: width - width / 2, ..self.area },
            ]
        };
        for area in halves {
            Self { area, placed: self.placed.clone() }.write(out, index);
        }
    }

    fn encode(&self, index: usize) -> Vec<u8> {
        let PlacedImage { area, image, mode, fidelity } = &self.placed;
        debug_assert_eq!(area.union(self.area), *area, "a tile lies within its image");
        let whole = size_of(*area);
        let offset = uvec2((self.area.x - area.x).into(), (self.area.y - area.y).into());
        let corner = offset * image.size() / whole;
        let size = ((offset + size_of(self.area)) * image.size() / whole - corner).max(UVec2::ONE);
        let png = || to_png(&image.crop_and_scale(corner, size, size), *fidelity);
        let cells = Some(Size::clamped(self.area.width, self.area.height));
        match mode.protocol {
            Protocol::Kitty => kitty::show(&png(), cells, Some(FIRST_ID + index as u32)),
            Protocol::Iterm2 => to_iterm2(&png(), cells),
            Protocol::Sixel => {
                let mut part = image.crop_and_scale(corner, size, size_of(self.area) * mode.cell);
                // A last band that reached into the screen's last row would scroll it.
                let max_height = ((whole.y - offset.y) * mode.cell.y).saturating_sub(BAND_HEIGHT - 1);
                part.height = part.height.min(max_height).max(1);
                part.pixels.truncate(part.width as usize * part.height as usize);
                let max_colors = match fidelity {
                    _ if image.size() != whole * mode.cell => DOWNSCALED_COLORS,
                    Fidelity::Lossy => LOSSY_COLORS,
                    Fidelity::Exact => MAX_COLORS,
                };
                to_sixel(&part, mode.sixel_colors.min(max_colors))
            }
        }
    }
}

/// Deletes tiles by index. Only kitty needs this: other images are erased by whatever is written over them.
pub(super) fn delete_from_kitty(indices: std::ops::Range<usize>) -> String {
    indices.map(|index| kitty::delete(FIRST_ID + index as u32)).collect()
}

pub(super) fn cursor_to(cell: Position) -> String {
    format!("\x1b[{};{}H", cell.y + 1, cell.x + 1)
}

fn size_of(area: Rect) -> UVec2 {
    uvec2(area.width.into(), area.height.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_sequence_is_too_long_and_the_parts_cover_the_tile() {
        let noise = (0..900 * 600_u32)
            .map(|k| (k.wrapping_mul(0x9e37_79b9).rotate_left(k % 31) | 0xff << 24).to_le_bytes());
        let (area, image) =
            (Rect::new(0, 1, 90, 30), Arc::new(Image { width: 900, height: 600, pixels: noise.collect() }));
        for protocol in [Protocol::Sixel, Protocol::Iterm2] {
            let mode =
                PixelMode { protocol, cell: uvec2(10, 20), sixel_colors: MAX_COLORS, largest: UVec2::MAX };
            let (placed, mut out) = (
                PlacedImage { area, image: Arc::clone(&image), mode, fidelity: Fidelity::Exact },
                Vec::new(),
            );
            Tile { area, placed }.write(&mut out, 0);
            let text = String::from_utf8(out).unwrap();
            assert!(text.split('\x1b').all(|sequence| sequence.len() < 1 << 20), "{protocol:?}");
            assert!(text.starts_with("\x1b[2;1H") && text.contains("\x1b[17;1H"), "{protocol:?}");
        }
    }
}
