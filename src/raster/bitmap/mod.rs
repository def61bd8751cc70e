//! The bitmap: square pixels, with smooth lines over smoothly shaded faces.
//!
//! It holds paints and light rather than colours, so one frame can be shown in any theme.

mod band;
mod blitter;
mod cloud;
mod dense;
mod finish;
mod layer;
mod lines;
mod relief;
mod runs;
mod size;
mod smooth_line;
mod splat;
mod tone;

#[cfg(test)]
mod tests;

#[cfg(feature = "cli")]
use glam::Vec3;
use glam::{DMat4, UVec2, ivec2};

pub(super) use band::PixelBand;
pub(crate) use layer::{LayerPixels, PixelLayer};
pub(crate) use size::PixelSize;

use super::bands::{band_height, into_bands};
use super::depth::DepthBuffer;
#[cfg(feature = "cli")]
use super::depth::Visibility;
use super::depth_key::DepthKey;
use super::viewport::t2;
use crate::camera::{DepthScale, Projection};
use crate::clip::Stats;
use crate::device::{
    Band, Device, DeviceProfile, Label, PictureKind, RenderPlan, Resolution, Shading, Stage, Tone,
};
use blitter::LayerBlitter;
use cloud::Cloud;
use lines::LinePainter;
use relief::Relief;
use tone::Density;

/// A cell's height over a line's width, which makes a line as heavy as the strokes of the text beside it.
pub(crate) const LINE_WIDTHS_PER_CELL: f64 = 14.0;
/// Unless its width is set, a line is this fraction of the picture's shorter side wide.
const LINE_WIDTH: f64 = 1.0 / 560.0;
/// The size of the smallest mark, in widths of a line.
const MARK_SIZE: f64 = 3.0;
/// A scrap of outline that spans no more widths of a line than this is a speck.
const SPECK: f64 = 9.0;
/// A contour's width, in widths of a line.
const CONTOUR_WEIGHT: f32 = 1.6;

#[derive(Clone, Debug)]
pub(crate) struct Bitmap {
    pub(crate) size: PixelSize,
    pub(crate) plan: RenderPlan,
    line_width: Option<f64>,
    pub(super) contour_weight: f32,
    pub(crate) lines: PixelLayer,
    pub(crate) fills: PixelLayer,
    /// The surface that a dense cloud of points makes. It is blank without one.
    pub(crate) relief: Relief,
    cloud: Cloud,
    /// How much the depth changes over a step as long as a pixel is wide.
    pixel_depth: DepthScale,
    pub(crate) depth: DepthBuffer,
    density: Density,
    pub(crate) labels: Vec<Label>,
    /// Whether labels are left for a terminal to write over the picture, rather than drawn in strokes.
    pub(crate) leaves_labels: bool,
}

impl Bitmap {
    pub(crate) fn new(size: PixelSize) -> Self {
        Self {
            size,
            plan: RenderPlan::default(),
            line_width: None,
            contour_weight: CONTOUR_WEIGHT,
            lines: PixelLayer::default(),
            fills: PixelLayer::default(),
            relief: Relief::default(),
            cloud: Cloud::default(),
            pixel_depth: DepthScale::default(),
            depth: DepthBuffer::default(),
            density: Density::default(),
            labels: Vec::new(),
            leaves_labels: false,
        }
    }

    /// At another size the bitmap is blank until the next frame.
    pub(crate) fn resize(&mut self, size: PixelSize) {
        if std::mem::replace(&mut self.size, size) != size {
            self.plan = RenderPlan::default();
            self.clear(UVec2::ZERO);
        }
    }

    fn clear(&mut self, size: UVec2) {
        self.density.erase(&self.lines.damage);
        self.lines.reset(size);
        self.density.resize((self.plan.tone != Tone::Off).then_some(&self.lines));
        self.fills.reset(size);
        self.relief.clear();
        self.cloud.reset(size);
        self.labels.clear();
    }

    pub(crate) fn set_line_width(&mut self, pixels: f64) {
        self.line_width = Some(pixels);
    }

    /// The width that lines are drawn at. A line narrower than a pixel would only be fainter in places.
    fn line_width(&self) -> f64 {
        self.line_width.unwrap_or(f64::from(self.size.sides().min_element()) * LINE_WIDTH).max(1.0)
    }

    /// The width that was set, however narrow.
    fn nominal_width(&self) -> f64 {
        self.line_width.unwrap_or(self.line_width())
    }

    fn text_height(&self) -> f64 {
        LINE_WIDTHS_PER_CELL * self.nominal_width()
    }

    /// An outline's opacity, from 0 to 1. An outline that should be narrower than a pixel is fainter instead.
    pub(crate) fn line_strength(&self) -> f32 {
        self.line_width.map_or(1.0, |width| width.min(1.0) as f32)
    }

    #[cfg(feature = "cli")]
    pub(crate) fn hides(&self, point: Vec3) -> bool {
        self.plan.style.hides_lines() && self.depth.visibility(point) == Visibility::Hidden
    }

    pub(crate) fn shows_faces(&self) -> bool {
        self.plan.shading != Shading::None
    }

    #[inline]
    pub(crate) fn has_face_at(&self, x: usize, y: usize) -> bool {
        let pixel = ivec2(x as i32, y as i32);
        self.depth.has_faces(pixel, pixel)
    }

    /// Whether a pixel and its eight neighbours all have faces.
    pub(crate) fn is_amid_faces(&self, x: usize, y: usize) -> bool {
        let pixel = ivec2(x as i32, y as i32);
        self.depth.has_faces(pixel - 1, pixel + 1)
    }

    /// Bands of `height` rows, and the depth buffer that their lines are tested against.
    pub(super) fn line_bands(
        &mut self,
        height: usize,
    ) -> (&DepthBuffer, impl Iterator<Item = PixelBand<'_>>) {
        let (size, width, contour_weight) =
            (self.size.sides(), self.line_width() as f32, self.contour_weight);
        let Self { plan, lines, fills, cloud, depth, density, labels, .. } = self;
        let (plan, depth, mut labels) = (&*plan, &*depth, Some(labels));
        let mut inks = density.ink.chunks_mut(height * lines.stride);
        let bands = lines.bands(height).zip(fills.bands(height)).zip(cloud.bands(height)).map(
            move |((layer, fills), cloud)| {
                let blitter = LayerBlitter {
                    layer,
                    ink: inks.next().unwrap_or_default(),
                    key: DepthKey::default(),
                    ink_per_level: 0.0,
                };
                let lines = LinePainter {
                    plan,
                    depth,
                    size,
                    width,
                    contour_weight,
                    blitter,
                    runs: Vec::new(),
                    joined: Vec::new(),
                };
                PixelBand { lines, fills, cloud, labels: labels.take() }
            },
        );
        (depth, bands)
    }
}

impl Device for Bitmap {
    fn profile(&self) -> DeviceProfile {
        DeviceProfile {
            kind: PictureKind::Illustration,
            resolution: Resolution::Pixels,
            size: self.size.sides().as_dvec2(),
            mark_size: MARK_SIZE * self.line_width(),
            text_height: self.text_height(),
            min_crease: SPECK * self.line_width(),
        }
    }

    fn viewport(&self, projection: &Projection) -> DMat4 {
        t2(self.size.sides().as_dvec2(), projection)
    }

    fn begin(&mut self, plan: &RenderPlan, projection: &Projection) {
        let size = self.size.sides();
        self.plan = *plan;
        self.clear(size);
        self.pixel_depth = projection.sample_depth(size.y.into());
        if plan.style.hides_lines() {
            self.depth.reset(size, projection, plan);
        }
    }

    fn bands(&mut self, stage: Stage, count: usize) -> Vec<Band<'_>> {
        let height = band_height(self.size.height, count, 1);
        // The widest line spreads less than this, and so do the samples that it is tested against.
        let margin = 2.0 * self.line_width() as f32 + 4.0;
        match stage {
            Stage::Faces => into_bands(self.depth.bands(height), height, 0.0),
            Stage::Lines => into_bands(self.line_bands(height).1, height, margin),
        }
    }

    fn end(&mut self, stats: &Stats) {
        self.finish(stats);
    }

    #[cfg(feature = "cli")]
    fn is_blank(&self) -> bool {
        self.labels.is_empty()
            && self.lines.is_blank()
            && self.fills.is_blank()
            && self.cloud.points().next().is_none()
            && (!self.shows_faces() || self.depth.is_blank())
    }
}
