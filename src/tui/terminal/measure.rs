//! The size of the terminal, and the shape of its cells.

use crossterm::terminal::{self, WindowSize};

use crate::raster::Size;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Measure {
    pub(crate) size: Size,
    /// If the terminal reports its size in pixels.
    pub(crate) cell_aspect: Option<f64>,
}

impl Measure {
    pub(crate) fn take() -> Self {
        let (columns, rows) =
            terminal::size().ok().filter(|&(columns, rows)| columns > 0 && rows > 0).unwrap_or((80, 24));
        let aspect = |pixels: WindowSize| {
            (f64::from(pixels.height) / f64::from(rows)) / (f64::from(pixels.width) / f64::from(columns))
        };
        // Some terminals and SSH clients report a fixed 640x480, whatever their size.
        let reported =
            terminal::window_size().ok().filter(|pixels| (pixels.width, pixels.height) != (640, 480));
        let cell_aspect = reported.map(aspect).filter(|aspect| (1.0..=3.0).contains(aspect));
        Self { size: Size::clamped(columns, rows), cell_aspect }
    }
}
