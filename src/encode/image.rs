//! A finished picture in pixels, which every pixel format is written from.

#[cfg(feature = "cli")]
use glam::UVec2;

#[cfg(feature = "cli")]
use crate::color::Rgb;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Image {
    pub(crate) width: u32,
    pub(crate) height: u32,
    /// Red, green, blue and straight alpha, in rows from the top.
    pub(crate) pixels: Vec<[u8; 4]>,
}

impl Image {
    #[cfg(feature = "cli")]
    pub(crate) fn size(&self) -> UVec2 {
        UVec2::new(self.width, self.height)
    }

    pub(super) fn is_opaque(&self) -> bool {
        // A whole row is ANDed together with no branch, so that the loop compiles to SIMD.
        let and_all =
            |row: &[[u8; 4]]| row.iter().fold(u32::MAX, |all, &pixel| all & u32::from_le_bytes(pixel));
        self.pixels.chunks(self.width as usize).all(|row| and_all(row).to_le_bytes()[3] == u8::MAX)
    }

    /// The part of the image that starts at `corner`, stretched from `size` to `new_size` by repeating pixels.
    #[cfg(feature = "cli")]
    pub(crate) fn crop_and_scale(&self, corner: UVec2, size: UVec2, new_size: UVec2) -> Self {
        let sources = |axis: usize| {
            let [start, old, new] = [corner, size, new_size].map(|point| point[axis] as usize);
            (0..new).map(move |index| start + index * old / new)
        };
        let columns: Vec<usize> = sources(0).collect();
        let mut pixels = Vec::with_capacity(columns.len() * new_size.y as usize);
        for row in sources(1).map(|y| &self.pixels[y * self.width as usize..]) {
            if size.x == new_size.x {
                pixels.extend_from_slice(&row[corner.x as usize..][..columns.len()]);
            } else {
                pixels.extend(columns.iter().map(|&x| row[x]));
            }
        }
        Self { width: new_size.x, height: new_size.y, pixels }
    }

    /// Makes alpha one bit, for sixel: faint pixels are dropped, and the rest are blended with `matte`. A dropped
    /// pixel keeps that colour under its alpha of 0.
    #[cfg(feature = "cli")]
    pub(crate) fn matted(mut self, matte: Rgb) -> Self {
        const MIN_ALPHA: u8 = 24;
        for pixel in &mut self.pixels {
            let [red, green, blue, alpha] = *pixel;
            let Rgb([red, green, blue]) = matte.mix(Rgb([red, green, blue]), f32::from(alpha) / 255.0);
            *pixel = if alpha < MIN_ALPHA {
                [matte.0[0], matte.0[1], matte.0[2], 0]
            } else {
                [red, green, blue, u8::MAX]
            };
        }
        self
    }
}
