//! Any filled outline as convex pieces, each of which is an intersection of half-planes.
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

use glam::DVec2;
use usvg::FillRule;

/// An edge that is not level.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Edge {
    pub(super) low: DVec2,
    pub(super) high: DVec2,
    /// 1 if the outline runs up it, and -1 if down.
    winding: i32,
}

impl Edge {
    pub(super) fn between([from, to]: [DVec2; 2]) -> Option<Self> {
        let (low, high, winding) = if from.y < to.y { (from, to, 1) } else { (to, from, -1) };
        (low.y < high.y && low.is_finite() && high.is_finite()).then_some(Self { low, high, winding })
    }

    fn slope(&self) -> f64 {
        (self.high.x - self.low.x) / (self.high.y - self.low.y)
    }

    fn x_at(&self, y: f64) -> f64 {
        self.low.x + (y - self.low.y) * self.slope()
    }

    /// The y at which this edge, from the left, meets `other`.
    fn overtakes(&self, other: &Self, y: f64) -> Option<f64> {
        let gain = self.slope() - other.slope();
        (gain > 0.0).then(|| y + (other.x_at(y) - self.x_at(y)) / gain)
    }
}

/// What lies between two levels, right of every edge of `left`, and left of every edge of `right`.
pub(super) struct Piece {
    pub(super) bottom: f64,
    pub(super) top: f64,
    pub(super) left: Vec<Edge>,
    pub(super) right: Vec<Edge>,
}

impl Piece {
    fn can_grow_by(&self, [left, right]: [Edge; 2], hair: f64) -> bool {
        let continues = |side: &[Edge], edge: Edge, inward: f64| {
            side.last().is_some_and(|last| {
                (last.x_at(self.top) - edge.x_at(self.top)).abs() <= hair
                    && inward * (edge.slope() - last.slope()) >= 0.0
            })
        };
        continues(&self.left, left, 1.0) && continues(&self.right, right, -1.0)
    }

    fn grow(&mut self, [left, right]: [Edge; 2], top: f64) {
        self.top = top;
        for (side, edge) in [(&mut self.left, left), (&mut self.right, right)] {
            side.extend((side.last() != Some(&edge)).then_some(edge));
        }
    }
}

/// The inside of `edges`, unless it takes more than `most` pieces. Less than a `hair` counts as nothing.
pub(super) fn pieces(mut edges: Vec<Edge>, rule: FillRule, hair: f64, most: usize) -> Option<Vec<Piece>> {
    edges.sort_by(|a, b| b.low.y.total_cmp(&a.low.y));
    let (mut finished, mut growing, mut crossed): (Vec<Piece>, Vec<Piece>, Vec<Edge>) = Default::default();
    let mut level = edges.last().map(|edge| edge.low.y);
    while let Some(bottom) = level {
        crossed.extend(std::iter::from_fn(|| edges.pop_if(|edge| edge.low.y <= bottom)));
        crossed.retain(|edge| edge.high.y > bottom);
        crossed.sort_by(|a, b| a.x_at(bottom + hair).total_cmp(&b.x_at(bottom + hair)));
        let corners = crossed.iter().map(|edge| edge.high.y).chain(edges.last().map(|edge| edge.low.y));
        let crossings = crossed.windows(2).filter_map(|pair| pair[0].overtakes(&pair[1], bottom));
        level = corners.chain(crossings.filter(|&y| y > bottom + hair)).reduce(f64::min);

        let (top, mut below) = (level.unwrap_or(bottom), std::mem::take(&mut growing));
        for sides in trapezoids(&crossed, rule) {
            let mut piece = match below.iter().position(|piece| piece.can_grow_by(sides, hair)) {
                Some(index) => below.remove(index),
                None => Piece { bottom, top, left: Vec::new(), right: Vec::new() },
            };
            piece.grow(sides, top);
            growing.push(piece);
        }
        finished.append(&mut below);
        if finished.len() > most {
            return None;
        }
    }
    Some(finished)
}

/// The left and the right side of each stretch that is inside, from edges in their order along x.
fn trapezoids(crossed: &[Edge], rule: FillRule) -> Vec<[Edge; 2]> {
    let (mut found, mut winding, mut entered) = (Vec::new(), 0, None);
    for &edge in crossed {
        winding += edge.winding;
        if winding != 0 && (rule == FillRule::NonZero || winding % 2 != 0) {
            entered.get_or_insert(edge);
        } else {
            found.extend(entered.take().map(|left| [left, edge]));
        }
    }
    found
}
