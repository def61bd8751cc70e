//! The depth buffer: for each sample, which face is nearest.
//!
//! A line's dot can be most of a sample away from the line, where the face that the line lies on is
//! nearer than the line. So faces are compared with a polygon offset: each is pushed back by as much
//! as it tilts over that distance. The offset would let through what is just behind a face, so the
//! faces themselves are kept as well, and settle those cases exactly (`visibility.rs`).

mod band;
mod face;
mod four_faces;
mod large_simd;
mod line_test;
mod sample;
mod small_simd;
mod triangle;
mod visibility;

use std::ops::Range;

use glam::{DVec3, IVec2, UVec2, ivec2};
use rayon::iter::ParallelIterator;
use rayon::slice::ParallelSliceMut;

pub(super) use band::DepthBand;
pub(crate) use face::Face;
pub(super) use line_test::LaneVisibility;
pub(super) use visibility::Visibility;

use crate::camera::{DepthScale, Projection};
use crate::device::RenderPlan;
use crate::simd::{PIXEL_LANES, SimdLevel};
use band::BandStore;
use sample::{EMPTY, INDEX_BITS, are_above, band_of, index_of};
use triangle::{MEDIUM, SMALL};

const SAMPLES_PER_TASK: usize = 1 << 18;
/// How far, in samples, a line may stray across a face and into it within the polygon offset.
const STRAY_ACROSS: f64 = 0.6;
const STRAY_INTO: f64 = 0.5;

/// A face is pushed back to `shrink * depth - constant`, before its tilt is counted.
#[derive(Clone, Copy, Debug, Default)]
struct PolygonOffset {
    shrink: f64,
    constant: f64,
}

impl PolygonOffset {
    #[inline]
    fn pushed_back(&self, plane: DVec3) -> DVec3 {
        plane * self.shrink - DVec3::Z * (self.constant + STRAY_ACROSS * (plane.x.abs() + plane.y.abs()))
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct DepthBuffer {
    width: usize,
    height: usize,
    /// A row has space for a SIMD register that starts at its last sample.
    stride: usize,
    /// For each sample, the sortable depth of its nearest face, and that face's id.
    keys: Vec<u32>,
    ids: Vec<u32>,
    stores: Vec<BandStore>,
    /// How much the reversed Z changes over a step as long as the view is high.
    depth_scale: DepthScale,
    offset: PolygonOffset,
    simd: SimdLevel,
    max_boxed: f32,
}

impl DepthBuffer {
    pub(super) fn reset(&mut self, size: UVec2, projection: &Projection, plan: &RenderPlan) {
        let (width, height) = (size.x as usize, size.y as usize);
        self.depth_scale = projection.reversed_depth_scale();
        let stray = STRAY_INTO / (height as f64 * projection.coverage.y);
        self.offset = PolygonOffset {
            shrink: 1.0 - stray * self.depth_scale.slope,
            constant: stray * self.depth_scale.at_zero,
        };
        (self.width, self.height, self.stride) = (width, height, width + PIXEL_LANES);
        self.simd = plan.simd;
        self.max_boxed = if plan.approximates { MEDIUM } else { SMALL };
        self.keys.resize(self.stride * height, EMPTY);
        self.keys.par_chunks_mut(SAMPLES_PER_TASK).for_each(|keys| keys.fill(EMPTY));
        self.ids.resize(self.stride * height, 0);
        for store in &mut self.stores {
            store.faces.clear();
        }
    }

    /// Cuts the buffer into bands of `band_height` rows, which has to be the same throughout a frame.
    pub(super) fn bands(&mut self, band_height: usize) -> impl Iterator<Item = DepthBand<'_>> {
        let Self { width, height, stride, offset, simd, max_boxed, .. } = *self;
        let count = height.div_ceil(band_height);
        debug_assert!(count <= 1 << (u32::BITS - INDEX_BITS));
        self.stores.resize_with(count, BandStore::default);
        let planes =
            self.keys.chunks_mut(band_height * stride).zip(self.ids.chunks_mut(band_height * stride));
        planes.zip(&mut self.stores).enumerate().map(move |(index, ((keys, ids), store))| {
            let rows = index * band_height..height.min((index + 1) * band_height);
            let first_id = (index as u32) << INDEX_BITS;
            DepthBand { width, height, rows, stride, keys, ids, store, first_id, offset, simd, max_boxed }
        })
    }

    #[inline]
    pub(crate) fn size(&self) -> IVec2 {
        ivec2(self.width as i32, self.height as i32)
    }

    /// Whether each sample from `low` to `high` is in the picture, and has a face.
    #[inline]
    pub(super) fn has_faces(&self, low: IVec2, high: IVec2) -> bool {
        low.cmpge(IVec2::ZERO).all() && high.cmplt(self.size()).all() && self.are_above(low, high, EMPTY)
    }

    #[inline]
    fn are_above(&self, low: IVec2, high: IVec2, bar: u32) -> bool {
        (low.y..high.y + 1)
            .all(|y| are_above(&self.keys[self.index(low.with_y(y))..=self.index(high.with_y(y))], bar))
    }

    #[cfg(feature = "cli")]
    pub(super) fn is_blank(&self) -> bool {
        self.keys.iter().all(|&key| key == EMPTY)
    }

    #[inline]
    pub(super) fn face_at(&self, dot: IVec2) -> Option<&Face> {
        (self.keys[self.index(dot)] != EMPTY).then(|| self.face_of(dot))
    }

    /// The face at a sample that is known to have one.
    #[inline(always)]
    fn face_of(&self, dot: IVec2) -> &Face {
        let id = self.ids[self.index(dot)];
        &self.stores[band_of(id)].faces[index_of(id)]
    }

    /// Calls `visit` with each run of samples in row `y` that have one face.
    #[inline(always)]
    pub(crate) fn for_each_run(&self, y: usize, mut visit: impl FnMut(Range<usize>, &Face)) {
        let (keys, ids) =
            (&self.keys[y * self.stride..][..self.stride], &self.ids[y * self.stride..][..self.stride]);
        let group = |plane: &[u32], x: usize, value: u32| {
            plane[x..x + PIXEL_LANES].iter().fold(0, |any, other| any | (other ^ value)) == 0
        };
        let mut x = 0;
        while x < self.width {
            if keys[x] == EMPTY {
                x += if group(keys, x, EMPTY) { PIXEL_LANES } else { 1 };
                continue;
            }
            let (start, id) = (x, ids[x]);
            while ids[x] == id && keys[x] != EMPTY {
                x += 1;
            }
            visit(start..x, &self.stores[band_of(id)].faces[index_of(id)]);
        }
    }

    #[inline]
    fn index(&self, dot: IVec2) -> usize {
        dot.y as usize * self.stride + dot.x as usize
    }
}
