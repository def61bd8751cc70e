//! Cutting the terminal's bytes into keys, mouse reports, pastes and replies.
//!
//! crossterm's parser takes a reply that it does not know for a run of keys. Here an escape sequence is
//! never keys, whatever it says and however it is split. The one ambiguity is an escape and then a pause:
//! that is reported as the Esc key, but is still kept as the start of whatever may follow. Keys such as
//! Alt-] start as a reply does, and are told from one by what follows them, or by being typed with pauses.

use super::decode::{ESC, key, sequence};
use crate::tui::terminal::event::Input;

const BELL: u8 = 0x07;
const CTRL_C: u8 = 0x03;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";

#[derive(Default)]
pub(super) struct InputParser {
    /// The incomplete sequence so far, from its escape on.
    begun: Vec<u8>,
    is_escape_emitted: bool,
    /// Whether there has been a pause since the last byte.
    has_paused: bool,
    /// Whether there was a pause earlier in the incomplete sequence.
    was_interrupted: bool,
    inputs: Vec<Input>,
}

enum SequenceStatus {
    Partial,
    Whole,
    /// The last byte cannot belong to the sequence.
    Broken,
}

impl InputParser {
    pub(super) fn feed(&mut self, bytes: &[u8]) -> Vec<Input> {
        for &byte in bytes {
            self.push(byte);
            self.has_paused = false;
        }
        std::mem::take(&mut self.inputs)
    }

    pub(super) fn awaits_pause(&self) -> bool {
        !self.begun.is_empty() && !self.has_paused
    }

    pub(super) fn pause(&mut self) -> Vec<Input> {
        self.has_paused = true;
        if self.begun == [ESC] {
            self.emit_escape();
        } else if self.was_interrupted && may_be_keys(&self.begun) {
            self.give_up();
        }
        self.was_interrupted = !self.begun.is_empty();
        std::mem::take(&mut self.inputs)
    }

    fn push(&mut self, byte: u8) {
        // Ctrl-C after a pause is the way out of a paste whose end was lost.
        if byte == CTRL_C && self.has_paused {
            self.give_up();
        }
        if self.begun.is_empty() && byte != ESC {
            self.inputs.extend(key(byte));
            return;
        }
        // The Linux console's Shift-Tab is an escape and a tab, with no pause between.
        if byte == b'\t' && self.begun == [ESC] && self.is_escape_emitted {
            self.take_begun();
            return self.push(byte);
        }
        self.begun.push(byte);
        match status(&self.begun) {
            SequenceStatus::Partial => {}
            SequenceStatus::Whole => {
                let whole = self.take_begun();
                let pasted = whole.strip_prefix(PASTE_START).and_then(|text| text.strip_suffix(PASTE_END));
                let paste = pasted.map(|text| Input::Paste(String::from_utf8_lossy(text).into_owned()));
                self.inputs.extend(paste.or_else(|| sequence(&whole[1..])));
            }
            SequenceStatus::Broken => {
                self.begun.pop();
                let has_next_begun = matches!(self.begun[..], [_, .., ESC]);
                self.give_up();
                if has_next_begun {
                    self.begun.push(ESC);
                }
                self.push(byte);
            }
        }
    }

    /// Ends an incomplete sequence. If it may have been keys it is taken for those, and otherwise it is dropped.
    fn give_up(&mut self) {
        if may_be_keys(&self.begun) {
            self.emit_escape();
            self.inputs.extend(self.begun[1..].iter().copied().filter_map(key));
        }
        self.take_begun();
    }

    fn emit_escape(&mut self) {
        if !std::mem::replace(&mut self.is_escape_emitted, true) {
            self.inputs.extend(key(ESC));
        }
    }

    fn take_begun(&mut self) -> Vec<u8> {
        (self.is_escape_emitted, self.was_interrupted) = (false, false);
        std::mem::take(&mut self.begun)
    }
}

/// Whether an incomplete sequence could as well be a key with Alt, and perhaps a few keys after it.
fn may_be_keys(begun: &[u8]) -> bool {
    match begun {
        [ESC] | [ESC, _] | [ESC, b'_', b'G'] | [ESC, b'_', b'G', _] => true,
        [ESC, b']' | b'P' | b'[', digits @ ..] => digits.iter().all(u8::is_ascii_digit),
        _ => false,
    }
}

/// The status of a sequence that was partial before its last byte.
fn status(begun: &[u8]) -> SequenceStatus {
    if begun.starts_with(PASTE_START) {
        return if begun.ends_with(PASTE_END) { SequenceStatus::Whole } else { SequenceStatus::Partial };
    }
    match begun[1..] {
        [] | [b'[' | b'O' | b']' | b'P' | b'_'] => SequenceStatus::Partial,
        [b'\t']
        | [b'O', b'A'..=b'F' | b'H' | b'I' | b'M' | b'P'..=b'S' | b'X' | b'a'..=b'd' | b'j'..=b'y'] => {
            SequenceStatus::Whole
        }
        // A function key of the Linux console.
        [b'[', b'['] => SequenceStatus::Partial,
        [b'[', b'[', b'A'..=b'Z'] => SequenceStatus::Whole,
        [b'[', b'[', _] => SequenceStatus::Broken,
        // The old form of mouse report: three bytes of any value.
        [b'[', b'M', _, _, _] => SequenceStatus::Whole,
        // rxvt ends some keys with a byte that elsewhere comes before the last.
        [b'[', b'0'..=b'9', b'$'] | [b'[', b'0'..=b'9', b'0'..=b'9', b'$'] => SequenceStatus::Whole,
        [b'[', b'M', ..] | [b'[', .., b' '..=b'?'] => SequenceStatus::Partial,
        [b'[', .., b'@'..=b'~'] => SequenceStatus::Whole,
        // An OSC, DCS or APC string, if it starts as some reply does.
        [b']' | b'P' | b'_', ..] if starts_as_reply(&begun[1..]) => match begun {
            [.., BELL] | [.., ESC, b'\\'] => SequenceStatus::Whole,
            [.., ESC, _] | [.., CTRL_C] => SequenceStatus::Broken,
            _ => SequenceStatus::Partial,
        },
        _ => SequenceStatus::Broken,
    }
}

/// Whether a string, from the byte after its escape, starts as a reply does as far as it goes.
fn starts_as_reply(string: &[u8]) -> bool {
    let digits = string[1..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    match (string[0], digits, &string[1 + digits..]) {
        (b']', 1..=4, [] | [b';', ..]) | (b'P', 0..=1, [] | [b'>' | b'!' | b'$' | b'+', ..]) => true,
        (b'_', 0, rest) => matches!(rest, [b'G'] | [b'G', b'i' | b'I'] | [b'G', b'i' | b'I', b'=', ..]),
        _ => false,
    }
}
