//! Numbers as people read them.

/// Formats `value` with the decimals that would give `scale` that many significant `digits`, less trailing zeros.
#[cfg(feature = "cli")]
pub(crate) fn decimal(value: f64, scale: f64, digits: i32) -> String {
    let magnitude = if scale.is_normal() { libm::log10(scale.abs()).floor() as i32 } else { 0 };
    if !(-7..12).contains(&magnitude) {
        return format!("{value:.0$e}", digits as usize - 1);
    }
    rounded(value, (digits - 1 - magnitude).max(0) as usize)
}

/// With exactly so many decimals. A number that rounds to zero has no sign.
pub(crate) fn fixed(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    if text.parse() == Ok(0.0) { text.replace('-', "") } else { text }
}

/// With at most so many decimals, and no trailing zeros.
pub(crate) fn rounded(value: f64, decimals: usize) -> String {
    let text = fixed(value, decimals);
    if decimals == 0 { text } else { text.trim_end_matches('0').trim_end_matches('.').to_owned() }
}

/// The value of a formula or a parameter. Six decimals hide its rounding errors.
pub(crate) fn computed(value: f64) -> String {
    rounded(value, 6)
}

#[cfg(feature = "cli")]
pub(crate) fn significant(value: f64) -> String {
    decimal(value, value, 6)
}

/// With so many significant digits, and with a plus sign if it is positive.
#[cfg(feature = "cli")]
pub(crate) fn signed(value: f64, digits: i32) -> String {
    format!("{}{}", if value > 0.0 { "+" } else { "" }, decimal(value, value, digits))
}

/// The greatest of 1, 2 and 5 times a power of ten that is no more than `max`.
#[cfg(feature = "cli")]
pub(crate) fn round_below(max: f64) -> f64 {
    let max = max * (1.0 + 1e-9);
    let power = libm::exp10(libm::log10(max).floor());
    [5.0, 2.0].into_iter().map(|factor| factor * power).find(|&round| round <= max).unwrap_or(power)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn noise_is_rounded_away() {
        assert_eq!(
            [4.999_999, -1e-9, 12.3456, 60.0].map(|value| decimal(value, 60.0, 5)),
            ["5", "0", "12.346", "60"]
        );
        assert_eq!(
            [25_457.901, 0.000_123_456_78, 3e20].map(significant),
            ["25457.9", "0.000123457", "3.00000e20"]
        );
        assert_eq!([0.99, 1.0, 4.9, 730.0].map(round_below), [0.5, 1.0, 2.0, 500.0]);
    }
}
