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
mod shading;
mod small_simd;
mod triangle;
mod visibility;

use glam::{DVec3, IVec2, UVec2, ivec2};

pub(super) use band::DepthBand;
pub(super) use line_test::LaneVisibility;
pub(crate) use shading::{EightFaces, RowShader};
pub(super) use visibility::Visibility;

use super::damage::Damage;
use crate::camera::{DepthScale, Projection};
use crate::device::RenderPlan;
use crate::simd::{PIXEL_LANES, SimdLevel};
use band::BandStore;
use face::Face;
use sample::{EMPTY, INDEX_BITS, are_above, band_of, index_of};
use triangle::{MEDIUM, SMALL};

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
    pub(crate) damage: Damage,
    band_height: usize,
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
        self.damage.erase(&mut self.keys, self.stride);
        self.damage.reset(size.as_ivec2());
        (self.width, self.height, self.stride) = (width, height, width + PIXEL_LANES);
        self.simd = plan.simd;
        self.max_boxed = if plan.approximates { MEDIUM } else { SMALL };
        self.keys.resize(self.stride * height, EMPTY);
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
        self.band_height = band_height;
        self.stores.resize_with(count, BandStore::default);
        let planes =
            self.keys.chunks_mut(band_height * stride).zip(self.ids.chunks_mut(band_height * stride));
        let parts = planes.zip(&mut self.stores).zip(self.damage.bands(band_height));
        parts.enumerate().map(move |(index, (((keys, ids), store), damage))| {
            let rows = index * band_height..height.min((index + 1) * band_height);
            let first_id = (index as u32) << INDEX_BITS;
            DepthBand {
                width,
                height,
                rows,
                stride,
                keys,
                ids,
                damage,
                store,
                first_id,
                offset,
                simd,
                max_boxed,
            }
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

    #[inline]
    fn index(&self, dot: IVec2) -> usize {
        dot.y as usize * self.stride + dot.x as usize
    }
}
