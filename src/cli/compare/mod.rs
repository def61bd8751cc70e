//! `--compare`: how a frame differs from one that was saved.

mod image;
mod text;

pub(super) use text::{changed_labels, difference as text_difference};

use super::format::OutputFormat;
use crate::encode::from_png;
use crate::error::Error;
use crate::import::decode;

/// Describes the difference, or returns `None` if there is none. Fails if `saved` is not in `format`.
pub(super) fn difference(saved: &[u8], frame: &[u8], format: OutputFormat) -> Result<Option<String>, Error> {
    Ok(match format {
        OutputFormat::Png => image::difference(&from_png(saved)?, &from_png(frame)?),
        _ if format.has_pixels() => (saved != frame).then(|| {
            let same = saved.iter().zip(frame).take_while(|(old, new)| old == new).count();
            format!("They first differ at byte {}. Compare a PNG to see where in the picture.\n", same + 1)
        }),
        _ => text::difference(&decode(saved)?, &String::from_utf8_lossy(frame), format),
    })
}
