//! A GIF that loops. Its frames share one palette, so that colours do not flicker.

use std::borrow::Cow;

use gif::{Encoder, EncodingError, Frame, Repeat};

use super::{Image, Palette};
use crate::error::Error;
use crate::raster::PixelSize;

pub(crate) struct Gif {
    encoder: Encoder<Vec<u8>>,
    palette: Palette,
    width: u16,
    height: u16,
    frame_seconds: f64,
    frames: u32,
}

impl Gif {
    pub(crate) fn new(size: PixelSize, palette: Palette, frame_seconds: f64) -> Result<Self, Error> {
        /// Browsers slow down a GIF whose frames are shorter than this.
        const MIN_SECONDS: f64 = 0.02;
        let (Ok(width), Ok(height)) = (u16::try_from(size.width), u16::try_from(size.height)) else {
            return Err(Error::new("a side of a GIF is limited to 65,535 pixels"));
        };
        let colors: Vec<u8> = palette.colors.iter().flat_map(|color| color.0).collect();
        let mut encoder = Encoder::new(Vec::new(), width, height, &colors).map_err(unwritable)?;
        encoder.set_repeat(Repeat::Infinite).map_err(unwritable)?;
        Ok(Self { encoder, palette, width, height, frame_seconds: frame_seconds.max(MIN_SECONDS), frames: 0 })
    }

    /// `image` is opaque, and of the GIF's size.
    pub(crate) fn add(&mut self, image: &Image) -> Result<(), Error> {
        // Delays are in whole hundredths of a second. Rounding the start times keeps the loop's length.
        let hundredths = |frames: u32| (100.0 * self.frame_seconds * f64::from(frames)).round();
        let delay = (hundredths(self.frames + 1) - hundredths(self.frames)) as u16;
        let buffer = Cow::Owned(image.pixels.iter().map(|&pixel| self.palette.entry_of(pixel)).collect());
        self.frames += 1;
        let frame = Frame { width: self.width, height: self.height, delay, buffer, ..Frame::default() };
        self.encoder.write_frame(&frame).map_err(unwritable)
    }

    pub(crate) fn finish(self) -> Result<Vec<u8>, Error> {
        self.encoder.into_inner().map_err(unwritable)
    }
}

fn unwritable(error: EncodingError) -> Error {
    Error::new(format_args!("cannot make the GIF: {error}"))
}
