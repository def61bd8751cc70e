//! Cells in colour: a canvas for lines, and under it a finer bitmap for what dots cannot show.
//!
//! Dots draw a line better than any block does, but they have no tone. So shaded faces, dense clouds and
//! dense drawings go to the bitmap, to which blocks are fitted afterwards. In any other frame it is idle.

use std::sync::Arc;

use glam::{DMat4, DVec2, DVec3, Vec3, dvec3};

use super::bitmap::{Bitmap, PixelSize};
use super::canvas::Canvas;
use crate::camera::Projection;
use crate::device::{Crowd, Device, Pen, Plan, Stroke};
use crate::style::{Look, Style};

/// A small window has the most pixels to a dot each way, and a larger one as many as this budget allows.
const FINEST: u32 = 4;
const PIXEL_BUDGET: u32 = 400_000;
/// In dots, which makes an outline as heavy as it is in a picture of real pixels.
const LINE_WIDTH: f64 = 0.28;
/// In dots. Blocks are fitted to a finer picture, where half of that will do.
const LEAST_CREASE: f64 = 6.0;

/// What the bitmap is drawn for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Purpose {
    Faces,
    Crowd(Crowd),
}

#[derive(Clone, Debug)]
pub(crate) struct Mosaic {
    pub(crate) canvas: Canvas,
    pub(crate) bitmap: Bitmap,
    purpose: Option<Purpose>,
    /// From the canvas's coordinates to the bitmap's.
    pub(crate) scale: DVec3,
    pen: Pen,
}

impl Mosaic {
    pub(crate) fn new(canvas: Canvas) -> Self {
        let bitmap = Bitmap::new(PixelSize::clamped(1, 1));
        Self { canvas, bitmap, purpose: None, scale: DVec3::ONE, pen: Pen::default() }
    }

    /// The bitmap, unless it has nothing that the canvas does not show as well.
    pub(crate) fn fine(&self) -> Option<&Bitmap> {
        let is_needed = match self.purpose? {
            Purpose::Faces => true,
            Purpose::Crowd(Crowd::Points) => !self.bitmap.relief.is_empty(),
            Purpose::Crowd(Crowd::Lines) => self.canvas.lines.is_crowded(),
        };
        is_needed.then_some(&self.bitmap)
    }

    /// Whether the bitmap has the canvas's lines again, as tone.
    pub(crate) fn is_toned(&self) -> bool {
        self.purpose == Some(Purpose::Crowd(Crowd::Lines))
    }

    /// Whether the canvas alone is being drawn on.
    pub(crate) fn is_plain(&self) -> bool {
        self.purpose.is_none()
    }

    pub(crate) fn is_shaded(&self) -> bool {
        self.purpose == Some(Purpose::Faces)
    }

    /// Whether the present pen draws a part of the shaded picture, rather than a line over it.
    fn is_pen_fine(&self) -> bool {
        self.is_shaded() && matches!(self.pen.stroke, Stroke::Outline | Stroke::Section)
    }

    /// Returns whether the bitmap could be given a whole number of pixels for each dot.
    fn fit_bitmap(&mut self, style: Style) -> bool {
        let dots = self.canvas.size.dots();
        let fits = |&fineness: &u32| dots.element_product() <= PIXEL_BUDGET / (fineness * fineness);
        let fineness = Some(FINEST).filter(fits).unwrap_or(FINEST / 2);
        // Tone and clouds have no sharp edges to be placed.
        let fineness = if style == Style::Shaded { fineness } else { fineness / 2 };
        self.scale = dvec3(fineness.into(), fineness.into(), 1.0);
        self.bitmap.resize(PixelSize::clamped(dots.x * fineness, dots.y * fineness));
        self.bitmap.set_line_width(LINE_WIDTH * f64::from(fineness));
        self.bitmap.size.sides() == dots * fineness
    }
}

impl Device for Mosaic {
    fn size(&self) -> DVec2 {
        self.canvas.size()
    }

    fn least_crease(&self) -> f64 {
        if self.is_shaded() { 0.5 * LEAST_CREASE } else { LEAST_CREASE }
    }

    fn viewport(&self, projection: &Projection) -> DMat4 {
        self.canvas.viewport(projection)
    }

    fn begin(&mut self, projection: &Projection, plan: Plan) {
        let wanted = match plan.style {
            Style::Shaded => Some(Purpose::Faces),
            Style::Wire | Style::Points => plan.crowd.map(Purpose::Crowd),
            Style::Hidden | Style::Outline => None,
        };
        self.purpose = wanted.filter(|_| plan.look == Look::Illustrated && self.fit_bitmap(plan.style));
        self.bitmap.is_tone_only = self.is_toned();
        if self.purpose.is_none() {
            return self.canvas.begin(projection, plan);
        }
        self.bitmap.begin(projection, plan);
        self.canvas.begin(projection, Plan { style: Style::Wire, ..plan });
    }

    fn select(&mut self, pen: Pen) {
        self.pen = pen;
        self.canvas.select(pen);
        self.bitmap.select(pen);
    }

    fn move_to(&mut self, point: DVec3) {
        self.canvas.move_to(point);
        self.bitmap.move_to(point * self.scale);
    }

    fn draw_to(&mut self, point: DVec3) {
        if self.is_pen_fine() && self.pen.stroke == Stroke::Section {
            // Nearly as wide as a dot, or no block would show it.
            self.bitmap.draw_with_weight(point * self.scale, 0.8 * self.scale.x as f32);
        } else if self.is_pen_fine() || self.is_toned() {
            self.bitmap.draw_to(point * self.scale);
        }
        if !self.is_shaded() {
            self.canvas.draw_to(point);
        } else if !self.is_pen_fine() {
            let (bitmap, scale) = (&self.bitmap, self.scale.as_vec3());
            self.canvas.draw_unless(point, |point: Vec3| bitmap.hides(point * scale));
        }
    }

    fn point(&mut self, point: DVec3) {
        if self.purpose.is_none() || self.is_toned() {
            self.canvas.point(point);
        } else {
            self.bitmap.point(point * self.scale);
        }
    }

    fn label(&mut self, point: DVec3, text: &Arc<str>) {
        if !(self.is_shaded() && self.bitmap.hides((point * self.scale).as_vec3())) {
            self.canvas.label(point, text);
        }
    }

    fn fill(&mut self, rings: &[Vec<DVec3>]) {
        // A shaded fill is a face already.
        if !self.is_shaded() {
            self.canvas.fill(rings);
        }
    }

    fn end(&mut self) {
        if self.purpose.is_some() {
            self.bitmap.give_up_sparse_points(|point, paint| {
                self.canvas.select(Pen::new(paint, Stroke::Plain));
                self.canvas.point(point.as_dvec3() / self.scale);
            });
            self.bitmap.end();
        } else if self.canvas.style.is_outline() {
            self.canvas.drop_specks();
        }
    }

    fn is_blank(&self) -> bool {
        self.canvas.is_blank() && (self.purpose.is_none() || self.bitmap.is_blank())
    }
}
