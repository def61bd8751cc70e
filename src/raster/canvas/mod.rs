//! The canvas: 2 x 4 dots a cell, and one colour a cell, which goes to the nearest line.

mod band;
mod dot_queue;
mod layer;
mod line;
mod line_simd;
mod size;

#[cfg(feature = "cli")]
use glam::DVec2;
use glam::{DMat4, IVec2, Vec3};

pub(super) use band::{CellBand, DepthSource};
pub(super) use layer::CELL_ROWS;
pub(crate) use layer::CellLayer;
pub(crate) use size::{DEFAULT_CELL_ASPECT, Size};

use super::bands::{band_height, into_bands};
use super::depth::DepthBuffer;
use super::depth_key::DepthKey;
use super::specks::specks;
use super::viewport::t2;
use crate::camera::Projection;
use crate::clip::Stats;
use crate::device::{
    Band, Device, DeviceProfile, Label, Pen, PictureKind, RenderPlan, Resolution, Shade, Shading, Stage,
};
use crate::error::Error;
use crate::marker::Marker;
use line::DotPoint;
use line_simd::LineKernel;

/// A grid of terminal cells to render into. Its [`Display`](std::fmt::Display) form is plain text, a line a row.
#[derive(Clone, Debug)]
pub struct Canvas {
    pub(crate) size: Size,
    pub(crate) marker: Marker,
    cell_aspect: f64,
    plan: RenderPlan,
    pub(crate) lines: CellLayer,
    /// A fill is seen only in cells that no line passes through, so that lines stay readable.
    pub(crate) fills: CellLayer,
    pub(crate) labels: Vec<Label>,
    depth: DepthBuffer,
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
            plan: RenderPlan::default(),
            lines: blank.clone(),
            fills: blank,
            labels: Vec::new(),
            depth: DepthBuffer::default(),
        }
    }

    /// A canvas with nothing but the `labels` of a picture that is `pixels` in size.
    #[cfg(feature = "cli")]
    pub(crate) fn of_labels(size: Size, labels: &[Label], pixels: DVec2) -> Self {
        let scale = (size.dots().as_dvec2() / pixels).extend(1.0);
        Self {
            labels: labels.iter().map(|label| Label { at: label.at * scale, ..label.clone() }).collect(),
            ..Self::of_size(size)
        }
    }

    /// A canvas that has that size already keeps its memory.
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

    pub(crate) fn shows_faces(&self) -> bool {
        self.plan.shading != Shading::None
    }

    /// The shades of the faces under a cell's dots, in the order of the dots' bits.
    pub(crate) fn samples(&self, column: usize, row: usize) -> [Option<Shade>; 8] {
        std::array::from_fn(|bit| {
            let dot = IVec2::new((2 * column + bit % 2) as i32, (4 * row + bit / 2) as i32);
            self.depth.face_at(dot).map(|face| face.shades[0])
        })
    }

    /// Lights the dot at `point`, whatever faces are in front of it.
    pub(super) fn plot(&mut self, pen: Pen, point: Vec3) {
        self.lines
            .plot(DotPoint::new(point, self.size.dots().as_ivec2() - 1).dot, DepthKey::of(pen).at(point.z));
    }

    /// Bands that are `height` dots high. Their lines are hidden by `occluder`, or else by the canvas's own faces.
    pub(super) fn line_bands<'a>(
        &'a mut self,
        height: usize,
        occluder: Option<DepthSource<'a>>,
    ) -> impl Iterator<Item = CellBand<'a>> {
        let Self { plan, lines, fills, labels, depth, .. } = self;
        let (plan, mut labels) = (&*plan, Some(labels));
        let occluder = occluder.or(plan.style.hides_lines().then_some(DepthSource::Own(depth)));
        lines.bands(height).zip(fills.bands(height)).map(move |(lines, fills)| CellBand {
            lines,
            fills,
            labels: labels.take(),
            occluder,
            plan,
            kernel: LineKernel::boxed(),
        })
    }
}

impl Device for Canvas {
    fn profile(&self) -> DeviceProfile {
        DeviceProfile::in_dots(PictureKind::Snapshot, Resolution::Dots, self.size.in_dots(self.cell_aspect))
    }

    fn viewport(&self, projection: &Projection) -> DMat4 {
        t2(self.size.dots().as_dvec2(), projection)
    }

    fn begin(&mut self, plan: &RenderPlan, projection: &Projection) {
        self.plan = *plan;
        self.lines.reset(self.size);
        self.fills.reset(self.size);
        self.labels.clear();
        if plan.style.hides_lines() {
            self.depth.reset(self.size.dots(), projection, plan);
        }
    }

    fn bands(&mut self, stage: Stage, count: usize) -> Vec<Band<'_>> {
        let height = band_height(self.size.dots().y, count, CELL_ROWS);
        match stage {
            Stage::Faces => into_bands(self.depth.bands(height), height, 0.0),
            Stage::Lines => into_bands(self.line_bands(height, None), height, 0.0),
        }
    }

    fn end(&mut self, _: &Stats) {
        /// A scrap of outline that spans no more dots than this is a speck.
        const SPECK: i32 = 4;
        if self.plan.removes_specks {
            let is_outline = |dot: IVec2| self.lines.key_at(dot).is_outline();
            for dot in specks(&self.lines.by_dot(), 2 * self.lines.columns, &self.depth, SPECK, is_outline) {
                self.lines.erase(dot);
            }
        }
    }

    #[cfg(feature = "cli")]
    fn is_blank(&self) -> bool {
        self.lines.dots.iter().chain(&self.fills.dots).all(|&dots| dots == 0)
            && (!self.shows_faces() || self.depth.is_blank())
            && self.labels.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::color::Role;
    use crate::device::Stroke;
    use crate::pipeline::Batcher;

    fn line(canvas: &mut Canvas, role: Role, from: [f64; 3], to: [f64; 3]) {
        Batcher::for_overlay(canvas).line(Pen::new(role, Stroke::Normal), [from.into(), to.into()]);
    }

    #[test]
    fn lines_land_on_their_dots() {
        let mut canvas = Canvas::new(4, 2).unwrap();
        line(&mut canvas, Role::Line, [0.0, 0.0, 0.0], [8.0, 8.0, 0.0]);
        line(&mut canvas, Role::Line, [0.0, 8.0, 0.0], [3.5, 8.0, 0.0]);
        assert_eq!(canvas.to_string(), "⠑⢄⠀⠀\n⣀⣀⠑⢄\n");
    }

    #[test]
    fn the_nearest_line_has_the_cell_whichever_came_first() {
        for order in [[0, 1], [1, 0]] {
            let mut canvas = Canvas::new(1, 1).unwrap();
            for (role, depth) in order.map(|k| [(Role::AxisX, 0.6), (Role::AxisY, 0.5)][k]) {
                line(&mut canvas, role, [0.0, 0.0, depth], [1.0, 3.0, depth]);
            }
            assert_eq!(canvas.lines.keys[0].paint(), Role::AxisX.into());
        }
    }
}
