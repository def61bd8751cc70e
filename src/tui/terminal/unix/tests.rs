//! Bytes in, inputs out, however the bytes are split.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers, MouseEvent};
use proptest::prelude::*;

use super::parser::InputParser;
use crate::testing::seeded;
use crate::tui::terminal::event::Input;

/// Describes the inputs that `parts` are parsed into, with a pause after each part.
fn heard(parts: &[&[u8]]) -> String {
    let mut parser = InputParser::default();
    let inputs = parts.iter().flat_map(|part| [parser.feed(part), parser.pause()].concat());
    let held =
        |modifiers: KeyModifiers| if modifiers.is_empty() { String::new() } else { format!("{modifiers}-") };
    let describe = |input: Input| match input {
        Input::Key(key) => format!("{}{}", held(key.modifiers), key.code),
        Input::Mouse(MouseEvent { kind, column, row, modifiers }) => {
            format!("{}{kind:?}@{column},{row}", held(modifiers))
        }
        Input::Paste(text) => format!("paste({})", text.escape_debug()),
        Input::Reply(text) => format!("reply({text})"),
    };
    inputs.map(describe).collect::<Vec<String>>().join(" ")
}

const SEQUENCES: [(&str, &str); 19] = [
    ("\x1b[A", "Up"),
    ("\x1bOD", "Left"),
    ("\x1b[1;2C", "Shift-Right"),
    ("\x1b[1;5B", "Down"),
    ("\x1b[Z", "Back Tab"),
    ("\x1bOP", "F1"),
    ("\x1b[[A", "F1"),
    ("\x1b[<0;300;2M", "Down(Left)@299,1"),
    ("\x1b[<38;5;6M", "Shift-Drag(Right)@4,5"),
    ("\x1b[<0;1;1m", "Up(Left)@0,0"),
    ("\x1b[<65;1;1M", "ScrollDown@0,0"),
    ("\x1b[M qe", "Down(Left)@80,68"),
    ("\x1b[200~q\x1b[Aé\x1b[201~", "paste(q\\u{1b}[Aé)"),
    ("\x1b[?62;4c", "reply([?62;4c)"),
    ("\x1b[6;16;8t", "reply([6;16;8t)"),
    ("\x1b]11;rgb:eeee/1111/2222\x07", "reply(]11;rgb:eeee/1111/2222)"),
    ("\x1b]11;rgb:e/e/e\x1b\\", "reply(]11;rgb:e/e/e)"),
    ("\x1bP>|tmux 3.4\x1b\\", "reply(P>|tmux 3.4)"),
    ("\x1b_Gi=1;OK\x1b\\", "reply(_Gi=1;OK)"),
];

#[test]
fn a_sequence_means_the_same_wherever_it_is_split() {
    for (bytes, meaning) in SEQUENCES {
        for split in 0..=bytes.len() {
            let (head, tail) = bytes.as_bytes().split_at(split);
            let escape = if split == 1 { "Esc " } else { "" };
            let expected = format!("h {escape}{meaning} l");
            assert_eq!(heard(&[b"h", head, tail, b"l"]), expected, "split at {split}");
        }
    }
}

#[test]
fn keys_that_could_start_a_sequence_are_still_keys_after_esc() {
    assert_eq!(heard(&[b"\x1b", b"]", b"\x1b", b"[", b"\x1b", b"O", b"1"]), "Esc ] Esc [ Esc O 1");
    assert_eq!(heard(&[b"\x1b\x1bq\x1b]]\x1b\x1b[A"]), "Esc Esc q Esc ] ] Esc Up");
}

#[test]
fn unknown_and_broken_sequences_are_no_keys() {
    assert_eq!(heard(&[b"\x1b[17~\x1b[2$\x1b[97;1:3u\x1b[H\x1b[<35;2;2M\x1b[<0;0;0M"]), "");
    assert_eq!(heard(&[b"\x1b[12;\x1b[A\x1b]11;rgb\x1b[B"]), "Up Down");
}

#[test]
fn alt_and_a_bracket_swallow_none_of_the_keys_that_follow() {
    assert_eq!(heard(&[b"\x1b]", b"1"]), "Esc ] 1");
    assert_eq!(heard(&[b"\x1b]1", b"q"]), "Esc ] 1 q");
    assert_eq!(heard(&[b"\x1b[", b"1", b"q"]), "Esc [ 1 q");
    assert_eq!(heard(&[b"\x1bP1hq\x1b_Gq", b"\x1b", b"\t"]), "Esc P 1 h q Esc _ G q Esc Tab");
}

/// What xterm, rxvt and the Linux console send for a key, and then what the keypad and extended keys do.
fn encodings(key: KeyEvent) -> Vec<String> {
    let escaped = |forms: &[&str]| forms.iter().map(|form| format!("\x1b{form}")).collect::<Vec<String>>();
    let arrow = |letter: char| match key.modifiers {
        KeyModifiers::SHIFT => {
            escaped(&[&format!("[1;2{letter}"), &format!("[{}", letter.to_ascii_lowercase())])
        }
        _ => escaped(&[&format!("[{letter}"), &format!("O{letter}"), &format!("[1;129{letter}")]),
    };
    match key.code {
        KeyCode::Char(char) if key.modifiers == KeyModifiers::CONTROL => {
            let code = char as u8;
            vec![char::from(code & 0x1f).into(), format!("\x1b[27;5;{code}~"), format!("\x1b[{code};5u")]
        }
        KeyCode::Char(char @ ('*'..='9')) => {
            vec![char.into(), format!("\x1bO{}", char::from(char as u8 + 64))]
        }
        KeyCode::Char(char @ 'A'..='Z') => {
            vec![char.into(), format!("\x1b[27;2;{}~", char as u8), format!("\x1b[{};2u", char as u8 + 32)]
        }
        KeyCode::Char(char) => vec![char.into(), format!("\x1b[{}u", char as u8)],
        KeyCode::Up => arrow('A'),
        KeyCode::Down => arrow('B'),
        KeyCode::Right => arrow('C'),
        KeyCode::Left => arrow('D'),
        KeyCode::F(1) => escaped(&["OP", "[11~", "[[A"]),
        KeyCode::F(4) => escaped(&["OS", "[14~", "[[D"]),
        KeyCode::Enter => vec!["\r".into(), "\x1bOM".into(), "\x1b[57414u".into()],
        KeyCode::Tab => vec!["\t".into()],
        KeyCode::BackTab => escaped(&["[Z", "\t", "[27;2;9~", "[9;2u"]),
        KeyCode::Esc => escaped(&["", "[27u"]),
        other => panic!("{other} is bound, and its encodings are not listed here"),
    }
}

#[test]
fn every_bound_key_is_heard_in_every_encoding() {
    for key in crate::tui::keymap::bound_keys() {
        for bytes in encodings(key) {
            let mut parser = InputParser::default();
            assert_eq!(
                [parser.feed(bytes.as_bytes()), parser.pause()].concat(),
                [Input::Key(key)],
                "{bytes:?}"
            );
        }
    }
}

#[test]
fn ctrl_c_in_a_paste_is_text() {
    assert_eq!(heard(&[b"\x1b[200~\x03\x1b[201~"]), "paste(\\u{3})");
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn ctrl_c_is_heard_after_any_bytes(
        start in prop::sample::select(SEQUENCES.map(|(bytes, _)| bytes).to_vec()),
        kept in 0..12_usize,
        rest in prop::collection::vec(prop::sample::select(b"\x1b\x1b[[]_PGOM<;1A~\\\x07\xff".to_vec()), 0..12),
    ) {
        let bytes: Vec<u8> = start.bytes().take(kept).chain(rest).collect();
        prop_assert!(heard(&[&bytes, b"\x03"]).ends_with(&heard(&[b"\x03"])) && heard(&[b"\x03"]).ends_with("-c"));
    }
}
