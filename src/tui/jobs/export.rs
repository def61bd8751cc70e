//! Saving the view as SVG, under a name that is not taken.

use std::path::PathBuf;

use glam::DVec2;

use crate::encode::{Backdrop, Svg};
use crate::error::printable;
use crate::inspect::{Tools, inspect};
use crate::output;
use crate::pipeline::View;
use crate::theme::Theme;
use crate::vector::Drawing;
use crate::world::World;

/// All that it takes, so that the work can go to another thread.
pub(crate) struct Export {
    pub(crate) world: World,
    pub(crate) view: View,
    pub(crate) tools: Tools,
    pub(crate) dots: DVec2,
    pub(crate) theme: Theme,
    pub(crate) title: String,
    pub(crate) stem: String,
}

impl Export {
    /// Returns what to tell the user.
    pub(crate) fn save(self) -> String {
        /// Paper shows more than a terminal, so curves are flattened for this many dots at least.
        const LEAST_DOTS: f64 = 1200.0;
        let view = self.view.clone().with_style(self.view.style_at(&self.world, self.dots));
        let mut drawing = Drawing::new(self.dots * (LEAST_DOTS / self.dots.max_element()).max(1.0));
        inspect(&self.world, &view, self.tools, &mut drawing, None);
        let svg =
            Svg { drawing: &drawing, title: &self.title, theme: &self.theme, backdrop: Backdrop::Paper };
        let names = (1..10_000).map(|number| PathBuf::from(format!("{}-{number}.svg", self.stem)));
        match svg.to_text().and_then(|text| output::create(names, text.as_bytes())) {
            Ok(path) => format!("Saved {}", printable(path.display())),
            Err(error) => format!("Not saved: {error}"),
        }
    }
}
