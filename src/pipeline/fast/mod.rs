//! The fast path, for the common case: one colour, a raster, Blinn's clipper, no clip volume, no trace.
//!
//! It draws the same dots and counts the same fates as the plain path, which is the reference that
//! the tests hold it to. It differs in four ways:
//!
//! - Vertices are transformed and classified sixteen at a time (`../lanes.rs`).
//! - Each vertex is plotted once, and an edge between neighbouring dots is not drawn at all (`cluster.rs`).
//! - The nearer half of a branch goes first, and one whose dots are lit already is skipped (`descent.rs`).
//! - A large branch is shared among threads (`threads.rs`).

mod cluster;
mod descent;
mod job;
mod scratch;
mod threads;

pub(super) use job::Job;
pub(super) use scratch::Scratch;

use crate::clip::Stats;
use crate::raster::{Layer, Target};
use descent::Tested;

pub(super) fn draw_dots<const N: usize>(
    job: &Job<'_, N>,
    mut target: Target<'_, impl Layer>,
    scratch: &mut Option<Box<Scratch>>,
) -> Option<Stats> {
    job.is_common().then(|| match threads::worth_using(job, &target) {
        0 | 1 => {
            let whole = Tested { branch: job.branch, scope: job.scope.clone() };
            descent::draw(job, [whole], target, scratch.get_or_insert_with(Scratch::new))
        }
        count => threads::share(job, &mut target, count),
    })
}
