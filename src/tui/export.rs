//! Saving the view as SVG, under a name that is not taken.

use std::path::PathBuf;

use glam::DVec2;

use super::state::{Effect, State};
use crate::encode::{Backdrop, Svg};
use crate::error::printable;
use crate::inspect::{Pane, Tools, inspect};
use crate::output;
use crate::pipeline::View;
use crate::theme::Theme;
use crate::vector::Drawing;
use crate::world::World;

/// All that it takes, so that the work can go to another thread.
pub(super) struct Export {
    world: World,
    view: View,
    tools: Tools,
    dots: DVec2,
    theme: Theme,
    title: String,
    stem: String,
}

impl State {
    pub(super) fn export(&mut self) {
        let Some(stage) = &self.stage else { return };
        self.effects.push(Effect::Export(Box::new(Export {
            world: stage.world.clone(),
            view: stage.cut_view(),
            tools: Tools { pick: None, ..self.options.tools },
            dots: self.dots_of(Pane::Camera),
            theme: self.themes.current.clone(),
            title: stage.scene.title.clone(),
            stem: printable(self.source().path().file_stem().unwrap_or_default().display()),
        })));
        self.say("Saving…");
    }
}

impl Export {
    /// Returns what to tell the user.
    pub(super) fn save(self) -> String {
        /// Paper shows more than a terminal, so curves are flattened for this many dots at least.
        const LEAST_DOTS: f64 = 1200.0;
        let view = self.view.clone().with_style(self.view.style_at(&self.world, self.dots));
        let mut drawing = Drawing::new(self.dots * (LEAST_DOTS / self.dots.max_element()).max(1.0));
        inspect(&self.world, &view, self.tools, &mut drawing, None);
        let svg =
            Svg { drawing: &drawing, title: &self.title, theme: &self.theme, backdrop: Backdrop::Paper };
        let names = (1..10_000).map(|number| PathBuf::from(format!("{}-{number}.svg", self.stem)));
        match output::create(names, &svg.to_string()) {
            Ok(path) => format!("Saved {}", printable(path.display())),
            Err(error) => format!("Not saved: {error}"),
        }
    }
}
