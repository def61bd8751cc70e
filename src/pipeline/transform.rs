//! The transform stage: T1, from a shape's own coordinates to clip space.
//!
//! The SIMD kernels here do the arithmetic of the scalar code, operation for operation and in the same order.

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, u32x16};
use glam::{DMat4, DVec3, DVec4};

use super::viewport::{Viewport, divided};
use crate::clip::Transformed;
use crate::device::{ScreenBounds, VertexBuffer};
use crate::geometry::{Aabb, BLOCK, Cluster, INHERITED, MAX_VERTICES, Mesh, VertexBlock};
use crate::simd::{LANES, SimdLevel, dispatch};

const _: () = assert!(LANES == 2 * BLOCK && MAX_VERTICES.is_multiple_of(LANES));

pub(super) struct ModelTransform {
    pub(super) t1: DMat4,
    /// T1 and T2 in one matrix, for what needs no clipping between them.
    pub(super) merged: DMat4,
}

impl ModelTransform {
    #[inline]
    pub(super) fn new(t1: DMat4, viewport: &Viewport) -> Self {
        Self { t1, merged: viewport.t2 * t1 }
    }

    #[inline]
    pub(super) fn apply(&self, modelled: DVec4) -> Transformed {
        Transformed { modelled, in_clip_space: self.t1 * modelled }
    }

    /// Takes a point that is known to be visible straight to the device.
    #[inline]
    pub(super) fn project(&self, modelled: DVec4) -> DVec3 {
        divided(self.merged * modelled)
    }

    /// Appends the vertices of a cluster to `out`, as [`Self::project`] gives them. Their paints are left unset.
    #[inline]
    pub(super) fn project_cluster<const N: usize>(
        &self,
        level: SimdLevel,
        mesh: &Mesh,
        cluster: Cluster<'_, N>,
        out: &mut VertexBuffer,
    ) {
        if level.is_scalar() || cluster.blocks.is_empty() {
            for vertex in mesh.vertices_of(cluster) {
                out.push(self.project(vertex), 0);
            }
        } else {
            project_blocks(level, &self.merged, cluster.blocks, cluster.vertex_ids.len(), out);
        }
    }
}

fn project_blocks(
    level: SimdLevel,
    merged: &DMat4,
    blocks: &[VertexBlock],
    count: usize,
    out: &mut VertexBuffer,
) {
    dispatch!(level, simd => for (index, block) in blocks[..count.div_ceil(BLOCK)].iter().enumerate() {
        prefetch(simd, blocks, index);
        let [x, y, z, _] = project(merged, load(simd, block));
        let first = out.len + index * BLOCK;
        x.store_slice(&mut out.x[first..first + BLOCK]);
        y.store_slice(&mut out.y[first..first + BLOCK]);
        z.store_slice(&mut out.z[first..first + BLOCK]);
    });
    out.len += count;
}

/// Paints the last `count` vertices of `out`: in their `own` packed paints, if they have any, or else in `paint`.
#[inline]
pub(super) fn paint_last(
    level: SimdLevel,
    out: &mut VertexBuffer,
    count: usize,
    own: Option<&[u32]>,
    paint: u32,
) {
    let first = out.len - count;
    let Some(own) = own else {
        out.paints[first..out.len].fill(paint);
        out.has_mixed_paints |= paint != out.paints[0];
        return;
    };
    dispatch!(level, simd => for lane in (0..count).step_by(LANES) {
        let own = u32x16::from_slice(simd, &own[lane..lane + LANES]);
        let paints = own.simd_eq(INHERITED).select(u32x16::splat(simd, paint), own);
        paints.store_slice(&mut out.paints[first + lane..][..LANES]);
    });
    out.has_mixed_paints = true;
}

/// The box that `merged` takes `hull` to, if all of the hull is in front of the eye.
#[inline]
pub(super) fn screen_bounds(level: SimdLevel, merged: &DMat4, hull: &Aabb) -> Option<ScreenBounds> {
    dispatch!(level, simd => {
        let [x, y, z, inverse_w] = project(merged, load(simd, &corner_block(hull)));
        let low = DVec3::new(x.reduce_min(), y.reduce_min(), z.reduce_min()).as_vec3();
        let high = DVec3::new(x.reduce_max(), y.reduce_max(), z.reduce_max()).as_vec3();
        (inverse_w.simd_gt(0.0).all_true() && (high - low).is_finite()).then(|| ScreenBounds::padded(low, high))
    })
}

#[inline(always)]
pub(super) fn corner_block(&Aabb { min, max }: &Aabb) -> VertexBlock {
    [
        [min.x, max.x, min.x, max.x, min.x, max.x, min.x, max.x],
        [min.y, min.y, max.y, max.y, min.y, min.y, max.y, max.y],
        [min.z, min.z, min.z, min.z, max.z, max.z, max.z, max.z],
    ]
}

/// The x, the y and the z of eight points.
pub(super) type EightPoints<S> = [f64x8<S>; 3];

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, [x, y, z]: &VertexBlock) -> EightPoints<S> {
    [f64x8::from_slice(simd, x), f64x8::from_slice(simd, y), f64x8::from_slice(simd, z)]
}

#[inline(always)]
pub(super) fn dot<S: Simd>(row: DVec4, [x, y, z]: EightPoints<S>) -> f64x8<S> {
    x * row.x + y * row.y + z * row.z + row.w
}

/// Returns x, y and z on the device, and 1 / w.
#[inline(always)]
fn project<S: Simd>(merged: &DMat4, points: EightPoints<S>) -> [f64x8<S>; 4] {
    let inverse_w = f64x8::splat(points[0].token(), 1.0) / dot(merged.row(3), points);
    [
        dot(merged.row(0), points) * inverse_w,
        dot(merged.row(1), points) * inverse_w,
        dot(merged.row(2), points) * inverse_w,
        inverse_w,
    ]
}

/// Asks for a block that will be read some time after the one at `index`. A model that outgrows the cache waits
/// on memory, and the processor does not read ahead across the end of a page by itself.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
fn prefetch<S: Simd>(simd: S, blocks: &[VertexBlock], index: usize) {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        const BLOCKS_AHEAD: usize = 24;
        fearless_simd::kernel!(
            #[inline(always)]
            fn fetch(_sse2: Sse2, block: &VertexBlock) {
                for cache_line in block {
                    _mm_prefetch::<_MM_HINT_T0>(cache_line.as_ptr().cast());
                }
            }
        );
        if let (Some(sse2), Some(block)) = (simd.level().as_sse2(), blocks.get(index + BLOCKS_AHEAD)) {
            fetch(sse2, block);
        }
    }
}
