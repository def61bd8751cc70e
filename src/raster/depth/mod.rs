//! The depth buffer: for each sample, which face is nearest.
//!
//! A line's dot can be most of a sample away from the line, where the face that the line lies on is
//! nearer than the line. So faces are compared with a polygon offset: each is pushed back by as much
//! as it tilts over that distance. The offset would let through what is just behind a face, so the
//! faces themselves are kept as well, and settle those cases exactly (`hides.rs`).

mod face;
mod hides;
mod lanes;
mod sample;
mod strip;
mod triangle;

use std::ops::Range;

use fearless_simd::Level;
use glam::{DVec3, IVec2, ivec2};

pub(crate) use face::Face;
pub(super) use hides::Sight;
pub(crate) use strip::Strip;

use crate::camera::{DepthScale, Projection};
use sample::{INDEX_BITS, Sample};
use strip::Store;

/// How far, in samples, a line may stray across a face and into it within the polygon offset.
const STRAY_ACROSS: f64 = 0.6;
const STRAY_INTO: f64 = 0.5;
const MOST_STRIPS: usize = 1 << (u32::BITS - INDEX_BITS);

/// A face is pushed back to `shrink * nearness - constant`, before its tilt is counted.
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
    samples: Vec<Sample>,
    /// By strip.
    stores: Vec<Store>,
    /// By nearness, rather than by Z.
    depth_scale: DepthScale,
    offset: PolygonOffset,
}

impl DepthBuffer {
    pub(super) fn reset(&mut self, width: usize, height: usize, projection: &Projection) {
        let by_z = projection.depth_scale;
        self.depth_scale = DepthScale { at_zero: by_z.at(projection.z_beyond), slope: -by_z.slope };
        let stray = STRAY_INTO / (height as f64 * projection.coverage.y);
        self.offset = PolygonOffset {
            shrink: 1.0 - stray * self.depth_scale.slope,
            constant: stray * self.depth_scale.at_zero,
        };
        (self.width, self.height) = (width, height);
        self.samples.clear();
        self.samples.resize(width * height, Sample::EMPTY);
        self.stores.iter_mut().for_each(|store| store.faces.clear());
    }

    /// About `count` of them, and as many each time in one frame. They draw in vectors no wider than `vectors`.
    pub(crate) fn strips(&mut self, count: usize, vectors: Option<Level>, is_smooth: bool) -> Vec<Strip<'_>> {
        let Self { width, height, offset, .. } = *self;
        let rows = height.div_ceil(count.clamp(1, MOST_STRIPS));
        self.stores.resize_with(MOST_STRIPS, Store::default);
        let parts = self.samples.chunks_mut(rows * width).zip(&mut self.stores).enumerate();
        let strip = |(index, (samples, store))| {
            let rows = index * rows..height.min((index + 1) * rows);
            Strip {
                width,
                height,
                rows,
                samples,
                store,
                first_id: (index as u32) << INDEX_BITS,
                offset,
                vectors,
                is_smooth,
            }
        };
        parts.map(strip).collect()
    }

    #[inline]
    pub(crate) fn size(&self) -> IVec2 {
        ivec2(self.width as i32, self.height as i32)
    }

    /// Whether each sample from `low` to `high` is in the picture, and has a face.
    pub(super) fn has_faces(&self, low: IVec2, high: IVec2) -> bool {
        let row = |y: i32| &self.samples[y as usize * self.width..][low.x as usize..=high.x as usize];
        low.cmpge(IVec2::ZERO).all()
            && high.cmplt(self.size()).all()
            && (low.y..=high.y).all(|y| !row(y).contains(&Sample::EMPTY))
    }

    pub(super) fn is_blank(&self) -> bool {
        self.samples.iter().all(|&sample| sample == Sample::EMPTY)
    }

    #[inline]
    pub(super) fn face_at(&self, x: usize, y: usize) -> Option<&Face> {
        self.face_of(self.samples[y * self.width + x])
    }

    #[inline]
    pub(super) fn faces_in(&self, y: usize) -> impl Iterator<Item = (Range<usize>, &Face)> {
        let mut end = 0;
        self.samples[y * self.width..][..self.width].chunk_by(|a, b| a.has_face_of(*b)).filter_map(
            move |run| {
                end += run.len();
                Some((end - run.len()..end, self.face_of(run[0])?))
            },
        )
    }

    #[inline]
    fn face_of(&self, sample: Sample) -> Option<&Face> {
        sample.index().map(|index| &self.stores[sample.strip()].faces[index])
    }
}
