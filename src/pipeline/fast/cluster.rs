//! One cluster, in vectors: the transform, the boundary coordinates and the outcodes.
//!
//! The arithmetic is that of the plain path, operation for operation and in the same order.
//! Everything is inlined into the one caller for each width of vector.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, f64x8, i32x16, mask32x16};
use glam::{DMat4, DVec4, Vec3};

use super::Sweep;
use crate::clip::{ClipPoint, Fate, ZClip, blinn};
use crate::geometry::{Aabb, BLOCK, Block, Cluster, MAX_ELEMENTS, MAX_VERTICES};
use crate::pipeline::stylus::{divided, drawable_ends};
use crate::raster::{LANES, LineLanes};

const _: () = assert!(LANES == 2 * BLOCK && MAX_VERTICES.is_multiple_of(LANES));

const BLOCKS_AHEAD: usize = 24;

/// An outcode bit of our own: w is not positive. Such a vertex is left to the plain clipper.
const AT_THE_EYE: i32 = 1 << 6;

pub(in crate::pipeline) struct Scratch {
    pub(super) batch: LineLanes,
    outcodes: [i32; MAX_VERTICES],
    /// The edges that have dots to be drawn, and the indices of those that need interpolation.
    drawn: Sieve<[u8; 2]>,
    cut: Sieve<u16>,
    cut_lines: Vec<[Vec3; 2]>,
}

impl Scratch {
    pub(super) fn new() -> Box<Self> {
        let (drawn, cut) = (Sieve([[0; 2]; EDGE_SLOTS]), Sieve([0; EDGE_SLOTS]));
        Box::new(Self {
            batch: LineLanes::new(),
            outcodes: [0; MAX_VERTICES],
            drawn,
            cut,
            cut_lines: Vec::new(),
        })
    }
}

const EDGE_SLOTS: usize = MAX_ELEMENTS.next_power_of_two();

struct Sieve<Edge>([Edge; EDGE_SLOTS]);

impl<Edge> Sieve<Edge> {
    /// Always writes, and then counts or not: whether an edge is wanted is too random for a branch.
    #[inline(always)]
    fn push_if(&mut self, count: &mut usize, edge: Edge, is_wanted: bool) {
        self.0[*count % EDGE_SLOTS] = edge;
        *count += usize::from(is_wanted);
    }
}

type Points<S> = [f64x8<S>; 3];

#[inline(always)]
fn load<S: Simd>(simd: S, [x, y, z]: &Block) -> Points<S> {
    [f64x8::from_slice(simd, x), f64x8::from_slice(simd, y), f64x8::from_slice(simd, z)]
}

/// Asks for two blocks that are soon to be read. A model that outgrows the cache waits on memory,
/// and the processor does not read ahead across the end of a page by itself.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
fn prefetch<S: Simd>(simd: S, blocks: &[Block], first: usize) {
    #[cfg(target_arch = "x86_64")]
    if let (Some(sse2), Some(blocks)) = (simd.level().as_sse2(), blocks.get(first..first + 2)) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        fearless_simd::kernel!(
            #[inline(always)]
            fn lines(_sse2: Sse2, blocks: &[Block]) {
                blocks
                    .as_flattened()
                    .iter()
                    .for_each(|line| _mm_prefetch::<_MM_HINT_T0>(line.as_ptr().cast()));
            }
        );
        lines(sse2, blocks);
    }
}

#[inline(always)]
fn dot<S: Simd>(row: DVec4, [x, y, z]: Points<S>) -> f64x8<S> {
    x * row.x + y * row.y + z * row.z + row.w
}

/// x, y and nearness on the device, and 1 / w.
#[inline(always)]
fn project<S: Simd>(merged: &DMat4, points: Points<S>) -> [f64x8<S>; 4] {
    let scale = f64x8::splat(points[0].token(), 1.0) / dot(merged.row(3), points);
    [
        dot(merged.row(0), points) * scale,
        dot(merged.row(1), points) * scale,
        dot(merged.row(2), points) * scale,
        scale,
    ]
}

#[inline(always)]
fn narrowed<S: Simd>(low: [f64x8<S>; 4], high: [f64x8<S>; 4]) -> [f32x16<S>; 3] {
    [low[0].narrow(high[0]), low[1].narrow(high[1]), low[2].narrow(high[2])]
}

/// As numbers, since those narrow to 32 bits as readily as the coordinates do.
#[inline(always)]
fn outcodes<S: Simd>(t1: &DMat4, points: Points<S>, z_clip: ZClip) -> f64x8<S> {
    let (x, y, z, w) =
        (dot(t1.row(0), points), dot(t1.row(1), points), dot(t1.row(2), points), dot(t1.row(3), points));
    let zero = f64x8::splat(x.token(), 0.0);
    let boundaries = [x, w - x, y, w - y, z, w - z];
    let mut code = w.simd_gt(zero).select(zero, zero + f64::from(AT_THE_EYE));
    for (plane, boundary) in boundaries.into_iter().enumerate() {
        code += boundary
            .simd_ge(zero)
            .select(zero, zero + f64::from(u8::from(plane < z_clip.plane_count()) << plane));
    }
    code
}

/// The least and the greatest x, y and nearness of a hull that is in view.
#[inline(always)]
pub(super) fn extent_on_device<S: Simd>(simd: S, merged: &DMat4, &Aabb { min, max }: &Aabb) -> [Vec3; 2] {
    let x = [min.x, max.x, min.x, max.x, min.x, max.x, min.x, max.x];
    let y = [min.y, min.y, max.y, max.y, min.y, min.y, max.y, max.y];
    let z = [min.z, min.z, min.z, min.z, max.z, max.z, max.z, max.z];
    let [x, y, z, _] = project(merged, load(simd, &[x, y, z]));
    [
        Vec3::new(x.reduce_min() as f32, y.reduce_min() as f32, 0.0),
        Vec3::new(x.reduce_max() as f32, y.reduce_max() as f32, z.reduce_max() as f32),
    ]
}

/// A bit for each lane that holds one of the `count` vertices.
#[inline(always)]
fn used_lanes(first: usize, count: usize) -> u16 {
    u16::MAX >> LANES.saturating_sub(count - first)
}

#[inline(always)]
fn as_edge<const N: usize>(element: [u8; N]) -> [u8; 2] {
    [element[0], element[N - 1]]
}

impl<const N: usize> Sweep<'_, N> {
    #[inline(always)]
    pub(super) fn accepted_cluster<S: Simd>(&mut self, simd: S, cluster: Cluster<'_, N>) {
        let (job, count) = (self.job, cluster.vertex_ids.len());
        let Scratch { batch, drawn, .. } = &mut *self.scratch;
        let mut drawn_count = 0;
        if let Some(from) = job.outline {
            for (index, &element) in (cluster.first..).zip(cluster.elements) {
                drawn.push_if(&mut drawn_count, as_edge(element), from.is_outline(index));
            }
            if drawn_count == 0 {
                return;
            }
        }
        let mut largest_scale = f32x16::splat(simd, 0.0);
        for first in (0..count).step_by(LANES) {
            prefetch(simd, cluster.blocks, first / BLOCK + BLOCKS_AHEAD);
            let low = project(&job.merged, load(simd, &cluster.blocks[first / BLOCK]));
            let high = project(&job.merged, load(simd, &cluster.blocks[first / BLOCK + 1]));
            let used = used_lanes(first, count);
            largest_scale = mask32x16::from_bitmask(simd, used.into())
                .select(largest_scale.max(low[3].narrow(high[3])), largest_scale);
            batch.set_vertices(
                &mut self.target,
                first,
                narrowed(low, high),
                if job.outline.is_none() { used } else { 0 },
            );
        }
        if job.outline.is_some() {
            return batch.draw_edges::<S, true>(simd, &mut self.target, &drawn.0[..drawn_count]);
        }
        let is_every_edge_within_a_dot =
            cluster.reach * job.gain * f64::from(largest_scale.reduce_max()) < 0.99;
        if N == 2 && !is_every_edge_within_a_dot {
            for &element in cluster.elements {
                drawn.push_if(&mut drawn_count, as_edge(element), batch.are_apart(as_edge(element)));
            }
            batch.draw_edges::<S, false>(simd, &mut self.target, &drawn.0[..drawn_count]);
        }
    }

    #[inline(always)]
    pub(super) fn straddling_cluster<S: Simd>(&mut self, simd: S, cluster: Cluster<'_, N>) {
        let (job, count) = (self.job, cluster.vertex_ids.len());
        let Scratch { batch, outcodes: codes, drawn, cut, .. } = &mut *self.scratch;
        let mut visible = 0;
        for first in (0..count).step_by(LANES) {
            let (low, high) =
                (load(simd, &cluster.blocks[first / BLOCK]), load(simd, &cluster.blocks[first / BLOCK + 1]));
            let code: i32x16<S> =
                outcodes(&job.t1, low, job.z_clip).narrow(outcodes(&job.t1, high, job.z_clip)).to_int();
            code.store_slice(&mut codes[first..first + LANES]);
            let inside = code.simd_eq(0).to_bitmask() as u16 & used_lanes(first, count);
            visible += u64::from(inside.count_ones());
            if inside != 0 {
                let places = narrowed(project(&job.merged, low), project(&job.merged, high));
                batch.set_vertices(
                    &mut self.target,
                    first,
                    places,
                    if job.outline.is_none() { inside } else { 0 },
                );
            }
        }
        self.stats.work.outcodes += count as u64;
        if N == 1 {
            self.stats.points.total += count as u64;
            self.stats.points.visible += visible;
            return;
        }

        let (mut accepted, mut drawn_count, mut cut_count) = (0, 0, 0);
        let is_shown = |index: usize| job.outline.is_none_or(|from| from.is_outline(cluster.first + index));
        for (index, &element) in cluster.elements.iter().enumerate() {
            let edge = as_edge(element);
            let (from, to) = (codes[usize::from(edge[0])], codes[usize::from(edge[1])]);
            let (is_accepted, is_rejected) = (from | to == 0, from & to & !AT_THE_EYE != 0);
            accepted += u64::from(is_accepted);
            drawn.push_if(
                &mut drawn_count,
                edge,
                if job.outline.is_some() {
                    is_accepted && is_shown(index)
                } else {
                    is_accepted & batch.are_apart(edge)
                },
            );
            cut.push_if(&mut cut_count, index as u16, !is_accepted & !is_rejected);
        }
        self.stats.segments.record(Fate::TrivialAccept, accepted);
        self.stats
            .segments
            .record(Fate::TrivialReject, (cluster.elements.len() - cut_count) as u64 - accepted);
        match job.outline {
            Some(_) => batch.draw_edges::<S, true>(simd, &mut self.target, &drawn.0[..drawn_count]),
            None => batch.draw_edges::<S, false>(simd, &mut self.target, &drawn.0[..drawn_count]),
        }
        self.clip_cut_edges(cluster, cut_count, is_shown);
        self.scratch.batch.draw_lines(simd, &mut self.target, &self.scratch.cut_lines);
    }

    /// The few edges that the outcodes did not settle go through Blinn's clipper itself.
    fn clip_cut_edges(&mut self, cluster: Cluster<'_, N>, count: usize, is_shown: impl Fn(usize) -> bool) {
        let job = self.job;
        let Scratch { cut, cut_lines, .. } = &mut *self.scratch;
        cut_lines.clear();
        for index in cut.0[..count].iter().map(|&index| usize::from(index)) {
            let classified = |vertex: usize| ClipPoint::new(job.t1 * cluster.position(vertex), job.z_clip);
            let [from, to] = as_edge(cluster.elements[index]).map(usize::from).map(classified);
            let verdict = blinn(&from, &to, &mut self.stats.work);
            self.stats.segments.record(verdict.fate(), 1);
            let ends = verdict
                .visible()
                .filter(|_| is_shown(index))
                .and_then(|span| drawable_ends([from.position, to.position], span));
            cut_lines.extend(ends.map(|ends| ends.map(|end| divided(job.t2 * end).as_vec3())));
        }
    }
}
