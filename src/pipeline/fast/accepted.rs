//! A branch that needs no clipping, straight to pixels.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u32x16};
use glam::{DVec3, Vec4Swizzles};
use rayon::iter::{IndexedParallelIterator, IntoParallelIterator, ParallelIterator};

use super::job::Job;
use super::scratch::Scratch;
use crate::clip::Stats;
use crate::device::{Chord, Extent};
use crate::geometry::{BvhNode, Leaf};
use crate::pipeline::destination::Destination;
use crate::pipeline::lanes::sixteen_on_device;
use crate::raster::{Cloud, CloudStrip, Handful, LANES, strip_count};

/// Only the edges that are shown are transformed, and a branch that has none in sight is skipped.
pub(in crate::pipeline) fn draw_edges<const N: usize>(
    job: &Job<'_, N>,
    device: &mut impl Destination,
    Scratch { lines, chords, on_device, .. }: &mut Scratch,
) -> Stats {
    const MOST_WAITING: usize = 1 << 14;
    let Job { item, mesh, clusters, outline, pen, .. } = *job;
    let is_unseen = |branch: &BvhNode<Leaf>, device: &_| {
        let is_hidden = || {
            Destination::can_skip(device)
                && item
                    .extent(&branch.hull)
                    .is_some_and(|extent| Destination::is_unchanged_by(device, &extent, pen.stroke))
        };
        item.frame.view.halt.is_set()
            || (item.frame.may_skip()
                && (outline.is_some_and(|from| from.has_no_outline(branch)) || is_hidden()))
    };
    chords.clear();
    clusters.bvh.visit_from(job.branch, DVec3::ZERO, &(), &mut |branch, ()| {
        if is_unseen(branch, &*device) {
            return None;
        }
        let Some(cluster) = clusters.at(branch) else { return Some(()) };
        let points = item.on_device(mesh, cluster, on_device);
        for (index, &element) in (cluster.first..).zip(cluster.elements) {
            if outline.is_none_or(|from| from.is_outline(index)) {
                let [from, to] = [element[0], element[N - 1]].map(usize::from);
                let paint = if job.has_colors() { job.paint_of(cluster.vertex_ids[from]) } else { pen.paint };
                chords.push(Chord {
                    ends: [points[from].as_vec3(), points[to].as_vec3()],
                    paint: paint.pack(),
                });
            }
        }
        if chords.len() >= MOST_WAITING {
            device.draw_chords(chords, pen.stroke, lines);
            chords.clear();
        }
        None
    });
    device.draw_chords(chords, pen.stroke, lines);
    device.select(pen);
    job.all_accepted()
}

/// The nearer half goes first, so that most of the farther is skipped. `scale` is from the device to the cloud.
pub(in crate::pipeline) fn draw_cloud<const N: usize>(
    job: &Job<'_, N>,
    cloud: &mut Cloud,
    scale: DVec3,
) -> Stats {
    let Job { item, clusters, branch, .. } = *job;
    let draw = |mut strip: CloudStrip<'_>| {
        let (mut handful, finer) = (Handful::EMPTY, scale.as_vec3());
        clusters.bvh.visit_from(branch, item.transform.t1.row(2).xyz(), &(), &mut |branch, ()| {
            let is_covered =
                |Extent { low, high }: Extent| strip.covers(&Extent { low: low * finer, high: high * finer });
            if item.frame.view.halt.is_set()
                || (item.frame.may_skip() && item.extent(&branch.hull).is_some_and(is_covered))
            {
                return None;
            }
            let Some(cluster) = clusters.at(branch) else { return Some(()) };
            let (count, paints) = (cluster.vertex_ids.len(), job.paints_of(cluster));
            dispatch!(item.frame.vectors, simd => for first in (0..count).step_by(LANES) {
                let [x, y, z] = sixteen_on_device(simd, &item.transform.merged, cluster.blocks, first);
                let paints = match paints {
                    Some(paints) => job.settled(simd, &paints.own[first..]),
                    None => u32x16::splat(simd, job.pen.paint.pack()),
                };
                strip.place(&mut handful, first, [x * finer.x, y * finer.y, z], paints);
            });
            strip.add_placed(&handful, count);
            None
        });
    };
    let points = branch.items.len();
    let count =
        if points > item.frame.view.tuning.thread_work { strip_count(cloud.size.y as usize) } else { 1 };
    cloud.strips(count, points).into_par_iter().with_max_len(1).for_each(draw);
    job.all_accepted()
}
