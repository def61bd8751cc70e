//! The canvas: 2 x 4 dots a cell, and one colour a cell, which goes to the nearest line.

mod layer;
mod shortcuts;
mod size;

use std::sync::Arc;

use fearless_simd::Level;
use glam::{DMat4, DVec2, DVec3, IVec2, Vec3, dvec3};

pub(crate) use layer::CellLayer;
pub(crate) use size::{DEFAULT_CELL_ASPECT, Size};

use super::area::area;
use super::depth::DepthBuffer;
use super::depth_key::DepthKey;
use super::line::{Spot, between};
use super::specks::specks;
use super::t2::t2;
use super::target::Layer;
use crate::camera::Projection;
use crate::device::{Device, Label, Pen, Plan, Shade, Stroke};
use crate::error::Error;
use crate::geometry::depth_plane;
use crate::marker::Marker;
use crate::style::{HiddenLines, Style};

/// A grid of terminal cells to render into. Its [`Display`](std::fmt::Display) form is plain text, a line a row.
#[derive(Clone, Debug)]
pub struct Canvas {
    pub(crate) size: Size,
    pub(crate) marker: Marker,
    cell_aspect: f64,
    pub(crate) style: Style,
    hidden_lines: HiddenLines,
    pub(crate) lines: CellLayer,
    /// Seen only in cells that no line passes through, so that lines stay readable.
    pub(crate) fills: CellLayer,
    pub(crate) labels: Vec<Label>,
    pub(crate) depth: DepthBuffer,
    pen: Pen,
    key: DepthKey,
    pen_at: Spot,
    /// The widest vectors to draw with. With none, everything goes through the scalar rasterisers.
    pub(crate) vectors: Option<Level>,
}

impl Canvas {
    /// A blank canvas of Braille cells that are twice as high as wide.
    ///
    /// # Errors
    /// If it would have no cells, or more than four million.
    pub fn new(columns: u16, rows: u16) -> Result<Self, Error> {
        Size::new(columns.into(), rows.into()).map(Self::of_size)
    }

    pub(crate) fn of_size(size: Size) -> Self {
        let mut blank = CellLayer::default();
        blank.reset(size);
        Self {
            size,
            marker: Marker::default(),
            cell_aspect: DEFAULT_CELL_ASPECT,
            style: Style::default(),
            hidden_lines: HiddenLines::default(),
            lines: blank.clone(),
            fills: blank,
            labels: Vec::new(),
            depth: DepthBuffer::default(),
            pen: Pen::default(),
            key: DepthKey::of(Pen::default()),
            pen_at: Spot::default(),
            vectors: Some(Level::new()),
        }
    }

    /// One with nothing but the `labels` of a picture that is `pixels` in size.
    pub(crate) fn of_labels(size: Size, labels: &[Label], pixels: DVec2) -> Self {
        let scale = (size.dots().as_dvec2() / pixels).extend(1.0);
        Self {
            labels: labels.iter().map(|label| Label { at: label.at * scale, ..label.clone() }).collect(),
            ..Self::of_size(size)
        }
    }

    /// If it has that size already, its memory is used again.
    pub(crate) fn resize(&mut self, size: Size, cell_aspect: f64) {
        if self.size != size {
            *self = Self::of_size(size).with_marker(self.marker);
        }
        self.cell_aspect = cell_aspect;
    }

    /// Shows the dots with other glyphs.
    pub fn with_marker(mut self, marker: Marker) -> Self {
        self.marker = marker;
        self
    }

    /// Sets a cell's height over its width, between 0.1 and 10, so that circles come out round.
    pub fn with_cell_aspect(mut self, cell_aspect: f64) -> Self {
        self.cell_aspect = if cell_aspect.is_nan() { self.cell_aspect } else { cell_aspect.clamp(0.1, 10.0) };
        self
    }

    /// The faces under a cell's dots, in the order of the dots' bits.
    pub(crate) fn samples(&self, column: usize, row: usize) -> [Option<Shade>; 8] {
        std::array::from_fn(|bit| {
            Some(
                self.depth
                    .face_at(IVec2::new((2 * column + bit % 2) as i32, (4 * row + bit / 2) as i32))?
                    .shades[0],
            )
        })
    }

    fn last_dot(&self) -> IVec2 {
        self.size.dots().as_ivec2() - 1
    }

    fn dot_counts(&self) -> [usize; 2] {
        (self.last_dot() + 1).to_array().map(|count| count as usize)
    }

    /// As [`Device::draw_to`], less the points that something other than the canvas hides.
    #[inline]
    pub(super) fn draw_unless(&mut self, point: DVec3, is_hidden: impl Fn(Vec3) -> bool) {
        const GHOST_SPACING: usize = 2;
        const DASH: i32 = 2;
        let (from, to) = (self.pen_at, Spot::new(point, self.last_dot()));
        let spacing = if self.pen.stroke == Stroke::Ghost { GHOST_SPACING } else { 1 };
        self.pen_at = to;
        let along = (to.position - from.position).truncate().abs().max_position();
        let mut plot = |dot: IVec2, point: Vec3| {
            if !is_hidden(point) && !self.hides(dot, point) {
                self.lines.plot(dot, self.key.at(point.z));
            } else if self.hidden_lines == HiddenLines::Dashed && dot[along] / DASH % 2 == 0 {
                self.lines.plot(dot, DepthKey::of(Pen::new(self.pen.paint, Stroke::Hidden)).at(point.z));
            }
        };
        plot(from.dot, from.position);
        plot(to.dot, to.position);
        let mut wait = spacing;
        between(from, to, |dot, point| {
            wait -= 1;
            if wait == 0 {
                plot(dot, point);
                wait = spacing;
            }
        });
    }

    pub(super) fn drop_specks(&mut self) {
        /// In dots.
        const SPECK: i32 = 4;
        let is_outline = |dot: IVec2| self.lines.key_at(dot).is_outline();
        specks(&self.lines.by_dot(), 2 * self.lines.columns, &self.depth, SPECK, is_outline)
            .into_iter()
            .for_each(|dot| self.lines.erase(dot));
    }

    #[inline]
    fn hides(&self, dot: IVec2, point: Vec3) -> bool {
        self.style.hides_lines() && self.pen.stroke != Stroke::Overlay && self.depth.hides(dot, point)
    }
}

impl Device for Canvas {
    fn size(&self) -> DVec2 {
        self.size.in_dots(self.cell_aspect)
    }

    fn begin(&mut self, projection: &Projection, Plan { style, hidden_lines, .. }: Plan) {
        let [width, height] = self.dot_counts();
        (self.style, self.hidden_lines) = (style, hidden_lines);
        self.lines.reset(self.size);
        self.fills.reset(self.size);
        self.labels.clear();
        if style.hides_lines() {
            self.depth.reset(width, height, projection);
        }
    }

    fn viewport(&self, projection: &Projection) -> DMat4 {
        t2((self.last_dot() + 1).as_dvec2(), projection)
    }

    fn select(&mut self, pen: Pen) {
        (self.pen, self.key) = (pen, DepthKey::of(pen));
    }

    fn move_to(&mut self, point: DVec3) {
        self.pen_at = Spot::new(point, self.last_dot());
    }

    fn draw_to(&mut self, point: DVec3) {
        self.draw_unless(point, |_| false);
    }

    fn point(&mut self, point: DVec3) {
        let spot = Spot::new(point, self.last_dot());
        if !self.hides(spot.dot, spot.position) {
            self.lines.plot(spot.dot, self.key.at(spot.position.z));
        }
    }

    fn label(&mut self, point: DVec3, text: &Arc<str>) {
        let spot = Spot::new(point, self.last_dot());
        if !self.hides(spot.dot, spot.position) {
            self.labels.push(Label {
                at: spot.position.as_dvec3(),
                text: Arc::clone(text),
                paint: self.pen.paint,
            });
        }
    }

    fn fill(&mut self, rings: &[Vec<DVec3>]) {
        let (Some(plane), [width, height]) = (depth_plane(rings), self.dot_counts()) else { return };
        area(rings, width, 0..height, |x, y| {
            let (dot, centre) = (IVec2::new(x as i32, y as i32), dvec3(x as f64 + 0.5, y as f64 + 0.5, 1.0));
            let point = centre.with_z(plane.dot(centre)).as_vec3();
            let on_lattice = y % 2 == 0 && (x + y / 2) % 2 == 0;
            if on_lattice && !self.hides(dot, point) {
                self.fills.plot(dot, self.key.at(point.z));
            }
        });
    }

    fn is_blank(&self) -> bool {
        let has_shading = || self.style == Style::Shaded && !self.depth.is_blank();
        self.lines.dots.iter().chain(&self.fills.dots).all(|&dots| dots == 0)
            && !has_shading()
            && self.labels.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::color::Role;

    fn line(canvas: &mut Canvas, from: [f64; 3], to: [f64; 3]) {
        canvas.move_to(from.into());
        canvas.draw_to(to.into());
    }

    #[test]
    fn lines_land_on_their_dots() {
        let mut canvas = Canvas::new(4, 2).unwrap();
        line(&mut canvas, [0.0, 0.0, 0.0], [8.0, 8.0, 0.0]);
        line(&mut canvas, [0.0, 8.0, 0.0], [3.5, 8.0, 0.0]);
        assert_eq!(canvas.to_string(), "⠑⢄⠀⠀\n⣀⣀⠑⢄\n");
    }

    #[test]
    fn the_nearest_line_has_the_cell_whichever_came_first() {
        for order in [[0, 1], [1, 0]] {
            let mut canvas = Canvas::new(1, 1).unwrap();
            for (role, nearness) in order.map(|k| [(Role::AxisX, 0.6), (Role::AxisY, 0.5)][k]) {
                canvas.select(Pen::new(role, Stroke::Plain));
                line(&mut canvas, [0.0, 0.0, nearness], [1.0, 3.0, nearness]);
            }
            assert_eq!(canvas.lines.keys[0].paint(), Role::AxisX.into());
        }
    }
}
