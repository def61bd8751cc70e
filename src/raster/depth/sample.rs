//! What the depth buffer holds for one sample: how near its nearest face is, and which that is.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8, u32x8};

use crate::raster::GROUP;

/// A face's id is the strip that drew it, above its index among that strip's faces.
pub(super) const INDEX_BITS: u32 = 28;

/// The key of a sample that has no face. Its id means nothing.
pub(super) const EMPTY: u32 = 0;

/// A number that sorts as `nearness` does: the sign bit is flipped, and all the others too if it was set.
#[inline]
pub(super) fn key_of(nearness: f32) -> u32 {
    let bits = nearness.max(f32::MIN).to_bits();
    bits ^ ((bits as i32 >> 31) as u32 | 1 << 31)
}

#[inline(always)]
pub(super) fn keys_of<S: Simd>(nearness: f32x8<S>) -> u32x8<S> {
    let bits: i32x8<S> =
        nearness.simd_gt(f32::MIN).select(nearness, f32x8::splat(nearness.token(), f32::MIN)).bitcast();
    (bits ^ (bits >> 31 | i32::MIN)).cast_unsigned()
}

#[inline]
pub(super) fn strip_of(id: u32) -> usize {
    (id >> INDEX_BITS) as usize
}

#[inline]
pub(super) fn index_of(id: u32) -> usize {
    id as usize % (1 << INDEX_BITS)
}

/// Whether all of `keys` are greater than `bar`.
#[inline]
pub(super) fn are_above(keys: &[u32], bar: u32) -> bool {
    let are_above = |group: &[u32; GROUP]| group.iter().fold(true, |all, &key| all & (key > bar));
    match keys.last_chunk() {
        Some(last) => are_above(last) && keys.as_chunks().0.iter().all(are_above),
        None => keys.iter().all(|&key| key > bar),
    }
}
