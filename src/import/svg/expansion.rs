//! What a small SVG file can ask of the parser, checked before the parser is asked.

use rustc_hash::FxHashMap;
use usvg::roxmltree::{Attribute, Document, Node, NodeId};

use crate::error::Error;
use crate::limits::{self, grouped};

/// The XML parser goes down the stack once for each level, however many there are.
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

/// usvg copies whatever a `use` refers to, and those can double at every level.
pub(super) fn check_expansion(document: &Document<'_>) -> Result<(), Error> {
    let by_id = document.descendants().filter_map(|node| Some((node.attribute("id")?, node))).collect();
    let expanded = Sizes { by_id, known: FxHashMap::default() }.of(document.root(), 0);
    if expanded > document.input_text().len() as u64 + limits::SVG_COPIED_BYTES {
        let limit = grouped(limits::SVG_COPIED_BYTES);
        return Err(Error::new(format_args!(
            "its `use` elements stand for more than the limit of {limit} bytes of shapes"
        )));
    }
    Ok(())
}

/// What an element refers to, if it is a `use`.
pub(super) fn link<'a>(element: Node<'a, '_>) -> Option<&'a str> {
    let is_link =
        |attribute: &Attribute<'_, '_>| attribute.name() == "href" && element.tag_name().name() == "use";
    element.attributes().find(is_link).map(|link| link.value().trim())
}

struct Sizes<'a> {
    by_id: FxHashMap<&'a str, Node<'a, 'a>>,
    known: FxHashMap<NodeId, u64>,
}

impl<'a> Sizes<'a> {
    /// The bytes of path data under a node, with every copy counted. A cycle, which usvg drops, has none.
    fn of(&mut self, node: Node<'a, 'a>, depth: usize) -> u64 {
        if let Some(&size) = self.known.get(&node.id()).or((depth > limits::SVG_NESTING).then_some(&0)) {
            return size;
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
