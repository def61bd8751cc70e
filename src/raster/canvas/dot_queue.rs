//! A queue between the SIMD code, which finds dots sixteen at a time, and the cells, which take them one by one.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, mask32x16, u32x16};
use glam::{ivec2, vec3};

use super::layer::DotRows;
use crate::raster::depth::DepthBuffer;
use crate::raster::depth_key::DepthKey;
use crate::simd::LANES;

const CAPACITY: usize = 512;
/// A dot's address is the index of its cell, above this many bits of which one says which dot it is. So the OR
/// of two addresses in one cell is the address of both dots.
const DOT_BITS: u32 = 8;

/// Where the dots of a batch go.
pub(super) struct DotSink<'a, 'rows> {
    pub(super) cells: &'a mut DotRows<'rows>,
    pub(super) depth: Option<&'a DepthBuffer>,
    pub(super) key: DepthKey,
    /// Whether each dot has a paint of its own, in place of the key's.
    pub(super) has_paints: bool,
}

/// For each lane, a dot: its column, its row, and the point of the line that lights it.
#[derive(Clone, Copy)]
pub(super) struct Dots<S: Simd> {
    pub(super) x: i32x16<S>,
    pub(super) y: i32x16<S>,
    pub(super) points: [f32x16<S>; 3],
    pub(super) paints: u32x16<S>,
}

/// For each lane, the dots that it has lit in one cell. A lane's dots tend to fall in the cell of its
/// last one, so they are held in registers, and go into the queue as one when the lane moves on.
#[derive(Clone, Copy)]
pub(super) struct HeldDots<S: Simd> {
    addresses: i32x16<S>,
    /// The depth of the nearest of the dots. It is not negative.
    depths: f32x16<S>,
}

impl<S: Simd> HeldDots<S> {
    #[inline(always)]
    pub(super) fn none(simd: S) -> Self {
        Self { addresses: i32x16::splat(simd, 0), depths: f32x16::splat(simd, 0.0) }
    }

    #[inline(always)]
    fn select(mask: mask32x16<S>, if_set: Self, if_clear: Self) -> Self {
        Self {
            addresses: mask.select(if_set.addresses, if_clear.addresses),
            depths: mask.select(if_set.depths, if_clear.depths),
        }
    }
}

pub(super) struct DotQueue {
    /// A dot that is to be tested against the depth buffer has x in the low half instead, and y in the high.
    addresses: [i32; CAPACITY + LANES],
    /// The x and the y of the point of such a dot.
    positions: [[f32; CAPACITY + LANES]; 2],
    depths: [f32; CAPACITY + LANES],
    paints: [u32; CAPACITY + LANES],
    len: usize,
}

impl DotQueue {
    pub(super) fn new() -> Self {
        let zeros = [0.0; CAPACITY + LANES];
        Self {
            addresses: [0; CAPACITY + LANES],
            positions: [zeros; 2],
            depths: zeros,
            paints: [0; CAPACITY + LANES],
            len: 0,
        }
    }

    /// Takes the dots that are `lit` and in the band. Dots that have a paint, or a depth test to pass, are not held.
    #[inline(always)]
    pub(super) fn light<S: Simd>(
        &mut self,
        sink: &mut DotSink<'_, '_>,
        held: HeldDots<S>,
        Dots { x, y, points: [across, down, depths], paints }: Dots<S>,
        lit: mask32x16<S>,
    ) -> HeldDots<S> {
        let lit = lit & y.simd_ge(sink.cells.rows.start) & y.simd_lt(sink.cells.rows.end);
        let slots = self.len..self.len + LANES;
        if sink.has_paints {
            paints.compress(lit).store_slice(&mut self.paints[slots.clone()]);
        }
        if sink.depth.is_some() {
            across.compress(lit).store_slice(&mut self.positions[0][slots.clone()]);
            down.compress(lit).store_slice(&mut self.positions[1][slots]);
            self.enqueue(sink, HeldDots { addresses: x | y << 16, depths }, lit);
            return held;
        }
        let depths = depths.simd_gt(0.0).select(depths, f32x16::splat(x.token(), 0.0));
        let cells = ((y - sink.cells.rows.start) >> 2) * sink.cells.columns as i32 + (x >> 1);
        let next = HeldDots { addresses: cells << DOT_BITS | ((x & 1) + 1) << ((y & 3) << 1), depths };
        if sink.has_paints {
            self.enqueue(sink, next, lit);
            return held;
        }
        let moves_on = lit & (next.addresses ^ held.addresses).simd_gt((1 << DOT_BITS) - 1);
        self.enqueue(sink, held, moves_on & held.addresses.simd_gt(0));
        let joined = HeldDots { addresses: held.addresses | next.addresses, depths: held.depths.max(depths) };
        HeldDots::select(moves_on, next, HeldDots::select(lit, joined, held))
    }

    /// Lights all the dots that are held or waiting.
    #[inline(always)]
    pub(super) fn finish<S: Simd>(&mut self, sink: &mut DotSink<'_, '_>, held: HeldDots<S>) {
        self.enqueue(sink, held, held.addresses.simd_gt(0));
        self.flush(sink);
    }

    #[inline(always)]
    fn enqueue<S: Simd>(&mut self, sink: &mut DotSink<'_, '_>, dots: HeldDots<S>, lit: mask32x16<S>) {
        let slots = self.len..self.len + LANES;
        dots.addresses.compress(lit).store_slice(&mut self.addresses[slots.clone()]);
        dots.depths.compress(lit).store_slice(&mut self.depths[slots]);
        self.len += lit.to_bitmask().count_ones() as usize;
        if self.len >= CAPACITY {
            self.flush(sink);
        }
    }

    #[inline(never)]
    fn flush(&mut self, sink: &mut DotSink<'_, '_>) {
        let count = std::mem::take(&mut self.len).min(CAPACITY + LANES);
        let key = sink.key;
        let painted = |index: usize| key.with_packed_paint(self.paints[index]);
        match (sink.depth, sink.has_paints) {
            (Some(depth), true) => self.light_visible(count, sink.cells, depth, painted),
            (Some(depth), false) => self.light_visible(count, sink.cells, depth, |_| key),
            (None, true) => self.light_all(count, sink.cells, painted),
            (None, false) => self.light_all(count, sink.cells, |_| key),
        }
    }

    fn light_visible(
        &self,
        count: usize,
        cells: &mut DotRows<'_>,
        depth: &DepthBuffer,
        key_of: impl Fn(usize) -> DepthKey,
    ) {
        let dot = |index: usize| ivec2(self.addresses[index] & 0xffff, self.addresses[index] >> 16);
        let point =
            |index: usize| vec3(self.positions[0][index], self.positions[1][index], self.depths[index]);
        // About half of the dots are clearly hidden. Which ones is unpredictable, so this avoids a branch.
        let (mut remaining, mut remaining_count) = ([0_u16; CAPACITY + LANES], 0);
        for index in 0..count {
            remaining[remaining_count] = index as u16;
            remaining_count += usize::from(!depth.hides_by_far(dot(index), point(index)));
        }
        for index in remaining[..remaining_count].iter().map(|&index| usize::from(index)) {
            let (dot, key) = (dot(index), key_of(index).at(self.depths[index]));
            if !cells.has(dot, key) && !depth.hides_narrowly(dot, point(index)) {
                cells.plot(dot, key);
            }
        }
    }

    fn light_all(&self, count: usize, cells: &mut DotRows<'_>, key_of: impl Fn(usize) -> DepthKey) {
        // The two slices have one length, so that one bounds check serves both.
        let dots = &mut *cells.dots;
        let keys = &mut cells.keys[..dots.len()];
        let mut plot = |index: usize| {
            let cell = self.addresses[index] as u32 as usize >> DOT_BITS;
            dots[cell] |= self.addresses[index] as u8;
            keys[cell] = keys[cell].max(key_of(index).at_non_negative(self.depths[index]));
        };
        // Neighbours in the queue often share a cell, and each would wait for the other's write.
        let quarter = count / 4;
        for index in 0..quarter {
            (0..4).for_each(|part| plot(part * quarter + index));
        }
        (4 * quarter..count).for_each(plot);
    }
}
