//! The size of a picture, in pixels.

use std::str::FromStr;

use glam::UVec2;

use crate::error::Error;
use crate::limits::{self, grouped};

/// A size in pixels that is within the limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PixelSize {
    pub(crate) width: u32,
    pub(crate) height: u32,
}

impl PixelSize {
    /// The size within the limit that is nearest to the one given.
    pub(crate) fn clamped(width: u32, height: u32) -> Self {
        let width = width.clamp(1, limits::PIXELS_PER_SIDE);
        Self { width, height: height.clamp(1, limits::PIXELS_PER_SIDE.min(limits::PIXELS / width)) }
    }

    pub(crate) fn count(self) -> usize {
        self.width as usize * self.height as usize
    }

    pub(crate) fn sides(self) -> UVec2 {
        UVec2::new(self.width, self.height)
    }
}

impl FromStr for PixelSize {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let Some([width, height]) = crate::raster::sides::parse(text) else {
            return Err(Error::new("write the size as WIDTHxHEIGHT, such as 1600x900"));
        };
        if width == 0 || height == 0 {
            return Err(Error::new("a picture needs at least 1 pixel each way"));
        }
        let size = Self::clamped(width.try_into().unwrap_or(u32::MAX), height.try_into().unwrap_or(u32::MAX));
        if [size.width, size.height].map(u64::from) == [width, height] {
            return Ok(size);
        }
        Err(Error::new(format_args!(
            "a picture of {width}x{height} is past the limit of {} pixels, and {} to a side",
            grouped(limits::PIXELS.into()),
            grouped(limits::PIXELS_PER_SIDE.into()),
        )))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_have_limits() {
        assert_eq!("8192x8192".parse(), Ok(PixelSize { width: 8192, height: 8192 }));
        for (text, word) in
            [("8193x8192", "limit"), ("99999999999x1", "limit"), ("0x5", "at least"), ("80", "WIDTHxHEIGHT")]
        {
            assert!(text.parse::<PixelSize>().unwrap_err().cause().contains(word), "{text}");
        }
    }
}
