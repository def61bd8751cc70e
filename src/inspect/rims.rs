//! The curved lines of a model's outline, such as the rim of a hole, for the ruler to follow.

use glam::{DVec2, DVec3, I64Vec3};
use rustc_hash::FxHashMap;

use crate::pipeline::{NoTrace, View, draw_traced};
use crate::style::Style;
use crate::vector::Drawing;
use crate::world::World;

/// A curve turns by at most this many degrees at a vertex, as an octagon does, and by more than rounding.
const MAX_TURN: f64 = 46.0;
const MIN_TURN: f64 = 0.05;
/// Points are one vertex if they fall in one cell of a grid with this many cells across the world.
const GRID_CELLS: f64 = 1e7;

/// The lines of the outline as a graph, whether they are hidden or not.
pub(super) struct Rims {
    cell_size: f64,
    neighbours: FxHashMap<I64Vec3, Vec<DVec3>>,
}

impl Rims {
    /// `size` is that of the picture that the ruler works in.
    pub(super) fn of(world: &World, view: &View, size: DVec2) -> Self {
        // The frame is not ended, so its paths are left as the clipper gave them.
        let mut drawing = Drawing::new(size);
        draw_traced(world, &view.clone().with_style(Style::Outline), &mut drawing, &mut NoTrace);
        let to_world = view.projection(world, size.x / size.y).t1.inverse();
        let cell_size = world.rough_bounds().size().length() / GRID_CELLS;
        let mut rims = Self { cell_size, neighbours: FxHashMap::default() };
        for pair in drawing.paths.iter().flat_map(|path| path.geometry.windows(2)) {
            let [from, to] = [pair[0], pair[1]].map(|end| to_world.project_point3(end));
            for [own, other] in [[from, to], [to, from]] {
                rims.neighbours.entry(rims.key(own)).or_default().push(other);
            }
        }
        rims
    }

    /// Vertices that are the same but for rounding have the same key.
    pub(super) fn key(&self, vertex: DVec3) -> I64Vec3 {
        // The grid is shifted, so that round coordinates do not fall on the borders of its cells.
        (vertex / self.cell_size + 0.381_966).floor().as_i64vec3()
    }

    /// The other vertices of the curve that passes through `vertex`. There are none at a corner or on a straight line.
    pub(super) fn through(&self, vertex: DVec3) -> Vec<DVec3> {
        let pairs =
            self.beside(vertex).iter().filter_map(|&before| Some([before, self.after(before, vertex)?]));
        let turn_of = |&[before, after]: &[DVec3; 2]| turn(before, vertex, after);
        let Some(sides) =
            pairs.filter(|pair| turn_of(pair) >= MIN_TURN).min_by(|a, b| turn_of(a).total_cmp(&turn_of(b)))
        else {
            return Vec::new();
        };
        let mut curve = Vec::new();
        for side in sides {
            let steps =
                std::iter::successors(Some([vertex, side]), |&[last, at]| Some([at, self.after(last, at)?]));
            let rest = steps.map(|[_, at]| at).take_while(|&at| self.key(at) != self.key(vertex));
            curve.extend(rest.take(self.neighbours.len()));
        }
        curve
    }

    fn beside(&self, vertex: DVec3) -> &[DVec3] {
        self.neighbours.get(&self.key(vertex)).map_or(&[], Vec::as_slice)
    }

    /// The vertex that a line from `last` to `at` goes on to most smoothly, unless it has a corner there.
    fn after(&self, last: DVec3, at: DVec3) -> Option<DVec3> {
        let smooth = self.beside(at).iter().copied().filter(|&next| turn(last, at, next) <= MAX_TURN);
        smooth.min_by(|&a, &b| turn(last, at, a).total_cmp(&turn(last, at, b)))
    }
}

/// How many degrees a path turns by at the second of three points.
fn turn(before: DVec3, at: DVec3, after: DVec3) -> f64 {
    (at - before).angle_between(after - at).to_degrees()
}
