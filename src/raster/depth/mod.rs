//! The depth buffer: for each sample, which face is nearest.
//!
//! A line's dot can be most of a sample away from the line, where the face that the line lies on is
//! nearer than the line. So faces are compared with a polygon offset: each is pushed back by as much
//! as it tilts over that distance. The offset would let through what is just behind a face, so the
//! faces themselves are kept as well, and settle those cases exactly (`hides.rs`).

mod face;
mod four_faces;
mod hides;
mod lanes;
mod large;
mod sample;
mod strip;
mod triangle;

use fearless_simd::Level;
use glam::{DVec3, IVec2, ivec2};
use rayon::iter::{IntoParallelRefIterator, ParallelIterator};

pub(crate) use face::Face;
pub(super) use hides::Sight;
pub(crate) use strip::Strip;

use crate::camera::{DepthScale, Projection};
use crate::raster::GROUP;
use sample::{EMPTY, INDEX_BITS, are_above, index_of, strip_of};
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
    /// A row has room for a group that starts at its last sample.
    stride: usize,
    keys: Vec<u32>,
    ids: Vec<u32>,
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
        (self.width, self.height, self.stride) = (width, height, width + GROUP);
        self.keys.clear();
        self.keys.resize(self.stride * height, EMPTY);
        self.ids.resize(self.stride * height, 0);
        self.stores.iter_mut().for_each(|store| store.faces.clear());
    }

    /// About `count` of them, and as many each time in one frame. They draw in vectors no wider than `vectors`.
    pub(crate) fn strips(&mut self, count: usize, vectors: Option<Level>, is_smooth: bool) -> Vec<Strip<'_>> {
        let Self { width, height, stride, offset, .. } = *self;
        let rows = height.div_ceil(count.clamp(1, MOST_STRIPS));
        self.stores.resize_with(MOST_STRIPS, Store::default);
        let parts = self
            .keys
            .chunks_mut(rows * stride)
            .zip(self.ids.chunks_mut(rows * stride))
            .zip(&mut self.stores)
            .enumerate();
        let strip = |(index, ((keys, ids), store))| {
            let rows = index * rows..height.min((index + 1) * rows);
            Strip {
                width,
                height,
                rows,
                stride,
                keys,
                ids,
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
    #[inline]
    pub(super) fn has_faces(&self, low: IVec2, high: IVec2) -> bool {
        low.cmpge(IVec2::ZERO).all() && high.cmplt(self.size()).all() && self.are_above(low, high, EMPTY)
    }

    #[inline]
    fn are_above(&self, low: IVec2, high: IVec2, bar: u32) -> bool {
        (low.y..high.y + 1)
            .all(|y| are_above(&self.keys[self.index(low.with_y(y))..=self.index(high.with_y(y))], bar))
    }

    pub(super) fn is_blank(&self) -> bool {
        self.keys.iter().all(|&key| key == EMPTY)
    }

    #[inline]
    pub(super) fn face_at(&self, dot: IVec2) -> Option<&Face> {
        (self.keys[self.index(dot)] != EMPTY).then(|| self.face_of(dot))
    }

    /// For a sample that has one.
    #[inline(always)]
    fn face_of(&self, dot: IVec2) -> &Face {
        let id = self.ids[self.index(dot)];
        &self.stores[strip_of(id)].faces[index_of(id)]
    }

    /// Works something out for each face, with some memory for each thread.
    pub(crate) fn by_face<Memory: Default, T: Send>(
        &self,
        of: impl Fn(&mut Memory, &Face) -> T + Sync,
    ) -> ByFace<'_, T> {
        let of_store = |store: &Store| {
            let mut memory = Memory::default();
            store.faces.iter().map(|face| of(&mut memory, face)).collect()
        };
        ByFace { depth: self, values: self.stores.par_iter().map(of_store).collect() }
    }

    #[inline]
    fn index(&self, dot: IVec2) -> usize {
        dot.y as usize * self.stride + dot.x as usize
    }
}

pub(crate) struct ByFace<'a, T> {
    depth: &'a DepthBuffer,
    /// By strip.
    values: Vec<Vec<T>>,
}

impl<T> ByFace<'_, T> {
    /// Calls `visit` with the x of each sample of a row that has a face, and the value for that face.
    #[inline]
    pub(crate) fn each_in_row(&self, y: usize, mut visit: impl FnMut(i32, &T)) {
        let DepthBuffer { keys, ids, stride, .. } = self.depth;
        let [keys, ids] = [keys, ids].map(|plane| plane[y * stride..][..*stride].as_chunks::<GROUP>().0);
        for ((keys, ids), first) in keys.iter().zip(ids).zip((0..).step_by(GROUP)) {
            if keys.iter().fold(EMPTY, |any, key| any | key) != EMPTY {
                for lane in (0..GROUP).filter(|&lane| keys[lane] != EMPTY) {
                    visit(first + lane as i32, &self.values[strip_of(ids[lane])][index_of(ids[lane])]);
                }
            }
        }
    }
}
