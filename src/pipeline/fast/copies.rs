//! Sharing a great many small shapes among threads.
//!
//! Each share goes through the whole scene, on a canvas of its own that answers for only some of the
//! columns. What lies wholly in the others counts as drawn already, and so is skipped like all that is
//! hidden. Skipping changes no count, so every share has the statistics of the whole frame.

use rayon::iter::{IndexedParallelIterator, IntoParallelRefMutIterator, ParallelIterator};

use crate::clip::Stats;
use crate::pipeline::frame::Frame;
use crate::pipeline::lines;
use crate::pipeline::trace::NoTrace;
use crate::raster::{Canvas, Layer};

/// A shape takes as long as so many edges of a large mesh.
const ELEMENTS_A_NODE: u64 = 10;
/// Larger shapes than this, on average, are not worth the repeated work at the borders.
const SMALL_SHAPE: u64 = 500;
/// The near side of a scene has far more to draw than the rest, so threads take the shares as they come free.
const SHARES_A_THREAD: usize = 6;

pub(in crate::pipeline) fn draw_copies(frame: &Frame<'_>, canvas: &mut Canvas) -> Option<Stats> {
    let (tally, threads) = (frame.world.root.tally, rayon::current_num_threads());
    let is_worthwhile = threads > 1
        && tally.nodes.saturating_mul(ELEMENTS_A_NODE) > frame.view.tuning.thread_work as u64
        && tally.segments.max(tally.vertices) / SMALL_SHAPE < tally.nodes;
    // Faces would have to be copied for each.
    if !is_worthwhile || !frame.may_skip() || frame.style.hides_lines() || !tally.can_be_skipped() {
        return None;
    }
    let mut shares = canvas.shares(SHARES_A_THREAD * threads);
    let counts: Vec<Stats> =
        shares.par_iter_mut().with_max_len(1).map(|share| lines::draw(frame, share, &mut NoTrace)).collect();
    for share in &shares {
        canvas.lines.merge(&share.lines);
        canvas.fills.merge(&share.fills);
    }
    counts.into_iter().next()
}
