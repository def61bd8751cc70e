//! What receives MoveTo and DrawTo at the end of the pipeline: a canvas of dots, or a drawing of paths.

pub(crate) mod ansi;
mod batch;
mod canvas;
mod cells;
mod cue;
mod depth;
mod drawing;
pub(crate) mod json;
mod layer;
mod marker;
mod marks;
mod occluder;
mod occlusion;
mod plot;
mod raster;
mod size;
pub(crate) mod svg;
mod target;

use fearless_simd::Level;
use glam::{DMat4, DVec2, DVec3};

pub(crate) use batch::{Batch, LANES};
pub use canvas::Canvas;
pub use cells::Picture;
pub(crate) use drawing::Drawing;
pub use marker::Marker;
pub(crate) use size::{DEFAULT_CELL_ASPECT, Size};
pub(crate) use target::Target;

use crate::camera::Projection;
use crate::color::Paint;
use crate::geometry::sides;
use crate::style::Style;
use crate::world::Trail;

/// What a line means, which decides how it is drawn. Later kinds win a shared cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stroke {
    /// Something that is not there, such as a rejected segment. It is dotted.
    Ghost,
    #[default]
    Plain,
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

pub(crate) struct Triangles<'a, Light> {
    pub(crate) points: &'a [DVec3],
    /// Indices of `points`.
    pub(crate) triangles: &'a [[u8; 3]],
    /// From 0 to 1, for an index of `triangles`.
    pub(crate) light: Light,
    /// The widest vectors to use.
    pub(crate) vectors: Level,
}

/// Every point that a device is given has been clipped, and taken through its T2.
pub(crate) trait Device {
    /// The picture's width and height in units as long as a dot is high.
    fn size(&self) -> DVec2;

    fn aspect(&self) -> f64 {
        self.size().x / self.size().y
    }

    /// T2: from clip space to the device's coordinates.
    fn viewport(&self, projection: &Projection) -> DMat4;

    /// Starts a blank frame.
    fn begin(&mut self, projection: &Projection, style: Style);

    /// Names the node that the strokes to come belong to.
    fn label(&mut self, _node: &Trail<'_>) {}

    fn select(&mut self, pen: Pen);

    fn move_to(&mut self, point: DVec3);

    fn draw_to(&mut self, point: DVec3);

    fn dot(&mut self, point: DVec3);

    /// A planar area under the even-odd rule.
    fn fill(&mut self, rings: &[Vec<DVec3>]);

    /// Triangles that hide what is behind them. All come before any line.
    fn triangles(&mut self, faces: Triangles<'_, impl Fn(usize) -> f64>);

    /// As [`Self::triangles`], for an area that is filled.
    fn occluder(&mut self, rings: &[Vec<DVec3>]);

    /// A way to draw many lines at once with the present pen, if the device has one.
    fn target(&mut self) -> Option<Target<'_>> {
        None
    }

    fn end(&mut self) {}

    /// Whether the frame came out with nothing in it.
    fn is_blank(&self) -> bool;
}

/// The plane of `rings`, as the z at a point's x and y: `dot((x, y, 1))`. Edge-on there is none.
fn depth_plane(rings: &[impl AsRef<[DVec3]>]) -> Option<DVec3> {
    let origin = *rings.first()?.as_ref().first()?;
    let normals = rings
        .iter()
        .flat_map(|ring| ring.as_ref().windows(2).map(|side| (side[0] - origin).cross(side[1] - origin)));
    let normal = normals.max_by(|a, b| a.z.abs().total_cmp(&b.z.abs()))?;
    let plane = DVec3::new(-normal.x, -normal.y, normal.dot(origin)) / normal.z;
    plane.is_finite().then_some(plane)
}

/// The sides of all of `rings`.
fn ring_sides(rings: &[Vec<DVec3>]) -> impl Iterator<Item = [DVec3; 2]> {
    rings.iter().flat_map(|ring| sides(ring))
}
