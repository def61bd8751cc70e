//! Asking for the work that is done on other threads.

use std::path::PathBuf;

use super::{Document, Effect, State};
use crate::inspect::Pane;
use crate::style::Style;
use crate::tui::action::Panel;
use crate::tui::jobs::LoadRequest;

impl State {
    pub(in crate::tui) fn load(&mut self, changed: Vec<PathBuf>) {
        self.serial += 1;
        self.pending.get_or_insert_default();
        let mut options = self.options.load.clone();
        // Once a file is open, its sliders hold the settings. They are not passed again, since a new version
        // may lack some.
        if self.document.is_some() {
            options.settings.clear();
        }
        let request = LoadRequest {
            serial: self.serial,
            source: self.source().clone(),
            options,
            overrides: self.options.overrides,
            changed,
        };
        self.effects.push(Effect::Load(request));
    }

    /// The style that the world has to be prepared for.
    fn wanted_style(&self) -> Option<Style> {
        let Document { view, world, section, .. } = self.document.as_ref()?;
        // The observer shows a large model by its surface, and a section needs the surface too.
        if self.options.observer || section.is_some() {
            return Some(Style::Shaded);
        }
        let medium = self.preferred_medium();
        Some(view.style_on(world, self.dots_in(medium, Pane::Camera), self.picture_kind_in(medium)))
    }

    /// Has another thread build what the style needs, if that is slow. Meanwhile the picture is a wireframe.
    pub(in crate::tui) fn prepare(&mut self) {
        let (Some(style), Some(document)) = (self.wanted_style(), &mut self.document) else { return };
        document.is_unprepared = document.prepared_style != Some(style) && !document.world.is_prepared(style);
        if !document.is_unprepared {
            document.prepared_style = Some(style);
        } else if !self.is_preparing {
            self.is_preparing = true;
            self.effects.push(Effect::Prepare(document.world.clone(), style));
        }
    }

    /// Requests a survey if one is shown and is out of date. Only one survey runs at a time.
    pub(in crate::tui) fn renew_survey(&mut self) {
        let Some(Document { world, view, survey, shows_ground, shows_flaws, .. }) = &self.document else {
            return;
        };
        let is_wanted = *shows_ground || *shows_flaws || self.tool_panel == Some(Panel::Model);
        let is_current = survey.as_ref().is_some_and(|survey| survey.is_of(world, view.time));
        if is_wanted && !is_current && !self.is_surveying {
            self.is_surveying = true;
            self.effects.push(Effect::Survey(world.clone(), view.time));
        }
    }

    pub(in crate::tui) fn watch(&mut self) {
        self.effects.push(Effect::Watch(self.files.iter().chain(self.themes.file()).cloned().collect()));
    }
}
