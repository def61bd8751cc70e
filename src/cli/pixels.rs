//! `clipview render` in pixels: a PNG, a GIF, or an image in a terminal's own protocol.

use glam::UVec2;

use super::animation::Animation;
use super::args::{PictureArguments, RenderArguments};
use super::format::OutputFormat;
use super::inline;
use super::still::{DEFAULT_SIZE, Still};
use crate::color::Rgb;
use crate::encode::{Fidelity, to_image, to_png};
use crate::error::Error;
use crate::pipeline::OpenedScene;
use crate::raster::{Bitmap, PixelSize, Size};
use crate::theme::{Theme, WHITE};
use crate::tui::TerminalMetrics;

/// This size has the proportions of the default size in cells, so both show the same view.
const DEFAULT_PNG: PixelSize = PixelSize { width: 1280, height: 768 };

pub(super) fn frame(
    arguments: &RenderArguments,
    open: impl FnOnce() -> Result<OpenedScene, Error>,
    theme: &Theme,
    format: OutputFormat,
) -> Result<Vec<u8>, Error> {
    let picture = &arguments.picture;
    let size = match (arguments.pixels, picture.size) {
        (Some(size), _) => size,
        (None, None) if format == OutputFormat::Png => DEFAULT_PNG,
        (None, cells) => {
            // Match the terminal's pixels: sixel cannot be stretched, and the rest are sharpest unstretched.
            let cell =
                if cells.is_some() && !format.is_binary() { TerminalMetrics::query().cell } else { None };
            covering(cells.unwrap_or(DEFAULT_SIZE), cell, picture)?
        }
    };
    let animation =
        (format == OutputFormat::Gif).then(|| Animation::new(size, arguments.frames)).transpose()?;

    let OpenedScene { scene, view } = open()?;

    let paper: Rgb = theme.known_background().unwrap_or(WHITE);
    if let Some(animation) = animation {
        return animation.to_gif(&scene, &view, picture, |bitmap| to_image(bitmap, theme, Some(paper)));
    }
    let draw = |size: PixelSize| {
        let bitmap = Still::new(&scene, &view, picture, || Bitmap::new(size)).device;
        to_image(&bitmap, theme, arguments.background.then_some(paper))
    };
    Ok(match format {
        OutputFormat::Png => to_png(&draw(size), Fidelity::Exact),
        _ => inline::encode(arguments, theme, format, size, draw),
    })
}

/// The size in pixels of an image that covers `cells`. `cell` is the size of one cell, if that is known.
pub(super) fn covering(
    cells: Size,
    cell: Option<UVec2>,
    picture: &PictureArguments,
) -> Result<PixelSize, Error> {
    const PIXELS_PER_DOT: f64 = 4.0;
    let size = match cell {
        Some(cell) => cell * UVec2::new(cells.columns.into(), cells.rows.into()),
        None => (PIXELS_PER_DOT * picture.dots_in(cells)).round().as_uvec2(),
    };
    format!("{}x{}", size.x, size.y).parse()
}
