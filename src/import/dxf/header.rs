//! The variables of the header, which can be read before the file's encoding is known.

use memchr::memmem;

use crate::unit::Unit;

pub(super) fn header_value<'a>(bytes: &'a [u8], variable: &str) -> Option<&'a str> {
    let after = &bytes[memmem::find(bytes, variable.as_bytes())?..];
    let mut words = after.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    str::from_utf8(words.nth(2)?).ok()
}

pub(super) fn unit(bytes: &[u8]) -> Option<Unit> {
    Some(match header_value(bytes, "$INSUNITS")?.parse::<u8>().ok()? {
        1 => Unit::INCH,
        2 => Unit::FOOT,
        3 => Unit::new("mi", 1_609_344.0),
        4 => Unit::MILLIMETRE,
        5 => Unit::CENTIMETRE,
        6 => Unit::METRE,
        7 => Unit::new("km", 1e6),
        9 => Unit::new("mil", 0.0254),
        10 => Unit::new("yd", 914.4),
        12 => Unit::new("nm", 1e-6),
        13 => Unit::MICROMETRE,
        14 => Unit::new("dm", 100.0),
        _ => return None,
    })
}
