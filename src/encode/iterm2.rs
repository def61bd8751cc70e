//! iTerm2's inline images: a whole file in base 64.

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::raster::Size;

/// Shows a PNG at the cursor, stretched over `cells` if they are given.
pub(crate) fn to_iterm2(png: &[u8], cells: Option<Size>) -> Vec<u8> {
    let mut out = format!("\x1b]1337;File=inline=1;size={}", png.len());
    if let Some(cells) = cells {
        out += &format!(";width={};height={};preserveAspectRatio=0", cells.columns, cells.rows);
    }
    out.push(':');
    BASE64_STANDARD.encode_string(png, &mut out);
    out.push('\x07');
    out.into_bytes()
}
