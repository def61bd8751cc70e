//! Builds the scene graph from the nodes of one scene file: resolves names and enforces the limits.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::schema::{NodeSpec, RepeatSpec, SceneSpec, ShapeSpec};
use super::transforms;
use crate::error::{Error, suggestion};
use crate::import::relative_path;
use crate::limits::{self, grouped};
use crate::mistakes::{both, each, try_all};
use crate::notation::{Located, Named, SourceOffset};
use crate::world::{Node, Parts, Repeat, SourcePosition};

type LocatedNode = Located<NodeSpec>;

/// What building a graph needs from the loader: included files, the shared limits, and warnings.
pub(super) trait Includer {
    /// The graph of another file. If that file cannot be read at all, the error names no file.
    fn include(&mut self, path: &Path) -> Result<Arc<Node>, Error>;

    fn usage(&mut self) -> &mut Usage;

    fn warn(&mut self, warning: String);
}

/// How much of the limits is used up, by a scene and its included files together.
#[derive(Default)]
pub(super) struct Usage {
    /// Edges and control points, towards [`limits::GENERATED`].
    generated: u64,
    /// The levels of nodes above the one being built.
    depth: usize,
}

/// The graph of `scene`, which was read from `source` in the file `path`.
pub(super) fn graph(
    scene: &SceneSpec,
    source: &str,
    path: &Path,
    includer: &mut dyn Includer,
) -> Result<Arc<Node>, Error> {
    let defs = scene.defs.as_ref().map_or(&[][..], |Named(defs)| defs);
    let line_starts = [0].into_iter().chain(source.match_indices('\n').map(|(end, _)| end + 1)).collect();
    let mut builder = GraphBuilder {
        source,
        line_starts,
        path: path.into(),
        includer,
        defs: defs.iter().map(|(name, node)| (name.as_str(), node)).collect(),
        built: FxHashMap::default(),
        open: Vec::new(),
    };
    defs.iter().map(|(_, node)| node).chain(&scene.nodes).try_for_each(|node| builder.reserve(node))?;
    let nodes = builder.children(&scene.nodes);
    // Definitions that no node uses are checked too.
    let (nodes, _) = both(nodes, each(defs.iter().map(|(name, node)| builder.definition(name, node.at))))?;
    Ok(Node::group(nodes))
}

/// The error message, if `node` is past a limit on what one frame may draw.
pub(super) fn exceeded_limit(node: &Node) -> Option<String> {
    let past = |count: u64, limit: u64, what: &str| {
        let amount = if count == u64::MAX { "more than can be counted".to_owned() } else { grouped(count) };
        (count > limit)
            .then(|| format!("this is past the limit of {} {what}: it has {amount}", grouped(limit)))
    };
    let counts = node.counts;
    past(counts.segments.saturating_add(counts.points), limits::DRAWN, "segments and dots")
        .or_else(|| past(counts.nodes, limits::INSTANCES, "instances"))
        .or_else(|| past(counts.labels, limits::LABELS, "labels"))
}

struct GraphBuilder<'a> {
    source: &'a str,
    /// The offset at which each line of the source starts.
    line_starts: Vec<usize>,
    path: Arc<Path>,
    includer: &'a mut dyn Includer,
    defs: FxHashMap<&'a str, &'a LocatedNode>,
    built: FxHashMap<&'a str, Result<Arc<Node>, Error>>,
    /// The definitions that are being built, outermost first.
    open: Vec<&'a str>,
}

impl<'a> GraphBuilder<'a> {
    /// Counts the edges that the shapes would generate against the limit, before any of them is built.
    fn reserve(&mut self, node: &LocatedNode) -> Result<(), Error> {
        if let Some(shape) = &node.value.shape {
            let usage = self.includer.usage();
            usage.generated = usage.generated.saturating_add(shape.value.generated_edges());
            if usage.generated > limits::GENERATED {
                let limit = grouped(limits::GENERATED);
                let cause = format!("this shape takes the scene past the limit of {limit} generated edges");
                let note = "copies made by `Use` and `repeat` do not count towards it";
                return Err(shape.at.error(self.source, &[], cause).with_note(note));
            }
        }
        node.value.children.iter().try_for_each(|child| self.reserve(child))
    }

    fn children(&mut self, nodes: &'a [LocatedNode]) -> Result<Vec<Arc<Node>>, Error> {
        each(nodes.iter().enumerate().map(|(index, node)| self.node(node, index.to_string())))
    }

    fn node(&mut self, written: &'a LocatedNode, default_name: String) -> Result<Arc<Node>, Error> {
        let too_deep =
            |source: &str| written.at.error(source, &[], limits::too_deep("this", limits::NESTING));
        if self.includer.usage().depth == limits::NESTING {
            return Err(too_deep(self.source));
        }
        self.includer.usage().depth += 1;
        let parts = self.parts(&written.value, default_name);
        self.includer.usage().depth -= 1;

        let node = Node::new(Parts { origin: Some(self.origin(written.at)), ..parts? });
        if self.includer.usage().depth + node.depth > limits::NESTING {
            return Err(too_deep(self.source));
        }
        let at = written.value.repeat.as_ref().map_or(written.at, |repeat| repeat.at);
        exceeded_limit(&node).map_or(Ok(node), |cause| Err(at.error(self.source, &[], cause)))
    }

    /// The line and column of `at`. The column is in bytes, since counting characters is slow on a long line.
    fn origin(&self, at: SourceOffset) -> SourcePosition {
        let offset = at.within(self.source);
        let line = self.line_starts.partition_point(|&start| start <= offset);
        SourcePosition { file: Arc::clone(&self.path), line, column: offset - self.line_starts[line - 1] + 1 }
    }

    fn warn(&mut self, at: SourceOffset, warning: &str) {
        let line = self.origin(at).line;
        self.includer.warn(format!("{}:{line}: {warning}", self.path.display()));
    }

    fn parts(&mut self, node: &'a NodeSpec, default_name: String) -> Result<Parts, Error> {
        let source = self.source;
        let repeat = |repeat: &RepeatSpec| {
            Ok(Repeat { count: repeat.count.0, step: transforms::compose(source, &repeat.step)? })
        };
        try_all!(
            parts = self.shape(node),
            transform = transforms::compose(source, &node.transform),
            keyframes = transforms::keyframes(source, &node.keyframes),
            repeat = node.repeat.as_ref().map(|written| repeat(&written.value)).transpose(),
            clip = node.clip.as_ref().map(|clip| transforms::clip(source, clip)).transpose(),
            children = self.children(&node.children),
        );
        if let Some(key) = transforms::first_whole_turn(&node.keyframes) {
            self.warn(key.at, "a rotation takes the shorter way to this keyframe, so a whole turn does not move; add a keyframe every 120 degrees");
        }
        Ok(Parts {
            name: node.name.clone().unwrap_or(default_name),
            transform,
            keyframes,
            repeat,
            clip,
            double_pyramid: node.double_pyramid,
            children: [parts.children, children].concat(),
            ..parts
        })
    }

    /// The parts that a node's `shape` and `color` fields give.
    fn shape(&mut self, node: &'a NodeSpec) -> Result<Parts, Error> {
        let mut parts = Parts { paint: node.color, ..Parts::default() };
        if let Some(shape) = &node.shape {
            parts.kind = shape.value.kind();
            match &shape.value {
                ShapeSpec::Use(name) => parts.children.push(self.definition(name, shape.at)?),
                ShapeSpec::File(written) => parts.children.push(self.include(written, shape.at)?),
                _ => shape.checked(self.source, |shape| shape.build_into(&mut parts))?,
            }
            let is_sampled = matches!(shape.value, ShapeSpec::Curve { .. } | ShapeSpec::Surface { .. });
            if is_sampled && parts.shape.as_ref().is_some_and(|shape| shape.counts().is_empty()) {
                self.warn(
                    shape.at,
                    &format!("nothing of this {} is finite, so nothing is drawn", parts.kind),
                );
            }
        }
        Ok(parts)
    }

    fn definition(&mut self, name: &'a str, used_at: SourceOffset) -> Result<Arc<Node>, Error> {
        if let Some(node) = self.built.get(name) {
            return node.clone();
        }
        let Some(&written) = self.defs.get(name) else {
            let hint = suggestion(name, self.defs.keys().copied());
            return Err(used_at.error(self.source, &[], format!("there is no `{name}` in `defs`{hint}")));
        };
        if let Some(first) = self.open.iter().position(|&open| open == name) {
            let cycle = self.open[first..].join(" -> ");
            let cause = format!("these definitions form a cycle: {cycle} -> {name}");
            return Err(used_at.error(self.source, &[], cause));
        }
        self.open.push(name);
        let node = self.node(written, name.to_owned());
        self.open.pop();
        self.built.insert(name, node.clone());
        node
    }

    /// A file that cannot be opened is reported at `at`. A mistake inside the file is reported in that file.
    fn include(&mut self, written: &str, at: SourceOffset) -> Result<Arc<Node>, Error> {
        let line = self.origin(at).line;
        let here = |cause: String| at.error(self.source, &[], cause);
        let path = relative_path(&self.path, written).map_err(|error| here(error.cause().to_owned()))?;
        self.includer.include(&path).map_err(|error| {
            if error.file().is_some() {
                error.with_note(format_args!("included from {}:{line}", self.path.display()))
            } else if written.contains(char::is_control) {
                here(format!("{written:?}: {}; in a path, write / or \\\\ for a backslash", error.cause()))
            } else {
                here(format!("{}: {}", path.display(), error.cause()))
            }
        })
    }
}
