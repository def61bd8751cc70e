//! Sharing a great many small shapes among threads.
//!
//! Each share goes through the whole scene, on a canvas of its own that answers for only some of the
//! columns. What lies wholly in the others counts as drawn already, and so is skipped like all that is
//! hidden. Skipping changes no count, so every share has the statistics of the whole frame.
//!
//! Only what a hull has accepted can be skipped. The rest is clipped again by every share, so a scene
//! that reaches far out of the view is left to one thread.

use glam::{DMat4, dvec3};
use rayon::iter::{IndexedParallelIterator, IntoParallelRefMutIterator, ParallelIterator};

use crate::clip::{Containment, Scope, Stats};
use crate::pipeline::frame::Frame;
use crate::pipeline::lines;
use crate::pipeline::trace::NoTrace;
use crate::raster::{Canvas, Layer};

/// A shape takes as long as so many edges of a large mesh.
const ELEMENTS_A_NODE: u64 = 10;
/// Larger shapes than this, on average, are not worth the repeated work at the borders.
const SMALL_SHAPE: u64 = 500;
/// The near side of a scene has far more to draw than the rest, so threads take the shares as they come
/// free. Any more of them would be mostly border.
const MOST_SHARES: u64 = 12;
/// How far a scene's hull may reach beyond each side of the view, in sizes of the view. That cuts only its corners.
const OVERHANG: f64 = 0.1;

pub(in crate::pipeline) fn draw_copies(frame: &Frame<'_>, canvas: &mut Canvas) -> Option<Stats> {
    let count = share_count(frame).filter(|_| rayon::current_num_threads() > 1)?;
    let mut shares = canvas.shares(count);
    let counts: Vec<Stats> =
        shares.par_iter_mut().with_max_len(1).map(|share| lines::draw(frame, share, &mut NoTrace)).collect();
    for share in &shares {
        canvas.lines.merge(&share.lines);
        canvas.fills.merge(&share.fills);
    }
    counts.into_iter().next()
}

/// None if sharing would not pay.
fn share_count(frame: &Frame<'_>) -> Option<usize> {
    let counts = frame.world.root.counts;
    let count = counts.nodes.saturating_mul(ELEMENTS_A_NODE) / frame.view.tuning.thread_work.max(1) as u64;
    let are_many_and_small = count > 1 && counts.segments.max(counts.vertices) / SMALL_SHAPE < counts.nodes;
    // Faces would have to be copied for each.
    let can_skip = frame.may_skip() && counts.can_be_skipped() && !frame.style.hides_lines();
    (are_many_and_small && can_skip && is_nearly_in_view(frame)).then_some(count.min(MOST_SHARES) as usize)
}

fn is_nearly_in_view(frame: &Frame<'_>) -> bool {
    let (hull, margin) = (frame.world.hull(), dvec3(OVERHANG, OVERHANG, 0.0));
    let widened = DMat4::from_scale((1.0 + 2.0 * margin).recip()) * DMat4::from_translation(margin);
    let whole = Scope::untested(frame.view.section.with_both_bodies());
    let scope = whole.within(&hull.corners(), &(widened * frame.projection.t1), frame.view.z_clip);
    hull.is_bounded() && scope.containment() == Containment::Inside
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::View;
    use crate::testing::scene;

    fn shares(side: u32, zoom: f64) -> Option<usize> {
        let row = format!("(shape: Cube, repeat: (count: {side}, step: [Translate(2, 0, 0)]))");
        let lattice = scene(&format!(
            "(nodes: [(children: [{row}], repeat: (count: {side}, step: [Translate(0, 0, 2)]))])"
        ));
        let (view, canvas) = (View::new(&lattice).zoom(zoom), Canvas::new(80, 24).unwrap());
        share_count(&Frame::new(&lattice.world, &view, &canvas))
    }

    #[test]
    fn only_a_great_many_shapes_that_need_little_clipping_are_shared() {
        assert_eq!(shares(1000, 1.0), Some(12));
        assert_eq!(shares(1000, 1.1), Some(12));
        assert_eq!(shares(1000, 2.0), None);
        assert_eq!(shares(100, 1.0), None);
    }
}
