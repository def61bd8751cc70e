//! Curves of every kind, as rational Bézier pieces. They are flattened anew for each view.

use std::ops::Range;

use glam::DVec4;

use super::aabb::Aabb;
use super::hull_tree::{Growth, HullTree};

const PIECES_IN_A_LEAF: usize = 8;

#[derive(Debug)]
pub(crate) struct Curves {
    pub(crate) tree: HullTree<()>,
    controls: Vec<DVec4>,
    /// Runs of `controls`. Two pieces of one stroke share the point at which they meet.
    pieces: Vec<Range<usize>>,
}

impl Curves {
    pub(crate) fn len(&self) -> usize {
        self.pieces.len()
    }

    /// The control points of a piece: at least two.
    pub(crate) fn piece(&self, index: usize) -> &[DVec4] {
        &self.controls[self.pieces[index].clone()]
    }

    /// Whether a piece goes on from the end of the one before.
    pub(crate) fn continues(&self, index: usize) -> bool {
        index > 0 && self.pieces[index].start < self.pieces[index - 1].end
    }
}

#[derive(Debug, Default)]
pub(crate) struct CurvesBuilder {
    controls: Vec<DVec4>,
    pieces: Vec<Range<usize>>,
}

impl CurvesBuilder {
    pub(crate) fn move_to(&mut self, point: DVec4) {
        self.controls.push(point);
    }

    /// The last point given.
    pub(crate) fn pen(&self) -> Option<DVec4> {
        self.controls.last().copied()
    }

    /// Adds a piece whose first control point is the last point given.
    pub(crate) fn curve_to(&mut self, controls: &[DVec4]) {
        let start = self.controls.len().saturating_sub(1);
        self.controls.extend_from_slice(controls);
        if self.controls.len() - start >= 2 {
            self.pieces.push(start..self.controls.len());
        }
    }

    pub(crate) fn build(self) -> Curves {
        let Self { controls, pieces } = self;
        let tree = HullTree::new(pieces.len(), |run| {
            if run.len() > PIECES_IN_A_LEAF {
                return Growth::SplitAt(run.start.midpoint(run.end));
            }
            let points = pieces[run].iter().flat_map(|piece| &controls[piece.clone()]);
            Growth::Leaf(Aabb::around(points.copied()), ())
        });
        Curves { tree, controls, pieces }
    }
}
