//! The lexical rules of a STEP file: names, comments, lists, and strings with their escapes.

use crate::error::printable;

/// The length of the name or the unsigned number that `text` starts with.
pub(super) fn name_length(text: &str) -> usize {
    text.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || b"_-!".contains(byte)).count()
}

/// `text` from its first character that is neither white space nor in a comment.
pub(super) fn skip_blanks(mut text: &str) -> &str {
    text = text.trim_ascii_start();
    while text.starts_with("/*") {
        text = text[skip_quoted(text, 0)..].trim_ascii_start();
    }
    text
}

/// The place after the string or the comment that starts at `at`, or else after the one byte there.
/// A doubled apostrophe needs no case of its own, since it reads as the end of a string and the start of the next.
pub(super) fn skip_quoted(text: &str, at: usize) -> usize {
    let end = match &text.as_bytes()[at..] {
        [b'\'', rest @ ..] => memchr::memchr(b'\'', rest).map(|length| at + length + 2),
        [b'/', b'*', rest @ ..] => memchr::memmem::find(rest, b"*/").map(|length| at + length + 4),
        _ => Some(at + 1),
    };
    end.unwrap_or(text.len())
}

/// Splits off the first value of the rest of a list. It ends before a comma or a closing bracket of that list.
pub(super) fn split_value(text: &str) -> [&str; 2] {
    let (mut at, mut end, mut depth) = (0, 0, 0_usize);
    while let Some(&byte) = text.as_bytes().get(at) {
        match byte {
            b',' | b')' if depth == 0 => break,
            b'(' => depth += 1,
            b')' => depth -= 1,
            _ => {}
        }
        at = if matches!(byte, b'\'' | b'/') { skip_quoted(text, at) } else { at + 1 };
        if byte != b'/' && !byte.is_ascii_whitespace() {
            end = at;
        }
    }
    [&text[..end], &text[at..]]
}

/// Decodes what stands between the apostrophes of a string, into text that is safe to print.
pub(super) fn unescape(quoted: &str) -> String {
    let joined = quoted.replace('\n', "").replace("''", "'");
    let (mut decoded, mut rest) = (String::new(), joined.as_str());
    while let Some((plain, escape)) = rest.split_once('\\') {
        decoded += plain;
        rest = decode_escape(escape, &mut decoded).unwrap_or_else(|| {
            decoded.push('\\');
            escape.strip_prefix('\\').unwrap_or(escape)
        });
    }
    printable((decoded + rest).trim())
}

/// Adds the characters of the escape that follows a backslash, and returns the text after it.
fn decode_escape<'a>(escape: &'a str, decoded: &mut String) -> Option<&'a str> {
    let codes = |digits: &str, width: usize| -> Option<Vec<u32>> {
        digits
            .as_bytes()
            .chunks(width)
            .map(|code| u32::from_str_radix(str::from_utf8(code).ok()?, 16).ok())
            .collect()
    };
    let (kind, rest) = escape.split_once('\\')?;
    let (digits, after) = match kind {
        "X2" | "X4" => rest.split_once("\\X0\\")?,
        "X" => rest.split_at_checked(2)?,
        "S" => rest.split_at_checked(1)?,
        _ => return None,
    };
    match kind {
        "S" => decoded.push(char::from(digits.as_bytes()[0] | 0x80)),
        "X2" => {
            *decoded +=
                &String::from_utf16_lossy(&Vec::from_iter(codes(digits, 4)?.iter().map(|&code| code as u16)))
        }
        _ => decoded.extend(codes(digits, 8)?.into_iter().filter_map(char::from_u32)),
    }
    Some(after)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_escape_is_decoded() {
        let cases = [
            (r"it''s a\\b", r"it's a\b"),
            (r"\X2\30DC30C730A3\X0\1", "ボディ1"),
            (r"\X4\0001F600\X0\ \X2\D83DDE00\X0\", "😀 😀"),
            (r"\X\D8 12 \S\d", "Ø 12 ä"),
            ("wrap\nped C:\\parts\\X2\\oops", "wrapped C:\\parts\\X2\\oops"),
            (r"\X\1B[2J", "\u{fffd}[2J"),
        ];
        for (quoted, text) in cases {
            assert_eq!(unescape(quoted), text);
        }
    }

    #[test]
    fn a_value_ends_at_a_comma_of_its_own_list() {
        assert_eq!(split_value("(1,'a,)''b') /* , */ ,2)"), ["(1,'a,)''b')", ",2)"]);
    }
}
