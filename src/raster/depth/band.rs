//! Some rows of the depth buffer, for one thread to draw faces on.
//!
//! Each band is offered its faces in the same order, so the picture is the same however many bands there are.

use std::ops::Range;

use glam::{DVec3, dvec3};

use super::PolygonOffset;
use super::face::Face;
use super::sample::{EMPTY, INDEX_BITS, are_above, index_of, key_of};
use super::small_simd::TriangleScratch;
use crate::device::{Batch, OcclusionQuery, ScreenBounds, Shade, Target, Triangles};
use crate::geometry::plane_behind;
use crate::raster::damage::DamageRows;
use crate::raster::scan::{centres_within, polygon_spans};
use crate::simd::{SimdLevel, dispatch};

/// The memory that a band keeps from frame to frame.
#[derive(Clone, Debug, Default)]
pub(super) struct BandStore {
    /// The faces in the order of drawing. A face that has won no sample may be left out.
    pub(super) faces: Vec<Face>,
    pub(super) scratch: Option<Box<TriangleScratch>>,
}

pub(in crate::raster) struct DepthBand<'a> {
    pub(super) width: usize,
    /// The height of the whole buffer.
    pub(super) height: usize,
    pub(super) rows: Range<usize>,
    pub(super) stride: usize,
    pub(super) keys: &'a mut [u32],
    pub(super) ids: &'a mut [u32],
    pub(super) damage: DamageRows<'a>,
    pub(super) store: &'a mut BandStore,
    pub(super) first_id: u32,
    pub(super) offset: PolygonOffset,
    pub(super) simd: SimdLevel,
    /// A triangle that spans at most this many samples each way is tested at every centre in its box.
    pub(super) max_boxed: f32,
}

impl DepthBand<'_> {
    fn triangles(&mut self, triangles: &Triangles<'_>) {
        let [low, high] = dispatch!(self.simd, simd => triangles.vertices.bounds(simd));
        self.damage.add(low, high);
        if !self.simd.is_scalar() {
            return self.triangles_simd(triangles);
        }
        for index in 0..triangles.corners.len() {
            self.triangle(triangles.get(index), (triangles.shades)(index));
        }
    }

    fn area(&mut self, rings: &[Vec<DVec3>], shade: Shade) {
        let Some(plane) = plane_behind(rings, DVec3::NEG_Z) else { return };
        let face = self.add(Face::area(plane, rings[0][0].truncate(), shade));
        let plane = self.offset.pushed_back(plane);
        for (y, columns) in polygon_spans(rings, self.width, self.rows.clone()) {
            self.damage.add_run(y, columns.clone());
            for x in columns {
                self.cover(x..x + 1, y, plane, face);
            }
        }
    }

    /// Whether no face in `bounds` could win a sample. That holds too if `bounds` lies between the samples.
    #[inline]
    pub(super) fn covers(&self, &ScreenBounds { low, high }: &ScreenBounds) -> bool {
        let columns = centres_within(low.x.into(), high.x.into(), self.width);
        let row = |row: usize| self.keys[self.start_of(row)..].get(columns.clone()).unwrap_or_default();
        let nearest = key_of((f64::from(high.z) * self.offset.shrink - self.offset.constant) as f32);
        columns.is_empty()
            || self.rows_within(low.y.into(), high.y.into()).all(|y| are_above(row(y), nearest))
    }

    /// The id that the next face will get.
    #[inline]
    pub(super) fn next_id(&self) -> u32 {
        self.first_id + self.store.faces.len() as u32
    }

    /// Keeps a face, and returns its id.
    #[inline]
    pub(super) fn add(&mut self, face: Face) -> u32 {
        debug_assert!(self.store.faces.len() < 1 << INDEX_BITS);
        self.store.faces.push(face);
        self.next_id() - 1
    }

    /// The band's rows whose centres lie from `low` up to `high`.
    #[inline]
    pub(super) fn rows_within(&self, low: f64, high: f64) -> Range<usize> {
        let rows = centres_within(low, high, self.rows.end);
        rows.start.max(self.rows.start)..rows.end
    }

    #[inline]
    pub(super) fn start_of(&self, row: usize) -> usize {
        (row - self.rows.start) * self.stride
    }

    /// A sample keeps the nearest face, and between equals the last one drawn.
    #[inline(always)]
    pub(super) fn offer(&mut self, sample: usize, depth: f32, face: u32) {
        let [new, old] = [[key_of(depth), face], [self.keys[sample], self.ids[sample]]]
            .map(|[key, id]| u64::from(key) << 32 | u64::from(id));
        (self.keys[sample], self.ids[sample]) = ((new.max(old) >> 32) as u32, new.max(old) as u32);
    }

    #[inline(always)]
    pub(super) fn cover(&mut self, columns: Range<usize>, row: usize, plane: DVec3, face: u32) {
        let at_start =
            plane.dot(dvec3(f64::from(columns.start as u32) + 0.5, f64::from(row as u32) + 0.5, 1.0));
        let start = self.start_of(row);
        for (step, x) in (0_u32..).zip(columns) {
            self.offer(start + x, (at_start + plane.x * f64::from(step)) as f32, face);
        }
    }

    /// Keeps the list of faces in proportion to the picture, however many are drawn over one another.
    #[inline]
    fn drop_hidden_faces(&mut self) {
        const FACES_PER_SAMPLE: usize = 3;
        let faces = &mut self.store.faces;
        if faces.len() <= FACES_PER_SAMPLE * self.keys.len() {
            return;
        }
        let mut new_indices: Vec<Option<u32>> = vec![None; faces.len()];
        let is_shown = |sample: &usize| self.keys[*sample] != EMPTY;
        let shown: Vec<usize> = (0..self.keys.len()).filter(is_shown).collect();
        for &sample in &shown {
            new_indices[index_of(self.ids[sample])] = Some(0);
        }
        for (new_index, index) in new_indices.iter_mut().flatten().zip(0..) {
            *new_index = index;
        }
        for sample in shown {
            self.ids[sample] = self.first_id + new_indices[index_of(self.ids[sample])].unwrap_or(0);
        }
        let mut new_indices = new_indices.into_iter();
        faces.retain(|_| new_indices.next().flatten().is_some());
    }
}

impl Target for DepthBand<'_> {
    fn submit(&mut self, batch: Batch<'_>) {
        self.drop_hidden_faces();
        match batch {
            Batch::Triangles(triangles) => self.triangles(&triangles),
            Batch::Area { rings, shade } => self.area(rings, shade),
            _ => {}
        }
    }

    fn occludes(&self, query: &OcclusionQuery) -> bool {
        self.covers(&query.bounds)
    }
}
