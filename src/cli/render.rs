//! `clipview render`: draws one frame, and then writes it or compares it with a file.

use std::io::{self, IsTerminal};
use std::path::Path;

use super::args::{PictureArguments, RenderArguments};
use super::console::{Outcome, print, print_bytes};
use super::format::OutputFormat;
use super::input::{open, read, source, theme};
use super::still::{DEFAULT_SIZE, Still};
use super::{compare, inline, pixels, svg};
use crate::encode::{to_ansi, to_json};
use crate::error::Error;
use crate::output;
use crate::pipeline::OpenedScene;
use crate::raster::{Canvas, DEFAULT_CELL_ASPECT, Mosaic, Size};
use crate::scene::Source;
use crate::theme::Theme;
use crate::vector::Drawing;

pub(super) fn run(arguments: &RenderArguments) -> Result<Outcome, Error> {
    draw(arguments, || open(&source(&arguments.file)?, &arguments.picture))
}

pub(super) fn would_overwrite(path: &Path) -> Error {
    Error::new("this is the file being read, so it was not overwritten").in_file(path.display())
}

/// `open` is called only once the options have been found sound, since loading may take long.
pub(super) fn draw(
    arguments: &RenderArguments,
    open: impl FnOnce() -> Result<OpenedScene, Error>,
) -> Result<Outcome, Error> {
    let RenderArguments { file, output, compare, picture, .. } = arguments;
    let format = chosen_format(arguments)?;
    if let Some(path) = output
        && output::is_same_file(path, file)
    {
        return Err(would_overwrite(path));
    }
    let output = output.as_deref().filter(|&path| path != Path::new("-"));
    if format.is_binary() && output.is_none() && compare.is_none() && io::stdout().is_terminal() {
        return Err(Error::new(
            "a terminal cannot show this format; give -o PATH, or --format kitty, sixel or iterm2",
        ));
    }
    let saved = compare.as_deref().map(read).transpose()?;

    if output.is_none() && compare.is_none() {
        print(&inline::erase_preview(format))?;
    }
    let theme = theme(picture)?;
    let in_file = |error: Error| error.in_file(file.display());
    let frame = match format {
        OutputFormat::Svg => svg::frame(arguments, open()?, &theme).map_err(in_file)?.into_bytes(),
        _ if format.has_pixels() => pixels::frame(arguments, open, &theme, format)?,
        _ => frame(open()?, picture, &theme, format).map_err(in_file)?.into_bytes(),
    };
    let report = match compare.as_deref().zip(saved) {
        Some((path, saved)) => {
            compare::difference(&saved, &frame, format).map_err(|error| error.in_file(path.display()))?
        }
        None => None,
    };
    match output {
        Some(path) => output::replace(path, &frame)?,
        None if compare.is_none() => print_bytes(&frame)?,
        None => {}
    }
    let Some(report) = report else { return Ok(Outcome::Done) };
    print(&report)?;
    Ok(Outcome::Different)
}

/// The format to write. Fails if an option was given that means nothing in that format.
fn chosen_format(arguments: &RenderArguments) -> Result<OutputFormat, Error> {
    let format = match (arguments.format, &arguments.output, &arguments.compare) {
        (Some(format), ..) => format,
        (None, Some(path), _) => OutputFormat::of_path(path)?,
        (None, None, Some(path)) => OutputFormat::of_path(path).unwrap_or(OutputFormat::Text),
        (None, None, None) => OutputFormat::Text,
    };
    if (arguments.pixels.is_some() || arguments.picture.asks_for_pixels()) && !format.has_pixels() {
        return Err(Error::new(
            "pixels need --format png, gif, kitty, sixel or iterm2, or -o with .png or .gif",
        ));
    }
    if arguments.frames.is_some() && format != OutputFormat::Gif {
        return Err(Error::new("--frames needs --format gif, or -o with .gif"));
    }
    if arguments.plot.are_given() && format != OutputFormat::Svg {
        return Err(Error::new(
            "a page, a scale, a sheet, a pen, hatching and seams need --format svg, or -o with .svg",
        ));
    }
    Ok(format)
}

pub(super) fn text_frame(
    source: &Source,
    picture: &PictureArguments,
    theme: &Theme,
    default_size: Size,
) -> Result<String, Error> {
    let mut picture = picture.clone();
    picture.size.get_or_insert(default_size);
    frame(open(source, &picture)?, &picture, theme, OutputFormat::Text)
}

fn frame(
    OpenedScene { scene, view }: OpenedScene,
    picture: &PictureArguments,
    theme: &Theme,
    format: OutputFormat,
) -> Result<String, Error> {
    let size = picture.size.unwrap_or(DEFAULT_SIZE);
    let drawing = || Drawing::new(picture.dots_in(size));
    Ok(match format {
        OutputFormat::Ansi => {
            let still = Still::new(&scene, &view, picture, || {
                Mosaic::new(canvas(picture, size), theme.picture_kind())
            });
            to_ansi(still.device.picture(theme))
        }
        OutputFormat::Json => {
            let Still { device, stats, .. } = Still::new(&scene, &view, picture, drawing);
            to_json(&device, &stats)?
        }
        _ => Still::new(&scene, &view, picture, || canvas(picture, size)).device.to_string(),
    })
}

pub(super) fn canvas(picture: &PictureArguments, size: Size) -> Canvas {
    Canvas::of_size(size)
        .with_marker(picture.glyphs())
        .with_cell_aspect(picture.cell_aspect.unwrap_or(DEFAULT_CELL_ASPECT))
}
