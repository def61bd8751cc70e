//! Builds the scene graph from a template, with given values. A node is built again only if a value that it
//! uses has changed.

mod content;

use std::sync::{Arc, Weak};

use glam::DMat4;
use rustc_hash::FxHashMap;

use super::cache::{Key, Place};
use super::checks::Mistake;
use super::environment::{Environment, Settings};
use super::schema::{NodeSpec, RepeatSpec};
use super::template::{Inputs, Template};
use super::transforms;
use super::usage::{Usage, exceeded_limit};
use super::values::Values;
use crate::error::Error;
use crate::limits;
use crate::mistakes::{both, each, try_all};
use crate::notation::{Located, SourceOffset};
use crate::style::{Appearance, LINE_WIDTHS};
use crate::world::{Node, Parts, Repeat};

type LocatedNode = Located<NodeSpec>;

const NODE_COST: u64 = limits::EDGES_PER_NODE as u64;

pub(super) struct GraphBuilder<'a> {
    template: &'a Template,
    usage: &'a mut Usage,
    /// The nodes that have failed. They are not tried with other values, or a recursive scene would fail in every leaf.
    failed: FxHashMap<Place, Error>,
    /// The definitions that are being built, outermost first.
    open: Vec<OpenDefinition<'a>>,
}

struct OpenDefinition<'a> {
    name: &'a str,
    key: Key,
}

impl<'a> GraphBuilder<'a> {
    pub(super) fn new(template: &'a Template, usage: &'a mut Usage) -> Self {
        Self { template, usage, failed: FxHashMap::default(), open: Vec::new() }
    }

    pub(super) fn graph(&mut self, around: &Environment<'a>) -> Result<Arc<Node>, Error> {
        self.children(&self.template.spec.nodes, around).map(Node::group)
    }

    /// As [`Self::graph`], for a file that has just been read. Definitions that need no values are checked even if
    /// no node uses them, and shapes that need none are counted against the limit before any is built.
    pub(super) fn first_graph(&mut self, around: &Environment<'a>) -> Result<Arc<Node>, Error> {
        let template = self.template;
        for node in template.nodes().filter(|node| node.value.inputs.shape.variables.is_empty()) {
            if let Some(Located { at, value: shape }) = &node.value.shape {
                self.usage.generate(shape.generated_edges(around.values()), |cause| {
                    template.text.error(*at, cause)
                })?;
            }
        }
        let graph = self.graph(around);
        let constant =
            template.definitions().iter().filter(|(_, node)| node.value.inputs.whole == Inputs::default());
        let checked = each(constant.map(|(name, node)| self.definition(&name.text, node.at, around)));
        both(graph, checked).map(|(graph, _)| graph)
    }

    fn children(
        &mut self,
        nodes: &'a [LocatedNode],
        around: &Environment<'a>,
    ) -> Result<Vec<Arc<Node>>, Error> {
        each(nodes.iter().enumerate().map(|(index, node)| self.node(node, index.to_string(), around)))
    }

    /// A node with all its copies, from the cache if it is there.
    fn node(
        &mut self,
        written: &'a LocatedNode,
        default_name: String,
        around: &Environment<'a>,
    ) -> Result<Arc<Node>, Error> {
        let key = around.key(written, &written.value.inputs.whole);
        if let Some(error) = self.usage.exhausted.as_ref().or(self.failed.get(&key.place)) {
            return Err(error.clone());
        }
        let cached = self.template.cache().nodes.get(&key).and_then(Weak::upgrade);
        let node = match cached {
            Some(node) => Ok(node),
            None if self.usage.depth == limits::NESTING => Err(self.too_deep(written.at)),
            None => {
                self.usage.depth += 1;
                let node = self.new_node(written, default_name, &key, around);
                self.usage.depth -= 1;
                node
            }
        };
        let node = node.and_then(|node| self.within_limits(written, node));
        match &node {
            Ok(node) => drop(self.template.cache().nodes.insert(key, Arc::downgrade(node))),
            Err(error) => drop(self.failed.insert(key.place, error.clone())),
        }
        node
    }

    fn within_limits(&self, written: &LocatedNode, node: Arc<Node>) -> Result<Arc<Node>, Error> {
        if self.usage.depth + node.depth > limits::NESTING {
            return Err(self.too_deep(written.at));
        }
        let at = written.value.repeat.as_ref().map_or(written.at, |repeat| repeat.at);
        exceeded_limit(&node).map_or(Ok(node), |cause| Err(self.template.text.error(at, cause)))
    }

    fn too_deep(&self, at: SourceOffset) -> Error {
        let error = self.template.text.error(at, limits::too_deep("this", limits::NESTING));
        let is_recursive =
            |open: &&OpenDefinition<'_>| self.open.iter().filter(|other| other.name == open.name).count() > 1;
        match self.open.iter().rfind(is_recursive) {
            Some(open) => error.with_note(format_args!(
                "`{}` keeps using itself; a `when` has to end that sooner",
                open.name
            )),
            None => error,
        }
    }

    fn new_node(
        &mut self,
        written: &'a LocatedNode,
        default_name: String,
        key: &Key,
        around: &Environment<'a>,
    ) -> Result<Arc<Node>, Error> {
        let (text, node) = (&self.template.text, &written.value);
        if !self.usage.is_first(key.place) {
            let cost = NODE_COST + node.inputs.cost + key.values.len() as u64;
            self.usage.recompute(cost, |cause| text.error(written.at, cause))?;
        }
        let repeat = node.repeat.as_ref().map(|repeat| self.repeat(repeat, around.values())).transpose();
        let repeat = repeat.map_err(|error| with_values(error, around, &node.inputs.whole));
        let mut indexed = None;
        if let Some(index) = node.repeat.as_ref().and_then(|repeat| repeat.value.index.as_ref()) {
            indexed.insert(around.clone()).push_index(&index.text);
        }
        let parts = match (repeat, indexed) {
            (Ok(Some(repeat)), Some(indexed)) if node.inputs.has_distinct_copies => {
                Some(self.distinct_copies(written, &repeat, indexed)?)
            }
            (Err(error), Some(_)) => return Err(error),
            (repeat, indexed) => {
                try_all!(repeat = repeat, copy = self.copy(written, indexed.as_ref().unwrap_or(around)));
                copy.map(|copy| Parts { repeat, ..copy })
            }
        };
        let Some(parts) = parts else { return Ok(Node::nothing()) };
        let (name, origin) = (node.name.clone().unwrap_or(default_name), Some(text.position(written.at)));
        Ok(Node::new(Parts { name, origin, ..parts }))
    }

    fn repeat(&self, written: &Located<RepeatSpec>, values: Values<'_>) -> Result<Repeat, Error> {
        let source = &self.template.text.source;
        try_all!(
            count = written.checked(source, |repeat| values.whole(&repeat.count)),
            step = transforms::compose(source, values, &written.value.step)
        );
        Ok(Repeat { count, step })
    }

    /// A group with a child for each copy, named by its index.
    fn distinct_copies(
        &mut self,
        written: &'a LocatedNode,
        repeat: &Repeat,
        mut inside: Environment<'a>,
    ) -> Result<Parts, Error> {
        let (text, node) = (&self.template.text, &written.value);
        let cost = NODE_COST * if node.keyframes.is_empty() { 1 } else { 2 } + node.inputs.cost;
        let at = node.repeat.as_ref().map_or(written.at, |repeat| repeat.at);
        self.usage.recompute(repeat.count.saturating_mul(cost), |cause| text.error(at, cause))?;
        let (mut children, mut steps) = (Vec::new(), DMat4::IDENTITY);
        for index in 0..repeat.count {
            inside.set_index(index);
            if let Some(copy) = self.copy(written, &inside)? {
                // The steps act after the keyframes.
                let moved = match copy.keyframes {
                    Some(_) => {
                        Parts { transform: steps, children: vec![Node::new(copy)], ..Parts::default() }
                    }
                    None => Parts { transform: steps * copy.transform, ..copy },
                };
                children.push(Node::new(Parts {
                    name: index.to_string(),
                    origin: Some(text.position(written.at)),
                    ..moved
                }));
            }
            steps *= repeat.step;
        }
        Ok(Parts { children, ..Parts::default() })
    }

    /// One copy of a node, unless its `when` leaves it out.
    fn copy(&mut self, written: &'a LocatedNode, around: &Environment<'a>) -> Result<Option<Parts>, Error> {
        let (source, node, values) = (&self.template.text.source, &written.value, around.values());
        let explained = |error: Error| with_values(error, around, &node.inputs.whole);
        if written.checked(source, |node| values.real_or(&node.when, 1.0)).map_err(explained)? == 0.0 {
            return Ok(None);
        }
        let changed = written.checked(source, |node| with(node, around)).map_err(explained)?;
        if changed.is_some() {
            let cost = self.template.parameters_cost;
            self.usage.recompute(cost, |cause| self.template.text.error(written.at, cause))?;
        }
        let inside = changed.as_ref().unwrap_or(around);
        let own = self.own_parts(written, values).map_err(explained);
        let paint = own.as_ref().ok().and_then(|own| own.paint);
        let content = node.shape.as_ref().map(|shape| self.content(shape, node, paint, inside)).transpose();
        try_all!(content = content, own = own, children = self.children(&node.children, inside));
        let content = content.unwrap_or_default();
        Ok(Some(Parts {
            kind: content.kind,
            shape: content.shape,
            children: [content.children, children].concat(),
            ..own
        }))
    }

    /// All of a node but its shape, its children and its repeats.
    fn own_parts(&mut self, written: &LocatedNode, values: Values<'_>) -> Result<Parts, Error> {
        let (source, node) = (&self.template.text.source, &written.value);
        try_all!(
            paint = written.checked(source, |node| node
                .color
                .as_ref()
                .map(|color| color.paint(values))
                .transpose()),
            appearance = written.checked(source, |node| appearance(node, values)),
            transform = transforms::compose(source, values, &node.transform),
            keyframes = transforms::keyframes(source, values, &node.keyframes),
            clip = node.clip.as_ref().map(|clip| transforms::clip(source, values, clip)).transpose(),
        );
        if let Some(key) = transforms::first_whole_turn(values, &node.keyframes) {
            self.warn(key.at, "a rotation takes the shorter way to this keyframe, so a whole turn does not move; add a keyframe every 120 degrees");
        }
        Ok(Parts {
            paint,
            appearance,
            transform,
            keyframes,
            clip,
            double_pyramid: node.double_pyramid,
            ..Parts::default()
        })
    }

    fn warn(&mut self, at: SourceOffset, warning: &str) {
        self.usage.warn(format!("{}: {warning}", self.template.text.file_and_line(at)));
    }
}

/// The environment inside a node, if its `with` makes that differ from the one around it.
fn with<'a>(node: &NodeSpec, around: &Environment<'a>) -> Result<Option<Environment<'a>>, Mistake> {
    if node.with.0.is_empty() {
        return Ok(None);
    }
    let settings = node
        .with
        .0
        .iter()
        .map(|(name, value)| around.values().real(value).map(|value| (name.text.clone(), value)));
    let (settings, mut inside): (Settings, _) = (each(settings)?.into_iter().collect(), around.clone());
    inside.set(&settings)?;
    inside.passed.extend(settings);
    Ok(Some(inside))
}

fn appearance(node: &NodeSpec, values: Values<'_>) -> Result<Appearance, Mistake> {
    let width = values.optional(&node.width)?;
    if let Some(width) = width.filter(|width| !LINE_WIDTHS.contains(width)) {
        let (min, max) = LINE_WIDTHS.into_inner();
        return Err(Mistake::in_field(
            "width",
            format!("`width` is in normal lines, from {min} to {max}, not {width}"),
        ));
    }
    Ok(Appearance {
        style: node.style,
        is_dashed: node.dashed,
        width: width.map(Into::into),
        marker: node.marker,
        is_transparent: false,
    })
}

/// Adds a note of the values that led to an error.
fn with_values(error: Error, environment: &Environment<'_>, inputs: &Inputs) -> Error {
    match environment.describe(inputs) {
        values if values.is_empty() => error,
        values => error.with_note(format_args!("where {values}")),
    }
}
