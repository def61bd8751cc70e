//! The viewer's own options, and the defaults that a person can set for it in the environment.

use std::env;
use std::ffi::OsString;
use std::path::PathBuf;

use clap::Args;

use super::PictureArguments;
use super::values::one_of;
use crate::error::{Error, printable};
use crate::marker::Medium;
use crate::scene::Source;
use crate::theme::ThemeSource;
use crate::tui::{Graphics, Host, Options};

#[derive(Debug, Args)]
pub(crate) struct ViewerArguments {
    /// Scenes, models (OBJ, STL, PLY, OFF, 3MF, glTF), drawings (SVG, DXF), G-code, lists of points
    /// (XYZ, PTS, CSV) or names of examples; - is standard input
    #[arg(value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// The protocol for pixels [default: CLIPVIEW_GRAPHICS, or else auto, which asks the terminal]
    #[arg(long, value_name = "PROTOCOL", ignore_case = true, value_parser = one_of(&Graphics::ALL, Graphics::name))]
    graphics: Option<Graphics>,
    /// Poll files for changes, for file systems that send no events
    #[arg(long)]
    poll: bool,
    /// On leaving, print the camera as a scene file has it
    #[arg(long)]
    print_camera: bool,
    #[command(flatten)]
    pub(crate) picture: PictureArguments,
}

impl ViewerArguments {
    /// `theme` is the one that the command line names, if it does.
    pub(crate) fn options(&self, sources: Vec<Source>, theme: Option<ThemeSource>) -> Result<Options, Error> {
        let picture = &self.picture;
        Ok(Options {
            sources,
            overrides: picture.overrides(),
            tools: picture.tools(),
            observer: picture.observer,
            theme: theme.map_or_else(personal_theme, Ok)?,
            color_mode: picture.color_mode(),
            medium: or_variable(picture.marker, "CLIPVIEW_MARKER", &Medium::ALL, Medium::name)?,
            graphics: or_variable(self.graphics, "CLIPVIEW_GRAPHICS", &Graphics::ALL, Graphics::name)?
                .unwrap_or_default(),
            host: Host::of_environment(),
            cell_aspect: picture.cell_aspect,
            size: picture.size,
            poll: self.poll,
            print_camera: self.print_camera,
        })
    }
}

fn variable(name: &str) -> Option<OsString> {
    env::var_os(name).filter(|value| !value.is_empty())
}

/// A file with a mistake is left for the viewer to show, since it can be mended while that runs.
fn personal_theme() -> Result<ThemeSource, Error> {
    let theme = variable("CLIPVIEW_THEME").map(|name| ThemeSource::Named(name.into())).unwrap_or_default();
    match theme.load() {
        Err(error) if theme.file().is_none_or(|file| !file.is_file()) => {
            Err(error.with_note("CLIPVIEW_THEME names it"))
        }
        _ => Ok(theme),
    }
}

fn or_variable<T: Copy>(
    given: Option<T>,
    variable_name: &str,
    values: &[T],
    name: fn(T) -> &'static str,
) -> Result<Option<T>, Error> {
    let (None, Some(text)) = (given, variable(variable_name)) else { return Ok(given) };
    values.iter().copied().find(|&value| text.eq_ignore_ascii_case(name(value))).map(Some).ok_or_else(|| {
        let names: Vec<&str> = values.iter().map(|&value| name(value)).collect();
        Error::new(format_args!(
            "{variable_name} is `{}`; it may be {}",
            printable(text.display()),
            names.join(", ")
        ))
    })
}
