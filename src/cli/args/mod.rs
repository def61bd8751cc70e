//! The command line. clap turns the doc comments of the argument types into the help text.

mod input;
mod picture;
mod plot;
mod values;
mod viewer;

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

pub(super) use input::InputArguments;
pub(super) use picture::PictureArguments;
pub(super) use plot::PlotArguments;
pub(super) use viewer::ViewerArguments;

use super::format::OutputFormat;
use crate::raster::PixelSize;
use values::{finite, not_negative, snapshot_name};

const EXAMPLES: &str = "\
Examples:
  clipview                              open the demo; ? lists the keys
  clipview city --observer              a built-in example, and its clipper from outside
  clipview part.stl                     a model; it reloads when the file changes
  clipview new my.ron                   write a scene to start from
  clipview render my.ron --size 60x20   print one frame
  clipview test scenes --update         keep a snapshot of each; without --update, check them
  clipview diff old.stl part.stl        see what changed
  clipview render part.stl -o part.png  a picture; part.gif is one turn of it
  clipview render part.stl --style outline -o part.svg
                                        hidden-line art for a pen plotter

Exit status: 0 done, 1 test, diff or --compare found a difference, 2 bad input or usage.";

/// A vector graphics viewer for the terminal that shows its clipper at work.
#[derive(Debug, Parser)]
#[command(name = "clipview", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Option<Command>,
    /// Scenes, models (OBJ, STL, PLY, OFF, 3MF, STEP, glTF), drawings (SVG, DXF), G-code, lists of points
    /// (XYZ, PTS, CSV, PCD, PTX) or names of examples; - is standard input
    #[arg(value_name = "FILE")]
    pub(super) files: Vec<PathBuf>,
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
    /// Compare scenes with the snapshots beside them
    Test(TestArguments),
    /// Show what changed between two versions of a file
    Diff(DiffArguments),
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
    /// Give an SVG or an image the theme's background, or else white
    #[arg(long)]
    pub(super) background: bool,
    /// Size of an image [default: by --size, or else 1280x768 for a PNG and 640x384 for the rest]
    #[arg(long, value_name = "WxH")]
    pub(super) pixels: Option<PixelSize>,
    /// How many frames a GIF has [default: 80]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=10_000))]
    pub(super) frames: Option<u32>,
    #[command(flatten)]
    pub(super) picture: PictureArguments,
    #[command(flatten)]
    pub(super) plot: PlotArguments,
}

#[derive(Debug, Args)]
pub(super) struct CheckArguments {
    /// Scenes, models or drawings; - is standard input
    #[arg(value_name = "FILE", required = true)]
    pub(super) files: Vec<PathBuf>,
    /// Print a line of JSON for each file
    #[arg(long)]
    pub(super) json: bool,
    /// Take the bounds at this moment of a scene that moves
    #[arg(long, value_name = "SECONDS", default_value = "0", value_parser = finite, allow_hyphen_values = true)]
    pub(super) time: f64,
    #[command(flatten)]
    pub(super) input: InputArguments,
}

#[derive(Debug, Args)]
pub(super) struct TestArguments {
    /// Files, or folders to search for scenes and snapshots; NAME.ron has the snapshot NAME.snap.txt
    #[arg(value_name = "PATH", default_value = ".")]
    pub(super) paths: Vec<PathBuf>,
    /// Write the snapshots that are missing or different
    #[arg(long)]
    pub(super) update: bool,
    /// Use the snapshot FILE@NAME.snap.txt, which records its options and the size, area and volume
    #[arg(long, value_parser = snapshot_name)]
    pub(super) name: Option<String>,
    /// The options of the picture as they were typed, for a named snapshot to record.
    #[arg(skip)]
    pub(super) typed_options: Vec<String>,
    #[command(flatten)]
    pub(super) picture: PictureArguments,
}

#[derive(Debug, Args)]
pub(super) struct DiffArguments {
    /// The earlier version; /dev/null if the file was added
    pub(super) old: PathBuf,
    /// The later version; /dev/null if the file was deleted
    pub(super) new: PathBuf,
    /// Write a picture of the difference instead of opening the viewer
    #[arg(short, long, value_name = "PATH")]
    pub(super) output: Option<PathBuf>,
    /// Print the distance and the measures of both as JSON
    #[arg(long)]
    pub(super) json: bool,
    /// The distance that still counts as the same [default: a ten-thousandth of the diagonal]
    #[arg(long, value_name = "DISTANCE", value_parser = not_negative, allow_hyphen_values = true)]
    pub(super) tolerance: Option<f64>,
    /// Give the picture the theme's background, or else white
    #[arg(long, requires = "output")]
    pub(super) background: bool,
    /// Size of an image [default: 1280x768]
    #[arg(long, value_name = "WxH", requires = "output")]
    pub(super) pixels: Option<PixelSize>,
    #[command(flatten)]
    pub(super) viewer: ViewerArguments,
}

#[derive(Debug, Args)]
pub(super) struct BenchArguments {
    /// A scene, a model, a drawing or the name of an example; - is standard input
    pub(super) file: PathBuf,
    /// How many frames to draw
    #[arg(long, value_name = "N", default_value = "120", value_parser = clap::value_parser!(u32).range(1..=10_000_000))]
    pub(super) frames: u32,
    /// Draw pixels instead of cells, at this size
    #[arg(long, value_name = "WxH")]
    pub(super) pixels: Option<PixelSize>,
    /// Print the times as JSON
    #[arg(long)]
    pub(super) json: bool,
    #[command(flatten)]
    pub(super) picture: PictureArguments,
}
