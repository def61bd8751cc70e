//! Curves of every kind, as rational Bézier pieces. They are flattened anew for each view.

use std::ops::Range;

use glam::DVec4;

use super::aabb::Aabb;
use super::bvh::Bvh;
use crate::color::Rgb;

const PIECES_PER_LEAF: usize = 8;

#[derive(Debug)]
pub(crate) struct Curves {
    pub(crate) bvh: Bvh<()>,
    pub(crate) highest_degree: usize,
    controls: Vec<DVec4>,
    /// Ranges of `controls`. Two pieces of one stroke share the point at which they meet.
    pieces: Vec<Range<usize>>,
    /// The index of the last piece of each stroke that is not closed, in order.
    open_ends: Vec<usize>,
    /// For each piece and for the end of the list, how many pieces before it are not straight.
    curved_before: Vec<u32>,
    /// The colour of each piece. It may be empty, if none has a colour of its own.
    colors: Vec<Option<Rgb>>,
}

impl Curves {
    pub(crate) fn len(&self) -> usize {
        self.pieces.len()
    }

    /// The control points of a piece: at least two.
    pub(crate) fn piece(&self, index: usize) -> &[DVec4] {
        &self.controls[self.pieces[index].clone()]
    }

    /// How many of `pieces` are the last of a stroke that is not closed.
    pub(crate) fn open_ends_in(&self, pieces: &Range<usize>) -> usize {
        let before = |index: usize| self.open_ends.partition_point(|&end| end < index);
        before(pieces.end) - before(pieces.start)
    }

    /// How many of `pieces` are not straight.
    #[inline]
    pub(crate) fn curved_in(&self, pieces: &Range<usize>) -> usize {
        (self.curved_before[pieces.end] - self.curved_before[pieces.start]) as usize
    }

    #[inline]
    pub(crate) fn color(&self, index: usize) -> Option<Rgb> {
        self.colors.get(index).copied().flatten()
    }

    pub(crate) fn with_colors(self, colors: Vec<Option<Rgb>>) -> Self {
        Self { colors, ..self }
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

    /// The current point, at which the next piece will start.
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

    /// Adds a whole piece. It goes on with the last stroke if it starts where that ended.
    pub(crate) fn add_piece(&mut self, controls: &[DVec4]) {
        if self.pen() != Some(controls[0]) {
            self.move_to(controls[0]);
        }
        self.curve_to(&controls[1..]);
    }

    pub(crate) fn build(self) -> Curves {
        let Self { controls, pieces } = self;
        let bvh = Bvh::by_halving(pieces.len(), PIECES_PER_LEAF, |run| {
            Aabb::around(pieces[run].iter().flat_map(|piece| &controls[piece.clone()]).copied())
        });
        let (mut open_ends, mut pieces_so_far) = (Vec::new(), 0);
        let rounding = if bvh.hull().is_bounded() { 1e-12 * bvh.hull().size().max_element() } else { 0.0 };
        for stroke in pieces.chunk_by(|piece, next| next.start < piece.end) {
            pieces_so_far += stroke.len();
            let [first, last] =
                [stroke[0].start, stroke[stroke.len() - 1].end - 1].map(|end| controls[end].project());
            if !first.abs_diff_eq(last, rounding) {
                open_ends.push(pieces_so_far - 1);
            }
        }
        let highest_degree = pieces.iter().map(|piece| piece.len() - 1).max().unwrap_or(0);
        let mut curved_before = vec![0];
        for piece in &pieces {
            curved_before.push(curved_before[curved_before.len() - 1] + u32::from(piece.len() > 2));
        }
        Curves { bvh, highest_degree, controls, pieces, open_ends, curved_before, colors: Vec::new() }
    }
}
