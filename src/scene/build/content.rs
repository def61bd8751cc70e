//! What a node's `shape` field stands for: geometry, a definition or another file.

use std::sync::Arc;

use glam::{DMat4, DVec3};

use super::{GraphBuilder, NODE_COST, OpenDefinition, with_values};
use crate::color::Paint;
use crate::error::Error;
use crate::notation::{Located, SourceOffset};
use crate::scene::cache::Place;
use crate::scene::environment::Environment;
use crate::scene::schema::{NodeSpec, ShapeSpec};
use crate::scene::tessellation::extrusion_cost;
use crate::scene::usage::Usage;
use crate::scene::{outlines, shapes, solids};
use crate::world::{Node, Parts, Shape};

/// The least that a shape costs, in edges.
const SHAPE_COST: u64 = 30;

impl<'a> GraphBuilder<'a> {
    /// The shape or the children that a node's `shape` field gives.
    pub(super) fn content(
        &mut self,
        written: &'a Located<ShapeSpec>,
        node: &NodeSpec,
        paint: Option<Paint>,
        inside: &Environment<'a>,
    ) -> Result<Parts, Error> {
        let mut parts = Parts { kind: written.value.kind(), ..Parts::default() };
        match &written.value {
            ShapeSpec::Use(name) => parts.children.push(self.definition(name, written.at, inside)?),
            ShapeSpec::File(path) => parts.children.push(self.file(path, written.at, inside)?),
            ShapeSpec::Axes { size } => {
                let size = written
                    .checked(&self.template.text.source, |_| inside.values().positive("size", size, 1.0));
                let size = size.map_err(|error| with_values(error, inside, &node.inputs.shape))?;
                if !self.usage.is_first(Place::of(written)) {
                    let placed = |cause: String| self.template.text.error(written.at, cause);
                    self.usage.recompute(3 * (NODE_COST + SHAPE_COST), placed)?;
                }
                parts.children.extend(shapes::axes(size, paint));
            }
            _ => parts.shape = self.shape(written, node, inside)?,
        }
        Ok(parts)
    }

    fn shape(
        &mut self,
        written: &'a Located<ShapeSpec>,
        node: &NodeSpec,
        inside: &Environment<'a>,
    ) -> Result<Option<Shape>, Error> {
        let (text, values, inputs) = (&self.template.text, inside.values(), &node.inputs.shape);
        let key = inside.key(written, inputs);
        if let Some(shape) = self.template.cache().shapes.get(&key) {
            return Ok(Some(shape.clone()));
        }
        let is_first = self.usage.is_first(key.place);
        let explained = |error: Error| with_values(error, inside, inputs);
        let charge = |usage: &mut Usage, edges: u64| {
            let placed = |cause: String| explained(text.error(written.at, cause));
            if is_first {
                usage.generate(edges, placed)
            } else {
                usage.recompute(edges.saturating_add(SHAPE_COST + node.inputs.cost), placed)
            }
        };
        if !inputs.variables.is_empty() {
            charge(self.usage, written.value.generated_edges(values))?;
        }
        let mut shape = written.checked(&text.source, |shape| shape.build(values)).map_err(explained)?;
        match (&written.value, &shape) {
            (ShapeSpec::Extrude { outlines: Some(outlines), depth, .. }, _) => {
                let mut within = inside.clone();
                within.is_outline = true;
                let graph = Node::group(self.children(outlines, &within)?);
                let found = written.checked(&text.source, |_| outlines::of(&graph)).map_err(explained)?;
                charge(self.usage, extrusion_cost(found.rings.iter().map(Vec::len).sum()))?;
                found.warnings.iter().for_each(|warning| self.warn(written.at, warning));
                let solid =
                    |_: &ShapeSpec| solids::extrude("outlines", &found.rings, values.real_or(depth, 1.0)?);
                shape = Some(written.checked(&text.source, solid).map_err(explained)?.into());
            }
            (ShapeSpec::Text { size, .. }, Some(Shape::Mesh(strokes))) if inside.is_outline => {
                charge(self.usage, outlines::COST_PER_STROKE * strokes.edges.len() as u64)?;
                shape = Some(outlines::of_text(strokes, values.real_or(size, 1.0).unwrap_or(1.0)).into());
            }
            (ShapeSpec::Curve { .. } | ShapeSpec::Surface { .. }, Some(shape))
                if shape.counts().is_empty() =>
            {
                self.warn(
                    written.at,
                    &format!("nothing of this {} is finite, so nothing is drawn", written.value.kind()),
                );
            }
            _ => {}
        }
        // If a node depends on nothing more than its shape does, the node is cached, so the shape need not be.
        if node.inputs.whole != *inputs || node.inputs.has_distinct_copies {
            self.template.cache().shapes.extend(shape.clone().map(|shape| (key, shape)));
        }
        Ok(shape)
    }

    pub(super) fn definition(
        &mut self,
        name: &'a str,
        used_at: SourceOffset,
        around: &Environment<'a>,
    ) -> Result<Arc<Node>, Error> {
        // An unknown name has been reported by the template.
        let Some(&index) = self.template.defs.get(name) else { return Ok(Node::nothing()) };
        let (written, inside) = (&self.template.definitions()[index].1, around.without_indices());
        let key = inside.key(written, &written.value.inputs.whole);
        if let Some(first) = self.open.iter().position(|open| open.key == key) {
            let cycle: Vec<&str> = self.open[first..].iter().map(|open| open.name).collect();
            let cause = format!("these definitions form a cycle: {} -> {name}", cycle.join(" -> "));
            let note = "a definition may use itself only with other values, and below a `when` that ends it";
            return Err(self.template.text.error(used_at, cause).with_note(note));
        }
        self.open.push(OpenDefinition { name, key });
        let node = self.node(written, name.to_owned(), &inside);
        self.open.pop();
        node
    }

    /// An included file's graph, in this file's unit.
    fn file(&mut self, path: &str, at: SourceOffset, around: &Environment<'a>) -> Result<Arc<Node>, Error> {
        let file = self.template.files[path].as_ref().map_err(Error::clone)?;
        let root = match &file.template {
            Some(template) => {
                self.usage.recompute(NODE_COST + template.parameters_cost, |cause| {
                    self.template.text.error(at, cause)
                })?;
                let inside = Environment::new(template, &around.passed, around.time())
                    .map_err(|mistake| template.text.placed(mistake));
                let graph = inside.and_then(|mut inside| {
                    (inside.passed, inside.is_outline) = (around.passed.clone(), around.is_outline);
                    GraphBuilder::new(template, self.usage).graph(&inside)
                });
                graph.map_err(|error| {
                    let note = format!("included from {}", self.template.text.file_and_line(at));
                    error.in_file(template.text.path.display()).with_note(note)
                })?
            }
            None => Arc::clone(&file.root),
        };
        Ok(match file.unit.zip(self.template.spec.unit).filter(|(from, to)| from != to) {
            Some((from, to)) => {
                let transform = DMat4::from_scale(DVec3::splat(from.millimetres / to.millimetres));
                Node::new(Parts { transform, children: vec![root], ..Parts::default() })
            }
            None => root,
        })
    }
}
