//! PNG: for files, and as what kitty's and iTerm2's protocols carry.

#[cfg(feature = "cli")]
use std::io::Cursor;

use png::{ColorType, Encoder, EncodingError, chunk};
#[cfg(feature = "cli")]
use png::{Decoder, Transformations};
use rayon::iter::{IndexedParallelIterator, ParallelIterator};
use rayon::slice::{ParallelSlice, ParallelSliceMut};

use super::deflate::zlib;
use super::{Image, MAX_COLORS, Palette};
#[cfg(feature = "cli")]
use crate::error::Error;
#[cfg(feature = "cli")]
use crate::raster::PixelSize;

/// Whether colours may be given up for fewer bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fidelity {
    /// For a file or a fast link.
    Exact,
    /// For a slow link. An opaque image is reduced to a palette, which halves its size.
    Lossy,
}

pub(crate) fn to_png(image: &Image, fidelity: Fidelity) -> Vec<u8> {
    let mut bytes = Vec::new();
    write(&mut bytes, image, fidelity).expect("an image has all its pixels, and memory takes any bytes");
    bytes
}

fn write(bytes: &mut Vec<u8>, image: &Image, fidelity: Fidelity) -> Result<(), EncodingError> {
    let is_opaque = image.is_opaque();
    let mut encoder = Encoder::new(bytes, image.width, image.height);
    encoder.set_color(if is_opaque { ColorType::Rgb } else { ColorType::Rgba });
    let palette = (is_opaque && fidelity == Fidelity::Lossy).then(|| Palette::of(image, MAX_COLORS));
    if let Some(palette) = &palette {
        encoder.set_color(ColorType::Indexed);
        encoder.set_palette(palette.colors.iter().flat_map(|color| color.0).collect::<Vec<u8>>());
    }
    let rows = match &palette {
        Some(palette) => scanlines(image, |pixel| [palette.entry_of(pixel)]),
        None if is_opaque => scanlines(image, |[red, green, blue, _]| [red, green, blue]),
        None => scanlines(image, |pixel| pixel),
    };
    let mut writer = encoder.write_header()?;
    writer.write_chunk(chunk::IDAT, &zlib(&rows))?;
    writer.finish()
}

/// The PNG's scanlines, each after a 0 for "no filter". Line drawings repeat a few exact colours, which
/// deflate matches best when they are not filtered.
fn scanlines<const N: usize>(image: &Image, samples: impl Fn([u8; 4]) -> [u8; N] + Sync) -> Vec<u8> {
    let width = image.width as usize;
    let mut rows = vec![0; (1 + N * width) * image.height as usize];
    rows.par_chunks_mut(1 + N * width).zip(image.pixels.par_chunks(width)).for_each(|(row, pixels)| {
        for (target, &pixel) in row[1..].as_chunks_mut().0.iter_mut().zip(pixels) {
            *target = samples(pixel);
        }
    });
    rows
}

/// Reads any kind of PNG, since an optimiser may have rewritten one of ours.
#[cfg(feature = "cli")]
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lossy_image_is_smaller_and_hardly_different() {
        let scene =
            crate::testing::scene("(style: Shaded, nodes: [(shape: Torus(segments: 60, sides: 30))])");
        let mut image = crate::testing::image(&scene, &crate::View::new(&scene), 400);
        image.pixels.iter_mut().for_each(|pixel| pixel[3] = u8::MAX);
        let [exact, lossy] = [Fidelity::Exact, Fidelity::Lossy].map(|fidelity| to_png(&image, fidelity));
        assert!(from_png(&exact).unwrap() == image && 3 * lossy.len() < 2 * exact.len());
        let read = from_png(&lossy).unwrap();
        let errors =
            read.pixels.as_flattened().iter().zip(image.pixels.as_flattened()).map(|(a, b)| a.abs_diff(*b));
        assert!(errors.filter(|&error| error > 4).count() * 500 < image.pixels.len());
    }
}
