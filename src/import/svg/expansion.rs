//! Checks, before parsing, that a small SVG file cannot exhaust the stack or the memory.

use rustc_hash::FxHashMap;
use usvg::roxmltree::{Attribute, Document, Node, NodeId};

use crate::error::Error;
use crate::limits::{self, grouped};

/// Limits nesting, since the XML parser recurses for each level and has no limit of its own.
pub(super) fn check_nesting(source: &str) -> Result<(), Error> {
    let mut depth: usize = 0;
    for tag in source.split('<').skip(1).filter(|tag| !tag.starts_with(['!', '?'])) {
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.contains("/>") {
            depth += 1;
        }
        if depth > limits::SVG_NESTING {
            return Err(Error::at_slice(source, tag, limits::too_deep("this", limits::SVG_NESTING)));
        }
    }
    Ok(())
}

/// Limits the size after `use` is expanded. usvg makes copies, and nested copies can double at every level.
pub(super) fn check_expansion(document: &Document<'_>) -> Result<(), Error> {
    let by_id = document.descendants().filter_map(|node| Some((node.attribute("id")?, node))).collect();
    let expanded = ExpandedSizes { by_id, known: FxHashMap::default() }.of(document.root(), 0);
    if expanded > document.input_text().len() as u64 + limits::SVG_COPIED_BYTES {
        let limit = grouped(limits::SVG_COPIED_BYTES);
        let cause = format!("its `use` elements stand for more than the limit of {limit} bytes of shapes");
        return Err(Error::new(cause));
    }
    Ok(())
}

/// What an element refers to, if it is a `use`.
pub(super) fn link<'a>(element: Node<'a, '_>) -> Option<&'a str> {
    let is_link =
        |attribute: &Attribute<'_, '_>| attribute.name() == "href" && element.tag_name().name() == "use";
    element.attributes().find(is_link).map(|link| link.value().trim())
}

struct ExpandedSizes<'a> {
    by_id: FxHashMap<&'a str, Node<'a, 'a>>,
    known: FxHashMap<NodeId, u64>,
}

impl<'a> ExpandedSizes<'a> {
    /// The bytes of path data under a node, with every copy counted. A cycle, which usvg drops, has none.
    fn of(&mut self, node: Node<'a, 'a>, depth: usize) -> u64 {
        if let Some(&size) = self.known.get(&node.id()) {
            return size;
        }
        if depth > limits::SVG_NESTING {
            return 0;
        }
        self.known.insert(node.id(), 0);
        let used = link(node).and_then(|link| self.by_id.get(link.strip_prefix('#')?).copied());
        let own = node.attribute("d").or(node.attribute("points")).map_or(0, str::len) as u64;
        let size =
            node.children().chain(used).fold(own, |size, part| size.saturating_add(self.of(part, depth + 1)));
        self.known.insert(node.id(), size);
        size
    }
}
