//! What the viewer is started with.

use super::graphics::{Graphics, Host};
use crate::inspect::Tools;
use crate::marker::Medium;
use crate::pipeline::Overrides;
use crate::raster::Size;
use crate::scene::{LoadOptions, Source};
use crate::theme::{ColorMode, ThemeSource};

#[derive(Clone, Debug)]
pub(crate) struct Options {
    /// The files to show. There is at least one.
    pub(crate) sources: Vec<Source>,
    pub(crate) load: LoadOptions,
    pub(crate) overrides: Overrides,
    pub(crate) tools: Tools,
    pub(crate) observer: bool,
    pub(crate) theme: ThemeSource,
    pub(crate) color_mode: ColorMode,
    /// `None` chooses the medium that suits the file and the terminal.
    pub(crate) medium: Option<Medium>,
    pub(crate) graphics: Graphics,
    pub(crate) host: Host,
    pub(crate) cell_aspect: Option<f64>,
    /// The largest part of the terminal to use.
    pub(crate) size: Option<Size>,
    pub(crate) poll: bool,
    pub(crate) print_camera: bool,
}
