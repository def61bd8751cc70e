//! The seam between the pipeline and whatever it draws on.
//!
//! A [`Device`] describes itself, is told the [`RenderPlan`], and lends out its picture in [`Band`]s. The
//! pipeline submits [`Batch`]es of clipped primitives to each band's [`Target`], and knows nothing else
//! about the device. [`crate::raster`] has the devices that sample, and [`crate::vector`] the one that keeps paths.

mod batch;
mod bounds;
mod pen;
mod plan;
mod shade;

use std::ops::Range;

use glam::{DMat4, DVec2};

pub(crate) use batch::{Batch, Lines, Points, Triangles, VertexBuffer};
pub(crate) use bounds::ScreenBounds;
pub(crate) use pen::{Label, Pen, Stroke};
pub(crate) use plan::{RenderPlan, Shading, Tone};
pub(crate) use shade::{LaneShades, Shade, TO_LIGHT};

use crate::camera::Projection;
use crate::clip::Stats;

pub(crate) trait Device {
    fn profile(&self) -> DeviceProfile;

    /// T2: from clip space to the device's coordinates.
    fn viewport(&self, projection: &Projection) -> DMat4;

    /// Starts a blank frame.
    fn begin(&mut self, plan: &RenderPlan, projection: &Projection);

    /// Cuts the picture into at most `count` bands, from top to bottom, for threads to draw one stage on.
    fn bands(&mut self, stage: Stage, count: usize) -> Vec<Band<'_>>;

    /// Finishes the frame. `stats` counts all that was in view, including what was skipped as hidden.
    fn end(&mut self, stats: &Stats);

    /// Whether nothing has been drawn in this frame.
    #[cfg(feature = "cli")]
    fn is_blank(&self) -> bool;
}

/// A frame has two stages. All the faces come first, so that they can hide the lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    /// Triangles and areas. A style that hides no lines leaves this stage out.
    Faces,
    /// Lines, points, fills and labels.
    Lines,
}

/// Takes the batches for one band.
pub(crate) trait Target: Send {
    /// A batch may reach into other bands. The target draws its own part.
    fn submit(&mut self, batch: Batch<'_>);

    /// Whether the geometry that `query` describes could change nothing in this band, so that it can be skipped.
    fn occludes(&self, _query: &OcclusionQuery) -> bool {
        false
    }

    /// Whether the target can take no more, so that the rest of the frame need not be sent.
    fn is_full(&self) -> bool {
        false
    }
}

/// Some rows of the picture, which one thread draws on.
pub(crate) struct Band<'a> {
    /// The y coordinates that belong to this band. The first band and the last reach to infinity.
    pub(crate) rows: Range<f32>,
    /// How far outside `rows` a primitive can lie and still affect them.
    pub(crate) margin: f32,
    pub(crate) target: Box<dyn Target + 'a>,
}

impl<'a> Band<'a> {
    /// A band that is the whole picture.
    pub(crate) fn whole(target: impl Target + 'a) -> Self {
        Self { rows: f32::NEG_INFINITY..f32::INFINITY, margin: 0.0, target: Box::new(target) }
    }
}

/// Describes some geometry, so that the device can say whether drawing it would change anything.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OcclusionQuery {
    pub(crate) bounds: ScreenBounds,
    /// No line or point of the geometry has a pen that would win over this one.
    pub(crate) strongest_pen: Pen,
    pub(crate) has_only_points: bool,
}

/// What the pipeline has to know about a device to plan a frame for it.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "some parts are for the command"))]
pub(crate) struct DeviceProfile {
    pub(crate) kind: PictureKind,
    pub(crate) resolution: Resolution,
    /// The picture's width and height in device units. A unit is the smallest detail that the picture is to show.
    pub(crate) size: DVec2,
    /// How many units the smallest mark should span, to be seen or to be pointed at.
    pub(crate) mark_size: f64,
    /// The height of a line of terminal text, in device units.
    pub(crate) text_height: f64,
    /// How many units a crease has to span to be worth drawing. With 0, every crease is drawn.
    pub(crate) min_crease: f64,
}

impl DeviceProfile {
    /// A device whose unit is a Braille dot, or stands for one.
    pub(crate) fn in_dots(kind: PictureKind, resolution: Resolution, size: DVec2) -> Self {
        Self { kind, resolution, size, mark_size: 1.0, text_height: 4.0, min_crease: 0.0 }
    }

    pub(crate) fn aspect(&self) -> f64 {
        self.size.x / self.size.y
    }
}

/// How much a picture may add to the lines of its style.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PictureKind {
    /// Nothing is added. People keep these pictures as snapshots, or have too few colours for more.
    Snapshot,
    /// Smooth shading, tone and caps are added. This needs colours that can be blended.
    Illustration,
    /// Caps and hatching are added, as in a technical drawing.
    Technical,
}

/// Whether a device turns a line into dots or pixels, or keeps it exact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Resolution {
    Dots,
    Pixels,
    /// The line is kept as it is, as part of a path.
    Exact,
}
