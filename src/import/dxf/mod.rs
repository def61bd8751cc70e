//! DXF, as text or in binary: model space or else paper space, with a node for each layer.

mod arial;
mod binary;
mod blocks;
mod clipping;
mod code_page;
mod color;
mod curves;
mod document;
mod entities;
mod hatch;
mod header;
mod markup;
mod meshes;
mod multileader;
mod plan;
mod record;
mod reference;
mod spline;
mod text;

#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub(super) use self::binary::SENTINEL;
use self::blocks::{BlockBuilder, BlockContent, LayerAndColor};
use self::color::EntityColor;
use self::document::{DxfDocument, LayerEntry, SymbolName};
use self::record::Record;
use super::text::decode_or;
use super::{Context, Model};
use crate::color::Paint;
use crate::error::Error;
use crate::world::{Node, Parts};

/// A drawing whose depth is less than this fraction of its size is flat, and keeps Y up.
const FLATNESS: f64 = 1e-6;

/// Whether a text starts with a section, after any comments.
pub(super) fn has_signature(head: &str) -> bool {
    let lines: Vec<&str> = head.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let first = lines.windows(2).position(|pair| pair[0] == "0" && pair[1].eq_ignore_ascii_case("section"));
    first.is_some_and(|first| first == 0 || lines[0] == "999")
}

pub(super) fn read(bytes: &[u8], context: &mut Context<'_>) -> Result<Model, Error> {
    if bytes.starts_with(SENTINEL) {
        // Drop the error's position, which is in the converted text and would mean nothing to the user.
        return read(&binary::as_text(bytes)?, context).map_err(|error| Error::new(error.cause()));
    }
    let source = &*decode_or(bytes, code_page::declared(bytes))?;
    let pairs = record::pairs(source, context)?;
    let records: Vec<Record<'_>> = Record(&pairs).runs(0).collect();
    let DxfDocument { layers, blocks, entities, objects, .. } = DxfDocument::new(source, &records, context)?;
    let mut builder = BlockBuilder {
        source,
        blocks: &blocks,
        objects: &objects,
        layers,
        context,
        built: FxHashMap::default(),
        ancestors: Vec::new(),
    };
    let content = builder.content(&entities)?;
    let model = Model::new(by_layer(content, &builder.layers)).in_unit(header::unit(bytes));
    if model.node.counts.is_empty() && builder.layers.values().any(|layer| layer.is_off || layer.is_frozen) {
        context.warn("some of its layers are off or frozen");
    }
    let size = model.node.hull.size();
    if size.z <= FLATNESS * size.max_element() {
        return Ok(model);
    }
    Ok(Model { subject: plan::pressed_flat(&model.node), ..model.with_z_up() })
}

fn by_layer(content: BlockContent, layers: &FxHashMap<SymbolName, LayerEntry>) -> Arc<Node> {
    let mut children: BTreeMap<SymbolName, Vec<Arc<Node>>> = BTreeMap::new();
    for (LayerAndColor { layer, color }, node) in content {
        // Outside any block, there is no reference to take a colour from.
        let paint = if color == EntityColor::ByBlock { Some(Paint::default()) } else { color.paint() };
        let node = Node::new(Parts { paint, children: vec![node], ..Parts::default() });
        children.entry(layer).or_default().push(node);
    }
    let shown = children.into_iter().filter_map(|(layer, children)| {
        let LayerEntry { name, paint, is_off, is_frozen, .. } = &layers[&layer];
        let paint = (*paint != Paint::default()).then_some(*paint);
        (!is_off && !is_frozen).then(|| {
            Node::new(Parts { name: name.clone(), kind: "layer", paint, children, ..Parts::default() })
        })
    });
    Node::group(shown.collect())
}
