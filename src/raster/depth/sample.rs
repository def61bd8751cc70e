//! What the depth buffer holds for one sample: the depth of the nearest face, and that face's id.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8, u32x8};

use crate::simd::PIXEL_LANES;

/// A face's id is the band that drew it, above its index among that band's faces.
pub(super) const INDEX_BITS: u32 = 28;

/// The key of a sample that has no face. The id of such a sample means nothing.
pub(super) const EMPTY: u32 = 0;

/// A number that sorts as `depth` does: the sign bit is flipped, and all the others too if it was set.
#[inline]
pub(super) fn key_of(depth: f32) -> u32 {
    let bits = depth.max(f32::MIN).to_bits();
    bits ^ ((bits as i32 >> 31) as u32 | 1 << 31)
}

#[inline(always)]
pub(super) fn keys_of<S: Simd>(depth: f32x8<S>) -> u32x8<S> {
    let bits: i32x8<S> =
        depth.simd_gt(f32::MIN).select(depth, f32x8::splat(depth.token(), f32::MIN)).bitcast();
    (bits ^ (bits >> 31 | i32::MIN)).cast_unsigned()
}

#[inline]
pub(super) fn band_of(id: u32) -> usize {
    (id >> INDEX_BITS) as usize
}

#[inline]
pub(super) fn index_of(id: u32) -> usize {
    id as usize % (1 << INDEX_BITS)
}

/// Whether all of `keys` are greater than `bar`.
#[inline]
pub(super) fn are_above(keys: &[u32], bar: u32) -> bool {
    let are_above = |group: &[u32; PIXEL_LANES]| group.iter().fold(true, |all, &key| all & (key > bar));
    match keys.last_chunk() {
        Some(last) => are_above(last) && keys.as_chunks().0.iter().all(are_above),
        None => keys.iter().all(|&key| key > bar),
    }
}
