//! PNG: for files, and as what kitty's and iTerm2's protocols carry.

use std::io::Cursor;

use png::{ColorType, Decoder, DeflateCompression, Encoder, EncodingError, Filter, Transformations};

use super::Image;
use crate::error::Error;
use crate::raster::PixelSize;

/// How hard to compress.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    /// For a frame that goes straight to a terminal.
    Quick,
    /// For a file or a slow link.
    Thorough,
}

pub(crate) fn to_png(image: &Image, effort: Effort) -> Vec<u8> {
    let mut bytes = Vec::new();
    write(&mut bytes, image, effort).expect("an image has all its pixels, and memory takes any bytes");
    bytes
}

fn write(bytes: &mut Vec<u8>, image: &Image, effort: Effort) -> Result<(), EncodingError> {
    let is_opaque = image.is_opaque();
    let mut encoder = Encoder::new(bytes, image.width, image.height);
    encoder.set_color(if is_opaque { ColorType::Rgb } else { ColorType::Rgba });
    encoder.set_deflate_compression(match effort {
        Effort::Quick => DeflateCompression::FdeflateUltraFast,
        Effort::Thorough => DeflateCompression::Level(3),
    });
    // Lines repeat a few exact colours, which a search for matches finds best if they are left as they are.
    encoder.set_filter(if effort == Effort::Quick { Filter::Up } else { Filter::NoFilter });
    let mut writer = encoder.write_header()?;
    if is_opaque {
        let rgb: Vec<[u8; 3]> =
            image.pixels.iter().map(|&[red, green, blue, _]| [red, green, blue]).collect();
        writer.write_image_data(rgb.as_flattened())?;
    } else {
        writer.write_image_data(image.pixels.as_flattened())?;
    }
    writer.finish()
}

/// Reads any kind of PNG, since an optimiser may have rewritten one of ours.
pub(crate) fn from_png(bytes: &[u8]) -> Result<Image, Error> {
    let unreadable = |error: png::DecodingError| Error::new(format_args!("cannot read it as a PNG: {error}"));
    let mut decoder = Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(Transformations::ALPHA | Transformations::STRIP_16);
    let mut reader = decoder.read_info().map_err(unreadable)?;
    let (width, height) = reader.info().size();
    if PixelSize::clamped(width, height) != (PixelSize { width, height }) {
        return Err(Error::new(format_args!("a picture of {width}x{height} is past the limit")));
    }
    let mut samples = vec![0; reader.output_buffer_size().unwrap_or(0)];
    let pixels = match reader.next_frame(&mut samples).map_err(unreadable)?.color_type {
        ColorType::GrayscaleAlpha => {
            samples.as_chunks().0.iter().map(|&[grey, alpha]| [grey, grey, grey, alpha]).collect()
        }
        _ => samples.as_chunks().0.to_vec(),
    };
    Ok(Image { width, height, pixels })
}
