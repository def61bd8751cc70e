//! What follows from the state for the screen: where things go, and what the pictures are made of.

use glam::{DVec2, dvec2};
use ratatui::layout::Rect;

use super::State;
use crate::inspect::Pane;
use crate::marker::Medium;
use crate::raster::{DEFAULT_CELL_ASPECT, Size};
use crate::theme::ColorMode;
use crate::tui::graphics::PixelMode;
use crate::tui::layout::{Layout, Panel};
use crate::tui::terminal::Measure;

impl State {
    pub(in crate::tui) fn screen(&self) -> Rect {
        let (size, most) = (self.measure.size, self.options.size.unwrap_or(self.measure.size));
        Rect::new(0, 0, size.columns.min(most.columns), size.rows.min(most.rows))
    }

    pub(in crate::tui) fn panel(&self) -> Option<Panel> {
        self.tool_panel
            .or(self.shows_statistics.then_some(Panel::Statistics))
            .filter(|_| self.document.is_some())
    }

    pub(in crate::tui) fn layout(&self) -> Layout {
        Layout::new(self.screen(), self.panel(), self.options.observer && self.document.is_some())
    }

    /// The pane whose camera the keys move.
    pub(in crate::tui) fn steered(&self) -> Pane {
        self.document
            .as_ref()
            .filter(|_| self.options.observer)
            .map_or(Pane::Camera, |document| document.steered)
    }

    pub(in crate::tui) fn cell_aspect(&self) -> f64 {
        self.options.cell_aspect.or(self.measure.cell_aspect).unwrap_or(DEFAULT_CELL_ASPECT)
    }

    pub(in crate::tui) fn size_of(&self, pane: Pane) -> Size {
        let area = self.layout().area_of(pane);
        Size::clamped(area.width, area.height)
    }

    /// The size of a sharp picture, in dots or in pixels.
    pub(in crate::tui) fn dots_of(&self, pane: Pane) -> DVec2 {
        self.dots_in(self.medium(), pane)
    }

    pub(super) fn dots_in(&self, medium: Medium, pane: Pane) -> DVec2 {
        let size = self.size_of(pane);
        match self.pixel_mode().filter(|_| medium == Medium::Pixels) {
            Some(mode) => dvec2(size.columns.into(), size.rows.into()) * mode.cell.as_dvec2(),
            None => size.in_dots(self.cell_aspect()),
        }
    }

    /// None if pixels cannot be had. They need a row below them, or the screen could scroll.
    pub(in crate::tui) fn pixel_mode(&self) -> Option<PixelMode> {
        let Measure { size, cell, .. } = self.measure;
        PixelMode::choose(self.options.graphics, self.options.host, &self.answers, size, cell)
            .filter(|_| self.layout().body.bottom() < size.rows)
    }

    /// A large wireframe is far quicker in dots.
    pub(in crate::tui) fn medium(&self) -> Medium {
        match self.best_medium() {
            Medium::Pixels if self.document.as_ref().is_some_and(|document| document.is_unprepared) => {
                Medium::BRAILLE
            }
            medium => medium,
        }
    }

    /// A model or a drawing leaves its style to the viewer, and so it does its medium.
    pub(in crate::tui) fn best_medium(&self) -> Medium {
        let is_model = self.document.as_ref().is_some_and(|document| document.scene.style.is_none());
        let suited = if is_model && self.options.color_mode != ColorMode::None {
            Medium::Pixels
        } else {
            Medium::BRAILLE
        };
        match self.options.medium.unwrap_or(suited) {
            Medium::Pixels if self.pixel_mode().is_none() => Medium::BRAILLE,
            medium => medium,
        }
    }
}
