//! The two stages of a frame, and how threads share them.
//!
//! A large frame is cut into bands. Each band has a pass of its own over the whole scene, which skips the
//! hulls that lie in other bands. No pixel has two owners, so the picture is the same at any thread count.
//!
//! A band never sees most of what the clipper does. So one more pass, which draws nothing, counts the fates and
//! tells the trace. That pass is short, since it stops at each hull that is accepted or rejected.

use rayon::iter::{IndexedParallelIterator, IntoParallelIterator, ParallelIterator};

use super::frame::Frame;
use super::ledger::Ledger;
use super::pass::Pass;
use super::trace::Trace;
use super::walker::walk_scene;
use crate::clip::{Fate, Stats};
use crate::device::{Band, Batch, Device, Stage, Target};

/// Draws a stage without counting anything.
pub(super) fn draw(frame: &Frame<'_>, stage: Stage, device: &mut dyn Device) {
    if stage == Stage::Lines || frame.plan.style.hides_lines() {
        draw_bands(frame, stage, device.bands(stage, frame.band_count(stage)));
    }
}

pub(super) fn draw_and_count_lines(
    frame: &Frame<'_>,
    device: &mut dyn Device,
    trace: &mut dyn Trace,
) -> Stats {
    let mut bands = device.bands(Stage::Lines, frame.band_count(Stage::Lines));
    // If there is one band and it is drawn exactly, the same pass both counts and draws.
    let is_one_pass = bands.len() == 1 && !frame.plan.approximates && !frame.plan.merges_shapes;
    let counted_band = if is_one_pass { bands.pop() } else { None };
    let counted_band =
        counted_band.unwrap_or(Band { rows: 0.0..0.0, margin: 0.0, target: Box::new(Discard) });
    let count = || run(frame, Stage::Lines, counted_band, Ledger::counting(trace));
    let (ledger, chords) = if bands.is_empty() {
        (count(), 0)
    } else {
        rayon::join(count, || draw_bands(frame, Stage::Lines, bands))
    };
    let mut stats = ledger.stats;
    stats.segments.record(Fate::GlobalAccept, ledger.accepted_chords + chords);
    stats
}

/// Returns how many chords of accepted curves the bands drew.
fn draw_bands(frame: &Frame<'_>, stage: Stage, bands: Vec<Band<'_>>) -> u64 {
    let draw = |band: Band<'_>| run(frame, stage, band, Ledger::default()).accepted_chords;
    bands.into_par_iter().with_max_len(1).map(draw).sum()
}

fn run<'a>(frame: &'a Frame<'a>, stage: Stage, band: Band<'a>, ledger: Ledger<'a>) -> Ledger<'a> {
    let mut pass = Pass::new(frame, stage, band, ledger);
    walk_scene(&mut pass);
    pass.ledger
}

struct Discard;

impl Target for Discard {
    fn submit(&mut self, _: Batch<'_>) {}
}
