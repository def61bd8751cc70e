//! How much of the limits a scene and its included files have used up, and what they have been warned of.

use rustc_hash::FxHashSet;

use super::cache::Place;
use crate::error::Error;
use crate::limits::{self, grouped};
use crate::world::Node;

#[derive(Default)]
pub(super) struct Usage {
    /// Edges and control points, towards [`limits::GENERATED`].
    generated: u64,
    /// Edges, towards [`limits::RECOMPUTED`].
    recomputed: u64,
    /// The specs that have been built at least once.
    built: FxHashSet<Place>,
    /// The levels of nodes above the one being built.
    pub(super) depth: usize,
    /// The error of a limit that has been passed. After it nothing more is built.
    pub(super) exhausted: Option<Error>,
    pub(super) warnings: Vec<String>,
}

impl Usage {
    /// Uses up all but a tenth of the limit on copies that differ, so that optional work stops early.
    pub(super) fn nearly_spent() -> Self {
        Self { recomputed: limits::RECOMPUTED / 10 * 9, ..Self::default() }
    }

    /// Whether a spec is being built for the first time.
    pub(super) fn is_first(&mut self, place: Place) -> bool {
        self.built.insert(place)
    }

    /// `placed` gives a cause its place in the file.
    pub(super) fn generate(&mut self, edges: u64, placed: impl FnOnce(String) -> Error) -> Result<(), Error> {
        self.generated = self.generated.saturating_add(edges);
        if self.generated <= limits::GENERATED {
            return Ok(());
        }
        let cause = format!(
            "this shape takes the scene past the limit of {} generated edges",
            grouped(limits::GENERATED)
        );
        let note = "identical copies made by `Use` and `repeat` do not count towards it";
        Err(self.exhausted.get_or_insert(placed(cause).with_note(note)).clone())
    }

    /// Counts the work of building something again with other values.
    pub(super) fn recompute(
        &mut self,
        edges: u64,
        placed: impl FnOnce(String) -> Error,
    ) -> Result<(), Error> {
        self.recomputed = self.recomputed.saturating_add(edges);
        if self.recomputed <= limits::RECOMPUTED {
            return Ok(());
        }
        let cause = format!(
            "there are too many copies that differ; together they are past the limit of {} edges, with {} for each node",
            grouped(limits::RECOMPUTED),
            limits::EDGES_PER_NODE
        );
        let note = "copies that use no index are shared, and do not count towards it";
        Err(self.exhausted.get_or_insert(placed(cause).with_note(note)).clone())
    }

    pub(super) fn warn(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }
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
