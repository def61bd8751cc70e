//! Drawings on paper: pages in millimetres, true scales, and sheets of four views.

mod measure;
mod notes;
mod sheet;
mod single;

use glam::DVec2;

pub(crate) use measure::{Page, Scale};

use crate::error::Error;
use crate::numbers::decimal;
use crate::pipeline::View;
use crate::vector::{Drafting, Drawing};

/// Curves are flattened to a quarter of a dot.
const DOTS_A_MILLIMETRE: f64 = 10.0;
const MOST_DOTS: f64 = 20_000.0;

/// What was asked for. Lengths are in millimetres.
pub(crate) struct Paper {
    pub(crate) page: Option<Page>,
    pub(crate) margin: f64,
    pub(crate) scale: Option<Scale>,
    /// The length of one of the scene's own units.
    pub(crate) unit: f64,
    /// With its spacing in millimetres.
    pub(crate) drafting: Drafting,
}

/// Draws a view on a blank drawing.
pub(crate) trait Draw: Fn(&View, &dyn Fn() -> Drawing) -> Drawing {}

impl<F: Fn(&View, &dyn Fn() -> Drawing) -> Drawing> Draw for F {}

impl Paper {
    /// The part of a page that is inside its margin.
    fn room_on(&self, page: DVec2) -> Result<DVec2, Error> {
        Some(page - 2.0 * self.margin).filter(|room| room.min_element() > 0.0).ok_or_else(|| {
            Error::new(format_args!(
                "a margin of {} mm leaves no room on a page of {}",
                self.margin,
                millimetres(page)
            ))
        })
    }

    /// For a view that will be about `size` on the page.
    fn blank(&self, size: DVec2) -> Drawing {
        let dots = size * DOTS_A_MILLIMETRE.min(MOST_DOTS / size.max_element());
        Drawing::drafted(
            dots,
            Drafting { spacing: self.drafting.spacing / size.max_element(), ..self.drafting },
        )
    }
}

fn millimetres(size: DVec2) -> String {
    format!("{} x {} mm", decimal(size.x, size.max_element(), 4), decimal(size.y, size.max_element(), 4))
}

fn does_not_fit(scale: Scale, needed: DVec2, room: DVec2, most: f64) -> Error {
    let (needed, room, fitting) = (millimetres(needed), millimetres(room), Scale::round_below(most));
    Error::new(format_args!(
        "at {scale} the drawing is {needed}, and the page has room for {room}; it would fit at --scale {fitting}"
    ))
}
