//! Lines by the hundred: the rule of [`super::line::between`], for sixteen lines at a time.
//!
//! Vector code works out which dots to light and packs them into a queue, and a short scalar loop
//! lights them. Every function here is inlined into a caller that was compiled for one width of
//! vector. None uses a fused or an approximate operation, so all widths give the same picture.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, mask32x16, u32x16};

use super::dot_queue::{DotQueue, Dots};
use super::target::{LANES, Layer, Target};
use crate::device::Chord;
use crate::geometry::MAX_VERTICES;

/// The vertices of a cluster on the raster, and the dots that are waiting to be lit.
pub(crate) struct LineLanes {
    positions: [[f32; MAX_VERTICES]; 3],
    /// x in the low half and y in the high.
    dots: [i32; MAX_VERTICES],
    /// Packed, for a target that has paints.
    paints: [u32; MAX_VERTICES],
    queue: DotQueue,
}

/// Sixteen places on the raster.
type Places<S> = [f32x16<S>; 3];

#[inline(always)]
fn on_raster<S: Simd>(coordinate: f32x16<S>, last: i32) -> f32x16<S> {
    coordinate.max(0.0).min(last as f32).to_int::<i32x16<S>>().to_float()
}

impl LineLanes {
    pub(crate) fn new() -> Self {
        Self {
            positions: [[0.0; MAX_VERTICES]; 3],
            dots: [0; MAX_VERTICES],
            paints: [0; MAX_VERTICES],
            queue: DotQueue::new(),
        }
    }

    /// Before [`Self::set_vertices`]: the paints of the edges that start at them, and those to light them with.
    #[inline(always)]
    pub(crate) fn set_paints<S: Simd>(&mut self, first: usize, own: u32x16<S>, lit_with: u32x16<S>) {
        own.store_slice(&mut self.paints[first..first + LANES]);
        lit_with.store_slice(&mut self.queue.lane_paints);
    }

    /// Sets the vertices from `first` on, and lights those that have a bit in `lit`.
    #[inline(always)]
    pub(crate) fn set_vertices<S: Simd>(
        &mut self,
        target: &mut Target<'_, impl Layer>,
        first: usize,
        [x, y, z]: Places<S>,
        lit: u16,
    ) {
        x.store_slice(&mut self.positions[0][first..first + LANES]);
        y.store_slice(&mut self.positions[1][first..first + LANES]);
        z.store_slice(&mut self.positions[2][first..first + LANES]);
        let (column, row): (i32x16<S>, i32x16<S>) =
            (on_raster(x, target.last.x).to_int(), on_raster(y, target.last.y).to_int());
        (column | row << 16).store_slice(&mut self.dots[first..first + LANES]);
        let (dots, lit) =
            (Dots { x: column, y: row, points: [x, y, z] }, mask32x16::from_bitmask(x.token(), lit.into()));
        let held = self.queue.light(target, self.queue.held(x.token()), dots, lit);
        self.queue.hold(held);
    }

    #[inline(always)]
    pub(crate) fn paint(&self, vertex: u8) -> u32 {
        self.paints[usize::from(vertex)]
    }

    /// Whether there are dots between those of two vertices.
    #[inline(always)]
    pub(crate) fn are_apart(&self, [from, to]: [u8; 2]) -> bool {
        let offset = self.dots[usize::from(to)]
            .wrapping_sub(self.dots[usize::from(from)])
            .wrapping_add(0x1_0001) as u32;
        (offset & 0xffff).max(offset >> 16) > 2
    }

    /// Lights the dots between the ends of each edge, and with `ENDS` those ends too.
    #[inline(always)]
    pub(crate) fn draw_edges<S: Simd, const ENDS: bool>(
        &mut self,
        simd: S,
        target: &mut Target<'_, impl Layer>,
        edges: &[[u8; 2]],
    ) {
        for edges in edges.chunks(LANES) {
            let mut ends = [[[0.0; LANES]; 3]; 2];
            for (lane, edge) in edges.iter().enumerate() {
                for end in 0..2 {
                    (0..3).for_each(|axis| {
                        ends[end][axis][lane] = self.positions[axis][usize::from(edge[end])]
                    });
                }
            }
            if target.has_paints {
                for (lane, edge) in edges.iter().enumerate() {
                    self.queue.lane_paints[lane] = self.paint(edge[0]);
                }
            }
            self.draw::<S, ENDS>(simd, target, &ends, edges.len());
        }
    }

    #[inline(always)]
    pub(crate) fn draw_chords<S: Simd>(
        &mut self,
        simd: S,
        target: &mut Target<'_, impl Layer>,
        chords: &[Chord],
    ) {
        for chords in chords.chunks(LANES) {
            let mut ends = [[[0.0; LANES]; 3]; 2];
            for (lane, chord) in chords.iter().enumerate() {
                self.queue.lane_paints[lane] = chord.paint;
                for (places, end) in ends.iter_mut().zip(chord.ends) {
                    (0..3).for_each(|axis| places[axis][lane] = end[axis]);
                }
            }
            self.draw::<S, true>(simd, target, &ends, chords.len());
        }
    }

    /// Lanes from `count` on hold zeros, which is a line of no length.
    #[inline(always)]
    fn draw<S: Simd, const ENDS: bool>(
        &mut self,
        simd: S,
        target: &mut Target<'_, impl Layer>,
        ends: &[[[f32; LANES]; 3]; 2],
        count: usize,
    ) {
        let [[x0, y0, z0], [x1, y1, z1]] = ends;
        let (x0, y0, z0) =
            (f32x16::from_slice(simd, x0), f32x16::from_slice(simd, y0), f32x16::from_slice(simd, z0));
        let (x1, y1, z1) =
            (f32x16::from_slice(simd, x1), f32x16::from_slice(simd, y1), f32x16::from_slice(simd, z1));
        let (column0, row0) = (on_raster(x0, target.last.x), on_raster(y0, target.last.y));
        let (column1, row1) = (on_raster(x1, target.last.x), on_raster(y1, target.last.y));
        let mut held = self.queue.held(simd);
        if ENDS {
            let used = mask32x16::from_bitmask(simd, (1 << count) - 1);
            held = self.queue.light(
                target,
                held,
                Dots { x: column0.to_int(), y: row0.to_int(), points: [x0, y0, z0] },
                used,
            );
            held = self.queue.light(
                target,
                held,
                Dots { x: column1.to_int(), y: row1.to_int(), points: [x1, y1, z1] },
                used,
            );
        }

        // From here on u is the axis along which a line is longer, and it increases.
        let is_steep = (row1 - row0).abs().simd_gt((column1 - column0).abs());
        let ([u0, v0], [u1, v1]) = (swapped(is_steep, x0, y0), swapped(is_steep, x1, y1));
        let ([dot_u0, dot_v0], [dot_u1, dot_v1]) =
            (swapped(is_steep, column0, row0), swapped(is_steep, column1, row1));
        let is_backwards = dot_u0.simd_gt(dot_u1);
        let ([u0, u1], [v0, v1], [z0, z1]) =
            (swapped(is_backwards, u0, u1), swapped(is_backwards, v0, v1), swapped(is_backwards, z0, z1));
        let ([start_u, end_u], [start_v, end_v]) =
            (swapped(is_backwards, dot_u0, dot_u1), swapped(is_backwards, dot_v0, dot_v1));

        let steps = end_u - start_u;
        let (slope, approach) = ((v1 - v0) / (u1 - u0), (z1 - z0) / (u1 - u0));
        let rise = slope.max(-1.0).min(1.0);
        let (low, high) = (start_v.min(end_v), start_v.max(end_v));

        for step in 1..steps.reduce_max() as i32 {
            let step = step as f32;
            let (u, left) = (start_u + step, steps - step);
            let run = u + 0.5 - u0;
            let v = (v0 + rise * run)
                .max(low.max(start_v - step).max(end_v - left))
                .min(high.min(start_v + step).min(end_v + left));
            let [x, y] = swapped(is_steep, u, v);
            let [exact_x, exact_y] = swapped(is_steep, u + 0.5, v0 + slope * run);
            let dots = Dots { x: x.to_int(), y: y.to_int(), points: [exact_x, exact_y, z0 + approach * run] };
            held = self.queue.light(target, held, dots, left.simd_gt(0.0));
        }
        self.queue.hold(held);
    }

    /// Lights all that is waiting, and leaves the lanes ready for another target.
    #[inline(always)]
    pub(crate) fn finish<S: Simd>(&mut self, simd: S, target: &mut Target<'_, impl Layer>) {
        self.queue.finish(simd, target);
    }
}

#[inline(always)]
fn swapped<S: Simd>(swap: mask32x16<S>, a: f32x16<S>, b: f32x16<S>) -> [f32x16<S>; 2] {
    [swap.select(b, a), swap.select(a, b)]
}
