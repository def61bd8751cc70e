//! The bitmap: square pixels, with smooth lines over smoothly shaded faces.
//!
//! It holds paints and light rather than colours, so one frame can be shown in any theme.

mod cloud;
mod finish;
mod layer;
mod relief;
mod size;
mod strokes;
mod tone;
mod waiting;

#[cfg(test)]
mod tests;

use std::sync::Arc;

use fearless_simd::Level;
use glam::{DMat4, DVec2, DVec3, UVec2, Vec3, dvec3, ivec2};

pub(crate) use cloud::{Cloud, CloudStrip, Handful};
pub(crate) use layer::{Marks, PixelLayer, inked, inked_groups};
pub(crate) use size::PixelSize;

use super::area::area;
use super::depth::{DepthBuffer, Sight};
use super::depth_key::DepthKey;
use super::t2::t2;
use crate::camera::{DepthScale, Projection};
use crate::device::{Device, Extent, Label, Pen, Plan, Shade, Stroke};
use crate::geometry::depth_plane;
use crate::style::{HiddenLines, Style};
use strokes::Line;
use tone::Density;
use waiting::weight_of;

/// A cell's height over a line's width, which makes a line as heavy as the strokes of the text beside it.
pub(crate) const LINE_WIDTHS_PER_CELL: f64 = 14.0;
/// Unless it is set, a line is this share of the picture's shorter side wide.
const LINE_WIDTH: f64 = 1.0 / 560.0;
/// In widths of a line.
const MARK_SIZE: f64 = 3.0;
const SPECK: f64 = 9.0;

#[derive(Clone, Debug)]
pub(crate) struct Bitmap {
    pub(crate) size: PixelSize,
    line_width: Option<f64>,
    style: Style,
    hidden_lines: HiddenLines,
    pub(crate) lines: PixelLayer,
    /// Empty until the first fill.
    pub(crate) fills: PixelLayer,
    /// By pixel, or empty: the surface that a dense cloud of points makes.
    pub(crate) relief: Vec<Option<Shade>>,
    cloud: Cloud,
    pixel_depth: DepthScale,
    pub(crate) depth: DepthBuffer,
    density: Density,
    /// Whether lines are wanted only for their tone.
    pub(super) is_tone_only: bool,
    waiting: Vec<Line>,
    pub(crate) labels: Vec<Label>,
    /// Whether they are left for a terminal to write over the picture.
    pub(crate) leaves_labels: bool,
    pen: Pen,
    pen_at: Vec3,
    /// The widest vectors to draw with. With none, the pipeline takes its plain path.
    pub(crate) vectors: Option<Level>,
}

impl Bitmap {
    pub(crate) fn new(size: PixelSize) -> Self {
        Self {
            size,
            line_width: None,
            style: Style::default(),
            hidden_lines: HiddenLines::default(),
            lines: PixelLayer::default(),
            fills: PixelLayer::default(),
            relief: Vec::new(),
            cloud: Cloud::default(),
            pixel_depth: DepthScale::default(),
            depth: DepthBuffer::default(),
            density: Density::default(),
            is_tone_only: false,
            waiting: Vec::new(),
            labels: Vec::new(),
            leaves_labels: false,
            pen: Pen::default(),
            pen_at: Vec3::ZERO,
            vectors: Some(Level::new()),
        }
    }

    /// At another size it is blank until the next frame.
    pub(crate) fn resize(&mut self, size: PixelSize) {
        if std::mem::replace(&mut self.size, size) != size {
            self.style = Style::default();
            self.lines.reset(UVec2::ZERO);
            self.fills.reset(UVec2::ZERO);
            self.relief.clear();
        }
    }

    /// For what is only ever drawn in vectors.
    pub(crate) fn level(&self) -> Level {
        self.vectors.unwrap_or(Level::baseline())
    }

    pub(crate) fn set_line_width(&mut self, pixels: f64) {
        self.line_width = Some(pixels);
    }

    /// A line narrower than a pixel would only be fainter in places.
    fn line_width(&self) -> f64 {
        self.line_width.unwrap_or(f64::from(self.size.sides().min_element()) * LINE_WIDTH).max(1.0)
    }

    /// As it was set, however narrow.
    fn nominal_width(&self) -> f64 {
        self.line_width.unwrap_or(self.line_width())
    }

    /// How strong an outline is, from 0 to 1. One that should be narrower than a pixel is fainter instead.
    pub(crate) fn line_strength(&self) -> f32 {
        self.line_width.map_or(1.0, |width| width.min(1.0) as f32)
    }

    /// The cloud, unless faces have to be asked about each point.
    pub(crate) fn open_cloud(&mut self) -> Option<&mut Cloud> {
        (!self.style.hides_lines()).then_some(&mut self.cloud)
    }

    pub(crate) fn removes_lines(&self) -> bool {
        self.style.hides_lines() && self.hidden_lines == HiddenLines::Removed
    }

    pub(crate) fn hides_all(&self, extent: &Extent) -> bool {
        self.removes_lines() && self.depth.hides_all(extent)
    }

    pub(crate) fn hides(&self, point: Vec3) -> bool {
        self.can_be_hidden() && self.depth.sight_of(point) == Sight::Hidden
    }

    pub(crate) fn shows_faces(&self) -> bool {
        self.style == Style::Shaded
    }

    #[inline]
    pub(crate) fn has_face_at(&self, x: usize, y: usize) -> bool {
        let pixel = ivec2(x as i32, y as i32);
        self.depth.has_faces(pixel, pixel)
    }

    pub(crate) fn is_amid_faces(&self, x: usize, y: usize) -> bool {
        let pixel = ivec2(x as i32, y as i32);
        self.depth.has_faces(pixel - 1, pixel + 1)
    }

    fn can_be_hidden(&self) -> bool {
        self.style.hides_lines() && self.pen.stroke != Stroke::Overlay
    }
}

impl Device for Bitmap {
    fn size(&self) -> DVec2 {
        self.size.sides().as_dvec2()
    }

    fn mark_size(&self) -> f64 {
        MARK_SIZE * self.line_width()
    }

    fn text_height(&self) -> f64 {
        LINE_WIDTHS_PER_CELL * self.nominal_width()
    }

    fn has_pixels(&self) -> bool {
        true
    }

    fn least_crease(&self) -> f64 {
        SPECK * self.line_width()
    }

    fn viewport(&self, projection: &Projection) -> DMat4 {
        t2(self.size(), projection)
    }

    fn begin(&mut self, projection: &Projection, Plan { style, hidden_lines, .. }: Plan) {
        (self.style, self.hidden_lines) = (style, hidden_lines);
        self.lines.reset(self.size.sides());
        self.fills.reset(UVec2::ZERO);
        self.relief.clear();
        self.cloud.reset(self.size.sides());
        self.pixel_depth = projection.sample_depth(self.size.height.into());
        self.waiting.clear();
        self.labels.clear();
        self.density.reset((style == Style::Wire).then_some(&self.lines));
        if style.hides_lines() {
            self.depth.reset(self.size.width as usize, self.size.height as usize, projection);
        }
    }

    fn select(&mut self, pen: Pen) {
        self.pen = pen;
    }

    fn move_to(&mut self, point: DVec3) {
        self.pen_at = point.as_vec3();
    }

    fn draw_to(&mut self, point: DVec3) {
        self.draw_with_weight(point, weight_of(self.pen.stroke));
    }

    fn point(&mut self, point: DVec3) {
        if !self.hides(point.as_vec3()) {
            self.cloud.add(point.as_vec3(), self.pen.paint);
        }
    }

    fn label(&mut self, point: DVec3, text: &Arc<str>) {
        if !self.hides(point.as_vec3()) {
            self.labels.push(Label { at: point, text: Arc::clone(text), paint: self.pen.paint });
        }
    }

    fn fill(&mut self, rings: &[Vec<DVec3>]) {
        let Some(plane) = depth_plane(rings) else { return };
        if self.fills.coverage.is_empty() {
            self.fills.reset(self.size.sides());
        }
        let (width, key) = (self.size.width as usize, DepthKey::of(self.pen));
        area(rings, width, 0..self.size.height as usize, |x, y| {
            let centre = dvec3(x as f64 + 0.5, y as f64 + 0.5, 1.0);
            let point = centre.with_z(plane.dot(centre)).as_vec3();
            if !(self.style.hides_lines() && self.depth.hides(ivec2(x as i32, y as i32), point)) {
                self.fills.tint(ivec2(x as i32, y as i32), key.at(point.z));
            }
        });
    }

    fn end(&mut self) {
        self.finish();
    }

    fn is_blank(&self) -> bool {
        self.waiting.is_empty()
            && self.labels.is_empty()
            && self.lines.is_blank()
            && self.fills.is_blank()
            && self.cloud.is_empty()
            && (self.style != Style::Shaded || self.depth.is_blank())
    }
}
