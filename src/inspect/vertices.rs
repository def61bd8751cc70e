//! The vertices that can be seen in a view, for a pick to snap to.

use glam::{DMat4, DVec2, DVec3, DVec4, IVec2, dvec2};
use rustc_hash::FxHashMap;

use crate::device::Device;
use crate::pipeline::{Judgement, Trace, View, draw};
use crate::raster::{Bitmap, PixelSize};
use crate::style::Look;
use crate::world::World;

/// The pixels of the picture that they are looked for in. Of those in one pixel, only the nearest is kept.
const HEIGHT: f64 = 600.0;

/// A vertex in the world, and where it is seen: in heights of the picture from its centre, with Y up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sighting {
    pub(crate) vertex: DVec3,
    pub(crate) at: DVec2,
}

pub(crate) struct Vertices(Vec<Sighting>);

impl Vertices {
    /// `view` has its style.
    pub(crate) fn seen(world: &World, view: &View, aspect: f64) -> Self {
        let mut bitmap = Bitmap::new(PixelSize::clamped((HEIGHT * aspect) as u32, HEIGHT as u32));
        let (size, projection) = (bitmap.size(), view.projection(world, bitmap.aspect()));
        let mut collector = Collector {
            to_device: bitmap.viewport(&projection) * projection.t1,
            nearest: FxHashMap::default(),
        };
        draw(world, &view.clone().with_look(Look::Illustrated), &mut bitmap, &mut collector);
        let visible =
            collector.nearest.into_values().filter(|found| !bitmap.hides(found.on_device.as_vec3()));
        let sighting = |found: Found| Sighting {
            vertex: found.vertex,
            at: (found.on_device.truncate() - size / 2.0) / size.y * dvec2(1.0, -1.0),
        };
        Self(visible.map(sighting).collect())
    }

    pub(crate) fn nearest(&self, to: DVec2) -> Option<Sighting> {
        self.least(|at| Some(at.distance(to)))
    }

    /// The next one in a `direction` that is at least a `stride` on. One that lies to the side counts as farther.
    pub(crate) fn next(&self, from: DVec2, direction: DVec2, stride: f64) -> Option<Sighting> {
        let cost = |at: DVec2, stride: f64| {
            let (ahead, aside) = (direction.dot(at - from), direction.perp_dot(at - from).abs());
            (ahead > stride).then_some(ahead + 2.0 * aside)
        };
        self.least(|at| cost(at, stride)).or_else(|| self.least(|at| cost(at, 1.0 / HEIGHT)))
    }

    pub(crate) fn place_of(&self, vertex: DVec3) -> Option<DVec2> {
        self.0.iter().find(|sighting| sighting.vertex == vertex).map(|sighting| sighting.at)
    }

    fn least(&self, cost: impl Fn(DVec2) -> Option<f64>) -> Option<Sighting> {
        let costs = self.0.iter().filter_map(|&sighting| Some(sighting).zip(cost(sighting.at)));
        costs.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(sighting, _)| sighting)
    }
}

#[derive(Clone, Copy)]
struct Found {
    vertex: DVec3,
    on_device: DVec3,
}

struct Collector {
    to_device: DMat4,
    nearest: FxHashMap<IVec2, Found>,
}

impl Trace for Collector {
    /// Where a clip volume cuts an edge is a vertex too, but not where the view does.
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
        let found = Found { vertex, on_device: self.to_device.project_point3(vertex) };
        if found.on_device.is_finite() {
            let kept = self.nearest.entry(found.on_device.truncate().as_ivec2()).or_insert(found);
            *kept = if found.on_device.z > kept.on_device.z { found } else { *kept };
        }
    }
}
