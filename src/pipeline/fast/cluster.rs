//! One cluster, in vectors.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, mask32x16};

use super::job::Job;
use super::scratch::Scratch;
use crate::clip::{ClipPoint, Fate, blinn};
use crate::device::Chord;
use crate::geometry::{BLOCK, Cluster, MAX_VERTICES};
use crate::pipeline::draw_list::Item;
use crate::pipeline::lanes::{AT_THE_EYE, BLOCKS_AHEAD, load, narrowed, outcodes, prefetch, project};
use crate::pipeline::ledger::{Elements, Ledger};
use crate::pipeline::trace::NoTrace;
use crate::raster::{LANES, Layer, Target};

const _: () = assert!(LANES == 2 * BLOCK && MAX_VERTICES.is_multiple_of(LANES));

/// An edge this short has no dot between those of its ends, however they are rounded.
const NEARLY_A_DOT: f64 = 0.99;

/// What one thread draws the clusters of a job with.
pub(super) struct Kernel<'a, const N: usize, L> {
    pub(super) job: &'a Job<'a, N>,
    /// The most dots that a unit of length can span, where w is 1.
    pub(super) gain: f64,
    pub(super) target: Target<'a, L>,
    pub(super) scratch: &'a mut Scratch,
    pub(super) ledger: Ledger<'a, NoTrace>,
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

impl<const N: usize, L: Layer> Kernel<'_, N, L> {
    #[inline(always)]
    pub(super) fn accepted<S: Simd>(&mut self, simd: S, cluster: Cluster<'_, N>) {
        let (job, transform, count) = (self.job, &self.job.item.transform, cluster.vertex_ids.len());
        let Scratch { lines, drawn, .. } = &mut *self.scratch;
        let mut drawn_count = 0;
        if let Some(from) = job.outline {
            for (index, &element) in (cluster.first..).zip(cluster.elements) {
                drawn.push_if(&mut drawn_count, as_edge(element), from.is_outline(index));
            }
            if drawn_count == 0 {
                return;
            }
        }
        let (mut largest_scale, paints) = (f32x16::splat(simd, 0.0), job.paints_of(cluster));
        for first in (0..count).step_by(LANES) {
            prefetch(simd, cluster.blocks, first / BLOCK + BLOCKS_AHEAD);
            let low = project(&transform.merged, load(simd, &cluster.blocks[first / BLOCK]));
            let high = project(&transform.merged, load(simd, &cluster.blocks[first / BLOCK + 1]));
            let used = used_lanes(first, count);
            largest_scale = mask32x16::from_bitmask(simd, used.into())
                .select(largest_scale.max(low[3].narrow(high[3])), largest_scale);
            if let Some(paints) = paints {
                lines.set_paints(
                    first,
                    job.settled(simd, &paints.own[first..]),
                    job.settled(simd, &paints.winning[first..]),
                );
            }
            lines.set_vertices(
                &mut self.target,
                first,
                narrowed(low, high),
                if job.outline.is_none() { used } else { 0 },
            );
        }
        if job.outline.is_some() {
            return lines.draw_edges::<S, true>(simd, &mut self.target, &drawn.0[..drawn_count]);
        }
        let is_every_edge_within_a_dot =
            cluster.longest_edge * self.gain * f64::from(largest_scale.reduce_max()) < NEARLY_A_DOT;
        if N == 2 && !is_every_edge_within_a_dot {
            for &element in cluster.elements {
                drawn.push_if(&mut drawn_count, as_edge(element), lines.are_apart(as_edge(element)));
            }
            lines.draw_edges::<S, false>(simd, &mut self.target, &drawn.0[..drawn_count]);
        }
    }

    #[inline(always)]
    pub(super) fn straddling<S: Simd>(&mut self, simd: S, cluster: Cluster<'_, N>) {
        let (job, transform, count) = (self.job, &self.job.item.transform, cluster.vertex_ids.len());
        let Scratch { lines, outcodes: codes, drawn, cut, .. } = &mut *self.scratch;
        let (z_clip, paints, mut visible) = (job.item.frame.view.z_clip, job.paints_of(cluster), 0);
        for first in (0..count).step_by(LANES) {
            let (low, high) =
                (load(simd, &cluster.blocks[first / BLOCK]), load(simd, &cluster.blocks[first / BLOCK + 1]));
            let code: i32x16<S> =
                outcodes(&transform.t1, low, z_clip).narrow(outcodes(&transform.t1, high, z_clip)).to_int();
            code.store_slice(&mut codes[first..first + LANES]);
            let inside = code.simd_eq(0).to_bitmask() as u16 & used_lanes(first, count);
            visible += inside.count_ones() as usize;
            if let Some(paints) = paints {
                lines.set_paints(
                    first,
                    job.settled(simd, &paints.own[first..]),
                    job.settled(simd, &paints.winning[first..]),
                );
            }
            if inside != 0 {
                let places = narrowed(project(&transform.merged, low), project(&transform.merged, high));
                lines.set_vertices(
                    &mut self.target,
                    first,
                    places,
                    if job.outline.is_none() { inside } else { 0 },
                );
            }
        }
        self.ledger.stats.work.outcodes += count as u64;
        if N == 1 {
            self.ledger.count(Fate::TrivialAccept, Elements::of::<N>(visible));
            return self.ledger.count(Fate::TrivialReject, Elements::of::<N>(count - visible));
        }

        let (mut accepted, mut drawn_count, mut cut_count) = (0, 0, 0);
        let is_shown = |index: usize| job.outline.is_none_or(|from| from.is_outline(cluster.first + index));
        for (index, &element) in cluster.elements.iter().enumerate() {
            let edge = as_edge(element);
            let (from, to) = (codes[usize::from(edge[0])], codes[usize::from(edge[1])]);
            let (is_accepted, is_rejected) = (from | to == 0, from & to & !AT_THE_EYE != 0);
            accepted += usize::from(is_accepted);
            drawn.push_if(
                &mut drawn_count,
                edge,
                if job.outline.is_some() {
                    is_accepted && is_shown(index)
                } else {
                    is_accepted & lines.are_apart(edge)
                },
            );
            cut.push_if(&mut cut_count, index as u16, !is_accepted & !is_rejected);
        }
        self.ledger.count(Fate::TrivialAccept, Elements::of::<N>(accepted));
        self.ledger
            .count(Fate::TrivialReject, Elements::of::<N>(cluster.elements.len() - cut_count - accepted));
        match job.outline {
            Some(_) => lines.draw_edges::<S, true>(simd, &mut self.target, &drawn.0[..drawn_count]),
            None => lines.draw_edges::<S, false>(simd, &mut self.target, &drawn.0[..drawn_count]),
        }
        self.clip_cut_edges(cluster, cut_count, is_shown);
        self.scratch.lines.draw_chords(simd, &mut self.target, &self.scratch.chords);
    }

    /// The few edges that the outcodes did not settle go through Blinn's clipper itself.
    fn clip_cut_edges(&mut self, cluster: Cluster<'_, N>, count: usize, is_shown: impl Fn(usize) -> bool) {
        let Item { frame, transform, .. } = self.job.item;
        let z_clip = frame.view.z_clip;
        let Scratch { lines, cut, chords, .. } = &mut *self.scratch;
        chords.clear();
        for index in cut.0[..count].iter().map(|&index| usize::from(index)) {
            let classified = |vertex: usize| ClipPoint::new(transform.t1 * cluster.position(vertex), z_clip);
            let [from, to] = as_edge(cluster.elements[index]).map(usize::from).map(classified);
            let verdict = blinn(&from, &to, &mut self.ledger.stats.work);
            self.ledger.count(verdict.fate(), Elements::of::<N>(1));
            let span = verdict.visible().filter(|_| is_shown(index));
            let line = span.and_then(|span| frame.viewport.line([from.position, to.position], span));
            let paint = lines.paint(cluster.elements[index][0]);
            chords.extend(line.map(|line| Chord { ends: line.ends.map(|end| end.as_vec3()), paint }));
        }
    }
}
