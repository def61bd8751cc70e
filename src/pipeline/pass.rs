//! What one thread owns while it goes through the scene for one band.

use std::ops::Range;

use super::batcher::Batcher;
use super::frame::Frame;
use super::ledger::Ledger;
use crate::clip::Clipper;
use crate::device::{Band, Stage, VertexBuffer};

pub(super) struct Pass<'a> {
    pub(super) frame: &'a Frame<'a>,
    pub(super) stage: Stage,
    /// The band's y coordinates. They are empty in a pass that only counts.
    pub(super) rows: Range<f32>,
    pub(super) margin: f32,
    /// Whether segments go through the scalar clipper one at a time and in the scene's order, and none is skipped.
    pub(super) is_ordered: bool,
    pub(super) clipper: Clipper,
    pub(super) ledger: Ledger<'a>,
    pub(super) batcher: Batcher<'a>,
    pub(super) scratch: Box<VertexBuffer>,
}

impl<'a> Pass<'a> {
    pub(super) fn new(frame: &'a Frame<'a>, stage: Stage, band: Band<'a>, ledger: Ledger<'a>) -> Self {
        Self {
            frame,
            stage,
            rows: band.rows,
            margin: band.margin,
            is_ordered: frame.plan.keeps_paths || ledger.traces_every_segment(),
            clipper: Clipper::new(frame.view.algorithm, frame.view.z_clip),
            ledger,
            batcher: Batcher::new(band.target),
            scratch: VertexBuffer::boxed(),
        }
    }

    pub(super) fn only_counts(&self) -> bool {
        self.rows.is_empty()
    }

    /// Whether nearer geometry should be drawn first, so that more of the rest is hidden and can be skipped.
    pub(super) fn draws_front_to_back(&self) -> bool {
        !self.is_ordered && !self.only_counts()
    }

    /// Whether SIMD kernels may take a whole cluster at a time.
    pub(super) fn uses_kernels(&self) -> bool {
        !self.is_ordered && !self.frame.plan.simd.is_scalar()
    }

    /// Counts some chords of an accepted curve that start at `y`, if that is in this band.
    #[inline]
    pub(super) fn count_accepted_chords(&mut self, y: f32, count: u64) {
        // A chord that ends at the eye has no finite y. It is counted by the band that holds y = 0.
        let y = if y.is_finite() { y } else { 0.0 };
        self.ledger.accepted_chords += if self.rows.contains(&y) { count } else { 0 };
    }
}
