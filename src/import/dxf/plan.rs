//! Telling a plan from a model. Plans often have some depth by accident: a stray height, or a stamp far above.

use std::sync::Arc;

use glam::{DMat4, DVec3, DVec4};

use crate::clip::{Scope, Volume};
use crate::geometry::Aabb;
use crate::world::{Counts, Node, NodePath, Parts, Placement, Shape, Visitor, walk};

/// A line is at a level if it is within this fraction of the drawing's width of it.
const TRACE: f64 = 0.01;
/// The tolerance of a level for a drawing that has faces. It is tighter, since that may be a thin solid.
const TRACE_WITH_FACES: f64 = 0.001;
/// A drawing is a plan if this share of the length of its lines is at one level.
const MIN_LEVEL_SHARE: f64 = 0.75;
const MAX_LINES: usize = 200_000;
const LINES_PER_SHAPE: usize = 512;

/// The drawing pressed flat onto its main level, if it is a plan. So is one that has two levels and no line between them.
pub(super) fn pressed_flat(drawing: &Arc<Node>) -> Option<Arc<Node>> {
    let mut sample = LineSample(Vec::new());
    walk(drawing, 0.0, Volume::default(), &mut sample);
    // Survey points at their heights are a model, whatever lines lie among them.
    if drawing.counts.points > drawing.counts.segments {
        return None;
    }
    let (mut lines, has_faces) = (sample.0, drawing.counts.faces > 0);
    lines.sort_by(|a, b| a.heights[0].total_cmp(&b.heights[0]));
    let tolerance =
        drawing.hull.size().truncate().max_element() * if has_faces { TRACE_WITH_FACES } else { TRACE };
    let is_at = |line: &SampledLine, level: f64| {
        line.heights.iter().all(|height| (height - level).abs() <= tolerance)
    };

    let (level, total) = (median_height(&lines)?, length(&lines));
    lines.retain(|line| !is_at(line, level));
    let has_two_levels =
        !has_faces && median_height(&lines).is_some_and(|other| lines.iter().all(|line| is_at(line, other)));
    let is_level =
        if has_faces { lines.is_empty() } else { length(&lines) <= (1.0 - MIN_LEVEL_SHARE) * total };
    let transform = DMat4::from_translation(DVec3::Z * level) * DMat4::from_diagonal(DVec4::ONE.with_z(0.0));
    (is_level || has_two_levels)
        .then(|| Node::new(Parts { transform, children: vec![Arc::clone(drawing)], ..Parts::default() }))
}

struct SampledLine {
    heights: [f64; 2],
    /// The length of all the lines that this one stands for.
    length: f64,
}

fn length(lines: &[SampledLine]) -> f64 {
    lines.iter().map(|line| line.length).sum()
}

/// The height that half the length of some sorted lines lies below.
fn median_height(lines: &[SampledLine]) -> Option<f64> {
    let mut rest = length(lines) / 2.0;
    let median = lines.iter().find(|line| {
        rest -= line.length;
        rest < 0.0
    });
    median.map(|line| line.heights[0])
}

struct LineSample(Vec<SampledLine>);

impl LineSample {
    fn add(&mut self, to_world: &DMat4, count: usize, ends: impl Fn(usize) -> [DVec4; 2]) {
        let stride = count.div_ceil(LINES_PER_SHAPE).max(1);
        for index in (0..count).step_by(stride) {
            let [from, to] = ends(index).map(|end| (*to_world * end).project());
            self.0.push(SampledLine { heights: [from.z, to.z], length: from.distance(to) * stride as f64 });
        }
    }
}

impl Visitor<'_> for LineSample {
    fn admit(&mut self, place: &Placement, _: NodePath<'_>, _: &Aabb, counts: Counts) -> Option<Scope> {
        (counts.segments > 0 && self.0.len() < MAX_LINES).then(|| place.scope.clone())
    }

    fn shape(&mut self, place: &Placement, _: NodePath<'_>, shape: &Shape) {
        match shape {
            _ if self.0.len() >= MAX_LINES => {}
            Shape::Mesh(mesh) => {
                let edges = mesh.edges.expanded();
                self.add(&place.to_world, edges.len(), |index| edges[index].map(|id| mesh.vertex(id)));
            }
            Shape::Curves(curves) => self.add(&place.to_world, curves.len(), |index| {
                let controls = curves.piece(index);
                [controls[0], controls[controls.len() - 1]]
            }),
            Shape::Solid(_) | Shape::Filled(_) | Shape::Label(..) => {}
        }
    }
}
