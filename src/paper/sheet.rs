//! Four views on one page, in third-angle projection.
//!
//! ```text
//!     top     isometric
//!     front   right
//!               [title]
//! ```

use glam::{DMat4, DVec2, Vec2Swizzles, Vec3Swizzles, dvec2};

use super::annotations::{Annotations, TITLE_HEIGHT};
use super::{Draw, Page, Paper, Scale, does_not_fit};
use crate::camera::{Side, ViewCamera};
use crate::error::Error;
use crate::numbers::decimal;
use crate::pipeline::View;
use crate::scene::Scene;
use crate::style::HiddenLines;
use crate::vector::{PageUnit, PageViewport, Plot};

/// The four views, row by row from the top left.
const SIDES: [Side; 4] = [Side::Top, Side::Iso, Side::Front, Side::Right];
/// The smallest space around a view, in millimetres. A dimension fits in it.
const GUTTER: f64 = 16.0;

/// One of the views, in the scene's own unit.
struct Figure {
    side: Side,
    camera: ViewCamera,
    size: DVec2,
    /// From the middle of the figure to that of the camera's picture, with y upwards.
    offset: DVec2,
}

impl Figure {
    fn of(side: Side, scene: &Scene, view: &View) -> Self {
        let camera = ViewCamera::standard(side, &scene.world, view.camera.up_axis());
        let to_view = camera.axes().transpose();
        let extent = scene.world.tight_extent(view.time, &DMat4::from_mat3(to_view));
        let offset = (to_view * camera.pivot() - extent.centre()).xy();
        Self { side, camera, size: extent.size().xy(), offset }
    }
}

impl Paper {
    /// # Errors
    /// If the scene has no size or does not fit the page, or a view is past the limit of a drawing.
    pub(crate) fn sheet(&self, scene: &Scene, view: &View, draw: impl Draw) -> Result<Plot, Error> {
        let figures = SIDES.map(|side| Figure::of(side, scene, view));
        let [top, iso, front, right] = figures.each_ref().map(|figure| figure.size * self.unit);
        // The width of the first column with the height of the first row, then the same for the second.
        let cells = [dvec2(front.x, top.y.max(iso.y)), dvec2(right.x.max(iso.x), front.y)];
        let whole = cells[0] + cells[1];
        let reserved = 3.0 * GUTTER + DVec2::Y * TITLE_HEIGHT;
        if !(whole.is_finite() && whole.max_element() > 0.0) {
            return Err(Error::new("there is nothing of a finite size to put on a sheet"));
        }

        let page = self.page.unwrap_or(Page::A4);
        let page = if page.may_turn { page.size.yx() } else { page.size };
        let printable = self.printable_size(page)?;
        let max_scale = ((printable - reserved) / whole).min_element();
        if !printable.cmpgt(reserved).all() {
            return Err(Error::new("the page is too small for a sheet, at any scale"));
        }
        let scale = self.scale.unwrap_or(Scale::round_below(max_scale));
        if scale.0 > max_scale * (1.0 + 1e-9) {
            return Err(does_not_fit(scale, whole * scale.0 + reserved, printable, max_scale));
        }

        let gutter = GUTTER + (printable - reserved - whole * scale.0) / 3.0;
        let first = self.margin + gutter + cells[0] * scale.0 / 2.0;
        let second = first + gutter + whole * scale.0 / 2.0;
        let middles = [first, first.with_x(second.x), first.with_y(second.y), second];
        let mut plot = Plot::blank(page, PageUnit::Millimetre);
        for (figure, middle) in figures.iter().zip(middles) {
            self.add_figure(&mut plot, figure, middle, scale, view, &draw)?;
        }
        let mut annotations = Annotations(&mut plot);
        annotations.frame(DVec2::splat(self.margin), page - self.margin);
        let facts = format!("Scale {scale}    mm    Third angle");
        annotations.title_block(page - self.margin, printable.x, scene.title(), &facts);
        Ok(plot)
    }

    fn add_figure(
        &self,
        plot: &mut Plot,
        figure: &Figure,
        middle: DVec2,
        scale: Scale,
        view: &View,
        draw: &impl Draw,
    ) -> Result<(), Error> {
        let mut view = view.clone();
        view.camera = figure.camera;
        view.hidden_lines = if figure.side == Side::Iso { HiddenLines::Removed } else { HiddenLines::Dashed };
        let to_page = self.unit * scale.0;
        let size = figure.camera.filled_size(1.0) * to_page;
        let centre = middle + figure.offset * dvec2(to_page, -to_page);
        plot.place(draw(&view, &|| self.blank(size)), PageViewport { centre, size })?;

        let corner = |x: f64, y: f64| middle + dvec2(x, y) * figure.size * to_page / 2.0;
        let length = |side: f64| decimal(side * self.unit, figure.size.max_element() * self.unit, 4);
        if figure.side == Side::Front {
            let bottom_side = [corner(-1.0, 1.0), corner(1.0, 1.0)];
            Annotations(plot).dimension(bottom_side, DVec2::Y, &length(figure.size.x));
        }
        if matches!(figure.side, Side::Front | Side::Top) {
            let left_side = [corner(-1.0, 1.0), corner(-1.0, -1.0)];
            Annotations(plot).dimension(left_side, DVec2::NEG_X, &length(figure.size.y));
        }
        Ok(())
    }
}
