//! The fast paths, for a raster and a trace that needs no telling.
//!
//! They draw the same picture and count the same fates as the plain path, which is the reference that
//! the tests hold them to. That for dots differs from it in four ways:
//!
//! - Vertices are transformed and classified sixteen at a time (`../lanes.rs`).
//! - Each vertex is plotted once, and an edge between neighbouring dots is not drawn at all (`cluster.rs`).
//! - The nearer half of a branch goes first, and one that could add nothing is skipped (`descent.rs`).
//! - A large branch is shared among threads (`threads.rs`), and so is a host of small shapes (`copies.rs`).
//!
//! Pixels (`accepted.rs`) and curves (`curves/`) have one only for what a hull has accepted.

mod accepted;
mod cluster;
mod copies;
mod curves;
mod descent;
mod job;
mod scratch;
mod threads;

pub(super) use accepted::{draw_cloud, draw_edges};
pub(super) use copies::draw_copies;
pub(super) use curves::{CurveQueue, Run};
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
    if job.has_colors() {
        target = target.for_any_paint(job.pen.stroke);
    }
    job.is_common().then(|| match threads::worth_using(job, &target) {
        0 | 1 => {
            let whole = Tested { branch: job.branch, scope: job.scope.clone() };
            descent::draw(job, [whole], target, scratch.get_or_insert_with(Scratch::new))
        }
        count => threads::share(job, &mut target, count),
    })
}
