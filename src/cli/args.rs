//! The command line. Its comments are the help text.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::camera::Up;
use crate::clip::Algorithm;
use crate::inspect::Tools;
use crate::marker::Marker;
use crate::pipeline::Overrides;
use crate::raster::Size;
use crate::scene::Source;
use crate::style::Style;
use crate::theme::ColorMode;
use crate::tui::Options;

const EXAMPLES: &str = "\
Examples:
  clipview                              open the demo; ? lists the keys
  clipview city --observer              a built-in example, and its clipper from outside
  clipview part.stl --up z              a model; it reloads when the file changes
  clipview new my.ron                   write a scene to start from
  clipview render my.ron --size 60x20   print one frame
  clipview render part.stl --style outline -o part.svg
                                        hidden-line art for a pen plotter

Exit status: 0 done, 1 --compare found a difference, 2 bad input or usage.";

/// A vector graphics viewer for the terminal that shows its clipper at work.
#[derive(Debug, Parser)]
#[command(name = "clipview", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Option<Command>,
    #[command(flatten)]
    pub(super) viewer: ViewerArguments,
    /// Threads for large models [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256), display_order = 900)]
    pub(super) threads: Option<u16>,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Draw one frame, with no terminal needed
    Render(RenderArguments),
    /// Load files, and report their size or their mistakes
    Check(CheckArguments),
    /// Time whole frames over one turn of the camera
    Bench(BenchArguments),
    /// Write a commented scene to start from; never overwrites
    New {
        /// The file to write
        file: PathBuf,
    },
    /// List the built-in examples, or print one
    Examples {
        /// The example to print
        name: Option<String>,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    Man,
}

#[derive(Debug, Args)]
pub(super) struct ViewerArguments {
    /// Scenes, models (OBJ, STL, PLY, glTF), SVG drawings or names of examples; - is standard input
    #[arg(value_name = "FILE")]
    pub(super) files: Vec<PathBuf>,
    /// Poll files for changes, for file systems that send no events
    #[arg(long)]
    poll: bool,
    /// On leaving, print the camera as a scene file has it
    #[arg(long)]
    print_camera: bool,
    #[command(flatten)]
    pub(super) picture: PictureArguments,
}

#[derive(Debug, Args)]
pub(super) struct RenderArguments {
    /// A scene, a model, a drawing or the name of an example; - is standard input
    pub(super) file: PathBuf,
    /// What to write [default: by the extension of -o or --compare, or else text]
    #[arg(long, ignore_case = true)]
    pub(super) format: Option<OutputFormat>,
    /// Write to a file instead of standard output
    #[arg(short, long, value_name = "PATH")]
    pub(super) output: Option<PathBuf>,
    /// Compare with a file that was rendered before, and show the difference
    #[arg(long, value_name = "PATH")]
    pub(super) compare: Option<PathBuf>,
    /// Give an SVG the theme's background
    #[arg(long)]
    pub(super) background: bool,
    #[command(flatten)]
    pub(super) picture: PictureArguments,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum OutputFormat {
    Text,
    Ansi,
    Svg,
    Json,
}

#[derive(Debug, Args)]
pub(super) struct CheckArguments {
    /// Scenes, models or drawings; - is standard input
    #[arg(value_name = "FILE", required = true)]
    pub(super) files: Vec<PathBuf>,
    /// Print a line of JSON for each file
    #[arg(long)]
    pub(super) json: bool,
    /// Take the bounds at this moment of the keyframes
    #[arg(long, value_name = "SECONDS", default_value = "0", value_parser = finite, allow_hyphen_values = true)]
    pub(super) time: f64,
}

#[derive(Debug, Args)]
pub(super) struct BenchArguments {
    /// A scene, a model, a drawing or the name of an example; - is standard input
    pub(super) file: PathBuf,
    /// How many frames to draw
    #[arg(long, value_name = "N", default_value = "120", value_parser = clap::value_parser!(u32).range(1..=10_000_000))]
    pub(super) frames: u32,
    /// Print the times as JSON
    #[arg(long)]
    pub(super) json: bool,
    #[command(flatten)]
    pub(super) picture: PictureArguments,
}

// What is common to every command that draws.
#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Picture")]
pub(super) struct PictureArguments {
    /// Size in cells [default: the terminal's; 80x24 without one; 200x50 for bench]
    #[arg(long, value_name = "COLSxROWS")]
    pub(super) size: Option<Size>,
    /// Degrees to add to the scene's camera
    #[arg(long, value_name = "AZIMUTH,ELEVATION", value_parser = angles, allow_hyphen_values = true)]
    orbit: Option<[f64; 2]>,
    /// Magnify about the centre
    #[arg(long, value_name = "FACTOR", value_parser = positive, allow_hyphen_values = true)]
    zoom: Option<f64>,
    /// The moment of the keyframes to show
    #[arg(long, value_name = "SECONDS", value_parser = finite, allow_hyphen_values = true)]
    time: Option<f64>,
    /// The axis that points up in a file without a camera [default: y, unless a scan stands on z]
    #[arg(long, value_name = "AXIS", ignore_case = true, value_parser = one_of(&Up::ALL, Up::name))]
    up: Option<Up>,
    /// Which lines to draw [default: the scene's; for a model, what reads best]
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = one_of(&Style::ALL, Style::name))]
    style: Option<Style>,
    /// The colours: default, night, paper, phosphor, blueprint, colorblind, one of your own, or a file
    #[arg(long, value_name = "NAME|PATH", default_value = "default")]
    pub(super) theme: PathBuf,
    /// How many colours to use [default: by NO_COLOR, COLORTERM and TERM]
    #[arg(long, value_name = "COLORS", ignore_case = true, value_parser = one_of(&ColorMode::ALL, ColorMode::name))]
    colors: Option<ColorMode>,
    /// The glyphs that show the dots
    #[arg(long, value_name = "NAME", default_value = "braille", ignore_case = true, value_parser = one_of(&Marker::ALL, Marker::name))]
    pub(super) marker: Marker,
    /// A cell's height over its width, or the reverse [default: the terminal's, or 2]
    #[arg(long, value_name = "RATIO", value_parser = cell_aspect)]
    pub(super) cell_aspect: Option<f64>,

    /// The algorithm that clips segments
    #[arg(long, help_heading = "Clipper", value_name = "NAME", default_value = "blinn", ignore_case = true, value_parser = one_of(&Algorithm::ALL, Algorithm::keyword))]
    clipper: Algorithm,
    /// Test no hulls, so that every segment is clipped on its own
    #[arg(long, help_heading = "Clipper")]
    no_global_clip: bool,
    /// Show the scene and the view volume from outside
    #[arg(long, help_heading = "Clipper")]
    pub(super) observer: bool,
    /// Colour each segment by its fate, and mark the cuts
    #[arg(long, help_heading = "Clipper")]
    fates: bool,
    /// Draw the hulls that were tested at this depth, from 0
    #[arg(long, help_heading = "Clipper", value_name = "DEPTH")]
    hulls: Option<usize>,
}

impl PictureArguments {
    pub(super) fn overrides(&self) -> Overrides {
        Overrides {
            up: self.up,
            orbit: self.orbit,
            zoom: self.zoom,
            time: self.time.unwrap_or(0.0),
            style: self.style,
            algorithm: self.clipper,
            no_global_clip: self.no_global_clip,
        }
    }

    pub(super) fn tools(&self) -> Tools {
        Tools { fates: self.fates, hull_level: self.hulls, ..Tools::default() }
    }

    pub(super) fn color_mode(&self) -> ColorMode {
        self.colors.unwrap_or_else(ColorMode::of_environment)
    }
}

impl ViewerArguments {
    pub(super) fn options(&self, sources: Vec<Source>) -> Options {
        let picture = &self.picture;
        Options {
            sources,
            overrides: picture.overrides(),
            tools: picture.tools(),
            observer: picture.observer,
            theme: picture.theme.clone(),
            color_mode: picture.color_mode(),
            marker: picture.marker,
            cell_aspect: picture.cell_aspect,
            size: picture.size,
            poll: self.poll,
            print_camera: self.print_camera,
        }
    }
}

/// Keeps clap out of the library's types.
fn one_of<T: Copy + Send + Sync>(
    values: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(values.iter().map(|&value| name(value))).try_map(move |given| {
        values.iter().copied().find(|&value| name(value).eq_ignore_ascii_case(&given)).ok_or("unknown name")
    })
}

fn finite(text: &str) -> Result<f64, &'static str> {
    text.trim().parse().ok().filter(|value: &f64| value.is_finite()).ok_or("expected a finite number")
}

fn positive(text: &str) -> Result<f64, &'static str> {
    finite(text).ok().filter(|&value| value > 0.0).ok_or("expected a number that is more than 0")
}

fn angles(text: &str) -> Result<[f64; 2], &'static str> {
    let (azimuth, elevation) = text.split_once(',').ok_or("expected two angles, such as 30,-10")?;
    Ok([finite(azimuth)?, finite(elevation)?])
}

/// No cell is wider than high, so 0.5 can only mean what 2 does.
fn cell_aspect(text: &str) -> Result<f64, &'static str> {
    positive(text)
        .map(|ratio| ratio.max(ratio.recip()))
        .ok()
        .filter(|&ratio| ratio <= 10.0)
        .ok_or("expected a number from 0.1 to 10")
}
