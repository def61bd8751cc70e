//! What a byte or a whole escape sequence means.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};

use crate::tui::terminal::event::Input;

pub(super) const ESC: u8 = 0x1b;

/// The key for a single byte. Bytes beyond ASCII are ignored, since no action is bound to them.
pub(super) fn key(byte: u8) -> Option<Input> {
    Some(Input::Key(match byte {
        ESC => KeyCode::Esc.into(),
        b'\t' => KeyCode::Tab.into(),
        b'\r' => KeyCode::Enter.into(),
        0x01..=0x1a => KeyEvent::new(KeyCode::Char((b'a' + byte - 1).into()), KeyModifiers::CONTROL),
        b' '..=b'~' => KeyCode::Char(byte.into()).into(),
        _ => return None,
    }))
}

/// Decodes a whole escape sequence. `bytes` are what follows the escape.
pub(super) fn sequence(bytes: &[u8]) -> Option<Input> {
    let reply = |text: &[u8]| Some(Input::Reply(String::from_utf8_lossy(text).into_owned()));
    match *bytes {
        [b'[', b'M', code, column, row] => {
            let [code, column, row] = [code, column, row].map(|byte| byte.saturating_sub(b' ').into());
            mouse(code, column, row, b'M')
        }
        [b'[', b'<', ref parameters @ .., last @ (b'M' | b'm')] => match numbers(parameters)[..] {
            [code, column, row] => mouse(code, column, row, last),
            _ => None,
        },
        [b'O', b'P'] | [b'[', b'[', b'A'] | [b'[', b'1', b'1', b'~'] => {
            Some(Input::Key(KeyCode::F(1).into()))
        }
        [b'O', b'M'] => key(b'\r'),
        [b'[', b'Z'] => Some(Input::Key(KeyCode::BackTab.into())),
        // Keys that nothing is bound to.
        [b'[', b'[', _] | [b'[', .., b'~'] => None,
        [b'O' | b'[', .., b'A'..=b'D' | b'F' | b'H'] | [b'O', _] => arrow(bytes),
        [ref text @ .., ESC, b'\\'] | [ref text @ .., 0x07] => reply(text),
        _ => reply(bytes),
    }
}

fn numbers(parameters: &[u8]) -> Vec<u16> {
    String::from_utf8_lossy(parameters).split(';').map_while(|number| number.parse().ok()).collect()
}

/// Decodes an arrow key. The second parameter, if there is one, is 1 more than the bits of the modifiers.
fn arrow(bytes: &[u8]) -> Option<Input> {
    let [_, parameters @ .., last] = bytes else { return None };
    let code =
        [KeyCode::Up, KeyCode::Down, KeyCode::Right, KeyCode::Left].get(usize::from(last - b'A')).copied()?;
    let has_shift = numbers(parameters).get(1).is_some_and(|modifiers| modifiers % 2 == 0);
    Some(Input::Key(KeyEvent::new(code, if has_shift { KeyModifiers::SHIFT } else { KeyModifiers::NONE })))
}

/// Decodes a mouse report. The two lowest bits of `code` are the button, and a last byte of `m` is a release.
fn mouse(code: u16, column: u16, row: u16, last: u8) -> Option<Input> {
    const MODIFIERS: [(u16, KeyModifiers); 3] =
        [(4, KeyModifiers::SHIFT), (8, KeyModifiers::ALT), (16, KeyModifiers::CONTROL)];
    const MOTION: u16 = 32;
    const WHEEL: u16 = 64;
    let button =
        [MouseButton::Left, MouseButton::Middle, MouseButton::Right].get(usize::from(code % 4)).copied();
    let kind = match (code - code % MOTION, button) {
        (0, Some(button)) if last == b'm' => MouseEventKind::Up(button),
        (0, Some(button)) => MouseEventKind::Down(button),
        // The old form does not say which button came up.
        (0, None) => MouseEventKind::Up(MouseButton::Left),
        (MOTION, Some(button)) => MouseEventKind::Drag(button),
        (WHEEL, Some(MouseButton::Left)) => MouseEventKind::ScrollUp,
        (WHEEL, Some(MouseButton::Middle)) => MouseEventKind::ScrollDown,
        _ => return None,
    };
    let modifiers =
        MODIFIERS.iter().filter(|(bit, _)| code & bit != 0).map(|&(_, modifier)| modifier).collect();
    let (column, row) = (column.checked_sub(1)?, row.checked_sub(1)?);
    Some(Input::Mouse(MouseEvent { kind, column, row, modifiers }))
}
