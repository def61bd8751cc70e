//! The one step from bytes to text, for scenes, themes and every text format.

use std::borrow::Cow;
use std::str::Utf8Chunk;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::Error;

/// UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252. Lines end in `\n`.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    decode_or(bytes, None)
}

/// As [`decode`], for a file that may have `declared` what it is in if that is not Unicode.
pub(super) fn decode_or<'a>(
    bytes: &'a [u8],
    declared: Option<&'static Encoding>,
) -> Result<Cow<'a, str>, Error> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(Error::new("this file is in UTF-32; save it as UTF-8"));
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((unmarked_encoding(bytes), 0));
    let mut text = match encoding.decode_without_bom_handling(&bytes[mark..]) {
        (_, true) if encoding == UTF_8 => match declared {
            Some(declared) => declared.decode_without_bom_handling(&bytes[mark..]).0,
            None => with_stray_bytes(&bytes[mark..]),
        },
        (text, _) => text,
    };
    if text.contains('\r') {
        text = with_line_feeds(&text).into();
    }
    // No-break spaces come with text from web pages, and marks with files that were joined.
    if !text.is_ascii() && text.contains(['\u{a0}', '\u{202f}', '\u{feff}', '\u{200b}']) {
        text = text.replace(['\u{a0}', '\u{202f}'], " ").replace(['\u{feff}', '\u{200b}'], "").into();
    }
    if text.ends_with(['\x1a', '\0']) {
        text = text.trim_end_matches(['\x1a', '\0']).to_owned().into();
    }
    Ok(text)
}

/// CR CR LF, which a second conversion to Windows line ends leaves, is one line end too.
fn with_line_feeds(text: &str) -> String {
    let (mut plain, mut start) = (String::with_capacity(text.len()), 0);
    for at in memchr::memchr_iter(b'\r', text.as_bytes()) {
        plain += &text[start..at];
        start = at + 1;
        if !matches!(text.as_bytes()[start..], [b'\n', ..] | [b'\r', b'\n', ..]) {
            plain.push('\n');
        }
    }
    plain + &text[start..]
}

/// Every format starts in ASCII, so in UTF-16 every other byte of the start is zero.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [1..=127, 0, 1..=127, 0, ..] => UTF_16LE,
        [0, 1..=127, 0, 1..=127, ..] => UTF_16BE,
        _ => UTF_8,
    }
}

/// Text that is not valid UTF-8 is still that if most of its accents are, and otherwise Windows-1252.
fn with_stray_bytes(bytes: &[u8]) -> Cow<'_, str> {
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let accents = |chunk: Utf8Chunk<'_>| chunk.valid().chars().filter(|char| !char.is_ascii()).count();
    let strays = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
    if bytes.utf8_chunks().map(accents).sum::<usize>() < strays {
        return legacy(bytes);
    }
    let parts = bytes.utf8_chunks().flat_map(|chunk| [Cow::from(chunk.valid()), legacy(chunk.invalid())]);
    parts.collect::<String>().into()
}

/// A number, which may be NaN or infinite. `word` is a slice of `source`.
#[inline]
pub(super) fn any_number(source: &str, word: &str) -> Result<f64, Error> {
    fast_float2::parse(word)
        .or_else(|_| if is_nan(word) { Ok(f64::NAN) } else { Err(not_a_number(source, word)) })
}

/// As C libraries print it: `-nan(ind)`, `1.#QNAN`.
#[cold]
fn is_nan(word: &str) -> bool {
    let word = word.trim_start_matches(['-', '+']).to_lowercase();
    word.starts_with("nan(") || word.starts_with("1.#")
}

#[cold]
fn not_a_number(source: &str, word: &str) -> Error {
    let cause = match word.contains(',') {
        true => "this number has a comma; write decimals with a point, and put spaces between numbers",
        false => "expected a number",
    };
    Error::at_slice(source, word, cause)
}

/// What stands for 1 among the channels of colours, which programs write up to 1 or up to 255.
pub(super) fn full_scale(channels: &[f64]) -> f64 {
    if channels.iter().any(|&channel| channel > 1.0) { 255.0 } else { 1.0 }
}

/// How far through `source` its slice `part` starts, from 0 to 1.
pub(super) fn share_before(source: &str, part: &str) -> f64 {
    (part.as_ptr().addr() - source.as_ptr().addr()) as f64 / source.len() as f64
}
