//! From entities to nodes, with each block built once.
//!
//! A layer is one node of the tree, yet a block may have entities on many layers. So a block is built
//! as a node for each layer and colour in it, and a reference to it adds to each of those layers.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::code_page::unescaped;
use super::color::EntityColor;
use super::document::{BlockDefinition, Entity, LayerEntry, Objects, SymbolName, is_dashed};
use super::record::Record;
use super::reference::BlockReference;
use super::{clipping, entities, multileader};
use crate::error::Error;
use crate::import::Context;
use crate::import::linework::Linework;
use crate::limits;
use crate::world::Node;

/// The flags of an attribute.
const INVISIBLE: i64 = 1;
const CONSTANT: i64 = 2;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct LayerAndColor {
    pub(super) layer: SymbolName,
    pub(super) color: EntityColor,
}

pub(super) type BlockContent = BTreeMap<LayerAndColor, Arc<Node>>;

/// The geometry of one layer and colour, while a block's entities are read.
#[derive(Default)]
struct PendingContent {
    linework: Linework,
    placed: Vec<Arc<Node>>,
}

pub(super) struct BlockBuilder<'a, 'b> {
    pub(super) source: &'a str,
    pub(super) blocks: &'a FxHashMap<SymbolName, BlockDefinition<'a>>,
    pub(super) objects: &'a Objects<'a>,
    pub(super) layers: FxHashMap<SymbolName, LayerEntry>,
    pub(super) context: &'a mut Context<'b>,
    pub(super) built: FxHashMap<SymbolName, Rc<BlockContent>>,
    /// The names of the blocks that are being built, outermost first, as the file spells them.
    pub(super) ancestors: Vec<&'a str>,
}

impl<'a> BlockBuilder<'a, '_> {
    pub(super) fn content(&mut self, entities: &'a [Entity<'a>]) -> Result<BlockContent, Error> {
        let mut pending: BTreeMap<LayerAndColor, PendingContent> = BTreeMap::new();
        for Entity { record, subentities } in entities {
            let Some(properties) = self.properties_if_shown(*record, subentities)? else { continue };
            let reference = BlockReference::of(*record, self.objects);
            if reference.is_none() || multileader::is_multileader(*record) {
                let linework = &mut pending.entry(properties.clone()).or_default().linework;
                entities::add(linework, *record, subentities, self.context)?;
            }
            let Some(mut reference) = reference else { continue };
            reference.clip = clipping::volume(*record, self.objects, self.context);
            self.place(&reference, &properties, &mut pending)?;
            for &attribute in subentities {
                let Some(own) = self.properties_if_shown(attribute, &[])? else { continue };
                let linework = &mut pending.entry(self.inherit(&own, &properties)).or_default().linework;
                entities::add(linework, attribute, &[], self.context)?;
            }
        }
        let node =
            |PendingContent { linework, placed }| Node::group([linework.into_nodes(), placed].concat());
        let nodes = pending.into_iter().map(|(properties, pending)| (properties, node(pending)));
        Ok(nodes.filter(|(_, node)| !node.counts.is_empty()).collect())
    }

    fn properties_if_shown(
        &mut self,
        record: Record<'_>,
        subentities: &[Record<'_>],
    ) -> Result<Option<LayerAndColor>, Error> {
        let written = record.text(8).filter(|name| !name.is_empty()).unwrap_or("0");
        let properties = LayerAndColor { layer: SymbolName::new(written), color: EntityColor::of(record) };
        let layer =
            self.layers.entry(properties.layer.clone()).or_insert_with(|| LayerEntry::undeclared(written));
        let is_attribute = record.is("ATTRIB") || record.is("ATTDEF");
        let is_hidden = record.integer(60) == 1
            || (layer.is_frozen && (self.ancestors.is_empty() || !properties.layer.is_layer_0()))
            || (is_attribute && record.has_flag(70, INVISIBLE))
            // An attribute that is not constant gets its value from each reference.
            || (record.is("ATTDEF") && !record.has_flag(70, CONSTANT) && !self.ancestors.is_empty());
        if is_hidden || record.is("VIEWPORT") {
            return Ok(None);
        }
        if is_dashed(record).unwrap_or(layer.is_dashed) {
            self.context.warn("its dashed lines are drawn solid");
        }
        for part in subentities.iter().chain([&record]) {
            if !part.is_finite(self.source)? {
                self.context.warn("entities with a number that is not finite were left out");
                return Ok(None);
            }
        }
        Ok(Some(properties))
    }

    fn place(
        &mut self,
        reference: &BlockReference<'a>,
        properties: &LayerAndColor,
        pending: &mut BTreeMap<LayerAndColor, PendingContent>,
    ) -> Result<(), Error> {
        let name = unescaped(reference.block);
        let Some(block) = self.blocks.get(&SymbolName::new(reference.block)) else {
            self.context.warn(format!("the block `{name:.40}` was left out, since it is not in this file"));
            return Ok(());
        };
        for (inner, content) in self.block(reference.block, block)?.iter() {
            self.context.count_generated_edges(limits::EDGES_PER_NODE)?;
            let placed = reference.place(content, block.base, name.clone());
            if placed.depth > limits::NESTING {
                return Err(self.too_deep(reference.block));
            }
            pending.entry(self.inherit(inner, properties)).or_default().placed.push(placed);
        }
        Ok(())
    }

    fn block(&mut self, written: &'a str, block: &'a BlockDefinition<'a>) -> Result<Rc<BlockContent>, Error> {
        let name = SymbolName::new(written);
        if let Some(known) = self.built.get(&name) {
            return Ok(Rc::clone(known));
        }
        if let Some(first) = self.ancestors.iter().position(|ancestors| SymbolName::new(ancestors) == name) {
            let cycle = self.ancestors[first..].join(" -> ");
            let cause = format!("these blocks form a cycle: {cycle} -> {written}");
            return Err(Error::at_slice(self.source, written, cause));
        }
        if self.ancestors.len() == limits::NESTING {
            return Err(self.too_deep(written));
        }
        self.ancestors.push(written);
        let content = Rc::new(self.content(&block.entities)?);
        self.ancestors.pop();
        self.built.insert(name, Rc::clone(&content));
        Ok(content)
    }

    fn too_deep(&self, written: &str) -> Error {
        Error::at_slice(self.source, written, limits::too_deep("this block", limits::NESTING))
    }

    /// The layer and colour of an entity that has `inner`, in a block whose reference has `outer`.
    fn inherit(&self, inner: &LayerAndColor, outer: &LayerAndColor) -> LayerAndColor {
        let layer = if inner.layer.is_layer_0() { &outer.layer } else { &inner.layer };
        let color = match (inner.color, outer.color) {
            (EntityColor::ByBlock, EntityColor::ByLayer) if *layer != outer.layer => {
                EntityColor::Own(self.layers[&outer.layer].paint)
            }
            (EntityColor::ByBlock, color) | (color, _) => color,
        };
        LayerAndColor { layer: layer.clone(), color }
    }
}
