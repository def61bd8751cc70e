//! The device that records paths in clip space, for output that has no resolution.

mod finish;

use std::sync::Arc;

use glam::{DMat4, DVec2, DVec3};

use super::area::Area;
use super::hatching::Hatching;
use super::occluder::hull_of;
use super::triangle::Triangle;
use crate::camera::{DepthScale, Projection};
use crate::device::{Device, Label, Occluders, Pen, Plan, Shade, Stroke, Triangles};
use crate::error::Error;
use crate::geometry::Aabb;
use crate::limits::{self, grouped};
use crate::style::{HiddenLines, Style};
use crate::world::NodePath;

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
    /// One that belongs to no node.
    pub(crate) fn line(pen: Pen, ends: [DVec3; 2]) -> Self {
        Self { node: Arc::default(), pen, geometry: ends.into() }
    }
}

/// What a drawing for a pen has that the scene does not.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Drafting {
    /// That of the closest hatching, as a share of the drawing's longer side.
    pub(crate) spacing: f64,
    /// Whether fills and shaded faces are hatched, as cuts always are.
    pub(crate) hatches_tone: bool,
    pub(crate) has_seams: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Drawing {
    pub(crate) size: DVec2,
    /// The share of `size` that clip space's unit square covers.
    pub(crate) coverage: DVec2,
    pub(crate) paths: Vec<Path>,
    pub(crate) fills: Vec<Fill>,
    pub(crate) labels: Vec<Drawn<Label>>,
    drafting: Option<Drafting>,
    hatching: Option<Hatching>,
    shades_faces: bool,
    triangles: Vec<Triangle>,
    areas: Vec<Area>,
    /// The lines and points so far, and the corners of areas.
    lines: u64,
    depth_scale: DepthScale,
    pub(crate) hidden_lines: HiddenLines,
    node: Arc<str>,
    pen: Pen,
}

impl Drawing {
    /// `size` gives the picture's shape, and the dot that curves are flattened to a quarter of.
    pub(crate) fn new(size: DVec2) -> Self {
        Self { size, ..Self::default() }
    }

    /// Unlike a plain one, it keeps only what can be seen of its fills.
    pub(crate) fn drafted(size: DVec2, drafting: Drafting) -> Self {
        Self { drafting: Some(drafting), ..Self::new(size) }
    }

    /// The box around what is drawn, in clip space.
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

    fn hatches_tone(&self) -> bool {
        self.drafting.is_some_and(|drafting| drafting.hatches_tone)
    }

    fn drawn<Geometry>(&self, geometry: Geometry) -> Drawn<Geometry> {
        Drawn { node: Arc::clone(&self.node), pen: self.pen, geometry }
    }
}

impl Device for Drawing {
    fn size(&self) -> DVec2 {
        self.size
    }

    fn begin(&mut self, projection: &Projection, plan: Plan) {
        let hatching = |drafting: Drafting| {
            Hatching::new(drafting.spacing * self.size.max_element(), self.size * projection.coverage)
        };
        *self = Self {
            drafting: self.drafting,
            hatching: self.drafting.map(hatching),
            shades_faces: self.hatches_tone() && plan.style == Style::Shaded,
            coverage: projection.coverage,
            depth_scale: projection.depth_scale,
            hidden_lines: plan.hidden_lines,
            ..Self::new(self.size)
        };
    }

    fn viewport(&self, _: &Projection) -> DMat4 {
        DMat4::IDENTITY
    }

    fn name_node(&mut self, node: &NodePath<'_>) {
        self.node = node.to_string().into();
    }

    fn select(&mut self, pen: Pen) {
        self.pen = if pen.stroke == Stroke::Outline { Pen { stroke: Stroke::Plain, ..pen } } else { pen };
    }

    fn move_to(&mut self, point: DVec3) {
        if !self.is_past_limit() {
            // Most paths of a mesh are one line, and a `Vec` would make room for three.
            let mut points = Vec::with_capacity(2);
            points.push(point);
            self.paths.push(self.drawn(points));
        }
    }

    fn draw_to(&mut self, point: DVec3) {
        self.lines += 1;
        if !self.is_past_limit()
            && let Some(path) = self.paths.last_mut()
        {
            path.geometry.push(point);
        }
    }

    fn point(&mut self, point: DVec3) {
        self.lines += 1;
        self.move_to(point);
    }

    fn label(&mut self, point: DVec3, text: &Arc<str>) {
        /// About how many a letter has.
        const LINES: usize = 8;
        self.lines += (LINES * text.chars().count()) as u64;
        self.labels.push(self.drawn(Label { at: point, text: Arc::clone(text), paint: self.pen.paint }));
    }

    fn fill(&mut self, rings: &[Vec<DVec3>]) {
        let is_hatched = self.pen.stroke == Stroke::Section || self.hatches_tone();
        match self.hatching.as_mut().filter(|_| is_hatched) {
            Some(hatching) => hatching.add_area(rings, self.pen),
            None => self.fills.push(self.drawn(rings.to_vec())),
        }
    }

    fn is_full(&self) -> bool {
        self.is_past_limit()
    }

    fn is_blank(&self) -> bool {
        self.paths.is_empty() && self.fills.is_empty() && self.labels.is_empty() && !self.is_past_limit()
    }

    fn end(&mut self) {
        if !self.is_past_limit() {
            self.finish();
        }
    }
}

impl Occluders for Drawing {
    const SORTS: bool = false;

    fn shades_smoothly(&self) -> bool {
        self.shades_faces
    }

    fn triangles(&mut self, triangles: Triangles<'_, impl Fn(usize) -> [Shade; 3]>) {
        for index in if self.is_past_limit() { 0..0 } else { 0..triangles.corners.len() } {
            self.triangles.extend(Triangle::new(triangles.get(index)));
            if let Some(hatching) = self.hatching.as_mut().filter(|_| self.shades_faces) {
                hatching.add_face(triangles.get(index), (triangles.shades)(index));
            }
        }
    }

    fn area(&mut self, rings: &[Vec<DVec3>], _: Shade) {
        self.lines += rings.iter().map(Vec::len).sum::<usize>() as u64;
        self.areas.extend(Area::new(rings));
    }

    fn is_full(&self) -> bool {
        self.is_past_limit()
    }
}
