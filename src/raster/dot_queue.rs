//! Between vector code, which finds dots sixteen at a time, and a layer, which takes them one by one.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, mask32x16, u32x16};
use glam::{ivec2, vec3};

use super::depth::DepthBuffer;
use super::depth_key::DepthKey;
use super::target::{LANES, Layer, SLOT_SHIFT, Target};

const QUEUED: usize = 512;

/// For each lane, a dot: its column, its row, and the point of the line that lights it.
#[derive(Clone, Copy)]
pub(super) struct Dots<S: Simd> {
    pub(super) x: i32x16<S>,
    pub(super) y: i32x16<S>,
    pub(super) points: [f32x16<S>; 3],
}

/// For each lane, the dots that it has lit in one slot. A lane's dots tend to fall in the slot of its
/// last one, so they are held, in registers, and go into the queue as one when it moves on.
#[derive(Clone, Copy)]
pub(super) struct Held<S: Simd> {
    addresses: i32x16<S>,
    /// That of the nearest of them, and not negative.
    nearness: f32x16<S>,
}

impl<S: Simd> Held<S> {
    #[inline(always)]
    fn select(mask: mask32x16<S>, if_so: Self, if_not: Self) -> Self {
        Self {
            addresses: mask.select(if_so.addresses, if_not.addresses),
            nearness: mask.select(if_so.nearness, if_not.nearness),
        }
    }
}

pub(super) struct DotQueue {
    /// Of a dot that is to be tested against the depth buffer: x in the low half and y in the high.
    addresses: [i32; QUEUED + LANES],
    /// The x and the y of such a dot's point.
    places: [[f32; QUEUED + LANES]; 2],
    nearness: [f32; QUEUED + LANES],
    /// For a target that has paints, that of each dot, and that which each lane is drawing with.
    paints: [u32; QUEUED + LANES],
    pub(super) lane_paints: [u32; LANES],
    queued: usize,
    held_addresses: [i32; LANES],
    held_nearness: [f32; LANES],
}

impl DotQueue {
    pub(super) fn new() -> Self {
        Self {
            addresses: [0; QUEUED + LANES],
            places: [[0.0; QUEUED + LANES]; 2],
            nearness: [0.0; QUEUED + LANES],
            paints: [0; QUEUED + LANES],
            lane_paints: [0; LANES],
            queued: 0,
            held_addresses: [0; LANES],
            held_nearness: [0.0; LANES],
        }
    }

    #[inline(always)]
    pub(super) fn held<S: Simd>(&self, simd: S) -> Held<S> {
        Held {
            addresses: i32x16::from_slice(simd, &self.held_addresses),
            nearness: f32x16::from_slice(simd, &self.held_nearness),
        }
    }

    #[inline(always)]
    pub(super) fn hold<S: Simd>(&mut self, held: Held<S>) {
        held.addresses.store_slice(&mut self.held_addresses);
        held.nearness.store_slice(&mut self.held_nearness);
    }

    /// Takes the dots that are `lit`. Those that have a paint, or a depth buffer to pass, are not held.
    #[inline(always)]
    pub(super) fn light<S: Simd>(
        &mut self,
        target: &mut Target<'_, impl Layer>,
        held: Held<S>,
        Dots { x, y, points: [across, down, nearness] }: Dots<S>,
        lit: mask32x16<S>,
    ) -> Held<S> {
        if target.has_paints {
            let paints = u32x16::from_slice(x.token(), &self.lane_paints);
            paints.compress(lit).store_slice(&mut self.paints[self.queued..self.queued + LANES]);
        }
        if target.depth.is_some() {
            let room = self.queued..self.queued + LANES;
            across.compress(lit).store_slice(&mut self.places[0][room.clone()]);
            down.compress(lit).store_slice(&mut self.places[1][room]);
            self.enqueue(target, Held { addresses: x | y << 16, nearness }, lit);
            return held;
        }
        let nearness = nearness.simd_gt(0.0).select(nearness, f32x16::splat(x.token(), 0.0));
        let next = Held { addresses: target.layer.addresses(x, y), nearness };
        if target.has_paints {
            self.enqueue(target, next, lit);
            return held;
        }
        let moves_on = lit & (next.addresses ^ held.addresses).simd_gt((1 << SLOT_SHIFT) - 1);
        self.enqueue(target, held, moves_on & held.addresses.simd_gt(0));
        let joined =
            Held { addresses: held.addresses | next.addresses, nearness: held.nearness.max(nearness) };
        Held::select(moves_on, next, Held::select(lit, joined, held))
    }

    /// Lights all that is held or waiting, and leaves the queue ready for another target.
    #[inline(always)]
    pub(super) fn finish<S: Simd>(&mut self, simd: S, target: &mut Target<'_, impl Layer>) {
        let held = self.held(simd);
        self.enqueue(target, held, held.addresses.simd_gt(0));
        (self.held_addresses, self.held_nearness) = ([0; LANES], [0.0; LANES]);
        self.flush(target);
    }

    #[inline(always)]
    fn enqueue<S: Simd>(&mut self, target: &mut Target<'_, impl Layer>, dots: Held<S>, lit: mask32x16<S>) {
        let room = self.queued..self.queued + LANES;
        dots.addresses.compress(lit).store_slice(&mut self.addresses[room.clone()]);
        dots.nearness.compress(lit).store_slice(&mut self.nearness[room]);
        self.queued += lit.to_bitmask().count_ones() as usize;
        if self.queued >= QUEUED {
            self.flush(target);
        }
    }

    #[inline(never)]
    fn flush(&mut self, target: &mut Target<'_, impl Layer>) {
        let count = std::mem::take(&mut self.queued).min(QUEUED + LANES);
        let key = target.key;
        let painted = |queued: usize| key.with_packed_paint(self.paints[queued]);
        match (target.depth, target.has_paints) {
            (Some(depth), true) => self.light_those_in_sight(count, target.layer, depth, painted),
            (Some(depth), false) => self.light_those_in_sight(count, target.layer, depth, |_| key),
            (None, true) => self.light_all(count, target.layer, painted),
            (None, false) => self.light_all(count, target.layer, |_| key),
        }
    }

    fn light_those_in_sight(
        &self,
        count: usize,
        layer: &mut impl Layer,
        depth: &DepthBuffer,
        key_of: impl Fn(usize) -> DepthKey,
    ) {
        let dot = |queued: usize| ivec2(self.addresses[queued] & 0xffff, self.addresses[queued] >> 16);
        let point =
            |queued: usize| vec3(self.places[0][queued], self.places[1][queued], self.nearness[queued]);
        // About half are hidden by far, and which is too random for a branch.
        let (mut left, mut kept) = ([0_u16; QUEUED + LANES], 0);
        for queued in 0..count {
            left[kept] = queued as u16;
            kept += usize::from(!depth.hides_by_far(dot(queued), point(queued)));
        }
        for queued in left[..kept].iter().map(|&queued| usize::from(queued)) {
            let (dot, point, key) = (dot(queued), point(queued), key_of(queued).at(self.nearness[queued]));
            if !layer.has(dot, key) && !depth.hides_narrowly(dot, point) {
                layer.plot(dot, key);
            }
        }
    }

    fn light_all(&self, count: usize, layer: &mut impl Layer, key_of: impl Fn(usize) -> DepthKey) {
        let mut plotter = layer.plotter();
        let mut plot = |queued: usize| {
            plotter(self.addresses[queued], key_of(queued).at_least_zero(self.nearness[queued]))
        };
        // Neighbours in the queue often share a slot, and each would wait for the other's write.
        let quarter = count / 4;
        for queued in 0..quarter {
            (0..4).for_each(|part| plot(part * quarter + queued));
        }
        (4 * quarter..count).for_each(plot);
    }
}
