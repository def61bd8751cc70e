//! Finds the printed part, without the line that a printer first draws at the edge of its bed to prime its nozzle.

use super::toolpath::{ToolMove, Toolpath};
use crate::geometry::Aabb;

/// Without a slicer's marks, the priming is looked for among this many of the first moves that extrude.
const MAX_PRIMING_MOVES: usize = 32;
/// A part that spans more than this share of the whole print is large enough in a view of the whole.
const LARGE_SHARE: f64 = 0.75;

/// The box around the part, if the priming makes the print much larger than that.
pub(super) fn bounds(toolpath: &Toolpath) -> Option<Aabb> {
    if !toolpath.is_print() {
        return None;
    }
    // PrusaSlicer and its relatives give this name to whatever the printer's own start and end code extrudes.
    let custom = toolpath.features.iter().position(|name| name.eq_ignore_ascii_case("custom"));
    let is_sliced = |step: &ToolMove<'_>| custom.is_none() || step.feature.map(usize::from) != custom;
    let first =
        toolpath.moves().position(|step| step.starts_layer).unwrap_or_else(|| after_priming(toolpath));
    let (part, whole) = (hull(toolpath.moves().skip(first).filter(is_sliced)), hull(toolpath.moves()));
    (part.is_bounded() && part.size().length() < LARGE_SHARE * whole.size().length()).then_some(part)
}

fn hull<'a>(moves: impl Iterator<Item = ToolMove<'a>>) -> Aabb {
    moves.filter(|step| step.is_work).fold(Aabb::EMPTY, |hull, step| hull.union(step.hull()))
}

/// The index of the first move after the strokes that lie clear of all that follows them, seen from above.
fn after_priming(toolpath: &Toolpath) -> usize {
    let work = toolpath.moves().enumerate().filter(|(_, step)| step.is_work);
    let first: Vec<(usize, Aabb)> =
        work.take(MAX_PRIMING_MOVES).map(|(index, step)| (index, step.hull())).collect();
    let mut later = hull(toolpath.moves().skip(first.last().map_or(0, |(index, _)| index + 1)));
    let is_clear_of =
        |a: &Aabb, b: &Aabb| (0..2).any(|axis| a.max[axis] < b.min[axis] || b.max[axis] < a.min[axis]);
    for (count, (index, own)) in first.iter().enumerate().rev() {
        later = later.union(*own);
        // The rest must have some height. In a print of one layer, a separate stroke may well belong to the part.
        if later.size().z > 0.0 && first[..count].iter().all(|(_, earlier)| is_clear_of(earlier, &later)) {
            return *index;
        }
    }
    0
}
