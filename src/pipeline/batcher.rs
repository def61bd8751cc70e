//! The last stage: lines and points are gathered into batches, and each full batch is submitted to the device.
//!
//! A batch takes primitives from any number of shapes, as long as they have one stroke.

use glam::DVec3;

use super::decoration::Decoration;
use super::viewport::VisibleLine;
use crate::color::Paint;
use crate::device::{Batch, Lines, OcclusionQuery, Pen, Points, Stroke, Target, VertexBuffer};
#[cfg(feature = "cli")]
use crate::device::{Device, Stage};
use crate::geometry::{MAX_ELEMENTS, MAX_VERTICES};

/// Names a vertex for as long as one shape is being drawn.
pub(super) type VertexId = u64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum PrimitiveKind {
    Lines,
    Points,
}

pub(crate) struct Batcher<'a> {
    target: Box<dyn Target + 'a>,
    primitive: PrimitiveKind,
    stroke: Stroke,
    vertices: Box<VertexBuffer>,
    ends: Vec<[u8; 2]>,
    continues_path: bool,
    /// The pen of the path that is being drawn, and the vertex that the path has reached.
    pen: Pen,
    path_end: Option<VertexId>,
    decoration: Decoration,
}

impl<'a> Batcher<'a> {
    /// A batcher for lines that are added over a frame that has been drawn.
    #[cfg(feature = "cli")]
    pub(crate) fn for_overlay(device: &'a mut dyn Device) -> Self {
        let whole = device.bands(Stage::Lines, 1).pop().expect("a device has at least one band");
        Self::new(whole.target)
    }

    pub(super) fn new(target: Box<dyn Target + 'a>) -> Self {
        Self {
            target,
            primitive: PrimitiveKind::Lines,
            stroke: Stroke::default(),
            vertices: VertexBuffer::boxed(),
            ends: Vec::with_capacity(MAX_ELEMENTS),
            continues_path: false,
            pen: Pen::default(),
            path_end: None,
            decoration: Decoration::default(),
        }
    }

    #[inline]
    pub(super) fn occludes(&self, query: &OcclusionQuery) -> bool {
        self.target.occludes(query)
    }

    pub(super) fn is_full(&self) -> bool {
        self.target.is_full()
    }

    /// Submits a batch that the caller has made, after all that is waiting.
    pub(crate) fn submit(&mut self, batch: Batch<'_>) {
        self.flush();
        self.path_end = None;
        self.target.submit(batch);
    }

    /// Submits the lines or the points that are waiting.
    #[inline]
    fn flush(&mut self) {
        if self.vertices.len > 0 {
            self.submit_waiting(None);
        }
    }

    /// Submits the vertices that are waiting, with the lines of `cluster` or else with those that are waiting.
    fn submit_waiting(&mut self, cluster: Option<ClusterPrimitives<'_>>) {
        let Self { stroke, continues_path, .. } = *self;
        let (ends, max_length) = match cluster {
            Some(ClusterPrimitives::Lines { ends, max_length }) => (ends, max_length),
            _ => (&self.ends[..], None),
        };
        let vertices = &*self.vertices;
        self.target.submit(match self.primitive {
            PrimitiveKind::Lines => Batch::Lines(Lines {
                vertices,
                ends,
                stroke,
                width: self.decoration.width,
                continues_path,
                max_length,
            }),
            PrimitiveKind::Points => Batch::Points(Points { vertices, stroke }),
        });
        self.vertices.clear();
        self.ends.clear();
        self.continues_path = false;
    }

    /// Starts a new batch unless this one can take so many more vertices and lines.
    #[inline]
    fn reserve(&mut self, primitive: PrimitiveKind, stroke: Stroke, vertices: usize, lines: usize) {
        let has_space =
            self.vertices.len + vertices <= MAX_VERTICES && self.ends.len() + lines <= MAX_ELEMENTS;
        if !(has_space && self.primitive == primitive && self.stroke == stroke) {
            self.flush();
            self.primitive = primitive;
            self.stroke = stroke;
        }
    }

    /// Makes the next line start a path of its own. The ids of one shape's vertices mean nothing in the next shape.
    #[inline]
    pub(super) fn end_path(&mut self) {
        self.path_end = None;
    }

    /// Sets the width of all the lines to come, the dashes of paths, and the marker of single points.
    pub(super) fn decorate(&mut self, decoration: Decoration) {
        self.flush();
        self.decoration = decoration;
    }

    /// Sets the pen for [`Self::path_line`]. A change of pen ends the path.
    #[inline]
    pub(super) fn select(&mut self, pen: Pen) {
        if self.pen != pen {
            self.pen = pen;
            self.path_end = None;
        }
    }

    /// Adds part of the segment between two vertices, the second of which has `end_paint`. This is Blinn's
    /// DrawTo, after a MoveTo unless the line goes on from the end of the last.
    #[inline]
    pub(super) fn path_line(&mut self, line: VisibleLine, [from, to]: [VertexId; 2], end_paint: Paint) {
        let goes_on = !line.is_cut[0] && self.path_end == Some(from);
        if self.decoration.is_dashed {
            self.dashed_line(line.ends, goes_on);
            self.path_end = (!line.is_cut[1]).then_some(to);
            return;
        }
        self.reserve(PrimitiveKind::Lines, self.pen.stroke, 2, 1);
        let start = if goes_on && self.vertices.len > 0 {
            (self.vertices.len - 1) as u8
        } else {
            self.continues_path |= goes_on;
            self.vertices.push(line.ends[0], self.pen.paint.pack())
        };
        let end =
            self.vertices.push(line.ends[1], if line.is_cut[1] { self.pen.paint } else { end_paint }.pack());
        self.ends.push([start, end]);
        self.path_end = (!line.is_cut[1]).then_some(to);
    }

    #[cold]
    fn dashed_line(&mut self, ends: [DVec3; 2], goes_on: bool) {
        self.decoration.dashes(ends, goes_on).for_each(|dash| self.line(self.pen, dash));
    }

    /// Adds a line that is joined to no other.
    #[inline]
    pub(crate) fn line(&mut self, pen: Pen, ends: [DVec3; 2]) {
        self.packed_line(pen.stroke, [pen.paint.pack(); 2], ends);
    }

    /// As [`Self::line`], with a packed paint for each end.
    #[inline]
    pub(super) fn packed_line(&mut self, stroke: Stroke, paints: [u32; 2], [from, to]: [DVec3; 2]) {
        self.reserve(PrimitiveKind::Lines, stroke, 2, 1);
        let ends = [self.vertices.push(from, paints[0]), self.vertices.push(to, paints[1])];
        self.ends.push(ends);
        self.path_end = None;
    }

    /// Adds the lines between some points, of which there are at most [`MAX_VERTICES`].
    #[inline]
    pub(super) fn polyline(&mut self, pen: Pen, points: impl ExactSizeIterator<Item = DVec3>) {
        self.reserve(PrimitiveKind::Lines, pen.stroke, points.len(), points.len());
        let (first, paint) = (self.vertices.len, pen.paint.pack());
        for point in points {
            self.vertices.push(point, paint);
        }
        self.ends.extend((first + 1..self.vertices.len).map(|end| [end as u8 - 1, end as u8]));
        self.path_end = None;
    }

    #[inline]
    pub(super) fn point(&mut self, pen: Pen, position: DVec3) {
        if let Some(marker) = self.decoration.marker {
            return self.decoration.strokes(marker, position).for_each(|ends| self.line(pen, ends));
        }
        self.reserve(PrimitiveKind::Points, pen.stroke, 1, 0);
        self.vertices.push(position, pen.paint.pack());
        self.path_end = None;
    }

    /// Adds a whole cluster, whose vertices `append` adds to the buffer.
    #[inline]
    pub(super) fn cluster(
        &mut self,
        primitives: ClusterPrimitives<'_>,
        stroke: Stroke,
        vertex_count: usize,
        append: impl FnOnce(&mut VertexBuffer),
    ) {
        let (kind, ends) = match primitives {
            ClusterPrimitives::Points => (PrimitiveKind::Points, &[][..]),
            ClusterPrimitives::Lines { ends, .. } => (PrimitiveKind::Lines, ends),
        };
        // A large cluster is a batch of its own, so its list of lines need not be copied.
        let is_large = vertex_count >= MAX_VERTICES / 4;
        self.reserve(kind, stroke, if is_large { MAX_VERTICES } else { vertex_count }, ends.len());
        let first = self.vertices.len as u8;
        append(&mut self.vertices);
        self.path_end = None;
        if is_large {
            self.submit_waiting(Some(primitives));
        } else {
            self.ends.extend(ends.iter().map(|&[from, to]| [from + first, to + first]));
        }
    }
}

impl Drop for Batcher<'_> {
    fn drop(&mut self) {
        self.flush();
    }
}

/// What the vertices of a cluster are drawn as.
#[derive(Clone, Copy)]
pub(super) enum ClusterPrimitives<'a> {
    Points,
    /// The fields are those of [`Lines`].
    Lines {
        ends: &'a [[u8; 2]],
        max_length: Option<f32>,
    },
}
