//! The transform, the boundary coordinates and the outcodes, for a block of vertices at a time.
//!
//! The arithmetic is that of the plain path, operation for operation and in the same order.
//! Everything is inlined into the one caller for each width of vector.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16, f64x8};
use glam::{DMat4, DVec3, DVec4};

use crate::clip::ZClip;
use crate::device::Extent;
use crate::geometry::{Aabb, BLOCK, Cluster, VertexBlock};

/// An outcode bit of our own: w is not positive. Such a vertex is left to the plain clipper.
pub(super) const AT_THE_EYE: i32 = 1 << 6;

pub(super) const BLOCKS_AHEAD: usize = 24;

type Points<S> = [f64x8<S>; 3];

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, [x, y, z]: &VertexBlock) -> Points<S> {
    [f64x8::from_slice(simd, x), f64x8::from_slice(simd, y), f64x8::from_slice(simd, z)]
}

/// Asks for two blocks that are soon to be read. A model that outgrows the cache waits on memory,
/// and the processor does not read ahead across the end of a page by itself.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
pub(super) fn prefetch<S: Simd>(simd: S, blocks: &[VertexBlock], first: usize) {
    #[cfg(target_arch = "x86_64")]
    if let (Some(sse2), Some(blocks)) = (simd.level().as_sse2(), blocks.get(first..first + 2)) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        fearless_simd::kernel!(
            #[inline(always)]
            fn lines(_sse2: Sse2, blocks: &[VertexBlock]) {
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
pub(super) fn project<S: Simd>(merged: &DMat4, points: Points<S>) -> [f64x8<S>; 4] {
    let scale = f64x8::splat(points[0].token(), 1.0) / dot(merged.row(3), points);
    [
        dot(merged.row(0), points) * scale,
        dot(merged.row(1), points) * scale,
        dot(merged.row(2), points) * scale,
        scale,
    ]
}

#[inline(always)]
pub(super) fn narrowed<S: Simd>(low: [f64x8<S>; 4], high: [f64x8<S>; 4]) -> [f32x16<S>; 3] {
    [low[0].narrow(high[0]), low[1].narrow(high[1]), low[2].narrow(high[2])]
}

/// The vertices from `first` on.
#[inline(always)]
pub(super) fn sixteen_on_device<S: Simd>(
    simd: S,
    merged: &DMat4,
    blocks: &[VertexBlock],
    first: usize,
) -> [f32x16<S>; 3] {
    prefetch(simd, blocks, first / BLOCK + BLOCKS_AHEAD);
    narrowed(
        project(merged, load(simd, &blocks[first / BLOCK])),
        project(merged, load(simd, &blocks[first / BLOCK + 1])),
    )
}

/// As numbers, since those narrow to 32 bits as readily as the coordinates do.
#[inline(always)]
pub(super) fn outcodes<S: Simd>(t1: &DMat4, points: Points<S>, z_clip: ZClip) -> f64x8<S> {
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

/// None unless all of the hull is in front of the eye.
#[inline]
pub(super) fn extent_on_device(vectors: Level, merged: &DMat4, &Aabb { min, max }: &Aabb) -> Option<Extent> {
    let x = [min.x, max.x, min.x, max.x, min.x, max.x, min.x, max.x];
    let y = [min.y, min.y, max.y, max.y, min.y, min.y, max.y, max.y];
    let z = [min.z, min.z, min.z, min.z, max.z, max.z, max.z, max.z];
    dispatch!(vectors, simd => {
        let [x, y, z, scale] = project(merged, load(simd, &[x, y, z]));
        let low = DVec3::new(x.reduce_min(), y.reduce_min(), z.reduce_min()).as_vec3();
        let high = DVec3::new(x.reduce_max(), y.reduce_max(), z.reduce_max()).as_vec3();
        (scale.simd_gt(0.0).all_true() && (high - low).is_finite()).then(|| Extent::new(low, high))
    })
}

/// As [`super::transform::Transform::to_device`], for a cluster that has blocks.
#[inline]
pub(super) fn cluster_on_device<'a, const N: usize>(
    vectors: Level,
    merged: &DMat4,
    cluster: Cluster<'_, N>,
    room: &'a mut Vec<DVec3>,
) -> &'a [DVec3] {
    let count = cluster.vertex_ids.len();
    room.resize(room.len().max(count.next_multiple_of(BLOCK)), DVec3::ZERO);
    dispatch!(vectors, simd => {
        for (index, (block, points)) in cluster.blocks[..count.div_ceil(BLOCK)].iter().zip(room.as_chunks_mut::<BLOCK>().0).enumerate() {
            prefetch(simd, cluster.blocks, index + BLOCKS_AHEAD);
            let [x, y, z, _] = project(merged, load(simd, block));
            let (x, y, z) = (x.as_slice(), y.as_slice(), z.as_slice());
            for (lane, point) in points.iter_mut().enumerate() {
                *point = DVec3::new(x[lane], y[lane], z[lane]);
            }
        }
    });
    &room[..count]
}
