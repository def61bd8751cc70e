//! The end of the pipeline: whatever takes MoveTo and DrawTo.
//!
//! [`crate::raster`] has the devices that sample what they are given, and [`crate::vector`] the one that keeps it.

mod occluders;
mod shade;

use std::sync::Arc;

use glam::{DMat4, DVec2, DVec3, Vec3};

pub(crate) use occluders::{Extent, Occluders, Triangles};
pub(crate) use shade::{Shade, TO_LIGHT};

use crate::camera::Projection;
use crate::color::Paint;
use crate::style::{HiddenLines, Look, Style};
use crate::world::NodePath;

/// What a line means, which decides how it is drawn. Where two meet, the later kind wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stroke {
    /// A line that faces hide. It is dashed.
    Hidden,
    /// Something that is not there, such as a rejected segment. It recedes.
    Ghost,
    #[default]
    Plain,
    /// A plain line, and of the same rank, that only shows the shape of a surface.
    Outline,
    /// A line whose colour has a meaning, and so does not fade with depth.
    Coded,
    /// The contour of a cut.
    Section,
    /// A mark on top of the picture, which nothing hides.
    Overlay,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Pen {
    pub(crate) paint: Paint,
    pub(crate) stroke: Stroke,
}

impl Pen {
    pub(crate) fn new(paint: impl Into<Paint>, stroke: Stroke) -> Self {
        Self { paint: paint.into(), stroke }
    }
}

/// A line on a raster that is joined to no other, for drawing by the hundred.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Chord {
    pub(crate) ends: [Vec3; 2],
    /// Packed.
    pub(crate) paint: u32,
}

/// Words on a device, with their middle `at` a point of it.
#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub(crate) at: DVec3,
    pub(crate) text: Arc<str>,
    pub(crate) paint: Paint,
}

/// What kind of picture a frame is to be.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Plan {
    pub(crate) style: Style,
    pub(crate) look: Look,
    pub(crate) hidden_lines: HiddenLines,
    pub(crate) crowd: Option<Crowd>,
}

/// What there is so much of that dots may run together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Crowd {
    Points,
    /// Those of a flat drawing. A wireframe has its depth to tell its lines apart by.
    Lines,
}

/// Every point that a device is given has been clipped, and taken through its T2.
pub(crate) trait Device {
    /// The picture's width and height, in units of the least detail that it is to show.
    fn size(&self) -> DVec2;

    fn aspect(&self) -> f64 {
        self.size().x / self.size().y
    }

    /// How many of those units the smallest mark should span, to be seen or to be pointed at.
    fn mark_size(&self) -> f64 {
        1.0
    }

    /// How many a line of the terminal's text does.
    fn text_height(&self) -> f64 {
        4.0
    }

    fn has_pixels(&self) -> bool {
        false
    }

    /// How many of those units a crease has to span to be worth drawing.
    fn least_crease(&self) -> f64 {
        0.0
    }

    /// T2: from clip space to the device's coordinates.
    fn viewport(&self, projection: &Projection) -> DMat4;

    /// Starts a blank frame.
    fn begin(&mut self, projection: &Projection, plan: Plan);

    /// Names the node that the strokes to come belong to.
    fn name_node(&mut self, _node: &NodePath<'_>) {}

    fn select(&mut self, pen: Pen);

    fn move_to(&mut self, point: DVec3);

    fn draw_to(&mut self, point: DVec3);

    fn point(&mut self, point: DVec3);

    /// Words around a point, at a fixed size. They are hidden if that is.
    fn label(&mut self, point: DVec3, text: &Arc<str>);

    /// A planar area under the even-odd rule.
    fn fill(&mut self, rings: &[Vec<DVec3>]);

    /// Whether it can take no more, so that the rest of the frame need not be sent.
    fn is_full(&self) -> bool {
        false
    }

    fn end(&mut self) {}

    /// Whether the frame came out with nothing in it.
    fn is_blank(&self) -> bool;
}
