//! `clipview render`: one frame as text, ANSI, SVG or JSON.

use std::borrow::Cow;
use std::path::Path;

use clap::ValueEnum;

use super::args::{OutputFormat, PictureArguments, RenderArguments};
use super::input::{read, source, theme};
use super::{Outcome, compare, load, print, warn};
use crate::clip::Stats;
use crate::encode::{Backdrop, Svg, to_ansi, to_json};
use crate::error::Error;
use crate::import::decode;
use crate::inspect::{ObserverView, inspect, observer_camera};
use crate::output;
use crate::pipeline::{Destination, View};
use crate::raster::{Canvas, DEFAULT_CELL_ASPECT, Size};
use crate::scene::{Scene, Source};
use crate::theme::Theme;
use crate::vector::Drawing;

pub(super) const DEFAULT_SIZE: Size = Size { columns: 80, rows: 24 };

pub(super) fn run(arguments: &RenderArguments) -> Result<Outcome, Error> {
    let RenderArguments { file, format, output, compare, background, picture } = arguments;
    let format = match (format, output) {
        (Some(format), _) => *format,
        (None, Some(path)) => format_of(path)?,
        (None, None) => {
            compare.as_deref().and_then(|path| format_of(path).ok()).unwrap_or(OutputFormat::Text)
        }
    };
    if let Some(path) = output.as_deref().filter(|&path| output::is_same_file(path, file)) {
        return Err(
            Error::new("this is the file being read, so it was not overwritten").in_file(path.display())
        );
    }
    let read_text = |path: &Path| {
        decode(&read(path)?).map(Cow::into_owned).map_err(|error| error.in_file(path.display()))
    };
    let expected = compare.as_deref().map(read_text).transpose()?;

    let frame = frame(
        &source(file)?,
        picture,
        &theme(picture)?,
        format,
        if *background { Backdrop::Theme } else { Backdrop::Paper },
    )?;
    match output {
        Some(path) if path != Path::new("-") => output::replace(path, &frame)?,
        _ if expected.is_none() => return print(&frame),
        _ => {}
    }
    match expected.and_then(|expected| compare::difference(&expected, &frame, format)) {
        Some(report) => print(&report).map(|_| Outcome::Different),
        None => Ok(Outcome::Done),
    }
}

pub(super) fn plain_text(
    source: &Source,
    picture: &PictureArguments,
    theme: &Theme,
    default_size: Size,
) -> Result<String, Error> {
    let mut picture = picture.clone();
    picture.size.get_or_insert(default_size);
    frame(source, &picture, theme, OutputFormat::Text, Backdrop::Paper)
}

fn format_of(path: &Path) -> Result<OutputFormat, Error> {
    match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
        "ans" => Ok(OutputFormat::Ansi),
        picture @ ("png" | "jpg" | "jpeg" | "gif" | "pdf" | "ron" | "obj" | "stl" | "ply" | "gltf"
        | "glb") => Err(Error::new(format_args!(
            "clipview does not write .{picture} files; use .txt, .ansi, .svg or .json"
        ))
        .in_file(path.display())),
        other => Ok(OutputFormat::from_str(other, true).unwrap_or(OutputFormat::Text)),
    }
}

fn frame(
    source: &Source,
    picture: &PictureArguments,
    theme: &Theme,
    format: OutputFormat,
    backdrop: Backdrop,
) -> Result<String, Error> {
    let scene = load(source)?;
    let mut view = picture.overrides().view(&scene);
    let size = picture.size.unwrap_or(DEFAULT_SIZE);
    let drawing = || Drawing::new(size.in_dots(picture.cell_aspect.unwrap_or(DEFAULT_CELL_ASPECT)));
    Ok(match format {
        OutputFormat::Text => Still::new(&scene, &view, picture, || canvas(picture, size)).device.to_string(),
        OutputFormat::Ansi => {
            view.dense_style = theme.dense_style();
            to_ansi(Still::new(&scene, &view, picture, || canvas(picture, size)).device.picture(theme))
        }
        OutputFormat::Svg => Svg {
            drawing: &Still::new(&scene, &view, picture, drawing).device,
            title: scene.title(),
            theme,
            backdrop,
        }
        .to_text()
        .map_err(|error| error.in_file(source.path().display()))?,
        OutputFormat::Json => {
            let Still { device, stats } = Still::new(&scene, &view, picture, drawing);
            to_json(&device, &stats).map_err(|error| error.in_file(source.path().display()))?
        }
    })
}

pub(super) fn canvas(picture: &PictureArguments, size: Size) -> Canvas {
    Canvas::of_size(size)
        .with_marker(picture.marker)
        .with_cell_aspect(picture.cell_aspect.unwrap_or(DEFAULT_CELL_ASPECT))
}

/// The camera's picture, or the observer's if that was asked for.
struct Still<D> {
    device: D,
    stats: Stats,
}

impl<D: Destination> Still<D> {
    fn new(scene: &Scene, view: &View, picture: &PictureArguments, blank: impl Fn() -> D) -> Self {
        let mut device = blank();
        let mut observer =
            picture.observer.then(|| (observer_camera(&scene.world, view, device.aspect()), blank()));
        let outside = observer.as_mut().map(|(camera, device)| ObserverView { camera, device });
        let stats = inspect(&scene.world, view, picture.tools(), &mut device, outside).stats;
        if device.is_blank() && !scene.world.root.tally.is_empty() {
            warn(&format!("{}: nothing is in view", scene.title()));
        }
        Self { device: observer.map_or(device, |(_, device)| device), stats }
    }
}
