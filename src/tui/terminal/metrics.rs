//! The size of the terminal, and the shape of its cells.

use crossterm::terminal::{self, WindowSize};

use glam::{UVec2, uvec2};

use crate::raster::Size;
use crate::tui::graphics::plausible_cell;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TerminalMetrics {
    pub(crate) size: Size,
    /// A cell's height over its width, if the terminal reports its size in pixels.
    pub(crate) cell_aspect: Option<f64>,
    /// The size of a cell, in whole pixels.
    pub(crate) cell: Option<UVec2>,
}

impl TerminalMetrics {
    pub(crate) fn query() -> Self {
        let (columns, rows) =
            terminal::size().ok().filter(|&(columns, rows)| columns > 0 && rows > 0).unwrap_or((80, 24));
        let aspect = |pixels: &WindowSize| {
            (f64::from(pixels.height) / f64::from(rows)) / (f64::from(pixels.width) / f64::from(columns))
        };
        // Some terminals and SSH clients report a fixed 640x480, whatever their size.
        let reported =
            terminal::window_size().ok().filter(|pixels| (pixels.width, pixels.height) != (640, 480));
        let cell_aspect = reported.as_ref().map(aspect).filter(|aspect| (1.0..=3.0).contains(aspect));
        let cell = reported.filter(|_| cell_aspect.is_some()).and_then(|pixels| {
            plausible_cell(uvec2((pixels.width / columns).into(), (pixels.height / rows).into()))
        });
        Self { size: Size::clamped(columns, rows), cell_aspect, cell }
    }
}
