//! The fast path, for the common case: one colour, a raster, Blinn's clipper, no clip volume, no trace.
//!
//! It draws the same dots and counts the same fates as the plain path, which is the reference that
//! the tests hold it to. It differs in four ways:
//!
//! - Vertices are transformed and classified sixteen at a time (`lanes.rs`).
//! - Each vertex is plotted once, and an edge between neighbouring dots is not drawn at all (`cluster.rs`).
//! - The nearer half of a branch goes first, and one whose dots are lit already is skipped (`descent.rs`).
//! - A large branch is shared among threads (`threads.rs`).

mod cluster;
mod descent;
mod job;
mod lanes;
mod scratch;
mod threads;

pub(super) use job::Job;
pub(super) use scratch::Scratch;

use crate::clip::Stats;
use crate::device::Device;
use crate::raster::{Bitmap, Canvas, Mosaic};
use crate::vector::Drawing;
use descent::Tested;

/// A device that the pipeline can draw on.
pub(crate) trait Destination: Device {
    /// Does `job` by the fast path, if the device has a target for that.
    fn draw_fast<const N: usize>(
        &mut self,
        _job: &Job<'_, N>,
        _scratch: &mut Option<Box<Scratch>>,
    ) -> Option<Stats> {
        None
    }
}

impl Destination for Drawing {}

impl Destination for Bitmap {}

impl Destination for Mosaic {
    fn draw_fast<const N: usize>(
        &mut self,
        job: &Job<'_, N>,
        scratch: &mut Option<Box<Scratch>>,
    ) -> Option<Stats> {
        self.lone_canvas()?.draw_fast(job, scratch)
    }
}

impl Destination for Canvas {
    fn draw_fast<const N: usize>(
        &mut self,
        job: &Job<'_, N>,
        scratch: &mut Option<Box<Scratch>>,
    ) -> Option<Stats> {
        let mut target = self.target()?;
        Some(match threads::worth_using(job, &target) {
            0 | 1 => {
                let whole = Tested { branch: job.branch, scope: job.scope.clone() };
                descent::draw(job, [whole], target, scratch.get_or_insert_with(Scratch::new))
            }
            count => threads::share(job, &mut target, count),
        })
    }
}
