//! The screen's layout, and whether its pictures are in cells or pixels, as both follow from the state.

use glam::{DVec2, dvec2};
use ratatui::layout::Rect;

use super::State;
use crate::device::PictureKind;
use crate::inspect::Pane;
use crate::marker::Medium;
use crate::raster::{DEFAULT_CELL_ASPECT, Size};
use crate::theme::ColorMode;
use crate::tui::action::Panel;
use crate::tui::graphics::PixelMode;
use crate::tui::layout::ScreenLayout;
use crate::tui::terminal::TerminalMetrics;

impl State {
    pub(in crate::tui) fn screen(&self) -> Rect {
        let size = self.metrics.size;
        let limit = self.options.size.unwrap_or(size);
        Rect::new(0, 0, size.columns.min(limit.columns), size.rows.min(limit.rows))
    }

    pub(in crate::tui) fn panel(&self) -> Option<Panel> {
        self.document.as_ref()?;
        self.tool_panel.or(self.shows_statistics.then_some(Panel::Statistics))
    }

    pub(in crate::tui) fn layout(&self) -> ScreenLayout {
        ScreenLayout::new(self.screen(), self.panel(), self.options.observer && self.document.is_some())
    }

    /// The pane whose camera the keys move.
    pub(in crate::tui) fn steered(&self) -> Pane {
        match &self.document {
            Some(document) if self.options.observer => document.steered,
            _ => Pane::Camera,
        }
    }

    pub(in crate::tui) fn cell_aspect(&self) -> f64 {
        self.options.cell_aspect.or(self.metrics.cell_aspect).unwrap_or(DEFAULT_CELL_ASPECT)
    }

    pub(in crate::tui) fn size_of(&self, pane: Pane) -> Size {
        let area = self.layout().area_of(pane);
        Size::clamped(area.width, area.height)
    }

    /// The size of a pane's picture at full resolution, in dots or in pixels.
    pub(in crate::tui) fn dots_of(&self, pane: Pane) -> DVec2 {
        self.dots_in(self.medium(), pane)
    }

    pub(super) fn dots_in(&self, medium: Medium, pane: Pane) -> DVec2 {
        let size = self.size_of(pane);
        match self.pixel_mode() {
            Some(mode) if medium == Medium::Pixels => {
                dvec2(size.columns.into(), size.rows.into()) * mode.cell.as_dvec2()
            }
            _ => size.in_dots(self.cell_aspect()),
        }
    }

    pub(in crate::tui) fn picture_kind_in(&self, medium: Medium) -> PictureKind {
        if medium == Medium::Pixels { PictureKind::Illustration } else { self.themes.current.picture_kind() }
    }

    /// How to send pixels, if that is possible. An image needs a row below it, or the screen could scroll.
    pub(in crate::tui) fn pixel_mode(&self) -> Option<PixelMode> {
        let TerminalMetrics { size, cell, .. } = self.metrics;
        PixelMode::choose(self.options.graphics, self.options.host, &self.capabilities, size, cell)
            .filter(|_| self.layout().body.bottom() < size.rows)
    }

    /// The medium in use. The wireframe that stands in for an unprepared model is far quicker in Braille.
    pub(in crate::tui) fn medium(&self) -> Medium {
        let is_unprepared = self.document.as_ref().is_some_and(|document| document.is_unprepared);
        match self.preferred_medium() {
            Medium::Pixels if is_unprepared => Medium::BRAILLE,
            medium => medium,
        }
    }

    /// The user's medium if it is available. The default is pixels for a model or a drawing, else Braille.
    pub(in crate::tui) fn preferred_medium(&self) -> Medium {
        let is_model = self.document.as_ref().is_some_and(|document| document.scene.style.is_none());
        let has_color = self.options.color_mode != ColorMode::None;
        let suited = if is_model && has_color { Medium::Pixels } else { Medium::BRAILLE };
        match self.options.medium.unwrap_or(suited) {
            Medium::Pixels if self.pixel_mode().is_none() => Medium::BRAILLE,
            medium => medium,
        }
    }
}
