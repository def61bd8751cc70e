//! `clipview render` as an image in a terminal's own protocol, for a shell or for a previewer.

use std::env;
use std::io::{self, IsTerminal};

use super::args::RenderArguments;
use super::console::warn;
use super::format::OutputFormat;
use crate::color::Rgb;
use crate::encode::{Fidelity, Image, MAX_COLORS, MAX_SEQUENCE_BYTES, kitty, to_iterm2, to_png, to_sixel};
use crate::raster::PixelSize;
use crate::theme::{BLACK, Theme, WHITE};

/// xterm shows nothing of a sixel image that has more pixels than this along a side. It cannot be asked, since
/// a previewer would take the reply for keys.
const MAX_SIXEL_SIDE: u32 = 1000;
/// Each try at an image that takes too many bytes is this much smaller each way.
const SHRINK: f64 = 0.8;
/// The kitty image ID of a preview. The number is arbitrary, so another program is unlikely to use it.
const PREVIEW_ID: u32 = 0x63_75ff;

/// In fzf each image has to replace the last. Anywhere else that would take earlier ones out of the scrollback.
fn preview_id() -> Option<u32> {
    env::var_os("FZF_PREVIEW_COLUMNS").map(|_| PREVIEW_ID)
}

/// What to print before a file is read, so that its error is not hidden by the last preview.
pub(super) fn erase_preview(format: OutputFormat) -> String {
    preview_id().filter(|_| format == OutputFormat::Kitty).map(kitty::delete).unwrap_or_default()
}

/// Encodes what `draw` makes, at `wanted` or else at the largest size that terminals take.
pub(super) fn encode(
    arguments: &RenderArguments,
    theme: &Theme,
    format: OutputFormat,
    wanted: PixelSize,
    draw: impl Fn(PixelSize) -> Image,
) -> Vec<u8> {
    // A size in pixels is kept for a file or a pipe, whose reader may have no limits.
    let has_limits =
        format != OutputFormat::Kitty && (arguments.pixels.is_none() || io::stdout().is_terminal());
    let longest = f64::from(wanted.sides().max_element());
    let mut scale = if has_limits && format == OutputFormat::Sixel {
        (f64::from(MAX_SIXEL_SIDE) / longest).min(1.0)
    } else {
        1.0
    };
    loop {
        let sides = (wanted.sides().as_dvec2() * scale).round().as_uvec2();
        let (image, cells) = (draw(PixelSize::clamped(sides.x, sides.y)), arguments.picture.size);
        let mut bytes = match format {
            OutputFormat::Kitty => kitty::show(&to_png(&image, Fidelity::Exact), cells, preview_id()),
            OutputFormat::Iterm2 => to_iterm2(&to_png(&image, Fidelity::Exact), cells),
            _ => to_sixel(&image.matted(matte(theme)), MAX_COLORS),
        };
        if !has_limits || bytes.len() < MAX_SEQUENCE_BYTES {
            if scale < 1.0 && arguments.pixels.is_some() {
                warn(&format!(
                    "the image was reduced to {}x{}, since some terminals show no larger one",
                    sides.x, sides.y
                ));
            }
            // A terminal leaves its cursor on the image's last row.
            bytes.push(b'\n');
            return bytes;
        }
        scale *= SHRINK;
    }
}

/// The colour that the terminal's background most likely has. Konsole and rxvt tell by a variable whether it is light.
fn matte(theme: &Theme) -> Rgb {
    let is_light =
        env::var("COLORFGBG").is_ok_and(|colors| matches!(colors.rsplit(';').next(), Some("7" | "15")));
    theme.known_background().unwrap_or(if is_light { WHITE } else { BLACK })
}
