//! Converts binary DXF to the text form, which holds the same pairs.

use crate::error::Error;
use crate::import::scalar::{ByteOrder, Scalar};

pub(in crate::import) const SENTINEL: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";
/// In R12 a group code takes one byte. This value says that a code of two bytes follows.
const LONG_CODE: u8 = 255;

/// The type of the value that follows a group code, if that is a number.
pub(super) fn scalar_of(code: u16) -> Option<Scalar> {
    Some(match code {
        10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => Scalar::F64,
        60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => Scalar::I16,
        90..=99 | 420..=429 | 440..=459 | 1071 => Scalar::I32,
        160..=169 => Scalar::I64,
        290..=299 => Scalar::U8,
        _ => return None,
    })
}

pub(super) fn as_text(bytes: &[u8]) -> Result<Vec<u8>, Error> {
    let mut rest = &bytes[SENTINEL.len()..];
    // The first code is 0, so its length shows in whether the word SECTION comes right after one byte.
    let has_short_codes = rest.get(1) != Some(&0);
    let mut text = Vec::new();
    while !rest.is_empty() && !text.ends_with(b"\n0\nEOF\n") {
        let at = bytes.len() - rest.len();
        pair(&mut rest, has_short_codes, &mut text).ok_or_else(|| {
            Error::new(format_args!("the file is truncated: it ends within the pair at byte {at}"))
        })?;
    }
    Ok(text)
}

fn pair(rest: &mut &[u8], has_short_codes: bool, text: &mut Vec<u8>) -> Option<()> {
    let short_code = if has_short_codes { *rest.split_off_first()? } else { LONG_CODE };
    let code = if short_code == LONG_CODE { number(rest, Scalar::U16)? as u16 } else { short_code.into() };
    text.extend(format!("{code}\n").bytes());
    if let Some(scalar) = scalar_of(code) {
        text.extend(format!("{:?}", number(rest, scalar)?).bytes());
    } else if matches!(code, 310..=319 | 1004) {
        let length = usize::from(*rest.split_off_first()?);
        rest.split_off(..length)?;
    } else {
        let length = memchr::memchr(0, rest)?;
        text.extend(rest.split_off(..=length)?[..length].iter().map(|&byte| byte.max(b' ')));
    }
    text.push(b'\n');
    Some(())
}

fn number(rest: &mut &[u8], scalar: Scalar) -> Option<f64> {
    scalar.read(rest.split_off(..scalar.size())?, ByteOrder::Little)
}
