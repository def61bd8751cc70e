//! Some rows of the depth buffer, for one thread to draw faces on.
//!
//! Each strip is offered every face in the same order, so the picture is the same however many there are.

use std::ops::Range;

use fearless_simd::Level;
use glam::{DVec3, dvec3};

use super::PolygonOffset;
use super::face::Face;
use super::lanes::Scratch;
use super::sample::{EMPTY, are_above, index_of, key_of};
use crate::device::{Extent, Occluders, Shade, Triangles};
use crate::geometry::plane_behind;
use crate::raster::area::{area, centres_within};

/// What a strip keeps from frame to frame.
#[derive(Clone, Debug, Default)]
pub(super) struct Store {
    /// In the order of drawing. Those that have won no sample may be left out.
    pub(super) faces: Vec<Face>,
    pub(super) scratch: Option<Box<Scratch>>,
}

pub(crate) struct Strip<'a> {
    pub(super) width: usize,
    /// That of the whole buffer.
    pub(super) height: usize,
    pub(super) rows: Range<usize>,
    pub(super) stride: usize,
    pub(super) keys: &'a mut [u32],
    pub(super) ids: &'a mut [u32],
    pub(super) store: &'a mut Store,
    pub(super) first_id: u32,
    pub(super) offset: PolygonOffset,
    pub(super) vectors: Option<Level>,
    pub(super) is_smooth: bool,
}

impl Strip<'_> {
    #[inline]
    pub(super) fn add(&mut self, face: Face) -> u32 {
        self.store.faces.push(face);
        self.first_id + self.store.faces.len() as u32 - 1
    }

    /// Those of its own whose centres lie from `low` up to `high`.
    #[inline]
    pub(super) fn rows_within(&self, low: f64, high: f64) -> Range<usize> {
        let rows = centres_within(low, high, self.rows.end);
        rows.start.max(self.rows.start)..rows.end
    }

    #[inline]
    pub(super) fn start_of(&self, row: usize) -> usize {
        (row - self.rows.start) * self.stride
    }

    /// A sample keeps the nearest face, and of equals the last.
    #[inline(always)]
    pub(super) fn offer(&mut self, sample: usize, nearness: f32, face: u32) {
        let [new, old] = [[key_of(nearness), face], [self.keys[sample], self.ids[sample]]]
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
        const FACES_A_SAMPLE: usize = 3;
        let faces = &mut self.store.faces;
        if faces.len() <= FACES_A_SAMPLE * self.keys.len() {
            return;
        }
        let mut places: Vec<Option<u32>> = vec![None; faces.len()];
        let is_shown = |sample: &usize| self.keys[*sample] != EMPTY;
        let shown: Vec<usize> = (0..self.keys.len()).filter(is_shown).collect();
        shown.iter().for_each(|&sample| places[index_of(self.ids[sample])] = Some(0));
        places.iter_mut().flatten().zip(0..).for_each(|(place, index)| *place = index);
        for sample in shown {
            self.ids[sample] = self.first_id + places[index_of(self.ids[sample])].unwrap_or(0);
        }
        let mut places = places.into_iter();
        faces.retain(|_| places.next().flatten().is_some());
    }
}

impl Occluders for Strip<'_> {
    const SORTS: bool = true;

    fn shades_smoothly(&self) -> bool {
        self.is_smooth
    }

    fn triangles(&mut self, triangles: Triangles<'_, impl Fn(usize) -> [Shade; 3]>) {
        self.drop_hidden_faces();
        match self.vectors {
            Some(vectors) => self.triangles_in_lanes(&triangles, vectors),
            None => (0..triangles.corners.len())
                .for_each(|index| self.triangle(triangles.get(index), (triangles.shades)(index))),
        }
    }

    fn area(&mut self, rings: &[Vec<DVec3>], shade: Shade) {
        self.drop_hidden_faces();
        if let Some(plane) = plane_behind(rings, DVec3::NEG_Z) {
            let face = self.add(Face::area(plane, rings[0][0].truncate(), shade));
            let plane = self.offset.pushed_back(plane);
            area(rings, self.width, self.rows.clone(), |x, y| self.cover(x..x + 1, y, plane, face));
        }
    }

    /// So it does if the extent lies between the samples, or in another strip.
    #[inline]
    fn covers(&self, &Extent { low, high }: &Extent) -> bool {
        let columns = centres_within(low.x.into(), high.x.into(), self.width);
        let row = |row: usize| self.keys[self.start_of(row)..].get(columns.clone()).unwrap_or_default();
        let nearest = key_of((f64::from(high.z) * self.offset.shrink - self.offset.constant) as f32);
        columns.is_empty()
            || self.rows_within(low.y.into(), high.y.into()).all(|y| are_above(row(y), nearest))
    }
}
