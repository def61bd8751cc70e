//! Cells in colour: a canvas for lines, and under it a finer bitmap for what dots cannot show.
//!
//! Dots draw a line better than any block does, but they have no tone. So shaded faces, dense clouds and
//! dense drawings go to the bitmap, to which blocks are fitted afterwards. In any other frame the bitmap is idle.

use glam::DMat4;

use super::bands::{band_height, into_bands};
use super::bitmap::{Bitmap, PixelBand, PixelSize};
use super::canvas::{CELL_ROWS, Canvas, CellBand, DepthSource};
use super::scaled::Scaled;
use crate::camera::Projection;
use crate::clip::Stats;
use crate::device::{
    Band, Batch, Device, DeviceProfile, OcclusionQuery, Pen, PictureKind, RenderPlan, Shading, Stage, Stroke,
    Target, Tone,
};

/// A small window has this many pixels to a dot each way. A window past the budget has half as many.
const FINEST: u32 = 4;
const PIXEL_BUDGET: u32 = 400_000;
/// A line's width in dots, which makes an outline as heavy as it is in a picture of real pixels.
const LINE_WIDTH: f64 = 0.28;
/// A contour's width in widths of a line, for each pixel of a dot. No block would show a narrower one.
const CONTOUR_WEIGHT: f32 = 0.8;
/// The shortest crease that is drawn, in dots.
const MIN_CREASE: f64 = 6.0;
/// How many dots from its line a dot's point, or a contour's edge, can be.
const MARGIN: f32 = 3.0;

/// What the bitmap holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum BitmapUse {
    Faces,
    Cloud,
    Tone,
}

#[derive(Clone, Debug)]
pub(crate) struct Mosaic {
    pub(crate) canvas: Canvas,
    pub(crate) kind: PictureKind,
    bitmap: Bitmap,
    underlay: Option<BitmapUse>,
    pixels_per_dot: u32,
}

impl Mosaic {
    pub(crate) fn new(canvas: Canvas, kind: PictureKind) -> Self {
        Self {
            canvas,
            kind,
            bitmap: Bitmap::new(PixelSize::clamped(1, 1)),
            underlay: None,
            pixels_per_dot: 1,
        }
    }

    /// The bitmap, unless it has nothing that the canvas does not show as well.
    pub(crate) fn fine(&self) -> Option<&Bitmap> {
        let is_needed = match self.underlay? {
            BitmapUse::Faces => true,
            BitmapUse::Cloud => !self.bitmap.relief.damage.is_blank(),
            BitmapUse::Tone => self.canvas.lines.is_crowded(),
        };
        is_needed.then_some(&self.bitmap)
    }

    /// Whether the bitmap has the canvas's lines again, as tone.
    pub(crate) fn is_toned(&self) -> bool {
        self.underlay == Some(BitmapUse::Tone)
    }

    fn bitmap_size(&self, pixels_per_dot: u32) -> PixelSize {
        let sides = self.canvas.size.dots() * pixels_per_dot;
        PixelSize::clamped(sides.x, sides.y)
    }

    /// How many pixels a dot has each way in a picture of faces.
    fn finest(&self) -> u32 {
        if self.canvas.size.dots().element_product() <= PIXEL_BUDGET / (FINEST * FINEST) {
            FINEST
        } else {
            FINEST / 2
        }
    }
}

impl Device for Mosaic {
    fn profile(&self) -> DeviceProfile {
        let bitmap_fits = self.bitmap_size(self.finest()).sides() == self.canvas.size.dots() * self.finest();
        let kind = if bitmap_fits { self.kind } else { PictureKind::Snapshot };
        DeviceProfile { kind, min_crease: MIN_CREASE, ..self.canvas.profile() }
    }

    fn viewport(&self, projection: &Projection) -> DMat4 {
        self.canvas.viewport(projection)
    }

    fn begin(&mut self, plan: &RenderPlan, projection: &Projection) {
        self.underlay = match plan {
            RenderPlan { shading: Shading::Smooth, .. } => Some(BitmapUse::Faces),
            RenderPlan { tone: Tone::Underlay, .. } => Some(BitmapUse::Tone),
            RenderPlan { lights_clouds: true, .. } => Some(BitmapUse::Cloud),
            _ => None,
        };
        let Some(underlay) = self.underlay else { return self.canvas.begin(plan, projection) };
        // Tone and clouds have no sharp edges to be placed.
        self.pixels_per_dot = if underlay == BitmapUse::Faces { self.finest() } else { self.finest() / 2 };
        self.bitmap.resize(self.bitmap_size(self.pixels_per_dot));
        self.bitmap.set_line_width(LINE_WIDTH * f64::from(self.pixels_per_dot));
        self.bitmap.contour_weight = CONTOUR_WEIGHT * self.pixels_per_dot as f32;
        self.bitmap.begin(plan, projection);
        let lines_alone =
            RenderPlan { hidden_lines: plan.hidden_lines, simd: plan.simd, ..RenderPlan::default() };
        self.canvas.begin(&lines_alone, projection);
    }

    fn bands(&mut self, stage: Stage, count: usize) -> Vec<Band<'_>> {
        let Some(underlay) = self.underlay else { return self.canvas.bands(stage, count) };
        let (height, factor) =
            (band_height(self.canvas.size.dots().y, count, CELL_ROWS), self.pixels_per_dot);
        let pixel_height = height * factor as usize;
        if stage == Stage::Faces {
            return into_bands(
                self.bitmap.depth.bands(pixel_height).map(|band| Scaled::new(band, factor)),
                height,
                0.0,
            );
        }
        let (depth, pixel_bands) = self.bitmap.line_bands(pixel_height);
        let occluder = (underlay == BitmapUse::Faces).then_some(DepthSource::Finer(depth, factor as f32));
        let bands = self.canvas.line_bands(height, occluder).zip(pixel_bands);
        into_bands(
            bands.map(|(cells, pixels)| MosaicBand { underlay, cells, pixels: Scaled::new(pixels, factor) }),
            height,
            MARGIN,
        )
    }

    fn end(&mut self, stats: &Stats) {
        if self.underlay.is_none() {
            return self.canvas.end(stats);
        }
        let scale = (self.pixels_per_dot as f32).recip();
        self.bitmap.take_sparse_points(stats, |point, paint| {
            self.canvas.plot(Pen::new(paint, Stroke::Normal), (point.truncate() * scale).extend(point.z));
        });
        self.bitmap.end(stats);
    }

    #[cfg(feature = "cli")]
    fn is_blank(&self) -> bool {
        self.canvas.is_blank() && (self.underlay.is_none() || self.bitmap.is_blank())
    }
}

struct MosaicBand<'a> {
    underlay: BitmapUse,
    cells: CellBand<'a>,
    pixels: Scaled<PixelBand<'a>>,
}

impl Target for MosaicBand<'_> {
    fn submit(&mut self, batch: Batch<'_>) {
        match (self.underlay, batch) {
            // Outlines and contours are part of the shaded picture. Other lines lie over it.
            (BitmapUse::Faces, Batch::Lines(lines))
                if matches!(lines.stroke, Stroke::Outline | Stroke::Section) =>
            {
                self.pixels.submit(batch);
            }
            // A shaded fill is a face already.
            (BitmapUse::Faces, Batch::Fill { .. }) => {}
            (BitmapUse::Faces | BitmapUse::Cloud, Batch::Points(_)) => self.pixels.submit(batch),
            (BitmapUse::Tone, Batch::Lines(_)) => {
                self.pixels.submit(batch);
                self.cells.submit(batch);
            }
            _ => self.cells.submit(batch),
        }
    }

    fn occludes(&self, query: &OcclusionQuery) -> bool {
        self.pixels.occludes(query)
    }
}
