//! Reading the values of options.

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::color::{Rgb, unknown_color};

/// Parses one of `values` by its name. Unlike `ValueEnum`, this keeps clap out of the library's types.
pub(super) fn one_of<T: Copy + Send + Sync>(
    values: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(values.iter().map(|&value| name(value))).try_map(move |given| {
        values.iter().copied().find(|&value| name(value).eq_ignore_ascii_case(&given)).ok_or("unknown name")
    })
}

pub(super) fn finite(text: &str) -> Result<f64, &'static str> {
    text.trim().parse().ok().filter(|value: &f64| value.is_finite()).ok_or("expected a finite number")
}

pub(super) fn positive(text: &str) -> Result<f64, &'static str> {
    finite(text).ok().filter(|&value| value > 0.0).ok_or("expected a number that is more than 0")
}

pub(super) fn not_negative(text: &str) -> Result<f64, &'static str> {
    finite(text).ok().filter(|&value| value >= 0.0).ok_or("expected 0 or more")
}

pub(super) fn color(text: &str) -> Result<Rgb, String> {
    Rgb::parse(text).ok_or_else(|| unknown_color(text, &[]))
}

pub(super) fn angles(text: &str) -> Result<[f64; 2], &'static str> {
    let (azimuth, elevation) = text.split_once(',').ok_or("expected two angles, such as 30,-10")?;
    Ok([finite(azimuth)?, finite(elevation)?])
}

/// Parses a cell's height over its width. No cell is wider than high, so 0.5 is taken to mean 2.
pub(super) fn cell_aspect(text: &str) -> Result<f64, &'static str> {
    match positive(text).map(|ratio| ratio.max(ratio.recip())) {
        Ok(ratio) if ratio <= 10.0 => Ok(ratio),
        _ => Err("expected a number from 0.1 to 10"),
    }
}

pub(super) fn snapshot_name(text: &str) -> Result<String, &'static str> {
    let is_plain =
        !text.is_empty() && text.chars().all(|char| char.is_alphanumeric() || "-_.".contains(char));
    is_plain.then(|| text.to_owned()).ok_or("a name has only letters, digits, -, _ and .")
}
