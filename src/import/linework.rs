//! The lines, curves, dots and faces of a drawing, gathered one at a time.

use std::sync::Arc;

use glam::{DVec3, DVec4};

use crate::geometry::{CurvesBuilder, EllipticArc, Knots, Mesh, Soup, Welding, add_nurbs};
use crate::world::{Node, Shape};

/// A line or curve that starts where the previous one ended continues the same stroke.
#[derive(Default)]
pub(super) struct Linework {
    /// Straight lines are kept apart from curves, since a mesh draws them much faster.
    lines: Soup,
    curves: CurvesBuilder,
    faces: Soup,
}

impl Linework {
    pub(super) fn point(&mut self, point: DVec3) {
        let id = self.lines.add_vertex(point.extend(1.0), None);
        self.lines.points.push(id);
    }

    #[inline]
    pub(super) fn line(&mut self, from: DVec3, to: DVec3) {
        if self.lines.vertices.last() != Some(&from.extend(1.0)) {
            self.lines.add_vertex(from.extend(1.0), None);
        }
        let end = self.lines.add_vertex(to.extend(1.0), None);
        self.lines.edges.push([end - 1, end]);
    }

    pub(super) fn polyline(&mut self, points: &[DVec3]) {
        for ends in points.windows(2) {
            self.line(ends[0], ends[1]);
        }
    }

    /// One Bézier piece, of any degree.
    pub(super) fn curve(&mut self, controls: &[DVec4]) {
        self.curves.add_piece(controls);
    }

    pub(super) fn arc(&mut self, arc: &EllipticArc, ends: [DVec3; 2]) {
        for piece in arc.pieces(ends) {
            self.curve(&piece);
        }
    }

    pub(super) fn nurbs(&mut self, knots: &Knots, points: &[DVec4]) {
        add_nurbs(&mut self.curves, knots, points);
    }

    /// Adds a polygon. A corner that is given twice in a row counts once.
    pub(super) fn face(&mut self, mut corners: Vec<DVec3>) {
        corners.dedup();
        if corners.len() > 1 && corners.first() == corners.last() {
            corners.pop();
        }
        let ids: Vec<u32> =
            corners.iter().map(|corner| self.faces.add_vertex(corner.extend(1.0), None)).collect();
        self.faces.add_face(&ids);
    }

    /// Makes up to three unnamed nodes: lines and dots, curves, and faces.
    pub(super) fn into_nodes(self) -> Vec<Arc<Node>> {
        let shapes: [Option<Shape>; 3] = [
            (!self.lines.vertices.is_empty()).then(|| Mesh::as_listed(self.lines).into()),
            self.curves.pen().is_some().then(|| self.curves.build().into()),
            (!self.faces.vertices.is_empty()).then(|| Mesh::new(self.faces, Welding::ByPosition).into()),
        ];
        shapes.into_iter().flatten().map(Node::of).collect()
    }
}
