//! Deferred shading: the light and the paint of each sample, from the face that won it.
//!
//! A face of a large model has a sample or two, so a loop over runs of one face would mostly be setting up. Here
//! each of eight samples has its own face in its own SIMD lane, and no branch depends on where a face ends.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, mask32x8, u32x8};

use super::DepthBuffer;
use super::face::Face;
use super::sample::{EMPTY, index_of};
use crate::device::LaneShades;
use crate::simd::PIXEL_LANES;

/// Shades one row of a depth buffer, from left to right.
pub(crate) struct RowShader<'a, S: Simd> {
    depth: &'a DepthBuffer,
    /// The faces of the band that the row is in.
    faces: &'a [Face],
    y: usize,
    /// The faces of the last eight samples. Within a large face, the next eight have the same.
    last: Option<EightFaces<S>>,
}

impl<'a, S: Simd> RowShader<'a, S> {
    #[inline(always)]
    pub(crate) fn new(depth: &'a DepthBuffer, y: usize) -> Self {
        let faces = depth.stores.get(y / depth.band_height.max(1)).map_or(&[][..], |store| &store.faces);
        Self { depth, faces, y, last: None }
    }

    /// The faces of the eight samples from `x` on, unless none of them has one.
    #[inline(always)]
    pub(crate) fn faces(&mut self, simd: S, x: usize) -> Option<&EightFaces<S>> {
        let first = self.y * self.depth.stride + x;
        let is_empty = u32x8::from_slice(simd, &self.depth.keys[first..first + PIXEL_LANES]).simd_eq(EMPTY);
        if is_empty.all_true() {
            return None;
        }
        let ids = u32x8::from_slice(simd, &self.depth.ids[first..first + PIXEL_LANES]);
        // A sample without a face borrows the band's first, so that every lane has something to read.
        let ids = is_empty.select(u32x8::splat(simd, 0), ids);
        if !self.last.as_ref().is_some_and(|last| last.ids.simd_eq(ids).all_true()) {
            self.last = Some(EightFaces::new(self.faces, ids, self.y));
        }
        let faces = self.last.as_mut()?;
        faces.is_covered = !is_empty;
        Some(faces)
    }
}

/// A face for each lane, along one row.
pub(crate) struct EightFaces<S: Simd> {
    ids: u32x8<S>,
    origin_x: f32x8<S>,
    /// The weights of the second and the third corner where the row passes the origin, and their slopes along it.
    weights: [f32x8<S>; 2],
    slopes: [f32x8<S>; 2],
    pub(crate) is_covered: mask32x8<S>,
    pub(crate) corners: [LaneShades<S>; 3],
    /// Whether the corners of some face differ in paint, as vertex colours do.
    pub(crate) has_mixed_paints: bool,
}

impl<S: Simd> EightFaces<S> {
    #[inline(always)]
    fn new(all: &[Face], ids: u32x8<S>, y: usize) -> Self {
        let (simd, mut faces) = (ids.token(), [&all[0]; PIXEL_LANES]);
        for (face, id) in faces.iter_mut().zip(ids.to_array()) {
            *face = &all[index_of(id)];
        }
        let bx = f32x8::from_fn(simd, |lane| faces[lane].sides[0].x);
        let by = f32x8::from_fn(simd, |lane| faces[lane].sides[0].y);
        let cx = f32x8::from_fn(simd, |lane| faces[lane].sides[1].x);
        let cy = f32x8::from_fn(simd, |lane| faces[lane].sides[1].y);
        let down = -f32x8::from_fn(simd, |lane| faces[lane].origin.y) + (y as u32 as f32 + 0.5);
        let scale = f32x8::splat(simd, 1.0) / (bx * cy - by * cx);
        let a = LaneShades::unpack(u32x8::from_fn(simd, |lane| faces[lane].shades[0].bits()));
        let b = LaneShades::unpack(u32x8::from_fn(simd, |lane| faces[lane].shades[1].bits()));
        let c = LaneShades::unpack(u32x8::from_fn(simd, |lane| faces[lane].shades[2].bits()));
        Self {
            ids,
            origin_x: f32x8::from_fn(simd, |lane| faces[lane].origin.x),
            weights: [-cx * scale * down, bx * scale * down],
            slopes: [cy * scale, -by * scale],
            is_covered: a.is_covered,
            corners: [a, b, c],
            has_mixed_paints: !(a.paints.simd_eq(b.paints) & a.paints.simd_eq(c.paints)).all_true(),
        }
    }

    /// The shades of the samples from `x` on, in the paints of the faces' first corners.
    #[inline(always)]
    pub(crate) fn shades(&self, x: usize) -> LaneShades<S> {
        let [a, b, c] = &self.corners;
        let lights = self.interpolate([a.lights, b.lights, c.lights], x);
        LaneShades { is_covered: self.is_covered, paints: a.paints, lights }
    }

    /// Interpolates a value at each corner to the samples from `x` on.
    #[inline(always)]
    pub(crate) fn interpolate(&self, [a, b, c]: [f32x8<S>; 3], x: usize) -> f32x8<S> {
        let across = f32x8::from_fn(a.token(), |lane| lane as f32 + 0.5) + x as u32 as f32 - self.origin_x;
        let (s, t) = (self.weights[0] + self.slopes[0] * across, self.weights[1] + self.slopes[1] * across);
        let (value, least) = (a + (b - a) * s + (c - a) * t, a.min(b).min(c));
        // In a sliver, rounding can put a sample far outside the triangle. Unlike `max`, a comparison treats a
        // value that is not a number alike on every processor.
        value.simd_gt(least).select(value, least).min(a.max(b).max(c))
    }
}
