//! kitty's graphics protocol: a PNG in base 64, in chunks, of which the first says how to show it.

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::raster::Size;

/// A chunk may hold 4096 characters of base 64, which encode this many bytes.
const CHUNK_BYTES: usize = 3072;

/// Ends an image whose last chunk was never sent. Otherwise the next command would be read as its data.
pub(crate) const ABORT_IMAGE: &str = "\x1b_Gq=2,m=0;\x1b\\";

/// Shows a PNG at the cursor, stretched over `cells` if they are given.
///
/// An image with an `id` replaces the last image that had that id, and the cursor stays where it is.
pub(crate) fn show(png: &[u8], cells: Option<Size>, id: Option<u32>) -> Vec<u8> {
    let mut keys = "a=T,f=100,".to_owned();
    if let Some(cells) = cells {
        keys += &format!("c={},r={},", cells.columns, cells.rows);
    }
    if let Some(id) = id {
        keys += &format!("i={id},p=1,C=1,");
    }
    let mut out = String::new();
    for (index, chunk) in png.chunks(CHUNK_BYTES).enumerate() {
        let has_more = (index + 1) * CHUNK_BYTES < png.len();
        // `q=2` turns off the terminal's reply, which would otherwise reach the shell.
        out += &format!("\x1b_G{}q=2,m={};", std::mem::take(&mut keys), u8::from(has_more));
        BASE64_STANDARD.encode_string(chunk, &mut out);
        out += "\x1b\\";
    }
    out.into_bytes()
}

pub(crate) fn delete(id: u32) -> String {
    format!("\x1b_Ga=d,d=I,i={id},q=2\x1b\\")
}
