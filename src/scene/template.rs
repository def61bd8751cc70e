//! A scene file that is ready to be built with any values: its formulas are compiled, its files are read, and each
//! node knows which variables it depends on.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::cache::Cache;
use super::checks::Mistake;
use super::parameters::{Dependencies, unknown};
use super::schema::{NodeSpec, SceneSpec, ShapeSpec};
use crate::error::Error;
use crate::mistakes::{MAX_MISTAKES, Mistakes};
use crate::notation::{Located, Named, Quoted, SourceOffset};
use crate::unit::Unit;
use crate::world::{Node, SourcePosition};

#[derive(Debug)]
pub(super) struct Template {
    pub(super) spec: SceneSpec,
    pub(super) text: SourceText,
    pub(super) dependencies: Dependencies,
    /// The place of each definition in `spec`.
    pub(super) defs: FxHashMap<String, usize>,
    /// The included files, by the path as the scene writes it.
    pub(super) files: FxHashMap<String, Result<Included, Error>>,
    /// The work of computing the parameters once, in edges.
    pub(super) parameters_cost: u64,
    pub(super) uses_time: bool,
    pub(super) has_computed_camera: bool,
    pub(super) cache: Mutex<Cache>,
}

/// The text of a scene file, which the positions in its spec point into.
#[derive(Debug)]
pub(super) struct SourceText {
    pub(super) source: String,
    pub(super) path: Arc<Path>,
    line_starts: Vec<usize>,
}

impl SourceText {
    pub(super) fn new(source: String, path: &Path) -> Self {
        let line_starts = [0].into_iter().chain(source.match_indices('\n').map(|(end, _)| end + 1)).collect();
        Self { source, path: path.into(), line_starts }
    }

    /// The line and column of `at`. The column is in bytes, since counting characters is slow on a long line.
    pub(super) fn position(&self, at: SourceOffset) -> SourcePosition {
        let offset = at.within(&self.source);
        let line = self.line_starts.partition_point(|&start| start <= offset);
        SourcePosition { file: Arc::clone(&self.path), line, column: offset - self.line_starts[line - 1] + 1 }
    }

    pub(super) fn file_and_line(&self, at: SourceOffset) -> String {
        format!("{}:{}", self.path.display(), self.position(at).line)
    }

    pub(super) fn error(&self, at: SourceOffset, cause: impl std::fmt::Display) -> Error {
        at.error(&self.source, &[], cause)
    }

    /// Makes an error of a mistake that has a position of its own.
    pub(super) fn placed(&self, mistake: Mistake) -> Error {
        mistake.into_error(&self.source, SourceOffset::default())
    }
}

/// A file that a scene includes.
#[derive(Clone, Debug)]
pub(super) struct Included {
    /// Its graph, with the values that it has itself.
    pub(super) root: Arc<Node>,
    pub(super) unit: Option<Unit>,
    /// The file's template, which is kept only if other values could change the graph.
    pub(super) template: Option<Arc<Template>>,
}

/// Reads a file. If it cannot be read at all, the error names no file.
pub(super) type Include<'a> = dyn FnMut(&Path) -> Result<Included, Error> + 'a;

/// What part of a scene depends on.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Inputs {
    pub(super) variables: BTreeSet<usize>,
    /// Whether it includes a file that has parameters, which any `with` further out can reach.
    pub(super) reaches_files: bool,
}

impl Inputs {
    pub(super) fn add(&mut self, other: &Self) {
        self.variables.extend(&other.variables);
        self.reaches_files |= other.reaches_files;
    }
}

#[derive(Debug, Default)]
pub(super) struct NodeInputs {
    /// What the node depends on, with all its copies and children.
    pub(super) whole: Inputs,
    pub(super) shape: Inputs,
    /// Whether something uses the node's index, so that its copies differ.
    pub(super) has_distinct_copies: bool,
    /// The work of evaluating the node's own numbers once, in edges.
    pub(super) cost: u64,
}

impl Template {
    pub(super) fn definitions(&self) -> &[(Quoted, Located<NodeSpec>)] {
        self.spec.defs.as_ref().map_or(&[], |Named(defs)| defs)
    }

    /// Every node that is written in the file.
    pub(super) fn nodes(&self) -> impl Iterator<Item = &Located<NodeSpec>> {
        let mut waiting: Vec<_> =
            self.definitions().iter().map(|(_, node)| node).chain(&self.spec.nodes).rev().collect();
        std::iter::from_fn(move || {
            let node = waiting.pop()?;
            if let Some(ShapeSpec::Extrude { outlines: Some(outlines), .. }) =
                node.value.shape.as_ref().map(|shape| &shape.value)
            {
                waiting.extend(outlines.iter().rev());
            }
            waiting.extend(node.value.children.iter().rev());
            Some(node)
        })
    }

    /// This template, and those of all the files below it, each once.
    pub(super) fn with_included(&self) -> Vec<&Self> {
        let (mut all, mut next) = (vec![self], 0);
        while let Some(template) = all.get(next) {
            for below in template.files.values().flatten().filter_map(|file| file.template.as_deref()) {
                if !all.iter().any(|&known| std::ptr::eq(known, below)) {
                    all.push(below);
                }
            }
            next += 1;
        }
        all
    }

    pub(super) fn cache(&self) -> MutexGuard<'_, Cache> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn parameter_names(&self) -> impl Iterator<Item = &str> + Clone {
        self.spec.params.0.iter().map(|(name, _)| name.text.as_str())
    }

    /// Whether other values or another time could change the scene.
    pub(super) fn is_variable(&self) -> bool {
        self.uses_time || self.with_included().iter().any(|template| !template.spec.params.0.is_empty())
    }

    /// The names in a `with` that are parameters neither here nor in an included file.
    pub(super) fn unknown_settings(&self) -> Option<Error> {
        let known: BTreeSet<&str> =
            self.with_included().into_iter().flat_map(Self::parameter_names).collect();
        let names = self.nodes().flat_map(|node| &node.value.with.0).map(|(name, _)| name);
        let mistakes = names.filter(|name| !known.contains(name.text.as_str())).take(MAX_MISTAKES);
        mistakes
            .map(|name| {
                self.text.placed(Mistake::in_text(name, 0, unknown(&name.text, known.iter().copied())))
            })
            .reduce(Error::and)
    }
}
