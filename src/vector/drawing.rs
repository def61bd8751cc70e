//! The device that records paths in clip space, for output that has no resolution.

use std::sync::Arc;

use glam::{DMat4, DVec2, DVec3};
use rayon::iter::{IndexedParallelIterator, IntoParallelRefIterator, ParallelIterator};

use super::area::Area;
use super::occlusion::{Occlusion, Spans};
use super::triangle::Triangle;
use crate::camera::{DepthScale, Projection};
use crate::device::{Device, Pen, Plan, Shade, Stroke, Triangles};
use crate::error::Error;
use crate::limits::{self, grouped};
use crate::style::HiddenLines;
use crate::world::Trail;

const PATHS_A_TASK: usize = 512;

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

#[derive(Debug, Default)]
pub(crate) struct Drawing {
    pub(crate) size: DVec2,
    /// The share of `size` that clip space's unit square covers.
    pub(crate) coverage: DVec2,
    pub(crate) paths: Vec<Path>,
    pub(crate) fills: Vec<Fill>,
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

    /// # Errors
    /// If the frame was given up, since it would not have fitted in memory.
    pub(crate) fn check(&self) -> Result<(), Error> {
        if !self.is_full() {
            return Ok(());
        }
        let cause = format!(
            "this view is past the limit of {} lines in an SVG or JSON file",
            grouped(limits::DRAWING)
        );
        Err(Error::new(cause)
            .with_note("two triangles that hide lines count as one line; zoom in, or write a PNG"))
    }

    fn add_parts(&mut self, node: &Arc<str>, pen: Pen, parts: Vec<Vec<DVec3>>) {
        self.paths.extend(parts.into_iter().map(|geometry| Drawn { node: Arc::clone(node), pen, geometry }));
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
        *self = Self {
            coverage: projection.coverage,
            depth_scale: projection.depth_scale,
            hidden_lines: plan.hidden_lines,
            ..Self::new(self.size)
        };
    }

    fn viewport(&self, _: &Projection) -> DMat4 {
        DMat4::IDENTITY
    }

    fn label(&mut self, node: &Trail<'_>) {
        self.node = node.to_string().into();
    }

    fn select(&mut self, pen: Pen) {
        self.pen = if pen.stroke == Stroke::Outline { Pen { stroke: Stroke::Plain, ..pen } } else { pen };
    }

    fn move_to(&mut self, point: DVec3) {
        if !self.is_full() {
            // Most paths of a mesh are one line, and a `Vec` would make room for three.
            let mut points = Vec::with_capacity(2);
            points.push(point);
            self.paths.push(self.drawn(points));
        }
    }

    fn draw_to(&mut self, point: DVec3) {
        self.lines += 1;
        if !self.is_full()
            && let Some(path) = self.paths.last_mut()
        {
            path.geometry.push(point);
        }
    }

    fn point(&mut self, point: DVec3) {
        self.lines += 1;
        self.move_to(point);
    }

    fn fill(&mut self, rings: &[Vec<DVec3>]) {
        self.fills.push(self.drawn(rings.to_vec()));
    }

    fn triangles(&mut self, triangles: Triangles<'_, impl Fn(usize) -> [Shade; 3]>) {
        if !self.is_full() {
            self.triangles
                .extend((0..triangles.corners.len()).filter_map(|index| Triangle::new(triangles.get(index))));
        }
    }

    fn occluder(&mut self, rings: &[Vec<DVec3>], _: Shade) {
        self.lines += rings.iter().map(Vec::len).sum::<usize>() as u64;
        self.areas.extend(Area::new(rings));
    }

    fn is_full(&self) -> bool {
        self.lines + self.triangles.len() as u64 / 2 > limits::DRAWING
    }

    fn is_blank(&self) -> bool {
        self.paths.is_empty() && self.fills.is_empty() && !self.is_full()
    }

    fn end(&mut self) {
        if self.is_full() || (self.triangles.is_empty() && self.areas.is_empty()) {
            return;
        }
        let occlusion = Occlusion::new(
            std::mem::take(&mut self.triangles),
            std::mem::take(&mut self.areas),
            self.depth_scale,
        );
        let paths = std::mem::take(&mut self.paths);
        let hidden_parts = |spans: &mut Spans, path: &Path| match path.pen.stroke {
            Stroke::Overlay => Vec::new(),
            _ => occlusion.hidden_parts(&path.geometry, spans),
        };
        let hidden = (self.hidden_lines == HiddenLines::Dashed).then(|| in_parallel(&paths, hidden_parts));
        let visible = in_parallel(&paths, |spans, path| match path.pen.stroke {
            Stroke::Overlay => vec![path.geometry.clone()],
            _ => occlusion.visible_parts(&path.geometry, spans),
        });
        drop(occlusion);
        for (path, parts) in paths.iter().zip(hidden.unwrap_or_default()) {
            self.add_parts(&path.node, Pen { stroke: Stroke::Hidden, ..path.pen }, parts);
        }
        paths.into_iter().zip(visible).for_each(|(path, parts)| self.add_parts(&path.node, path.pen, parts));
    }
}

fn in_parallel(
    paths: &[Path],
    parts_of: impl Fn(&mut Spans, &Path) -> Vec<Vec<DVec3>> + Send + Sync,
) -> Vec<Vec<Vec<DVec3>>> {
    paths.par_iter().with_min_len(PATHS_A_TASK).map_init(Spans::default, parts_of).collect()
}
