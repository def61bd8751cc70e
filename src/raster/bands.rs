//! Cutting a raster into bands of equal height.

use crate::device::{Band, Target};

/// The height of each of at most `count` bands that cover `rows`. It is a multiple of `step`.
pub(super) fn band_height(rows: u32, count: usize, step: usize) -> usize {
    /// A face's id has four bits for its band.
    const MAX_BANDS: usize = 16;
    (rows as usize).div_ceil(count.clamp(1, MAX_BANDS)).next_multiple_of(step)
}

/// Gives each of `targets`, from the top down, its rows.
pub(super) fn into_bands<'a, T: Target + 'a>(
    targets: impl Iterator<Item = T>,
    height: usize,
    margin: f32,
) -> Vec<Band<'a>> {
    let band = |(index, target): (usize, T)| Band {
        rows: (index * height) as f32..((index + 1) * height) as f32,
        margin,
        target: Box::new(target),
    };
    let mut bands: Vec<Band<'a>> = targets.enumerate().map(band).collect();
    // A point on the picture's very edge may be rounded to just outside it.
    if let Some(first) = bands.first_mut() {
        first.rows.start = f32::NEG_INFINITY;
    }
    if let Some(last) = bands.last_mut() {
        last.rows.end = f32::INFINITY;
    }
    bands
}
