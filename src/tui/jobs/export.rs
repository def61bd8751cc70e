//! Saving the view as SVG and as PNG, under names that are not taken.

use std::fs;
use std::path::PathBuf;

use glam::DVec2;

use crate::encode::{Backdrop, Fidelity, PenSettings, Svg, to_image, to_png};
use crate::error::printable;
use crate::inspect::{Guides, Tools, inspect, inspect_with_guides};
use crate::output;
use crate::pipeline::View;
use crate::raster::{Bitmap, PixelSize};
use crate::theme::Theme;
use crate::vector::{Drawing, Plot};
use crate::world::World;

/// A copy of everything that saving needs, so that the work can go to another thread.
pub(crate) struct Export {
    pub(crate) world: World,
    pub(crate) view: View,
    pub(crate) tools: Tools,
    pub(crate) dots: DVec2,
    /// Whether `dots` counts the screen's own pixels.
    pub(crate) are_pixels: bool,
    pub(crate) theme: Theme,
    pub(crate) title: String,
    pub(crate) unit: String,
    pub(crate) stem: String,
}

impl Export {
    /// Writes both files, and returns the notice for the user.
    pub(crate) fn save(self) -> String {
        /// Paper shows more detail than a terminal, so curves are flattened for at least this many dots.
        const MIN_DOTS: f64 = 1200.0;
        let mut drawing = Drawing::new(self.dots * (MIN_DOTS / self.dots.max_element()).max(1.0));
        inspect(&self.world, &self.view, self.tools, &mut drawing, None);
        let theme = self.theme.clone().on_terminal(None);
        let svg = |plot: Plot| {
            let title = &self.title;
            Svg { plot: &plot, title, theme: &theme, backdrop: Backdrop::Paper, pens: PenSettings::default() }
                .to_string()
        };
        let names = (1..10_000)
            .map(|number| PathBuf::from(format!("{}-{number}.svg", self.stem)))
            .filter(|path| fs::symlink_metadata(path.with_extension("png")).is_err());
        let svg_path =
            match Plot::for_screen(drawing).and_then(|plot| output::create(names, svg(plot).as_bytes())) {
                Ok(path) => path,
                Err(error) => return format!("Not saved: {error}"),
            };
        let name = printable(svg_path.display());
        let png = self.png();
        match output::create([svg_path.with_extension("png")], &png) {
            Ok(path) => format!("Saved {name} and {}", printable(path.display())),
            Err(error) => format!("Saved {name}, but no PNG: {error}"),
        }
    }

    /// A picture in pixels is saved at its own size. A picture in dots is drawn again, larger.
    fn png(&self) -> Vec<u8> {
        const LONGER_SIDE: f64 = 1600.0;
        let scale = if self.are_pixels { 1.0 } else { LONGER_SIDE / self.dots.max_element() };
        let size = (self.dots * scale).round().as_uvec2();
        let mut bitmap = Bitmap::new(PixelSize::clamped(size.x, size.y));
        let guides = Guides { corner: self.are_pixels, unit: &self.unit, ..Guides::default() };
        inspect_with_guides(&guides, &self.world, &self.view, self.tools, &mut bitmap, None);
        to_png(&to_image(&bitmap, &self.theme, self.theme.known_background()), Fidelity::Exact)
    }
}
