//! A world's bounds, measures and flawed edges. Measuring is slow, so the viewer does it in the background.

use std::sync::Arc;

use glam::{DMat4, DVec4};

use crate::clip::{Scope, Volume};
use crate::geometry::Aabb;
use crate::world::{Counts, Measures, Node, NodePath, Placement, Shape, Visitor, World, walk};

/// More flawed edges than this would only be a smear.
const MAX_FLAWS: usize = 100_000;

#[derive(Debug)]
pub(crate) struct Survey {
    root: Arc<Node>,
    pub(crate) time: f64,
    pub(crate) bounds: Aabb,
    pub(crate) faces: u64,
    pub(crate) measures: Measures,
    /// The open and the non-manifold edges, in the world.
    pub(super) flaws: Vec<[DVec4; 2]>,
}

impl Survey {
    pub(crate) fn of(world: &World, time: f64) -> Self {
        let measures = world.measures(time);
        let mut flaws = FlawCollector(Vec::new());
        if measures.open_edges + measures.non_manifold_edges > 0 {
            walk(&world.root, time, Volume::default(), &mut flaws);
        }
        let bounds = world.tight_extent(time, &DMat4::IDENTITY);
        let root = Arc::clone(&world.root);
        Self { root, time, bounds, faces: world.root.counts.faces, measures, flaws: flaws.0 }
    }

    pub(crate) fn is_of(&self, world: &World, time: f64) -> bool {
        Arc::ptr_eq(&self.root, &world.root) && (self.time == time || world.root.duration == 0.0)
    }
}

struct FlawCollector(Vec<[DVec4; 2]>);

impl Visitor<'_> for FlawCollector {
    fn admit(&mut self, _: &Placement, _: NodePath<'_>, _: &Aabb, counts: Counts) -> Option<Scope> {
        (counts.faces > 0 && self.0.len() < MAX_FLAWS).then(|| Scope::untested(Volume::default()))
    }

    fn shape(&mut self, place: &Placement, _: NodePath<'_>, shape: &Shape) {
        if let Some(mesh) = shape.faces() {
            let topology = mesh.topology();
            let edges = topology.open.iter().chain(&topology.non_manifold).take(MAX_FLAWS - self.0.len());
            self.0.extend(edges.map(|edge| edge.map(|id| place.to_world * mesh.vertex(id))));
        }
    }
}
