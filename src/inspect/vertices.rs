//! The vertices that can be seen in a view, for a pick to snap to.

use glam::{DMat4, DVec2, DVec3, DVec4, IVec2, dvec2};
use rustc_hash::FxHashMap;

use crate::device::Device;
use crate::pipeline::{Judgement, Trace, View, draw_traced};
use crate::raster::{Bitmap, PixelSize};
use crate::world::World;

/// The height in pixels of the picture in which vertices are found. Each pixel keeps only its nearest vertex.
const PICTURE_HEIGHT: f64 = 600.0;

/// A vertex in the world, and where it is seen: in heights of the picture from its centre, with Y up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct VisibleVertex {
    pub(crate) vertex: DVec3,
    pub(crate) at: DVec2,
}

pub(crate) struct Vertices(Vec<VisibleVertex>);

impl Vertices {
    /// Finds the vertices that no face hides. The style of `view` must already be resolved.
    pub(crate) fn seen(world: &World, view: &View, aspect: f64) -> Self {
        let mut bitmap =
            Bitmap::new(PixelSize::clamped((PICTURE_HEIGHT * aspect) as u32, PICTURE_HEIGHT as u32));
        let size = bitmap.profile().size;
        let projection = view.projection(world, bitmap.profile().aspect());
        let to_device = bitmap.viewport(&projection) * projection.t1;
        let mut collector = VertexCollector { to_device, nearest: FxHashMap::default() };
        draw_traced(world, view, &mut bitmap, &mut collector);
        let visible =
            collector.nearest.into_values().filter(|found| !bitmap.hides(found.on_device.as_vec3()));
        let locate = |found: ProjectedVertex| VisibleVertex {
            vertex: found.vertex,
            at: (found.on_device.truncate() - size / 2.0) / size.y * dvec2(1.0, -1.0),
        };
        Self(visible.map(locate).collect())
    }

    pub(crate) fn nearest(&self, to: DVec2) -> Option<VisibleVertex> {
        self.cheapest(|at| Some(at.distance(to)))
    }

    /// The next vertex in `direction`, at least `stride` away if possible. Sideways distance counts double.
    pub(crate) fn next(&self, from: DVec2, direction: DVec2, stride: f64) -> Option<VisibleVertex> {
        let cost = |at: DVec2, stride: f64| {
            let (ahead, aside) = (direction.dot(at - from), direction.perp_dot(at - from).abs());
            (ahead > stride).then_some(ahead + 2.0 * aside)
        };
        self.cheapest(|at| cost(at, stride)).or_else(|| self.cheapest(|at| cost(at, 1.0 / PICTURE_HEIGHT)))
    }

    pub(crate) fn place_of(&self, vertex: DVec3) -> Option<DVec2> {
        self.0.iter().find(|seen| seen.vertex == vertex).map(|seen| seen.at)
    }

    fn cheapest(&self, cost: impl Fn(DVec2) -> Option<f64>) -> Option<VisibleVertex> {
        let costs = self.0.iter().filter_map(|&seen| Some((seen, cost(seen.at)?)));
        costs.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(seen, _)| seen)
    }
}

#[derive(Clone, Copy)]
struct ProjectedVertex {
    vertex: DVec3,
    on_device: DVec3,
}

struct VertexCollector {
    to_device: DMat4,
    nearest: FxHashMap<IVec2, ProjectedVertex>,
}

impl Trace for VertexCollector {
    fn wants_every_segment(&self) -> bool {
        true
    }

    /// The point where a clip volume cuts an edge counts as a vertex. A cut by the view volume does not.
    fn segment(&mut self, judgement: &Judgement<'_>) {
        let [from, to] = judgement.ends;
        for end in judgement.visible.iter().flat_map(|span| span.ends(from, to)) {
            if judgement.ends.contains(&end) || !judgement.volume.is_everything() {
                self.point(judgement.to_world, end);
            }
        }
    }

    fn point(&mut self, to_world: &DMat4, point: DVec4) {
        let vertex = (*to_world * point).project();
        let found = ProjectedVertex { vertex, on_device: self.to_device.project_point3(vertex) };
        if found.on_device.is_finite() {
            let kept = self.nearest.entry(found.on_device.truncate().as_ivec2()).or_insert(found);
            if found.on_device.z > kept.on_device.z {
                *kept = found;
            }
        }
    }
}
