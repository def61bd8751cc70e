//! The one step from bytes to text, for scenes, themes and every text format.

use std::borrow::Cow;
use std::str::Utf8Chunk;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::Error;

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252. Line ends become `\n`.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    decode_or(bytes, None)
}

/// Like [`decode`], but text that is not valid Unicode falls back on the encoding that the file `declared`.
pub(super) fn decode_or<'a>(
    bytes: &'a [u8],
    declared: Option<&'static Encoding>,
) -> Result<Cow<'a, str>, Error> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(Error::new("this file is in UTF-32; save it as UTF-8"));
    }
    let (encoding, bom_length) = Encoding::for_bom(bytes).unwrap_or((unmarked_encoding(bytes), 0));
    let mut text = match encoding.decode_without_bom_handling(&bytes[bom_length..]) {
        (_, true) if encoding == UTF_8 => match declared {
            Some(declared) => declared.decode_without_bom_handling(&bytes[bom_length..]).0,
            None => with_stray_bytes(&bytes[bom_length..]),
        },
        (text, _) => text,
    };
    if text.contains('\r') {
        text = with_line_feeds(&text).into();
    }
    // No-break spaces come from text pasted from web pages, and inner byte-order marks from joined files.
    if !text.is_ascii() && text.contains(['\u{a0}', '\u{202f}', '\u{feff}', '\u{200b}']) {
        text = text.replace(['\u{a0}', '\u{202f}'], " ").replace(['\u{feff}', '\u{200b}'], "").into();
    }
    if text.ends_with(['\x1a', '\0']) {
        text = text.trim_end_matches(['\x1a', '\0']).to_owned().into();
    }
    Ok(text)
}

/// Converts line ends to LF. CR CR LF, left by converting to Windows line ends twice, is one line end.
fn with_line_feeds(text: &str) -> String {
    let mut converted = String::with_capacity(text.len());
    let mut start = 0;
    for at in memchr::memchr_iter(b'\r', text.as_bytes()) {
        converted += &text[start..at];
        start = at + 1;
        if !matches!(text.as_bytes()[start..], [b'\n', ..] | [b'\r', b'\n', ..]) {
            converted.push('\n');
        }
    }
    converted + &text[start..]
}

/// Every format starts in ASCII, so in UTF-16 every other byte of the start is zero.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [1..=127, 0, 1..=127, 0, ..] => UTF_16LE,
        [0, 1..=127, 0, 1..=127, ..] => UTF_16BE,
        _ => UTF_8,
    }
}

/// Decodes invalid UTF-8. If most of the non-ASCII text is valid, only the stray bytes are read as
/// Windows-1252; otherwise the whole text is.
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

/// Parses a number, which may be NaN or infinite. `word` must be a slice of `source`.
#[inline]
pub(super) fn parse_number(source: &str, word: &str) -> Result<f64, Error> {
    fast_float2::parse(word)
        .or_else(|_| if is_nan(word) { Ok(f64::NAN) } else { Err(not_a_number(source, word)) })
}

/// Whether `word` is NaN as C libraries print it: `-nan(ind)`, `1.#QNAN`.
#[cold]
fn is_nan(word: &str) -> bool {
    let word = word.trim_start_matches(['-', '+']).to_lowercase();
    word.starts_with("nan(") || word.starts_with("1.#")
}

#[cold]
fn not_a_number(source: &str, word: &str) -> Error {
    if word.contains(',') {
        let cause = "this number has a comma; write decimals with a point, and put spaces between numbers";
        return Error::at_slice(source, word, cause);
    }
    Error::at_slice(source, word, "expected a number")
}

/// An error that points just past the last word of `source`, for a file that is truncated.
pub(super) fn error_at_end(source: &str, cause: &str) -> Error {
    Error::at(source, source.trim_end().len(), cause)
}

/// The value of a fully lit colour channel. Some programs write channels up to 1, and others up to 255.
pub(super) fn full_scale(channels: &[f64]) -> f64 {
    if channels.iter().any(|&channel| channel > 1.0) { 255.0 } else { 1.0 }
}

/// How far through `source` its slice `part` starts, from 0 to 1.
pub(super) fn fraction_before(source: &str, part: &str) -> f64 {
    (part.as_ptr().addr() - source.as_ptr().addr()) as f64 / source.len() as f64
}
