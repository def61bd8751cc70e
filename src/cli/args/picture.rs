//! The options of every command that draws.

use std::path::PathBuf;

use clap::Args;
use glam::DVec2;

use super::input::InputArguments;
use super::values::{angles, cell_aspect, finite, one_of, positive};
use crate::camera::{Side, Up};
use crate::clip::Algorithm;
use crate::inspect::Tools;
use crate::marker::{Marker, Medium};
use crate::pipeline::{Cut, Keep, Overrides};
use crate::raster::{DEFAULT_CELL_ASPECT, Size};
use crate::style::{HiddenLines, Style};
use crate::theme::ColorMode;

#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Picture")]
pub(crate) struct PictureArguments {
    /// The size in terminal cells [default: the whole terminal in the viewer, 200x50 for bench, or else 80x24]
    #[arg(long, value_name = "COLSxROWS")]
    pub(crate) size: Option<Size>,
    /// Look at the whole scene from one side, without perspective
    #[arg(long, value_name = "SIDE", ignore_case = true, value_parser = one_of(&Side::ALL, Side::name))]
    view: Option<Side>,
    /// Cut the model open at a plane, such as z=3
    #[arg(long, value_name = "AXIS=VALUE")]
    section: Option<Cut>,
    /// Which side of the section to keep
    #[arg(long, value_name = "SIDE", default_value = "below", requires = "section", ignore_case = true, value_parser = one_of(&Keep::ALL, Keep::name))]
    keep: Keep,
    /// Move the camera right and up round its target, by these degrees
    #[arg(long, value_name = "AZIMUTH,ELEVATION", value_parser = angles, allow_hyphen_values = true)]
    orbit: Option<[f64; 2]>,
    /// Magnify the middle of the picture by this factor
    #[arg(long, value_name = "FACTOR", value_parser = positive, allow_hyphen_values = true)]
    zoom: Option<f64>,
    /// Show an animated scene at this time
    #[arg(long, value_name = "SECONDS", value_parser = finite, allow_hyphen_values = true)]
    time: Option<f64>,
    /// The axis that points up, for a file that has no camera [default: z for CAD and printing formats, and usually y for others]
    #[arg(long, value_name = "AXIS", ignore_case = true, value_parser = one_of(&Up::ALL, Up::name))]
    up: Option<Up>,
    /// How to draw edges and faces [default: the scene's style, or one that suits the model]
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = one_of(&Style::ALL, Style::name))]
    style: Option<Style>,
    /// Remove the lines behind faces, or draw them dashed
    #[arg(long, value_name = "HOW", default_value = "removed", ignore_case = true, value_parser = one_of(&HiddenLines::ALL, HiddenLines::name))]
    hidden_lines: HiddenLines,
    /// The colour theme: default, night, paper, phosphor, blueprint, colorblind, or your own. The viewer also reads CLIPVIEW_THEME
    #[arg(long, value_name = "NAME|PATH")]
    pub(crate) theme: Option<PathBuf>,
    /// How many colours to use [default: from NO_COLOR, COLORTERM and TERM]
    #[arg(long, value_name = "COLORS", ignore_case = true, value_parser = one_of(&ColorMode::ALL, ColorMode::name))]
    colors: Option<ColorMode>,
    /// Draw with these characters, or in real pixels. The viewer also reads CLIPVIEW_MARKER [default: braille, but the viewer shows models in pixels where it can]
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = one_of(&Medium::ALL, Medium::name))]
    pub(crate) marker: Option<Medium>,
    /// How many times taller than wide a terminal cell is [default: what the terminal reports, or 2]
    #[arg(long, value_name = "RATIO", value_parser = cell_aspect)]
    pub(crate) cell_aspect: Option<f64>,
    #[command(flatten)]
    pub(crate) input: InputArguments,

    /// The algorithm that clips segments
    #[arg(long, help_heading = "Clipper", value_name = "NAME", default_value = "blinn", ignore_case = true, value_parser = one_of(&Algorithm::ALL, Algorithm::keyword))]
    clipper: Algorithm,
    /// Clip each segment alone, without first testing the bounding hulls round it
    #[arg(long, help_heading = "Clipper")]
    no_global_clip: bool,
    /// Show the scene and the view volume from outside
    #[arg(long, help_heading = "Clipper")]
    pub(crate) observer: bool,
    /// Colour each segment by what the clipper did with it, and mark the cuts
    #[arg(long, help_heading = "Clipper")]
    fates: bool,
    /// Draw the bounding hulls that were tested at this depth; 0 is the outermost
    #[arg(long, help_heading = "Clipper", value_name = "DEPTH")]
    hulls: Option<usize>,
}

impl PictureArguments {
    pub(crate) fn overrides(&self) -> Overrides {
        Overrides {
            up: self.up,
            side: self.view,
            cut: self.section.map(|cut| Cut { keep: self.keep, ..cut }),
            orbit: self.orbit,
            zoom: self.zoom,
            time: self.time.unwrap_or(0.0),
            style: self.style,
            hidden_lines: self.hidden_lines,
            algorithm: self.clipper,
            no_global_clip: self.no_global_clip,
        }
    }

    /// The size in dots of a picture of `cells`.
    pub(crate) fn dots_in(&self, cells: Size) -> DVec2 {
        cells.in_dots(self.cell_aspect.unwrap_or(DEFAULT_CELL_ASPECT))
    }

    /// Whether any option of a technical drawing is given.
    pub(crate) fn is_drafted(&self) -> bool {
        self.view.is_some() || self.section.is_some() || self.hidden_lines == HiddenLines::Dashed
    }

    pub(crate) fn tools(&self) -> Tools {
        Tools { fates: self.fates, hull_level: self.hulls, ..Tools::default() }
    }

    pub(crate) fn glyphs(&self) -> Marker {
        match self.marker {
            Some(Medium::Glyphs(marker)) => marker,
            _ => Marker::default(),
        }
    }

    pub(crate) fn asks_for_pixels(&self) -> bool {
        self.marker == Some(Medium::Pixels)
    }

    pub(crate) fn color_mode(&self) -> ColorMode {
        self.colors.unwrap_or_else(ColorMode::of_environment)
    }
}
