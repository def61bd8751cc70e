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
        [b'[', b'<', ref parameters @ .., last @ (b'M' | b'm')] => match numbers(parameters, ';')[..] {
            [code, column, row] => mouse(code, column, row, last),
            _ => None,
        },
        // xterm, then the Linux console, then rxvt.
        [b'O', last @ b'P'..=b'S'] => function_key(last - b'P'),
        [b'[', b'[', last @ b'A'..=b'E'] => function_key(last - b'A'),
        [b'[', b'1', digit @ b'1'..=b'5', b'~'] => function_key(digit - b'1'),
        // kitty's keyboard protocol sends F1, F2 and F4 so.
        [b'[', last @ (b'P' | b'Q' | b'S')] => function_key(last - b'P'),
        // The keypad in application mode sends each of its characters plus 64.
        [b'O', last @ (b'I' | b'M' | b'j'..=b'y')] => key(last - 64),
        [b'O', b'X'] => key(b'='),
        [b'[', b'Z'] | [b'\t'] => Some(Input::Key(KeyCode::BackTab.into())),
        // rxvt's arrows with Shift, and with Ctrl.
        [b'[', last @ b'a'..=b'd'] => arrow(last - b'a', KeyModifiers::SHIFT),
        [b'O', last @ b'a'..=b'd'] => arrow(last - b'a', KeyModifiers::NONE),
        [b'O' | b'[', ref parameters @ .., last @ b'A'..=b'D'] => arrow(
            last - b'A',
            modifiers(parameters.split(|&byte| byte == b';').nth(1))? & KeyModifiers::SHIFT,
        ),
        // Extended keys, if another program has left them on: xterm's form, and then kitty's.
        [b'[', b'2', b'7', b';', ref parameters @ .., b'~'] => {
            let mut fields = parameters.split(|&byte| byte == b';');
            let held = modifiers(fields.next())?;
            extended_key(fields.next()?, held)
        }
        [b'[', ref parameters @ .., b'u'] => {
            let mut fields = parameters.split(|&byte| byte == b';');
            extended_key(fields.next()?, modifiers(fields.next())?)
        }
        // Keys that nothing is bound to.
        [b'[', b'[', _] | [b'[', .., b'~' | b'$' | b'^' | b'@' | b'F' | b'H'] | [b'O', _] => None,
        [ref text @ .., ESC, b'\\'] | [ref text @ .., 0x07] => reply(text),
        _ => reply(bytes),
    }
}

/// The numbers of a list that `separator` divides, up to the first that is missing.
fn numbers(list: &[u8], separator: char) -> Vec<u16> {
    String::from_utf8_lossy(list).split(separator).map_while(|number| number.parse().ok()).collect()
}

/// The function key of this index, counted from 0.
fn function_key(index: u8) -> Option<Input> {
    Some(Input::Key(KeyCode::F(index + 1).into()))
}

fn arrow(index: u8, modifiers: KeyModifiers) -> Option<Input> {
    let code = *[KeyCode::Up, KeyCode::Down, KeyCode::Right, KeyCode::Left].get(usize::from(index))?;
    Some(Input::Key(KeyEvent::new(code, modifiers)))
}

/// Decodes a parameter that is 1 more than the bits of the modifiers. `None` if it goes on to say that the key came up.
fn modifiers(field: Option<&[u8]>) -> Option<KeyModifiers> {
    const BITS: [(u16, KeyModifiers); 2] = [(1, KeyModifiers::SHIFT), (4, KeyModifiers::CONTROL)];
    const RELEASE: u16 = 3;
    let bits = match numbers(field.unwrap_or_default(), ':')[..] {
        [_, RELEASE] => return None,
        [number, ..] => number.saturating_sub(1),
        [] => 0,
    };
    Some(BITS.iter().filter(|(bit, _)| bits & bit != 0).map(|&(_, modifier)| modifier).collect())
}

/// Decodes a key that is given by its code point, and perhaps by its code point with Shift.
fn extended_key(codes: &[u8], modifiers: KeyModifiers) -> Option<Input> {
    /// kitty numbers the keys of the keypad from here.
    const FIRST_KEYPAD_CODE: u16 = 57_399;
    const KEYPAD: &[u8] = b"0123456789./*-+\r=";
    let has_shift = modifiers.contains(KeyModifiers::SHIFT);
    let code = *numbers(codes, ':').iter().take(1 + usize::from(has_shift)).next_back()?;
    let byte = code
        .try_into()
        .ok()
        .or_else(|| KEYPAD.get(usize::from(code.checked_sub(FIRST_KEYPAD_CODE)?)).copied())?;
    match byte {
        b'\t' if has_shift => Some(Input::Key(KeyCode::BackTab.into())),
        b'a'..=b'z' | b'A'..=b'Z' if modifiers.contains(KeyModifiers::CONTROL) => key(byte & 0x1f),
        _ => key(if has_shift { byte.to_ascii_uppercase() } else { byte }),
    }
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
