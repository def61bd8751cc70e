//! The variables of the header, which can be read before the file's encoding is known.

use memchr::memmem;

use crate::unit::Unit;

pub(super) fn header_value<'a>(bytes: &'a [u8], variable: &str) -> Option<&'a str> {
    let after = &bytes[memmem::find(bytes, variable.as_bytes())?..];
    let mut words = after.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    str::from_utf8(words.nth(2)?).ok()
}

pub(super) fn unit(bytes: &[u8]) -> Option<Unit> {
    /// The units by their codes. Those that are left empty are not known here.
    const SYMBOLS: [&str; 15] =
        ["", "in", "ft", "mi", "mm", "cm", "m", "km", "", "mil", "yd", "", "nm", "µm", "dm"];
    SYMBOLS.get(header_value(bytes, "$INSUNITS")?.parse::<usize>().ok()?)?.parse().ok()
}
