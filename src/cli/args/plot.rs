//! The options of an SVG that is to be plotted or printed.

use clap::Args;

use super::values::{color, not_negative, positive};
use crate::color::Rgb;
use crate::paper::{Page, Scale};

#[derive(Clone, Debug, Default, PartialEq, Args)]
#[command(next_help_heading = "SVG")]
pub(crate) struct PlotArguments {
    /// The paper, by name or in millimetres [default: a4, or with --scale a page that fits the drawing]
    #[arg(long, value_name = "a4|a3|letter|WxH")]
    pub(crate) page: Option<Page>,
    /// The blank border round the drawing [default: 10]
    #[arg(long, value_name = "MM", value_parser = not_negative, allow_hyphen_values = true)]
    pub(crate) margin: Option<f64>,
    /// Draw to scale, without perspective; 1:2 is half size
    #[arg(long, value_name = "A:B", conflicts_with = "observer")]
    pub(crate) scale: Option<Scale>,
    /// Draw the front, top, right and isometric views on one page, with dimensions
    #[arg(long, conflicts_with_all = ["view", "orbit", "zoom", "size", "observer"])]
    pub(crate) sheet: bool,
    /// The width of a line. Dashes and hatching grow with it [default: 0.3, or 0.4 on a sheet]
    #[arg(long, value_name = "MM", value_parser = pen_width, allow_hyphen_values = true)]
    pub(crate) pen_width: Option<f64>,
    /// Draw every line in this colour
    #[arg(long, value_name = "COLOR", value_parser = color)]
    pub(crate) pen_color: Option<Rgb>,
    /// Leave out strokes that are shorter than this
    #[arg(long, value_name = "MM", value_parser = not_negative, allow_hyphen_values = true)]
    pub(crate) min_stroke: Option<f64>,
    /// Shade faces and fill areas with hatching
    #[arg(long)]
    pub(crate) hatch: bool,
    /// Draw the lines where solids pass through one another
    #[arg(long)]
    pub(crate) seams: bool,
}

impl PlotArguments {
    pub(crate) fn are_given(&self) -> bool {
        *self != Self::default()
    }

    /// Whether the SVG needs a physical page, as it does once any length is given in millimetres.
    pub(crate) fn need_paper(&self) -> bool {
        self.sheet
            || self.page.is_some()
            || self.scale.is_some()
            || self.margin.or(self.pen_width).or(self.min_stroke).is_some()
    }
}

fn pen_width(text: &str) -> Result<f64, &'static str> {
    match positive(text) {
        Ok(width) if (0.01..=100.0).contains(&width) => Ok(width),
        _ => Err("expected from 0.01 to 100 millimetres"),
    }
}
