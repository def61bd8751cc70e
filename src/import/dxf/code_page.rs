//! DXF before 2007 is in a Windows code page, and escapes the letters that it lacks.

use encoding_rs::Encoding;

use super::header::header_value;

/// The first version in UTF-8, whatever code page its header goes on naming.
const R2007: &str = "AC1021";
/// The code pages that the escape `\M+` selects by its first digit, counted from 1.
const ASIAN_PAGES: [&str; 5] = ["932", "950", "949", "1361", "936"];

/// The encoding that the header gives, if it is a legacy one.
pub(super) fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    if header_value(bytes, "$ACADVER").is_some_and(|version| version >= R2007) {
        return None;
    }
    numbered(header_value(bytes, "$DWGCODEPAGE")?.trim_start_matches(|char: char| !char.is_ascii_digit()))
}

fn numbered(page: &str) -> Option<&'static Encoding> {
    let label = match page {
        "932" => "shift_jis".to_owned(),
        "936" => "gbk".to_owned(),
        "949" => "euc-kr".to_owned(),
        "950" => "big5".to_owned(),
        "866" => "ibm866".to_owned(),
        _ if page.starts_with("8859") => format!("iso-{page}"),
        _ => format!("windows-{page}"),
    };
    Encoding::for_label(label.as_bytes())
}

/// `text` with its `\U+` and `\M+` escapes as the letters that they stand for.
pub(super) fn unescaped(text: &str) -> String {
    let mut decoded = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('\\') {
        decoded += before;
        let (letters, length) = escape(after).unwrap_or(("\\".to_owned(), 0));
        decoded += &letters;
        rest = &after[length..];
    }
    decoded + rest
}

/// What the escape at the start of `text` stands for, and its length.
fn escape(text: &str) -> Option<(String, usize)> {
    let code = |start: usize| u16::from_str_radix(text.get(start..start + 4)?, 16).ok();
    match text.get(..2)? {
        "U+" | "u+" => Some((String::from_utf16_lossy(&[code(2)?]), 6)),
        "M+" | "m+" => {
            let page = ASIAN_PAGES.get(text.get(2..3)?.parse::<usize>().ok()?.checked_sub(1)?)?;
            Some((numbered(page)?.decode_without_bom_handling(&code(3)?.to_be_bytes()).0.into_owned(), 7))
        }
        _ => None,
    }
}
