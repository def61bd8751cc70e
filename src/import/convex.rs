//! Any filled outline as a clip volume: a union of convex pieces, each of which is an intersection of half-planes.
//!
//! A line sweeps up through the outline, and stops at every corner and crossing. Between two stops
//! the inside is a row of trapezoids. One that sits squarely on a piece, and leaves it convex, joins it:
//!
//! ```text
//!      /\    /\
//!     /__\__/__\       Two peaks and the body below them are three pieces.
//!     \        /       A convex outline is one, however many its corners.
//!      \______/
//! ```

use glam::{DVec2, dvec2};
use usvg::FillRule;

use crate::clip::Volume;
use crate::geometry::sides;
use crate::limits;

/// Only an outline that crosses itself many times needs more convex pieces than this.
const MAX_PIECES_PER_SIDE: usize = 4;

/// The inside of `rings` at every z, unless they are past the limit on planes. It is grown by `margin`, and by
/// `rounding` times their greatest coordinate, so that a line along its edge is not lost.
pub(super) fn interior(rings: &[Vec<DVec2>], rule: FillRule, margin: f64, rounding: f64) -> Option<Volume> {
    let edges: Vec<SweepEdge> =
        rings.iter().flat_map(|ring| sides(ring)).filter_map(SweepEdge::between).collect();
    if edges.len() > limits::PLANES {
        return None;
    }
    let slack = rounding
        * edges.iter().map(|edge| edge.low.abs().max(edge.high.abs()).max_element()).fold(0.0, f64::max);
    let pieces = pieces(edges, rule, 1e-3 * slack, MAX_PIECES_PER_SIDE * limits::PLANES)?;
    Some(Volume::any(pieces.iter().map(|piece| half_planes(piece, margin + slack))))
}

fn half_planes(piece: &ConvexPiece, margin: f64) -> Volume {
    let half_plane = |point: DVec2, inward: DVec2| {
        Volume::half_space((point - margin * inward).extend(0.0).into(), inward.extend(0.0).into())
    };
    let beside = |edge: &SweepEdge, sign: f64| {
        half_plane(edge.low, sign * (edge.high - edge.low).perp().normalize_or_zero())
    };
    let levels =
        [half_plane(dvec2(0.0, piece.bottom), DVec2::Y), half_plane(dvec2(0.0, piece.top), DVec2::NEG_Y)];
    let left = piece.left.iter().map(|edge| beside(edge, -1.0));
    let right = piece.right.iter().map(|edge| beside(edge, 1.0));
    Volume::all(levels.into_iter().chain(left).chain(right))
}

/// An edge of the outline that is not horizontal.
#[derive(Clone, Copy, PartialEq)]
struct SweepEdge {
    low: DVec2,
    high: DVec2,
    /// 1 if the outline runs upwards along this edge, and -1 if downwards.
    winding: i32,
}

impl SweepEdge {
    fn between([from, to]: [DVec2; 2]) -> Option<Self> {
        let (low, high, winding) = if from.y < to.y { (from, to, 1) } else { (to, from, -1) };
        (low.y < high.y && low.is_finite() && high.is_finite()).then_some(Self { low, high, winding })
    }

    fn slope(&self) -> f64 {
        (self.high.x - self.low.x) / (self.high.y - self.low.y)
    }

    fn x_at(&self, y: f64) -> f64 {
        self.low.x + (y - self.low.y) * self.slope()
    }

    /// The y at which this edge, which is left of `other` at `y`, crosses it.
    fn overtakes(&self, other: &Self, y: f64) -> Option<f64> {
        let gain = self.slope() - other.slope();
        (gain > 0.0).then(|| y + (other.x_at(y) - self.x_at(y)) / gain)
    }
}

/// What lies between two levels, right of every edge of `left`, and left of every edge of `right`.
struct ConvexPiece {
    bottom: f64,
    top: f64,
    left: Vec<SweepEdge>,
    right: Vec<SweepEdge>,
}

impl ConvexPiece {
    fn can_grow_by(&self, [left, right]: [SweepEdge; 2], epsilon: f64) -> bool {
        let continues = |side: &[SweepEdge], edge: SweepEdge, inward: f64| {
            side.last().is_some_and(|last| {
                (last.x_at(self.top) - edge.x_at(self.top)).abs() <= epsilon
                    && inward * (edge.slope() - last.slope()) >= 0.0
            })
        };
        continues(&self.left, left, 1.0) && continues(&self.right, right, -1.0)
    }

    fn grow(&mut self, [left, right]: [SweepEdge; 2], top: f64) {
        self.top = top;
        for (side, edge) in [(&mut self.left, left), (&mut self.right, right)] {
            if side.last() != Some(&edge) {
                side.push(edge);
            }
        }
    }
}

/// Splits the inside of `edges` into at most `max_pieces` convex pieces. Distances under `epsilon` count as
/// 0.
fn pieces(
    mut edges: Vec<SweepEdge>,
    rule: FillRule,
    epsilon: f64,
    max_pieces: usize,
) -> Option<Vec<ConvexPiece>> {
    edges.sort_by(|a, b| b.low.y.total_cmp(&a.low.y));
    let mut finished: Vec<ConvexPiece> = Vec::new();
    let mut growing: Vec<ConvexPiece> = Vec::new();
    let mut active: Vec<SweepEdge> = Vec::new();
    let mut level = edges.last().map(|edge| edge.low.y);
    while let Some(bottom) = level {
        active.extend(std::iter::from_fn(|| edges.pop_if(|edge| edge.low.y <= bottom)));
        active.retain(|edge| edge.high.y > bottom);
        active.sort_by(|a, b| a.x_at(bottom + epsilon).total_cmp(&b.x_at(bottom + epsilon)));
        let corners = active.iter().map(|edge| edge.high.y).chain(edges.last().map(|edge| edge.low.y));
        let crossings = active.windows(2).filter_map(|pair| pair[0].overtakes(&pair[1], bottom));
        level = corners.chain(crossings.filter(|&y| y > bottom + epsilon)).reduce(f64::min);

        let top = level.unwrap_or(bottom);
        let mut below = std::mem::take(&mut growing);
        for sides in trapezoids(&active, rule) {
            let mut piece = match below.iter().position(|piece| piece.can_grow_by(sides, epsilon)) {
                Some(index) => below.remove(index),
                None => ConvexPiece { bottom, top, left: Vec::new(), right: Vec::new() },
            };
            piece.grow(sides, top);
            growing.push(piece);
        }
        finished.append(&mut below);
        if finished.len() > max_pieces {
            return None;
        }
    }
    Some(finished)
}

/// The left and the right side of each stretch that is inside, from edges in their order along x.
fn trapezoids(active: &[SweepEdge], rule: FillRule) -> Vec<[SweepEdge; 2]> {
    let mut found = Vec::new();
    let mut winding = 0;
    let mut entered = None;
    for &edge in active {
        winding += edge.winding;
        if winding != 0 && (rule == FillRule::NonZero || winding % 2 != 0) {
            entered.get_or_insert(edge);
        } else if let Some(left) = entered.take() {
            found.push([left, edge]);
        }
    }
    found
}
