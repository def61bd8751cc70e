//! From the scene graph to shapes: the visitor that culls the graph's hulls, and draws each shape that is left.

use glam::DVec4;

use super::cull::Contents;
use super::curves::{self, CurveFlattener};
use super::decoration::Decoration;
use super::item::Item;
use super::pass::Pass;
use super::trace::HullOwner;
use super::transform::ModelTransform;
use super::{edges, faces, points, sections};
use crate::clip::Scope;
use crate::device::{Batch, Stage};
use crate::geometry::{Aabb, Mesh};
use crate::style::Style;
use crate::world::{Counts, NodePath, Placement, Shape, Visitor, walk};

pub(super) fn walk_scene(pass: &mut Pass<'_>) {
    let frame = pass.frame;
    let mut flattener = CurveFlattener::default();
    // Merging changes the hulls, so the pass that counts fates walks the unmerged scene.
    let is_merged = frame.plan.merges_shapes && !pass.ledger.is_counting();
    let world = if is_merged { frame.world.batched() } else { frame.world };
    for pyramid in world.pyramids() {
        let from_world = ModelTransform::new(frame.projection.t1 * pyramid.sign, &frame.viewport);
        let mut walker = Walker { pass, flattener: &mut flattener, sign: pyramid.sign, from_world };
        walk(pyramid.root, frame.view.time, frame.view.section.with_both_bodies(), &mut walker);
    }
    flattener.flush(pass);
}

struct Walker<'w, 'a> {
    pass: &'w mut Pass<'a>,
    flattener: &'w mut CurveFlattener,
    /// 1, or -1 in the second pass of a double pyramid.
    sign: f64,
    from_world: ModelTransform,
}

impl Visitor<'_> for Walker<'_, '_> {
    fn admit(&mut self, place: &Placement, path: NodePath<'_>, hull: &Aabb, counts: Counts) -> Option<Scope> {
        let Self { pass, from_world, .. } = self;
        let frame = pass.frame;
        if (pass.stage == Stage::Faces && counts.faces == 0) || pass.batcher.is_full() {
            return None;
        }
        // Wide lines and markers reach outside their hulls, and a node's own style changes what is counted. So such
        // nodes are culled only shape by shape.
        if counts.styled > 0 || !place.appearance.is_plain() {
            return (!frame.view.halt.is_set()).then(|| place.scope.clone());
        }
        let contents = Contents::of_subgraph(counts, &place.scope, frame, frame.plan.default_style);
        let owner = HullOwner { to_world: &place.to_world, path };
        pass.cull(
            owner,
            || from_world.t1 * place.to_world,
            || from_world.merged * place.to_world,
            hull,
            &place.scope,
            &contents,
        )
    }

    fn away(&self) -> Option<DVec4> {
        self.pass.draws_front_to_back().then(|| self.from_world.t1.row(2))
    }

    fn shape(&mut self, place: &Placement, path: NodePath<'_>, shape: &Shape) {
        let frame = self.pass.frame;
        let transform = ModelTransform::new(self.from_world.t1 * place.to_world, &frame.viewport);
        let item = Item { frame, place, path, sign: self.sign, transform };
        match self.pass.stage {
            Stage::Faces if item.has_faces() => faces::draw(self.pass, &item, shape),
            Stage::Faces => {}
            Stage::Lines if !place.appearance.decorates_lines() => {
                draw_lines(self.pass, self.flattener, &item, shape)
            }
            Stage::Lines => {
                // Dashes go on from one segment to the next, so every band has to see them all, in order.
                self.flattener.flush(self.pass);
                let was_ordered = std::mem::replace(&mut self.pass.is_ordered, true);
                self.pass.batcher.decorate(Decoration::new(place.appearance, &frame.viewport));
                draw_lines(self.pass, self.flattener, &item, shape);
                self.pass.batcher.decorate(Decoration::default());
                self.pass.is_ordered = was_ordered;
            }
        }
    }
}

fn draw_lines(pass: &mut Pass<'_>, flattener: &mut CurveFlattener, item: &Item<'_>, shape: &Shape) {
    let frame = item.frame;
    pass.batcher.end_path();
    if frame.plan.keeps_paths {
        pass.batcher.submit(Batch::Node(item.path));
    }
    match shape {
        // A ghost's shaded faces already show where it is, so its lines are left out.
        _ if frame.plan.is_ghost && item.style() == Style::Shaded && shape.faces().is_some() => {}
        Shape::Mesh(mesh) => draw_mesh(pass, item, mesh),
        // A ball has no edges, so even a wireframe shows its silhouette.
        Shape::Solid(solid) if item.style().hides_lines() || solid.edges.len() == 0 => {
            draw_mesh(pass, item, item.mesh_of(solid));
        }
        Shape::Solid(solid) => {
            curves::draw(pass, flattener, item, &solid.edges);
            if item.style() == Style::Wire && item.place.scope.volume.has_walls() {
                sections::draw(pass, item, item.mesh_of(solid));
            }
        }
        Shape::Curves(curves) => curves::draw(pass, flattener, item, curves),
        Shape::Label(text, anchor) => points::draw_label(pass, item, text, *anchor),
        Shape::Filled(polygon) => {
            faces::draw_fill(pass, item, polygon);
            draw_mesh(pass, item, &polygon.border);
        }
    }
}

fn draw_mesh(pass: &mut Pass<'_>, item: &Item<'_>, mesh: &Mesh) {
    if item.style() == Style::Points {
        return points::draw(pass, item, mesh, mesh.all_vertices());
    }
    points::draw(pass, item, mesh, &mesh.points);
    edges::draw(pass, item, mesh);
    sections::draw(pass, item, mesh);
}
