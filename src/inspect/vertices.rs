//! The vertices that can be seen in a view, for a pick to snap to.

use glam::{DMat4, DVec2, DVec3, DVec4, I64Vec3, IVec2, dvec2};
use rustc_hash::{FxHashMap, FxHashSet};

use super::rims::Rims;
use crate::device::Device;
use crate::pipeline::{Judgement, Trace, View, draw_traced};
use crate::raster::{Bitmap, PixelSize};
use crate::world::World;

/// The height in pixels of the picture in which vertices are found. Each pixel keeps only its nearest vertex.
const PICTURE_HEIGHT: f64 = 600.0;
/// The cursor's two strides, in heights of the picture.
const HOP: f64 = 0.02;
const LEAP: f64 = 0.15;

/// A vertex in the world, and where it is seen: in heights of the picture from its centre, with Y up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct VisibleVertex {
    pub(crate) vertex: DVec3,
    pub(crate) at: DVec2,
}

pub(crate) struct Vertices {
    seen: Vec<VisibleVertex>,
    rims: Rims,
}

impl Vertices {
    /// Finds the vertices that no face hides. The style of `view` must already be resolved.
    pub(crate) fn seen(world: &World, view: &View, aspect: f64) -> Self {
        let mut bitmap =
            Bitmap::new(PixelSize::clamped((PICTURE_HEIGHT * aspect) as u32, PICTURE_HEIGHT as u32));
        let size = bitmap.profile().size;
        let projection = view.projection(world, bitmap.profile().aspect());
        let to_device = bitmap.viewport(&projection) * projection.t1;
        let mut collector = VertexCollector { t1: projection.t1, to_device, nearest: FxHashMap::default() };
        draw_traced(world, view, &mut bitmap, &mut collector);
        let visible =
            collector.nearest.into_values().filter(|found| !bitmap.hides(found.on_device.as_vec3()));
        let locate = |found: ProjectedVertex| VisibleVertex {
            vertex: found.vertex,
            at: (found.on_device.truncate() - size / 2.0) / size.y * dvec2(1.0, -1.0),
        };
        Self { seen: visible.map(locate).collect(), rims: Rims::of(world, view, size) }
    }

    pub(crate) fn nearest(&self, to: DVec2) -> Option<VisibleVertex> {
        cheapest(&self.seen, |at| Some(at.distance(to)))
    }

    pub(crate) fn find(&self, vertex: DVec3) -> Option<VisibleVertex> {
        self.seen.iter().copied().find(|seen| seen.vertex == vertex)
    }

    /// The next vertex in `direction`. On a curve, such as the rim of a hole, only that curve's vertices count.
    pub(crate) fn hop(&self, from: VisibleVertex, direction: DVec2) -> Option<VisibleVertex> {
        let rim: FxHashSet<I64Vec3> =
            self.rims.through(from.vertex).into_iter().map(|point| self.rims.key(point)).collect();
        let on_rim: Vec<VisibleVertex> =
            self.seen.iter().copied().filter(|seen| rim.contains(&self.rims.key(seen.vertex))).collect();
        next_among(if on_rim.is_empty() { &self.seen } else { &on_rim }, from.at, direction, HOP)
    }

    /// A vertex well away in `direction`, on any line.
    pub(crate) fn leap(&self, from: VisibleVertex, direction: DVec2) -> Option<VisibleVertex> {
        next_among(&self.seen, from.at, direction, LEAP)
    }
}

/// The next of `vertices` in `direction`, at least `stride` away if possible. Sideways distance counts double.
fn next_among(
    vertices: &[VisibleVertex],
    from: DVec2,
    direction: DVec2,
    stride: f64,
) -> Option<VisibleVertex> {
    let cost = |at: DVec2, stride: f64| {
        let (ahead, aside) = (direction.dot(at - from), direction.perp_dot(at - from).abs());
        (ahead > stride).then_some(ahead + 2.0 * aside)
    };
    cheapest(vertices, |at| cost(at, stride))
        .or_else(|| cheapest(vertices, |at| cost(at, 1.0 / PICTURE_HEIGHT)))
}

fn cheapest(vertices: &[VisibleVertex], cost: impl Fn(DVec2) -> Option<f64>) -> Option<VisibleVertex> {
    let costs = vertices.iter().filter_map(|&seen| Some((seen, cost(seen.at)?)));
    costs.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(seen, _)| seen)
}

#[derive(Clone, Copy)]
struct ProjectedVertex {
    vertex: DVec3,
    on_device: DVec3,
}

struct VertexCollector {
    t1: DMat4,
    to_device: DMat4,
    nearest: FxHashMap<IVec2, ProjectedVertex>,
}

impl Trace for VertexCollector {
    fn wants_every_segment(&self) -> bool {
        true
    }

    /// The point where a clip volume cuts an edge counts as a vertex. A cut by the view volume does not.
    fn segment(&mut self, judgement: &Judgement<'_>) {
        if judgement.is_inside_face {
            return;
        }
        let [from, to] = judgement.ends;
        let is_on_view_volume = |point: DVec4| {
            let in_clip_space = (self.t1 * (*judgement.to_world * point)).project();
            in_clip_space.abs().min((in_clip_space - 1.0).abs()).min_element() < 1e-9
        };
        let mut ends: Vec<DVec4> = judgement.visible.iter().flat_map(|span| span.ends(from, to)).collect();
        ends.retain(|&end| judgement.ends.contains(&end) || !is_on_view_volume(end));
        for end in ends {
            self.point(judgement.to_world, end);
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Style;
    use crate::clip::Volume;
    use crate::inspect::ruler::Ruler;
    use crate::testing::scene;

    #[test]
    fn hops_stay_on_the_rim_of_a_bore_and_a_leap_leaves_it() {
        let scene = scene(
            "(nodes: [(shape: Revolve(profile: [(6, 0), (7, 0), (7, 2), (6, 2), (6, 0)], segments: 24))])",
        );
        for style in [Style::Wire, Style::Hidden, Style::Shaded] {
            let vertices =
                Vertices::seen(&scene.world, &View::new(&scene).orbit(0.0, 30.0).with_style(style), 1.5);
            let is_on_rim = |seen: &VisibleVertex| {
                (seen.vertex.with_y(0.0).length() - 6.0).abs() < 1e-9 && seen.vertex.y == 2.0
            };
            let mut cursor = vertices.seen.iter().copied().find(is_on_rim).unwrap();
            let mut moves = 0;
            for direction in [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y]
                .into_iter()
                .flat_map(|direction| [direction; 15])
            {
                moves += usize::from(vertices.hop(cursor, direction).is_some());
                cursor = vertices.hop(cursor, direction).unwrap_or(cursor);
                assert!(is_on_rim(&cursor), "{style:?}: {cursor:?}");
            }
            assert!(moves > 12 && !is_on_rim(&vertices.leap(cursor, DVec2::NEG_Y).unwrap()));
        }
    }

    #[test]
    fn the_ruler_finds_only_the_rims_of_a_solid_and_measures_its_bore_exactly() {
        let scene = scene(include_str!("../../tests/fixtures/spacer.step"));
        // The section cuts the seam, and every line of the walls' triangles.
        let lower = Volume::half_space([0.0, 0.0, 4.0], [1.0, 0.0, -1.0]);
        for style in [Style::Wire, Style::Shaded] {
            let seen = Vertices::seen(
                &scene.world,
                &View::new(&scene).with_style(style).with_section(lower.clone()),
                1.5,
            )
            .seen;
            assert!(seen.iter().all(|seen| seen.vertex.z.abs().min((seen.vertex.z - 8.0).abs()) < 1e-9));
            let mut ruler = Ruler::default();
            for seen in seen
                .iter()
                .filter(|seen| {
                    seen.vertex.z > 7.0 && seen.vertex.x > 4.5 && seen.vertex.truncate().length() < 7.0
                })
                .take(3)
            {
                ruler.cursor = Some(seen.vertex);
                ruler.pick();
            }
            assert!((2.0 * ruler.circle().unwrap().radius - 12.0).abs() < 1e-6, "{style:?}");
        }
    }

    #[test]
    fn a_cut_by_the_window_is_no_vertex_but_one_by_a_section_is() {
        let line = "(shape: Polyline(points: [(-9, 0), (9, 0)]), clip: HalfSpace(point: (0.5, 0, 0), normal: (1, 0, 0)))";
        let scene = scene(&format!("(camera: Orthographic(eye: (0, 0, 9), height: 4), nodes: [{line}])"));
        let seen = Vertices::seen(&scene.world, &View::new(&scene), 1.0).seen;
        assert!(seen.len() == 1 && seen[0].vertex.distance(DVec3::X * 0.5) < 1e-9, "{seen:?}");
    }
}
