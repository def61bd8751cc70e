//! What the viewer is started with.

use super::graphics::{Graphics, Host};
use crate::inspect::Tools;
use crate::marker::Medium;
use crate::pipeline::Overrides;
use crate::raster::Size;
use crate::scene::{LoadOptions, Scene, Source};
use crate::theme::{ColorMode, ThemeSource};

/// What the file is compared with, if the viewer is opened on a difference.
#[derive(Clone, Debug)]
pub(crate) enum Baseline {
    Old(Box<Scene>),
    /// The file is itself the old version, and there is no new one.
    Deleted,
}

#[derive(Clone, Debug)]
pub(crate) struct Options {
    /// The files to show. There is at least one.
    pub(crate) sources: Vec<Source>,
    pub(crate) baseline: Option<Baseline>,
    /// The distance that a difference takes as no change.
    pub(crate) tolerance: Option<f64>,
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
