//! A part on one page with its dimensions: four views in third-angle projection, or one if it is flat.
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
use crate::color::Role;
use crate::device::Stroke;
use crate::error::Error;
use crate::numbers::decimal;
use crate::pipeline::View;
use crate::scene::Scene;
use crate::style::HiddenLines;
use crate::unit::Unit;
use crate::vector::{PageViewport, Plot};
use crate::world::World;

/// The four views, row by row from the top left.
const SIDES: [Side; 4] = [Side::Top, Side::Iso, Side::Front, Side::Right];
/// The smallest space around a view, in millimetres. A dimension fits in it.
const GUTTER: f64 = 16.0;
/// A length that is less than this share of the part's greatest is no length at all.
const FLATNESS: f64 = 1e-6;

/// One of the views. Its lengths are in the scene's own unit.
struct Figure {
    side: Side,
    camera: ViewCamera,
    size: DVec2,
    /// From the middle of the figure to that of the camera's picture, with y upwards.
    offset: DVec2,
    /// Whether the figure has a dimension for its width, and for its height.
    is_dimensioned: [bool; 2],
}

impl Figure {
    /// `measured` is the part of `world` that the figure's size is taken from.
    fn of(side: Side, world: &World, measured: &World, view: &View) -> Self {
        let camera = ViewCamera::standard(side, world, view.camera.up_axis());
        let to_view = camera.axes().transpose();
        let extent = measured.tight_extent(view.time, &DMat4::from_mat3(to_view));
        let offset = (to_view * camera.pivot() - extent.centre()).xy();
        let is_dimensioned = [side == Side::Front, matches!(side, Side::Front | Side::Top)];
        Self { side, camera, size: extent.size().xy(), offset, is_dimensioned }
    }

    /// The figures of a sheet, in a square grid, row by row.
    fn all(scene: &Scene, view: &View) -> Vec<Self> {
        let measured = scene.world.clipped_to(&view.section);
        let mut figures = Vec::from(SIDES.map(|side| Self::of(side, &scene.world, &measured, view)));
        let sides = || figures.iter().filter(|figure| figure.side != Side::Iso);
        let longest = sides().map(|figure| figure.size.max_element()).fold(0.0, f64::max);
        if scene.is_drawing() || sides().any(|figure| figure.size.min_element() <= FLATNESS * longest) {
            let facing = |figure: &Self| {
                let area = figure.size.element_product() + FLATNESS * longest * figure.size.x;
                let faces_plan = scene.is_drawing() && figure.camera.axes().z_axis.z > 0.99;
                (figure.side != Side::Iso, faces_plan && figure.size.min_element() > 0.0, area)
            };
            figures.sort_by(|a, b| facing(b).partial_cmp(&facing(a)).unwrap_or(std::cmp::Ordering::Equal));
            figures.truncate(1);
            figures[0].is_dimensioned = figures[0].size.to_array().map(|length| length > FLATNESS * longest);
        }
        figures
    }
}

impl Paper {
    /// # Errors
    /// If the scene has no size or does not fit the page, or a view is past the limit of a drawing.
    pub(crate) fn sheet(&self, scene: &Scene, view: &View, draw: impl Draw) -> Result<Plot, Error> {
        let figures = Figure::all(scene, view);
        // The width of the first column with the height of the first row, and then the same for any second.
        let mut cells = vec![DVec2::ZERO; figures.len().isqrt()];
        let count = cells.len();
        for (index, figure) in figures.iter().enumerate() {
            let size = figure.size * self.unit.millimetres;
            cells[index % count].x = size.x.max(cells[index % count].x);
            cells[index / count].y = size.y.max(cells[index / count].y);
        }
        let whole: DVec2 = cells.iter().sum();
        let reserved = (count + 1) as f64 * GUTTER + DVec2::Y * TITLE_HEIGHT;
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

        let gutter = GUTTER + (printable - reserved - whole * scale.0) / (count + 1) as f64;
        let first = self.margin + gutter + cells[0] * scale.0 / 2.0;
        let middles = [first, first + gutter + whole * scale.0 / 2.0];
        let mut plot = Plot::on_paper(page, self.margin);
        for (index, figure) in figures.iter().enumerate() {
            let middle = dvec2(middles[index % count].x, middles[index / count].y);
            self.add_figure(&mut plot, figure, middle, scale, view, &draw)?;
        }
        for path in
            plot.paths.iter_mut().filter(|path| matches!(path.pen.stroke, Stroke::Normal | Stroke::Hidden))
        {
            path.pen.paint = Role::Text.into();
        }
        let mut annotations = Annotations(&mut plot);
        annotations.frame(DVec2::splat(self.margin), page - self.margin);
        let units = if self.unit.is_imperial() { "in [mm]" } else { "mm" };
        let projection = if count > 1 { "    Third angle" } else { "" };
        let facts = format!("Scale {scale}    {units}{projection}");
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
        let to_page = self.unit.millimetres * scale.0;
        let size = figure.camera.filled_size(1.0) * to_page;
        let centre = middle + figure.offset * dvec2(to_page, -to_page);
        plot.place(draw(&view, &|| self.blank(size)), PageViewport { centre, size })?;

        let corner = |x: f64, y: f64| middle + dvec2(x, y) * figure.size * to_page / 2.0;
        if figure.is_dimensioned[0] {
            let bottom_side = [corner(-1.0, 1.0), corner(1.0, 1.0)];
            Annotations(plot).dimension(bottom_side, DVec2::Y, &dimension(figure.size.x, self.unit));
        }
        if figure.is_dimensioned[1] {
            let left_side = [corner(-1.0, 1.0), corner(-1.0, -1.0)];
            Annotations(plot).dimension(left_side, DVec2::NEG_X, &dimension(figure.size.y, self.unit));
        }
        Ok(())
    }
}

/// A length in millimetres, after the same in inches for a part that was drawn in those.
fn dimension(length: f64, unit: Unit) -> String {
    let millimetres = length * unit.millimetres;
    // A mesh in single precision is good to six digits. More than three decimals would only show its facets.
    let digits = if millimetres >= 100.0 {
        6
    } else if millimetres >= 10.0 {
        5
    } else {
        4
    };
    let metric = decimal(millimetres, millimetres, digits);
    if !unit.is_imperial() {
        return metric;
    }
    let inches = millimetres / Unit::INCH.millimetres;
    format!("{} [{metric}]", decimal(inches, inches.max(1.0), 5))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dimension_keeps_its_thousandths_and_its_inches() {
        assert_eq!(
            [34.925, 126.999_997, 0.05].map(|length| dimension(length, Unit::MILLIMETRE)),
            ["34.925", "127", "0.05"]
        );
        assert_eq!(dimension(1.375, Unit::INCH), "1.375 [34.925]");
        assert_eq!(dimension(0.7432, Unit::METRE), "743.2");
    }

    #[test]
    fn a_sheet_measures_what_a_section_leaves_and_shows_a_drawing_once() {
        let sizes = |text: &str, section: Option<crate::pipeline::Cut>| {
            let scene = crate::testing::scene(text);
            let view = crate::pipeline::Overrides { cut: section, ..Default::default() }.view(&scene);
            let figures = Figure::all(&scene, &view).into_iter().filter(|figure| figure.side != Side::Iso);
            figures.map(|figure| (figure.size.round().to_array(), figure.is_dimensioned)).collect::<Vec<_>>()
        };
        let cut = sizes("(nodes: [(shape: Cube(size: 10))])", "y=1".parse().ok());
        assert_eq!(cut, [([10.0, 10.0], [false, true]), ([10.0, 6.0], [true; 2]), ([10.0, 6.0], [false; 2])]);
        assert_eq!(sizes("(nodes: [(shape: Circle(radius: 3))])", None), [([6.0, 6.0], [true; 2])]);
        assert_eq!(
            sizes("(nodes: [(shape: Polyline(points: [(0, 0), (9, 0)]))])", None),
            [([9.0, 0.0], [true, false])]
        );
    }
}
