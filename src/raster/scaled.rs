//! A target that has several samples for each of the device's units.

use glam::{DVec3, Vec3};

use crate::device::{
    Batch, Label, Lines, OcclusionQuery, Points, ScreenBounds, Target, Triangles, VertexBuffer,
};

pub(super) struct Scaled<T> {
    inner: T,
    /// A power of two, so that scaling rounds nothing.
    factor: f64,
    scratch: Box<VertexBuffer>,
}

impl<T> Scaled<T> {
    pub(super) fn new(inner: T, factor: u32) -> Self {
        debug_assert!(factor.is_power_of_two());
        Self { inner, factor: factor.into(), scratch: VertexBuffer::boxed() }
    }
}

impl<T: Target> Target for Scaled<T> {
    fn submit(&mut self, batch: Batch<'_>) {
        let Self { inner, factor, scratch } = self;
        let point = |point: &DVec3| (point.truncate() * *factor).extend(point.z);
        let polygon = |rings: &[Vec<DVec3>]| -> Vec<Vec<DVec3>> {
            rings.iter().map(|ring| ring.iter().map(point).collect()).collect()
        };
        match batch {
            Batch::Triangles(triangles) => {
                let vertices = scale_into(scratch, triangles.vertices, *factor);
                inner.submit(Batch::Triangles(Triangles { vertices, ..triangles }));
            }
            Batch::Lines(lines) => {
                let vertices = scale_into(scratch, lines.vertices, *factor);
                inner.submit(Batch::Lines(Lines {
                    vertices,
                    max_length: lines.max_length.map(|length| length * *factor as f32),
                    ..lines
                }));
            }
            Batch::Points(points) => {
                inner.submit(Batch::Points(Points {
                    vertices: scale_into(scratch, points.vertices, *factor),
                    ..points
                }));
            }
            Batch::Area { rings, shade } => inner.submit(Batch::Area { rings: &polygon(rings), shade }),
            Batch::Fill { rings, pen } => inner.submit(Batch::Fill { rings: &polygon(rings), pen }),
            Batch::Label(label) => {
                inner.submit(Batch::Label(&Label { at: point(&label.at), ..label.clone() }))
            }
            Batch::Node(_) => inner.submit(batch),
        }
    }

    fn occludes(&self, query: &OcclusionQuery) -> bool {
        let scale = Vec3::new(self.factor as f32, self.factor as f32, 1.0);
        let bounds = ScreenBounds { low: query.bounds.low * scale, high: query.bounds.high * scale };
        self.inner.occludes(&OcclusionQuery { bounds, ..*query })
    }
}

fn scale_into<'a>(scaled: &'a mut VertexBuffer, vertices: &'a VertexBuffer, factor: f64) -> &'a VertexBuffer {
    if factor == 1.0 {
        return vertices;
    }
    let len = vertices.len;
    for (scaled, coordinates) in [(&mut scaled.x, &vertices.x), (&mut scaled.y, &vertices.y)] {
        for (scaled, coordinate) in scaled.iter_mut().zip(&coordinates[..len]) {
            *scaled = coordinate * factor;
        }
    }
    scaled.z[..len].copy_from_slice(&vertices.z[..len]);
    scaled.paints[..len].copy_from_slice(&vertices.paints[..len]);
    scaled.len = len;
    scaled.has_mixed_paints = vertices.has_mixed_paints;
    scaled
}
