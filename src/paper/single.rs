//! One view in the middle of a page.

use glam::{DVec2, Vec3Swizzles};

use super::measure::LONGEST_SIDE;
use super::{Draw, Page, Paper, Scale, does_not_fit};
use crate::camera::ProjectionKind;
use crate::error::Error;
use crate::pipeline::View;
use crate::vector::{Drawing, PageUnit, Placement, Plot};

/// By so many millimetres a drawing may pass the margin through rounding.
const SLACK: f64 = 1e-4;

impl Paper {
    /// `aspect` is the shape of the camera's picture, if it is not to be that of the page.
    ///
    /// # Errors
    /// If it does not fit the page, or is past the limit of a drawing.
    pub(crate) fn single(&self, view: &View, aspect: Option<f64>, draw: impl Draw) -> Result<Plot, Error> {
        match self.scale {
            Some(scale) => self.to_scale(view, aspect, scale, draw),
            None => self.fitted(view, aspect, draw),
        }
    }

    fn fitted(&self, view: &View, aspect: Option<f64>, draw: impl Draw) -> Result<Plot, Error> {
        let page = self.page.unwrap_or(Page::A4).size;
        let room = self.room_on(page)?;
        let shape = aspect.map_or(room, |aspect| DVec2::new(aspect, 1.0));
        let drawing = draw(view, &|| self.blank(shape * (room / shape).min_element()));
        let square = shape * drawing.coverage;
        let factor =
            Some((room / (extent(&drawing) * square)).min_element()).filter(|factor| factor.is_finite());
        centred(drawing, square * factor.unwrap_or(1.0), page)
    }

    /// Without a page, one is made to fit.
    fn to_scale(
        &self,
        view: &View,
        aspect: Option<f64>,
        scale: Scale,
        draw: impl Draw,
    ) -> Result<Plot, Error> {
        let mut view = view.clone();
        view.camera.kind = ProjectionKind::Parallel;
        let room = self.room_on(self.page.map_or(DVec2::splat(LONGEST_SIDE), |page| page.size))?;
        let size = view.camera.filled_size(aspect.unwrap_or(room.x / room.y)) * self.unit * scale.0;
        // What is far too large is drawn only to be measured, and is spared the hatching of its true size.
        let drawing =
            draw(&view, &|| self.blank(size * (4.0 * room.max_element() / size.max_element()).min(1.0)));
        drawing.check()?;
        let square = size * drawing.coverage;
        let needed = extent(&drawing) * square;
        if !needed.cmple(room + SLACK).all() {
            return Err(does_not_fit(scale, needed, room, scale.0 * (room / needed).min_element()));
        }
        centred(drawing, square, self.page.map_or(needed + 2.0 * self.margin, |page| page.size))
    }
}

/// In clip space.
fn extent(drawing: &Drawing) -> DVec2 {
    drawing.extent().size().xy().max(DVec2::ZERO)
}

/// `square` is the size of clip space's unit square on the page.
fn centred(drawing: Drawing, square: DVec2, page: DVec2) -> Result<Plot, Error> {
    let middle = Some(drawing.extent().centre().xy()).filter(|middle| middle.is_finite()).unwrap_or_default();
    let offset = Placement { centre: DVec2::ZERO, size: square }.of(middle);
    let mut plot = Plot::blank(page, PageUnit::Millimetre);
    plot.place(drawing, Placement { centre: page / 2.0 - offset, size: square })?;
    Ok(plot)
}
