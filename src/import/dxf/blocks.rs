//! From entities to nodes, with each block built once.
//!
//! A layer is one node of the tree, yet a block may have entities on many layers. So a block is built
//! as a node for each layer and colour in it, and a reference to it adds to each of those layers.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::code_page::unescaped;
use super::color::Color;
use super::document::{Block, Entity, Layer, Name, is_dashed};
use super::entities;
use super::record::Record;
use super::reference::Reference;
use crate::error::Error;
use crate::import::Context;
use crate::import::linework::Linework;
use crate::limits;
use crate::world::Node;

/// The flags of an attribute.
const INVISIBLE: i64 = 1;
const CONSTANT: i64 = 2;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Look {
    pub(super) layer: Name,
    pub(super) color: Color,
}

pub(super) type Content = BTreeMap<Look, Arc<Node>>;

/// What has one look, while it is gathered.
#[derive(Default)]
struct Gathered {
    linework: Linework,
    placed: Vec<Arc<Node>>,
}

pub(super) struct Builder<'a, 'b> {
    pub(super) source: &'a str,
    pub(super) blocks: &'a FxHashMap<Name, Block<'a>>,
    pub(super) layers: FxHashMap<Name, Layer>,
    pub(super) context: &'a mut Context<'b>,
    pub(super) built: FxHashMap<Name, Rc<Content>>,
    /// The blocks that are being built, outermost first, as they are written.
    pub(super) open: Vec<&'a str>,
}

impl<'a> Builder<'a, '_> {
    pub(super) fn content(&mut self, entities: &'a [Entity<'a>]) -> Result<Content, Error> {
        let mut gathered: BTreeMap<Look, Gathered> = BTreeMap::new();
        for Entity { record, followers } in entities {
            let Some(look) = self.look_if_shown(*record, followers)? else { continue };
            let Some(reference) = Reference::of(*record) else {
                entities::add(
                    &mut gathered.entry(look).or_default().linework,
                    *record,
                    followers,
                    self.context,
                )?;
                continue;
            };
            self.place(&reference, &look, &mut gathered)?;
            for &attribute in followers {
                let Some(own) = self.look_if_shown(attribute, &[])? else { continue };
                let linework = &mut gathered.entry(self.within(&own, &look)).or_default().linework;
                entities::add(linework, attribute, &[], self.context)?;
            }
        }
        let node = |Gathered { linework, placed }| Node::group([linework.into_nodes(), placed].concat());
        let nodes = gathered.into_iter().map(|(look, gathered)| (look, node(gathered)));
        Ok(nodes.filter(|(_, node)| !node.tally.is_empty()).collect())
    }

    fn look_if_shown(&mut self, record: Record<'_>, followers: &[Record<'_>]) -> Result<Option<Look>, Error> {
        let written = record.text(8).filter(|name| !name.is_empty()).unwrap_or("0");
        let look = Look { layer: Name::new(written), color: Color::of(record) };
        let layer = self.layers.entry(look.layer.clone()).or_insert_with(|| Layer::plain(written));
        let is_attribute = record.is("ATTRIB") || record.is("ATTDEF");
        let is_hidden = record.whole(60) == 1
            || (layer.is_frozen && (self.open.is_empty() || !look.layer.is_layer_0()))
            || (is_attribute && record.has_flag(70, INVISIBLE))
            // Each reference brings its own value for such an attribute.
            || (record.is("ATTDEF") && !record.has_flag(70, CONSTANT) && !self.open.is_empty());
        if is_hidden || record.is("VIEWPORT") {
            return Ok(None);
        }
        if record.whole(67) == 1 && self.open.is_empty() {
            self.context.warn("what is in its paper space was left out");
            return Ok(None);
        }
        if is_dashed(record).unwrap_or(layer.is_dashed) {
            self.context.warn("its dashed lines are drawn solid");
        }
        for part in followers.iter().chain([&record]) {
            if !part.is_finite(self.source)? {
                self.context.warn("entities with a number that is not finite were left out");
                return Ok(None);
            }
        }
        Ok(Some(look))
    }

    fn place(
        &mut self,
        reference: &Reference<'a>,
        look: &Look,
        gathered: &mut BTreeMap<Look, Gathered>,
    ) -> Result<(), Error> {
        let name = unescaped(reference.block);
        let Some(block) = self.blocks.get(&Name::new(reference.block)) else {
            self.context.warn(format!("the block `{name:.40}` was left out, since it is not in this file"));
            return Ok(());
        };
        for (inner, content) in self.block(reference.block, block)?.iter() {
            self.context.count_generated_edges(limits::EDGES_A_NODE)?;
            let placed = reference.place(content, block.base, name.clone());
            if placed.depth > limits::NESTING {
                return Err(self.too_deep(reference.block));
            }
            gathered.entry(self.within(inner, look)).or_default().placed.push(placed);
        }
        Ok(())
    }

    fn block(&mut self, written: &'a str, block: &'a Block<'a>) -> Result<Rc<Content>, Error> {
        let name = Name::new(written);
        if let Some(known) = self.built.get(&name) {
            return Ok(Rc::clone(known));
        }
        if let Some(first) = self.open.iter().position(|open| Name::new(open) == name) {
            let cycle = self.open[first..].join(" -> ");
            return Err(Error::at_slice(
                self.source,
                written,
                format_args!("these blocks form a cycle: {cycle} -> {written}"),
            ));
        }
        if self.open.len() == limits::NESTING {
            return Err(self.too_deep(written));
        }
        self.open.push(written);
        let content = Rc::new(self.content(&block.entities)?);
        self.open.pop();
        self.built.insert(name, Rc::clone(&content));
        Ok(content)
    }

    fn too_deep(&self, written: &str) -> Error {
        Error::at_slice(self.source, written, limits::too_deep("this block", limits::NESTING))
    }

    /// How what looks as `inner` does in a block looks in a reference that looks as `outer` does.
    fn within(&self, inner: &Look, outer: &Look) -> Look {
        let layer = if inner.layer.is_layer_0() { &outer.layer } else { &inner.layer };
        let color = match (inner.color, outer.color) {
            (Color::ByBlock, Color::ByLayer) if *layer != outer.layer => {
                Color::Own(self.layers[&outer.layer].paint)
            }
            (Color::ByBlock, color) | (color, _) => color,
        };
        Look { layer: layer.clone(), color }
    }
}
