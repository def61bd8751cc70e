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
  clipview                               open the demo; ? lists the keys
  clipview part.step                     view a model, and reload it when it changes
  clipview new my.ron                    write a scene to start from
  clipview examples                      list the built-in scenes
  clipview city --observer               watch the clipper work on one of them
  clipview render my.ron --size 60x20    print a picture as text
  clipview render part.stl -o part.png   write an image, or an SVG for a plotter
  clipview test my.ron --name a --update
                                         keep a snapshot, for `clipview test` to check
  clipview diff old.stl part.stl         see what changed

The exit status is 0 on success, 1 if test, diff or --compare found a difference, and 2 for bad input.";

/// View 3D scenes, models and drawings in the terminal, and watch the clipper that draws them.
#[derive(Debug, Parser)]
#[command(name = "clipview", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Option<Command>,
    /// Files to view: scenes (RON), models (STEP, STL, OBJ, PLY, OFF, 3MF, glTF), drawings (SVG, DXF), G-code or
    /// point clouds (XYZ, PTS, CSV, PCD, PTX). The name of an example works too, and - reads standard input
    #[arg(value_name = "FILE")]
    pub(super) files: Vec<PathBuf>,
    #[command(flatten)]
    pub(super) viewer: ViewerArguments,
    /// How many threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256), display_order = 900)]
    pub(super) threads: Option<u16>,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Draw a picture as text, SVG, JSON or an image, without opening the viewer
    Render(RenderArguments),
    /// Report the size of each file, or the mistakes in it
    Check(CheckArguments),
    /// Check that files still look as their snapshots do
    Test(TestArguments),
    /// Show what changed between two versions of a file
    Diff(DiffArguments),
    /// Measure how long a frame takes to draw
    Bench(BenchArguments),
    /// Write a commented scene to start from, unless the file exists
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
    /// A file, the name of an example, or - for standard input
    pub(super) file: PathBuf,
    /// The format to write [default: from the extension of -o or --compare, or else text]
    #[arg(long, ignore_case = true)]
    pub(super) format: Option<OutputFormat>,
    /// Write to a file instead of standard output
    #[arg(short, long, value_name = "PATH")]
    pub(super) output: Option<PathBuf>,
    /// Compare with a file that was rendered before, and show the difference
    #[arg(long, value_name = "PATH")]
    pub(super) compare: Option<PathBuf>,
    /// Fill the background of an SVG or an image with the theme's colour, or with white
    #[arg(long)]
    pub(super) background: bool,
    /// The size of an image [default: 8x16 for each cell of --size, or else 1280x768 for a PNG and 640x384 for other images]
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
    /// The files to check; - reads standard input
    #[arg(value_name = "FILE", required = true)]
    pub(super) files: Vec<PathBuf>,
    /// Print a line of JSON for each file
    #[arg(long)]
    pub(super) json: bool,
    /// Measure an animated scene at this time
    #[arg(long, value_name = "SECONDS", default_value = "0", value_parser = finite, allow_hyphen_values = true)]
    pub(super) time: f64,
    #[command(flatten)]
    pub(super) input: InputArguments,
}

#[derive(Debug, Args)]
pub(super) struct TestArguments {
    /// Files to test, or folders to search for scenes and snapshots
    #[arg(value_name = "PATH", default_value = ".")]
    pub(super) paths: Vec<PathBuf>,
    /// Write the snapshots that are missing or different
    #[arg(long)]
    pub(super) update: bool,
    /// Name the snapshot. It is kept in FILE@NAME.snap.txt, with its options and the model's size, area and volume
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
    /// Print how far the versions differ, and their measures, as JSON
    #[arg(long)]
    pub(super) json: bool,
    /// Ignore changes that are smaller than this [default: a ten-thousandth of the model's diagonal]
    #[arg(long, value_name = "DISTANCE", value_parser = not_negative, allow_hyphen_values = true)]
    pub(super) tolerance: Option<f64>,
    /// Fill the picture's background with the theme's colour, or with white
    #[arg(long, requires = "output")]
    pub(super) background: bool,
    /// The size of the image [default: 1280x768]
    #[arg(long, value_name = "WxH", requires = "output")]
    pub(super) pixels: Option<PixelSize>,
    #[command(flatten)]
    pub(super) viewer: ViewerArguments,
}

#[derive(Debug, Args)]
pub(super) struct BenchArguments {
    /// A file, the name of an example, or - for standard input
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
