//! The viewer's own options, and the defaults that a person can set for it in the environment.

use std::env;
use std::ffi::OsString;

use clap::Args;

use super::picture::PictureArguments;
use super::values::one_of;
use crate::error::{Error, printable};
use crate::marker::Medium;
use crate::scene::Source;
use crate::theme::ThemeSource;
use crate::tui::{Graphics, Host, Options};

#[derive(Debug, Args)]
pub(crate) struct ViewerArguments {
    /// How to send images to the terminal [default: CLIPVIEW_GRAPHICS, or else auto, which asks the terminal]
    #[arg(long, value_name = "PROTOCOL", ignore_case = true, value_parser = one_of(&Graphics::ALL, Graphics::name))]
    graphics: Option<Graphics>,
    /// Check files for changes regularly, for file systems that do not report them
    #[arg(long)]
    poll: bool,
    /// On quitting, print the camera in the form that a scene file takes
    #[arg(long)]
    print_camera: bool,
    #[command(flatten)]
    pub(crate) picture: PictureArguments,
}

impl ViewerArguments {
    /// The viewer's options. `theme` comes from `--theme`, and overrides the environment's.
    pub(crate) fn options(&self, sources: Vec<Source>, theme: Option<ThemeSource>) -> Result<Options, Error> {
        let picture = &self.picture;
        Ok(Options {
            sources,
            baseline: None,
            tolerance: None,
            load: picture.input.options(),
            overrides: picture.overrides(),
            tools: picture.tools(),
            observer: picture.observer,
            theme: theme.map_or_else(environment_theme, Ok)?,
            color_mode: picture.color_mode(),
            medium: or_environment(picture.marker, "CLIPVIEW_MARKER", &Medium::ALL, Medium::name)?,
            graphics: or_environment(self.graphics, "CLIPVIEW_GRAPHICS", &Graphics::ALL, Graphics::name)?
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

/// The theme in `CLIPVIEW_THEME`. A faulty file is accepted, since it can be fixed while the viewer runs.
fn environment_theme() -> Result<ThemeSource, Error> {
    let theme = variable("CLIPVIEW_THEME").map(|name| ThemeSource::Named(name.into())).unwrap_or_default();
    match theme.load() {
        Err(error) if theme.file().is_none_or(|file| !file.is_file()) => {
            Err(error.with_note("CLIPVIEW_THEME names it"))
        }
        _ => Ok(theme),
    }
}

fn or_environment<T: Copy>(
    given: Option<T>,
    variable_name: &str,
    values: &[T],
    name: fn(T) -> &'static str,
) -> Result<Option<T>, Error> {
    let (None, Some(text)) = (given, variable(variable_name)) else { return Ok(given) };
    if let Some(&value) = values.iter().find(|&&value| text.eq_ignore_ascii_case(name(value))) {
        return Ok(Some(value));
    }
    let names: Vec<&str> = values.iter().map(|&value| name(value)).collect();
    let text = printable(text.display());
    Err(Error::new(format_args!("{variable_name} is `{text}`; it may be {}", names.join(", "))))
}
