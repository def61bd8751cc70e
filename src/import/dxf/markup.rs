//! The codes within DXF's text, which stand for symbols or set it in other fonts and sizes.

use std::str::Chars;

use super::code_page::unescaped;

/// The text of a `TEXT` or an attribute.
pub(super) fn decode_text(written: &str) -> String {
    let text = unescaped(written).replace("^I", " ").replace("^J", "\n").replace("^M", "").replace("^ ", "^");
    let mut decoded = String::new();
    let mut rest = text.as_str();
    while let Some((before, after)) = rest.split_once("%%") {
        decoded += before;
        let numbered = after.get(..3).and_then(|digits| digits.parse::<u8>().ok());
        let (symbol, length) = match after.chars().next().map(|char| char.to_ascii_lowercase()) {
            Some('c') => (Some('Ø'), 1),
            Some('d') => (Some('°'), 1),
            Some('p') => (Some('±'), 1),
            Some('%') => (Some('%'), 1),
            Some('u' | 'o' | 'k') => (None, 1),
            _ => numbered.map_or((Some('%'), 0), |code| (Some(code.into()), 3)),
        };
        decoded.extend(symbol);
        rest = &after[length..];
    }
    decoded + rest
}

/// The text of an `MTEXT`, with a line for each paragraph.
pub(super) fn decode_mtext(written: &str) -> String {
    let text = unescaped(written);
    let mut decoded = String::new();
    let mut chars = text.chars();
    let argument = |chars: &mut Chars<'_>| chars.take_while(|&char| char != ';').collect::<String>();
    while let Some(char) = chars.next() {
        match char {
            '{' | '}' => {}
            '\\' => match chars.next() {
                Some('P' | 'N' | 'X') => decoded.push('\n'),
                Some('~') => decoded.push(' '),
                Some('L' | 'l' | 'O' | 'o' | 'K' | 'k') | None => {}
                Some('A' | 'C' | 'c' | 'F' | 'f' | 'H' | 'p' | 'Q' | 'T' | 'W') => {
                    argument(&mut chars);
                }
                // A fraction, or tolerances one above the other.
                Some('S') => {
                    decoded +=
                        argument(&mut chars).replace("^ ", "^").replace(['^', '#'], "/").trim_matches('/')
                }
                Some(other) => decoded.push(other),
            },
            _ => decoded.push(char),
        }
    }
    decode_text(&decoded)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_become_symbols_or_nothing() {
        assert_eq!(
            decode_text(r"%%u%%C10 %%p1%%d caf\U+00E9 \M+18C8E %%065 C:\x"),
            r"Ø10 ±1° café 月 A C:\x"
        );
        assert_eq!(decode_mtext(r"{\fArial|b0;\H2x;one}\P\Ltwo\l\~\S1#2; \{\\"), "one\ntwo 1/2 {\\");
    }
}
