//! Drawings on paper: pages in millimetres, true scales, and sheets of four views.

mod annotations;
mod page;
mod sheet;
mod single;

use glam::DVec2;

pub(crate) use page::{Page, Scale};

use crate::error::Error;
use crate::numbers::decimal;
use crate::pipeline::View;
use crate::unit::Unit;
use crate::vector::{Drawing, PenOptions};

/// The resolution of a drawing on paper. It sets how finely curves are divided: to a quarter of a dot.
const DOTS_PER_MILLIMETRE: f64 = 10.0;
const MAX_DOTS: f64 = 20_000.0;

/// The options for a drawing on paper. Lengths are in millimetres.
pub(crate) struct Paper {
    pub(crate) page: Option<Page>,
    pub(crate) margin: f64,
    pub(crate) scale: Option<Scale>,
    /// The unit of the scene's coordinates.
    pub(crate) unit: Unit,
    /// The hatch spacing here is in millimetres, not a fraction of the drawing.
    pub(crate) pen_options: PenOptions,
}

/// Draws a view on a blank drawing.
pub(crate) trait Draw: Fn(&View, &dyn Fn() -> Drawing) -> Drawing {}

impl<F: Fn(&View, &dyn Fn() -> Drawing) -> Drawing> Draw for F {}

impl Paper {
    /// The size of the part of a page that is inside its margin.
    fn printable_size(&self, page: DVec2) -> Result<DVec2, Error> {
        let room = page - 2.0 * self.margin;
        if room.min_element() > 0.0 {
            return Ok(room);
        }
        let (margin, page) = (self.margin, millimetres(page));
        Err(Error::new(format_args!("a margin of {margin} mm leaves no room on a page of {page}")))
    }

    /// A blank drawing for a view that will be about `size` on the page.
    fn blank(&self, size: DVec2) -> Drawing {
        let dots = size * DOTS_PER_MILLIMETRE.min(MAX_DOTS / size.max_element());
        let spacing = self.pen_options.spacing / size.max_element();
        Drawing::technical(dots, PenOptions { spacing, ..self.pen_options })
    }
}

fn millimetres(size: DVec2) -> String {
    format!("{} x {} mm", decimal(size.x, size.max_element(), 4), decimal(size.y, size.max_element(), 4))
}

fn does_not_fit(scale: Scale, needed: DVec2, room: DVec2, max_scale: f64) -> Error {
    let (needed, room, fitting) = (millimetres(needed), millimetres(room), Scale::round_below(max_scale));
    Error::new(format_args!(
        "at {scale} the drawing is {needed}, and the page has room for {room}; it would fit at --scale {fitting}"
    ))
}
