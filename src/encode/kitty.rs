//! kitty's graphics protocol: a PNG in base 64, in chunks, of which the first says how to show it.

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::raster::Size;

/// So many bytes make the 4096 characters that a chunk may hold.
const CHUNK: usize = 3072;

/// Ends an image whose last chunk was never sent. The terminal would take the next command for more of it.
pub(crate) const ABANDON: &str = "\x1b_Gq=2,m=0;\x1b\\";

/// Shows a PNG at the cursor, stretched over `cells` if they are given.
///
/// With an `id` it takes the place of the last image that had that id, and the cursor stays where it is.
pub(crate) fn show(png: &[u8], cells: Option<Size>, id: Option<u32>) -> Vec<u8> {
    let mut keys = "a=T,f=100,".to_owned();
    keys.extend(cells.map(|cells| format!("c={},r={},", cells.columns, cells.rows)));
    keys.extend(id.map(|id| format!("i={id},p=1,C=1,")));
    let mut out = String::new();
    for (index, chunk) in png.chunks(CHUNK).enumerate() {
        let has_more = (index + 1) * CHUNK < png.len();
        // `q=2` asks for no answer, which would reach the shell.
        out += &format!("\x1b_G{}q=2,m={};", std::mem::take(&mut keys), u8::from(has_more));
        BASE64_STANDARD.encode_string(chunk, &mut out);
        out += "\x1b\\";
    }
    out.into_bytes()
}

pub(crate) fn delete(id: u32) -> String {
    format!("\x1b_Ga=d,d=I,i={id},q=2\x1b\\")
}
