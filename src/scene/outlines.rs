//! The closed outlines of some nodes, as rings for an extrusion.

use glam::{DVec2, DVec4, Vec4Swizzles};

use super::checks::Mistake;
use crate::clip::{Scope, Volume};
use crate::geometry::{Aabb, Curves, Mesh, closed_loops, flatten, sides, thickened};
use crate::limits::grouped;
use crate::world::{Counts, Node, NodePath, Placement, Shape, Visitor, walk};

/// The work of thickening one stroke of text, in edges.
pub(super) const COST_PER_STROKE: u64 = 200;
const MAX_SEGMENTS: u64 = 50_000;
/// Ends that are this near are joined, and a point this near the XY plane is in it, as fractions of the whole size.
const GAP: f64 = 1e-5;
/// A curve is halved until its control points are this near its chord, as a fraction of that. A circle gets 64 sides.
const FLATNESS: f64 = 0.03;
const MAX_HALVINGS: u32 = 8;
/// Half the width of a letter's strokes, as a fraction of a capital's height.
const STROKE_RADIUS: f64 = 0.07;

pub(super) struct Outlines {
    pub(super) rings: Vec<Vec<DVec4>>,
    pub(super) warnings: Vec<&'static str>,
}

pub(super) fn of(graph: &Node) -> Result<Outlines, Mistake> {
    let refuse = |cause: &str| Err(Mistake::in_field("outlines", cause));
    if graph.counts.segments.max(graph.counts.nodes) > MAX_SEGMENTS {
        return refuse(&format!("these outlines are past the limit of {} segments", grouped(MAX_SEGMENTS)));
    }
    let mut found = Segments(Vec::new());
    walk(graph, 0.0, Volume::default(), &mut found);
    let hull = Aabb::around(found.0.as_flattened().iter().copied());
    let gap = GAP * hull.size().length();
    let is_flat = hull.is_bounded() && hull.min.z >= -gap && hull.max.z <= gap;
    if !is_flat && !found.0.is_empty() {
        return refuse("the outlines of an extrusion must lie in the XY plane");
    }
    let flat = |end: DVec4| end.project().with_z(0.0).extend(1.0);
    let segments: Vec<[DVec4; 2]> =
        found.0.iter().map(|ends| ends.map(flat)).filter(|[from, to]| from != to).collect();
    let mut rings = closed_loops(&segments, gap);
    // Where a gap was bridged, a ring has two points for one corner.
    for ring in &mut rings {
        ring.dedup_by(|next, last| next.distance(*last) <= gap);
        ring.truncate(ring.len() - usize::from(ring[0].distance(ring[ring.len() - 1]) <= gap));
    }
    if rings.is_empty() {
        return refuse("none of these outlines is closed");
    }
    let length = |[from, to]: [DVec4; 2]| from.distance(to);
    let closed_length: f64 = rings.iter().flat_map(|ring| sides(ring)).map(length).sum();
    let warnings = [
        (closed_length < 0.999 * segments.into_iter().map(length).sum::<f64>())
            .then_some("outlines that are not closed were left out"),
        (graph.counts.clips > 0).then_some("the outlines were extruded without their clip volumes"),
    ];
    Ok(Outlines { rings, warnings: warnings.into_iter().flatten().collect() })
}

/// The letters of the stroke font are open lines, so their outlines are those that a round pen would give them.
pub(super) fn of_text(strokes: &Mesh, size: f64) -> Mesh {
    let strokes: Vec<[DVec2; 2]> = edges(strokes).map(|ends| ends.map(|end| end.xy())).collect();
    Mesh::loops(thickened(&strokes, STROKE_RADIUS * size))
}

fn edges(mesh: &Mesh) -> impl Iterator<Item = [DVec4; 2]> {
    mesh.edges.expanded().into_iter().map(|edge| edge.map(|id| mesh.vertex(id)))
}

struct Segments(Vec<[DVec4; 2]>);

impl Segments {
    fn add_curves(&mut self, place: &Placement, curves: &Curves) {
        for index in 0..curves.len() {
            let controls: Vec<DVec4> =
                curves.piece(index).iter().map(|&point| place.to_world * point).collect();
            flatten(&controls, MAX_HALVINGS, &|length| FLATNESS * length, &mut self.0);
        }
    }
}

impl Visitor<'_> for Segments {
    fn admit(&mut self, place: &Placement, _: NodePath<'_>, _: &Aabb, _: Counts) -> Option<Scope> {
        Some(place.scope.clone())
    }

    fn shape(&mut self, place: &Placement, _: NodePath<'_>, shape: &Shape) {
        let placed = |ends: [DVec4; 2]| ends.map(|end| place.to_world * end);
        match shape {
            Shape::Mesh(mesh) => self.0.extend(edges(mesh).map(placed)),
            Shape::Filled(polygon) => self.0.extend(edges(&polygon.border).map(placed)),
            Shape::Curves(curves) => self.add_curves(place, curves),
            Shape::Solid(solid) => self.add_curves(place, &solid.edges),
            Shape::Label(..) => {}
        }
    }
}
