//! The device that records paths in clip space, for output that has no resolution.

use std::sync::Arc;

use glam::{DMat4, DVec2, DVec3};
use rayon::iter::{IndexedParallelIterator, IntoParallelRefIterator, ParallelIterator};

use super::occluder::Occluder;
use super::occlusion::{Occlusion, Spans};
use crate::camera::{DepthScale, Projection};
use crate::device::{Device, Pen, Stroke, Triangles};
use crate::style::Style;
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
    occluders: Vec<Occluder>,
    depth_scale: DepthScale,
    node: Arc<str>,
    pen: Pen,
}

impl Drawing {
    /// `size` gives the picture's shape, and the dot that curves are flattened to a quarter of.
    pub(crate) fn new(size: DVec2) -> Self {
        Self { size, ..Self::default() }
    }

    fn drawn<Geometry>(&self, geometry: Geometry) -> Drawn<Geometry> {
        Drawn { node: Arc::clone(&self.node), pen: self.pen, geometry }
    }
}

impl Device for Drawing {
    fn size(&self) -> DVec2 {
        self.size
    }

    fn begin(&mut self, projection: &Projection, _: Style) {
        *self = Self {
            coverage: projection.coverage,
            depth_scale: projection.depth_scale,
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
        self.pen = pen;
    }

    fn move_to(&mut self, point: DVec3) {
        self.paths.push(self.drawn(vec![point]));
    }

    fn draw_to(&mut self, point: DVec3) {
        if let Some(path) = self.paths.last_mut() {
            path.geometry.push(point);
        }
    }

    fn point(&mut self, point: DVec3) {
        self.move_to(point);
    }

    fn fill(&mut self, rings: &[Vec<DVec3>]) {
        self.fills.push(self.drawn(rings.to_vec()));
    }

    fn triangles(&mut self, triangles: Triangles<'_, impl Fn(usize) -> f64>) {
        let all = (0..triangles.corners.len()).map(|index| triangles.get(index));
        self.occluders.extend(all.filter_map(Occluder::triangle));
    }

    fn occluder(&mut self, rings: &[Vec<DVec3>]) {
        self.occluders.extend(Occluder::area(rings));
    }

    fn is_blank(&self) -> bool {
        self.paths.is_empty() && self.fills.is_empty()
    }

    fn end(&mut self) {
        if self.occluders.is_empty() {
            return;
        }
        let occlusion = Occlusion::new(std::mem::take(&mut self.occluders), self.depth_scale);
        let visible_parts = |spans: &mut Spans, path: &Path| match path.pen.stroke {
            Stroke::Overlay => vec![path.geometry.clone()],
            _ => occlusion.visible_parts(&path.geometry, spans),
        };
        let parts: Vec<Vec<Vec<DVec3>>> = self
            .paths
            .par_iter()
            .with_min_len(PATHS_A_TASK)
            .map_init(Spans::default, visible_parts)
            .collect();
        for (Drawn { node, pen, .. }, parts) in std::mem::take(&mut self.paths).into_iter().zip(parts) {
            self.paths.extend(parts.into_iter().map(|geometry| Drawn {
                node: Arc::clone(&node),
                pen,
                geometry,
            }));
        }
    }
}
