//! Asking for the work that is done on other threads.

use std::path::PathBuf;

use super::{Document, Effect, State};
use crate::inspect::Pane;
use crate::marker::Medium;
use crate::style::{Look, Style};
use crate::tui::jobs::Request;
use crate::tui::layout::Panel;

impl State {
    pub(in crate::tui) fn load(&mut self, changed: Vec<PathBuf>) {
        self.serial += 1;
        self.pending.get_or_insert_default();
        let request = Request {
            serial: self.serial,
            source: self.source().clone(),
            overrides: self.options.overrides,
            changed,
        };
        self.effects.push(Effect::Load(request));
    }

    /// The style that the camera's picture has when nothing is missing for it.
    fn wanted_style(&self) -> Option<Style> {
        let Document { view, world, .. } = self.document.as_ref()?;
        let look =
            if self.best_medium() == Medium::Pixels { Look::Illustrated } else { self.themes.current.look() };
        Some(view.clone().with_look(look).style_at(world, self.dots_in(self.best_medium(), Pane::Camera)))
    }

    /// Has what the style needs built aside, if that would take long. Meanwhile the picture is a wireframe.
    pub(in crate::tui) fn prepare(&mut self) {
        if let (Some(style), Some(document)) = (self.wanted_style(), &mut self.document) {
            // The observer shows a large model by its surface, and a section needs that too.
            let style =
                if self.options.observer || document.section.is_some() { Style::Shaded } else { style };
            document.is_unprepared = !document.world.is_prepared(style);
            if document.is_unprepared && !std::mem::replace(&mut self.is_preparing, true) {
                self.effects.push(Effect::Prepare(document.world.clone(), style));
            }
        }
    }

    /// Asks for a survey if one is on show that is out of date, but for only one at a time.
    pub(in crate::tui) fn renew_survey(&mut self) {
        let Some(Document { world, view, survey, shows_ground, shows_flaws, .. }) = &self.document else {
            return;
        };
        let is_wanted = *shows_ground || *shows_flaws || self.tool_panel == Some(Panel::Model);
        if is_wanted
            && !self.is_surveying
            && !survey.as_ref().is_some_and(|survey| survey.is_of(world, view.time))
        {
            self.is_surveying = true;
            self.effects.push(Effect::Survey(world.clone(), view.time));
        }
    }

    pub(in crate::tui) fn watch(&mut self) {
        self.effects.push(Effect::Watch(self.files.iter().chain(self.themes.file()).cloned().collect()));
    }
}
