//! The outcodes of a whole cluster's vertices, sixteen at a time, and the trivial tests on them.
//!
//! The arithmetic is that of the scalar clipper. Whatever these outcodes leave undecided goes to that clipper.

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, i32x8, i32x16};

use glam::DMat4;

use super::frame::Frame;
use super::item::Item;
use super::transform::{EightPoints, corner_block, dot, load};
use crate::clip::{Algorithm, Containment, Outcode, Plane, Scope, Volume, ZClip};
use crate::geometry::{Aabb, BLOCK, Cluster, MAX_VERTICES, VertexBlock};
use crate::simd::{LANES, dispatch};

/// Blinn's six bits, for the planes of clip space.
const VIEW_BITS: i32 = 0x3f;
/// The vertex's w is not positive, or the vertex is in a plane of the clip volume, where special rules apply.
const DOUBTFUL: i32 = 1 << 6;
const NOT_IN_VOLUME: i32 = 1 << 7;
/// From this bit on there is one for each plane of the clip volume.
const VOLUME_SHIFT: u32 = 8;

pub(super) struct Outcodes {
    codes: [i32; MAX_VERTICES],
    count: usize,
    /// The clip volume's [`Volume::truth_table`].
    volume: u64,
}

impl Outcodes {
    /// Returns `None` unless the clipper is Blinn's, every w is 1, and the volume has few planes.
    #[inline]
    pub(super) fn of<const N: usize>(
        item: &Item<'_>,
        volume: &Volume,
        cluster: Cluster<'_, N>,
    ) -> Option<Self> {
        let frame = item.frame;
        // For a few vertices, a volume's truth table would take longer than the scalar clipper.
        let is_worthwhile = volume.is_everything() || cluster.vertex_ids.len() > LANES;
        let is_known = frame.view.algorithm == Algorithm::Blinn && !cluster.blocks.is_empty();
        if frame.plan.simd.is_scalar() || !is_known || !is_worthwhile {
            return None;
        }
        Some(Self::classify(item, volume, volume.truth_table()?, cluster.blocks, cluster.vertex_ids.len()))
    }

    fn classify(item: &Item<'_>, volume: &Volume, table: u64, blocks: &[VertexBlock], count: usize) -> Self {
        let planes: Vec<Plane> =
            if volume.is_everything() { Vec::new() } else { volume.every_plane().collect() };
        let (t1, z_clip) = (&item.transform.t1, item.frame.view.z_clip);
        let mut outcodes = Self { codes: [0; MAX_VERTICES], count, volume: table };
        dispatch!(item.frame.plan.simd, simd => for first in (0..count).step_by(LANES) {
            let low = block_outcodes(t1, z_clip, &planes, load(simd, &blocks[first / BLOCK]));
            let high = block_outcodes(t1, z_clip, &planes, load(simd, &blocks[first / BLOCK + 1]));
            low.narrow(high).to_int::<i32x16<_>>().store_slice(&mut outcodes.codes[first..first + LANES]);
        });
        if !volume.is_everything() {
            for code in &mut outcodes.codes[..count] {
                *code |= if table >> (*code >> VOLUME_SHIFT) & 1 == 1 { 0 } else { NOT_IN_VOLUME };
            }
        }
        outcodes
    }

    /// Whether each vertex is known to be visible.
    #[inline]
    pub(super) fn are_visible(&self) -> impl Iterator<Item = bool> {
        self.codes[..self.count].iter().map(|code| code & (VIEW_BITS | DOUBTFUL | NOT_IN_VOLUME) == 0)
    }

    pub(super) fn has_doubtful_vertex(&self) -> bool {
        self.codes[..self.count].iter().any(|code| code & DOUBTFUL != 0)
    }

    /// The trivial tests, for the edge or the triangle that has these corners. `Straddling` means undecided.
    #[inline(always)]
    pub(super) fn containment<const N: usize>(&self, corners: [u8; N]) -> Containment {
        let [common, any] = self.combined(corners);
        let admits = |code: i32| self.volume >> (code >> VOLUME_SHIFT & 0x3f) & 1 == 1;
        let is_inside = (any & (VIEW_BITS | DOUBTFUL) == 0) & admits(any);
        let is_outside = (common & VIEW_BITS != 0) | ((any & DOUBTFUL == 0) & !admits(common));
        [Containment::Straddling, Containment::Inside, Containment::Outside]
            [usize::from(is_inside) + 2 * usize::from(is_outside)]
    }

    /// Whether some plane of the clip volume may pass through a triangle.
    #[inline]
    pub(super) fn meets_volume_plane(&self, corners: [u8; 3]) -> bool {
        let [common, any] = self.combined(corners);
        any & DOUBTFUL != 0 || (common ^ any) >> VOLUME_SHIFT != 0
    }

    /// The AND and the OR of some vertices' outcodes.
    #[inline(always)]
    fn combined<const N: usize>(&self, corners: [u8; N]) -> [i32; 2] {
        corners.into_iter().fold([-1, 0], |[common, any], corner| {
            let code = self.codes[usize::from(corner)];
            [common & code, any | code]
        })
    }
}

/// [`Scope::within`] for the corners of a bounded hull, which are classified together.
#[inline]
pub(super) fn scope_within(frame: &Frame<'_>, outer: &Scope, hull: &Aabb, t1: &DMat4) -> Scope {
    let (padded, z_clip) = (hull.padded(), frame.view.z_clip);
    if frame.plan.simd.is_scalar() || !outer.volume.is_everything() || hull.corner_count() < BLOCK {
        return outer.within(&padded.corners()[..hull.corner_count()], t1, z_clip);
    }
    let codes: [i32; BLOCK] = dispatch!(frame.plan.simd, simd => {
        let (low, high) = block_outcodes(t1, z_clip, &[], load(simd, &corner_block(&padded))).split();
        low.narrow(high).to_int::<i32x8<_>>().to_array()
    });
    outer.with_outcodes(codes.map(|code| Outcode::from_bits((code & VIEW_BITS) as u8)), &[])
}

/// The bits are summed as floats, since those narrow to 32 bits in one instruction.
#[inline(always)]
fn block_outcodes<S: Simd>(t1: &DMat4, z_clip: ZClip, planes: &[Plane], points: EightPoints<S>) -> f64x8<S> {
    let [x, y, z, w] =
        [dot(t1.row(0), points), dot(t1.row(1), points), dot(t1.row(2), points), dot(t1.row(3), points)];
    let zero = f64x8::splat(x.token(), 0.0);
    let (mut code, mut is_certain) = (zero, w.simd_gt(zero));
    for (index, boundary) in [x, w - x, y, w - y, z, w - z].into_iter().enumerate() {
        let bit = f64::from(u8::from(index < z_clip.plane_count()) << index);
        code += boundary.simd_ge(zero).select(zero, zero + bit);
    }
    for (index, plane) in planes.iter().enumerate() {
        let boundary = dot(plane.coefficients, points);
        is_certain &= boundary
            .abs()
            .simd_gt(dot(plane.rounding(), [points[0].abs(), points[1].abs(), points[2].abs()]));
        code += boundary.simd_ge(zero).select(zero, zero + f64::from(1 << VOLUME_SHIFT << index));
    }
    code + is_certain.select(zero, zero + f64::from(DOUBTFUL))
}
