//! The device that records paths in clip space, for output that has no resolution.

mod finish;
mod record;

use std::sync::Arc;

use glam::{DMat4, DVec2, DVec3};

use super::area::Area;
use super::hatching::Hatching;
#[cfg(feature = "cli")]
use super::occluder::hull_of;
use super::triangle::Triangle;
use crate::camera::{DepthScale, Projection};
use crate::clip::Stats;
use crate::device::{Band, Device, DeviceProfile, Label, Pen, PictureKind, RenderPlan, Resolution, Stage};
use crate::error::Error;
#[cfg(feature = "cli")]
use crate::geometry::Aabb;
use crate::limits::{self, grouped};

/// Something drawn, with the node and the pen that it came from.
#[derive(Clone, Debug)]
pub(crate) struct Drawn<Geometry> {
    pub(crate) node: Arc<str>,
    pub(crate) pen: Pen,
    pub(crate) geometry: Geometry,
}

/// One MoveTo and its DrawTos. A path of one point is a dot.
pub(crate) type Path = Drawn<Vec<DVec3>>;
pub(crate) type Fill = Drawn<Vec<Vec<DVec3>>>;

impl Path {
    /// A line that belongs to no node.
    pub(crate) fn line(pen: Pen, ends: [DVec3; 2]) -> Self {
        Self { node: Arc::default(), pen, geometry: ends.into() }
    }
}

/// The lines that a technical drawing for a pen adds to the scene's own.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PenOptions {
    /// The spacing of the closest hatching, as a fraction of the drawing's longer side.
    pub(crate) spacing: f64,
    /// Whether fills and shaded faces are hatched, as cuts always are.
    pub(crate) hatches_tone: bool,
    pub(crate) has_seams: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Drawing {
    pub(crate) size: DVec2,
    /// The fraction of `size` that clip space's unit square covers.
    pub(crate) coverage: DVec2,
    pub(crate) paths: Vec<Path>,
    pub(crate) fills: Vec<Fill>,
    pub(crate) labels: Vec<Drawn<Label>>,
    pen_options: Option<PenOptions>,
    hatching: Option<Hatching>,
    pub(crate) plan: RenderPlan,
    triangles: Vec<Triangle>,
    areas: Vec<Area>,
    /// How many lines, points and corners of areas there are so far.
    lines: u64,
    depth_scale: DepthScale,
    /// The node that the batches now belong to.
    node: Arc<str>,
}

impl Drawing {
    /// `size` gives the picture's proportions. It also sets how finely curves are divided: to a quarter of a unit.
    pub(crate) fn new(size: DVec2) -> Self {
        Self { size, ..Self::default() }
    }

    /// A technical drawing has caps and hatching, and keeps only what can be seen of its fills.
    #[cfg(feature = "cli")]
    pub(crate) fn technical(size: DVec2, pen_options: PenOptions) -> Self {
        Self { pen_options: Some(pen_options), ..Self::new(size) }
    }

    /// The box around what is drawn, in clip space.
    #[cfg(feature = "cli")]
    pub(crate) fn extent(&self) -> Aabb {
        let lines = self
            .paths
            .iter()
            .map(|path| &path.geometry)
            .chain(self.fills.iter().flat_map(|fill| &fill.geometry));
        hull_of(lines.flatten().chain(self.labels.iter().map(|label| &label.geometry.at)))
    }

    /// # Errors
    /// If the frame was given up, since it would not have fitted in memory.
    pub(crate) fn check(&self) -> Result<(), Error> {
        if !self.is_past_limit() {
            return Ok(());
        }
        let cause = format!(
            "this view is past the limit of {} lines in an SVG or JSON file",
            grouped(limits::DRAWING)
        );
        Err(Error::new(cause)
            .with_note("two triangles that hide lines count as one line; zoom in, or write a PNG"))
    }

    fn is_past_limit(&self) -> bool {
        self.lines + (self.hatching.as_ref().map_or(0, Hatching::len) + self.triangles.len() / 2) as u64
            > limits::DRAWING
    }
}

impl Device for Drawing {
    fn profile(&self) -> DeviceProfile {
        let kind = if self.pen_options.is_some() { PictureKind::Technical } else { PictureKind::Snapshot };
        DeviceProfile::in_dots(kind, Resolution::Exact, self.size)
    }

    fn viewport(&self, _: &Projection) -> DMat4 {
        DMat4::IDENTITY
    }

    fn begin(&mut self, plan: &RenderPlan, projection: &Projection) {
        let hatching = |options: PenOptions| {
            Hatching::new(options.spacing * self.size.max_element(), self.size * projection.coverage)
        };
        *self = Self {
            pen_options: self.pen_options,
            hatching: self.pen_options.map(hatching),
            plan: *plan,
            coverage: projection.coverage,
            depth_scale: projection.depth_scale,
            ..Self::new(self.size)
        };
    }

    /// Paths are kept in order, so there is only ever one band.
    fn bands(&mut self, _: Stage, _: usize) -> Vec<Band<'_>> {
        vec![Band::whole(self)]
    }

    fn end(&mut self, _: &Stats) {
        if !self.is_past_limit() {
            self.finish();
        }
    }

    #[cfg(feature = "cli")]
    fn is_blank(&self) -> bool {
        self.paths.is_empty() && self.fills.is_empty() && self.labels.is_empty() && !self.is_past_limit()
    }
}
