//! One view in the middle of a page.

use glam::{DVec2, Vec3Swizzles};

use super::page::LONGEST_SIDE;
use super::{Draw, Page, Paper, does_not_fit};
use crate::camera::ProjectionKind;
use crate::error::Error;
use crate::pipeline::View;
use crate::vector::{Drawing, PageViewport, Plot};

/// How far rounding may take a drawing past the margin, in millimetres.
const TOLERANCE: f64 = 1e-4;

impl Paper {
    /// With a scale, the view is parallel and any page that was not given is sized to fit. `aspect` is the
    /// shape of the camera's picture, if it is not to be that of the page.
    ///
    /// # Errors
    /// If the view does not fit the page, or is past the limit of a drawing.
    pub(crate) fn single(&self, view: &View, aspect: Option<f64>, draw: impl Draw) -> Result<Plot, Error> {
        let Some(scale) = self.scale else { return self.fitted(view, aspect, draw) };
        let mut view = view.clone();
        view.camera.kind = ProjectionKind::Parallel;
        let printable =
            self.printable_size(self.page.map_or(DVec2::splat(LONGEST_SIDE), |page| page.size))?;
        let size = view.camera.filled_size(aspect.unwrap_or(printable.x / printable.y))
            * self.unit.millimetres
            * scale.0;
        // A view that is far too large is drawn smaller, only to be measured, to save hatching its true size.
        let drawing =
            draw(&view, &|| self.blank(size * (4.0 * printable.max_element() / size.max_element()).min(1.0)));
        drawing.check()?;
        let square = size * drawing.coverage;
        let needed = extent(&drawing) * square;
        if !needed.cmple(printable + TOLERANCE).all() {
            return Err(does_not_fit(scale, needed, printable, scale.0 * (printable / needed).min_element()));
        }
        self.centred(drawing, square, self.page.map_or(needed + 2.0 * self.margin, |page| page.size))
    }

    /// Draws the view as large as the page allows.
    fn fitted(&self, view: &View, aspect: Option<f64>, draw: impl Draw) -> Result<Plot, Error> {
        let page = self.page.unwrap_or(Page::A4).size;
        let printable = self.printable_size(page)?;
        let shape = aspect.map_or(printable, |aspect| DVec2::new(aspect, 1.0));
        let drawing = draw(view, &|| self.blank(shape * (printable / shape).min_element()));
        let square = shape * drawing.coverage;
        let factor = (printable / (extent(&drawing) * square)).min_element();
        self.centred(drawing, if factor.is_finite() { square * factor } else { square }, page)
    }

    /// `square` is the size of clip space's unit square on the page.
    fn centred(&self, drawing: Drawing, square: DVec2, page: DVec2) -> Result<Plot, Error> {
        let middle = drawing.extent().centre().xy();
        let middle = if middle.is_finite() { middle } else { DVec2::ZERO };
        let offset = PageViewport { centre: DVec2::ZERO, size: square }.to_page(middle);
        let mut plot = Plot::on_paper(page, self.margin);
        plot.place(drawing, PageViewport { centre: page / 2.0 - offset, size: square })?;
        Ok(plot)
    }
}

/// The size of what is drawn, in clip space.
fn extent(drawing: &Drawing) -> DVec2 {
    drawing.extent().size().xy().max(DVec2::ZERO)
}
