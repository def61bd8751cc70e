//! What the pipeline hands to a device. All of it has been clipped, and is in the device's coordinates.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, f64x8};
use glam::{DVec3, Vec2, vec2};

use super::pen::{Label, Pen, Stroke};
use super::shade::Shade;
use crate::geometry::MAX_VERTICES;
use crate::simd::LANES;
use crate::style::LineWidth;
use crate::world::NodePath;

#[derive(Clone, Copy)]
pub(crate) enum Batch<'a> {
    Triangles(Triangles<'a>),
    /// A planar polygon that hides lines, under the even-odd rule.
    Area {
        rings: &'a [Vec<DVec3>],
        shade: Shade,
    },
    Lines(Lines<'a>),
    Points(Points<'a>),
    /// The visible filling of a planar polygon, under the even-odd rule.
    Fill {
        rings: &'a [Vec<DVec3>],
        pen: Pen,
    },
    /// A label. The device hides it if a face hides its point.
    Label(&'a Label),
    /// Names the node that the batches to come belong to. It is sent only if the plan keeps paths.
    Node(NodePath<'a>),
}

#[derive(Clone, Copy)]
pub(crate) struct Triangles<'a> {
    pub(crate) vertices: &'a VertexBuffer,
    /// Indices of `vertices`.
    pub(crate) corners: &'a [[u8; 3]],
    /// Lights the corners of the triangle at an index of `corners`. Most triangles are hidden, and are never lit.
    pub(crate) shades: &'a dyn Fn(usize) -> [Shade; 3],
}

impl Triangles<'_> {
    #[inline(always)]
    pub(crate) fn get(&self, index: usize) -> [DVec3; 3] {
        let [a, b, c] = self.corners[index];
        [self.vertices.position(a), self.vertices.position(b), self.vertices.position(c)]
    }
}

/// A line has the paint of its first vertex. Every vertex is the end of some line, though perhaps not in this batch.
#[derive(Clone, Copy)]
pub(crate) struct Lines<'a> {
    pub(crate) vertices: &'a VertexBuffer,
    /// Indices of `vertices`. A line that starts at the index where the last one ended goes on with its path.
    pub(crate) ends: &'a [[u8; 2]],
    pub(crate) stroke: Stroke,
    pub(crate) width: LineWidth,
    /// Whether the first line goes on with the path of the last batch.
    pub(crate) continues_path: bool,
    /// No line spans more than this in x or in y. It is known if the batch is one large cluster that a hull accepted.
    pub(crate) max_length: Option<f32>,
}

#[derive(Clone, Copy)]
pub(crate) struct Points<'a> {
    pub(crate) vertices: &'a VertexBuffer,
    pub(crate) stroke: Stroke,
}

/// A kernel may read or write a whole SIMD register that starts at the last vertex.
const SLOTS: usize = MAX_VERTICES + LANES;

/// At most [`MAX_VERTICES`] vertices, with an array for each coordinate so that SIMD code can load them.
#[derive(Clone)]
pub(crate) struct VertexBuffer {
    pub(crate) x: [f64; SLOTS],
    pub(crate) y: [f64; SLOTS],
    pub(crate) z: [f64; SLOTS],
    /// Each vertex's packed [`Paint`](crate::color::Paint).
    pub(crate) paints: [u32; SLOTS],
    pub(crate) len: usize,
    /// Whether some vertex may have another paint than the first.
    pub(crate) has_mixed_paints: bool,
}

impl VertexBuffer {
    pub(crate) fn boxed() -> Box<Self> {
        let zeros = [0.0; SLOTS];
        Box::new(Self { x: zeros, y: zeros, z: zeros, paints: [0; SLOTS], len: 0, has_mixed_paints: false })
    }

    pub(crate) fn clear(&mut self) {
        self.len = 0;
        self.has_mixed_paints = false;
    }

    /// Returns the new vertex's index.
    #[inline]
    pub(crate) fn push(&mut self, position: DVec3, paint: u32) -> u8 {
        debug_assert!(self.len < MAX_VERTICES);
        let index = self.len as u8;
        self.set(index, position, paint);
        self.has_mixed_paints |= paint != self.paints[0];
        self.len += 1;
        index
    }

    #[inline]
    pub(crate) fn set(&mut self, index: u8, position: DVec3, paint: u32) {
        let index = usize::from(index);
        [self.x[index], self.y[index], self.z[index]] = position.to_array();
        self.paints[index] = paint;
    }

    #[inline(always)]
    pub(crate) fn position(&self, index: u8) -> DVec3 {
        let index = usize::from(index);
        DVec3::new(self.x[index], self.y[index], self.z[index])
    }

    /// The x, y and z of sixteen vertices from `first` on, in single precision.
    #[inline(always)]
    pub(crate) fn load<S: Simd>(&self, simd: S, first: usize) -> [f32x16<S>; 3] {
        [narrowed(simd, &self.x[first..]), narrowed(simd, &self.y[first..]), narrowed(simd, &self.z[first..])]
    }

    /// The corners of the box around the vertices, in x and y.
    #[inline(always)]
    pub(crate) fn bounds<S: Simd>(&self, simd: S) -> [Vec2; 2] {
        let ([left, right], [top, bottom]) = (range(simd, &self.x, self.len), range(simd, &self.y, self.len));
        [vec2(left, top), vec2(right, bottom)]
    }

    #[inline(always)]
    pub(crate) fn paint(&self, index: u8) -> u32 {
        self.paints[usize::from(index)]
    }

    pub(crate) fn indices(&self) -> impl Iterator<Item = u8> + use<> {
        (0..self.len).map(|index| index as u8)
    }
}

/// The least and the greatest of the first `len` values. A value that is not a number is passed over.
#[inline(always)]
fn range<S: Simd>(simd: S, values: &[f64], len: usize) -> [f32; 2] {
    let (mut low, mut high) = (f32x16::splat(simd, f32::MAX), f32x16::splat(simd, f32::MIN));
    for first in (0..len).step_by(LANES) {
        let is_used = f32x16::from_fn(simd, |lane| lane as f32).simd_lt((len - first) as u32 as f32);
        let group = narrowed(simd, &values[first..]);
        low = (is_used & group.simd_lt(low)).select(group, low);
        high = (is_used & group.simd_gt(high)).select(group, high);
    }
    [low.reduce_min(), high.reduce_max()]
}

#[inline(always)]
fn narrowed<S: Simd>(simd: S, values: &[f64]) -> f32x16<S> {
    f64x8::from_slice(simd, &values[..LANES / 2]).narrow(f64x8::from_slice(simd, &values[LANES / 2..LANES]))
}
