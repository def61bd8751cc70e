//! How finely each shape is divided, and an estimate of its size to check against the limit before building it.

use super::checks::Mistake;
use super::formulas;
use super::schema::ShapeSpec;
use super::splines::DEFAULT_DEGREE;
use crate::limits;
use crate::notation::{Numbers, Point, Whole};

pub(super) const SEGMENTS: CountField = CountField { field: "segments", default: 24, min: 3 };
pub(super) const RINGS: CountField = CountField { field: "rings", default: 12, min: 2 };
pub(super) const SIDES: CountField = CountField { field: "sides", default: 10, min: 3 };
pub(super) const DIVISIONS: CountField = CountField { field: "divisions", default: 10, min: 1 };
pub(super) const LINES: CountField = CountField { field: "lines", default: 9, min: 2 };
pub(super) const STEPS: CountField = CountField { field: "steps", default: 256, min: 1 };
pub(super) const STEPS_PER_SIDE: CountField = CountField { default: 24, ..STEPS };

/// A field that says how finely to divide a shape.
pub(super) struct CountField {
    field: &'static str,
    default: u64,
    min: u64,
}

impl CountField {
    fn or_default(&self, given: Option<Whole>) -> u64 {
        given.map_or(self.default, |Whole(count)| count)
    }

    pub(super) fn checked(&self, given: Option<Whole>) -> Result<u32, Mistake> {
        let Self { field, min, .. } = self;
        let count = self.or_default(given);
        match u32::try_from(count) {
            Ok(checked) if count >= *min => Ok(checked),
            _ => Err(Mistake::in_field(field, format!("`{field}` must be at least {min}, not {count}"))),
        }
    }
}

pub(super) fn split_pair(given: Option<Numbers<Whole, 2>>) -> [Option<Whole>; 2] {
    given.map_or([None; 2], |Numbers(pair)| pair.map(Some))
}

impl ShapeSpec {
    /// About how many edges or control points the shape would make, beyond those that the file spells out.
    pub(super) fn generated_edges(&self) -> u64 {
        let product = |factors: [u64; 3]| factors.into_iter().fold(1, u64::saturating_mul);
        // The time to compute a control point grows with the square of the degree, so it counts for more.
        let cost = |degree: u64| 1 + degree.min(limits::DEGREE as u64).pow(2) / 32;
        let sides = |rows: &[Vec<Point>]| (rows.len() + rows.first().map_or(0, Vec::len)) as u64;
        match self {
            &Self::Sphere { segments, rings, .. } => {
                product([2, SEGMENTS.or_default(segments), RINGS.or_default(rings)])
            }
            &Self::Cylinder { segments, .. } | &Self::Cone { segments, .. } => {
                product([3, SEGMENTS.or_default(segments), 1])
            }
            &Self::Torus { segments, sides, .. } => {
                product([2, SEGMENTS.or_default(segments), SIDES.or_default(sides)])
            }
            &Self::Grid { divisions, .. } => product([4, DIVISIONS.or_default(divisions), 1]),
            Self::BezierPatch { points, lines } => {
                product([cost(sides(points) / 2), LINES.or_default(*lines), sides(points)])
            }
            Self::NurbsSurface { points, lines, degree, .. } => {
                let degree =
                    degree.map_or(DEFAULT_DEGREE as u64, |Numbers([p, q])| p.0.max(q.0).min(sides(points)));
                product([(degree + 1) * cost(degree), LINES.or_default(*lines), sides(points)])
            }
            Self::Text { text, .. } => product([16, text.len() as u64, 1]),
            Self::Curve { x, y, z, steps, .. } => {
                product([1 + formulas::cost_in_edges([x, y, z]), STEPS.or_default(*steps), 1])
            }
            Self::Surface { x, y, z, steps, .. } => {
                let [m, n] =
                    split_pair(*steps).map(|steps| STEPS_PER_SIDE.or_default(steps).saturating_add(1));
                product([2 + formulas::cost_in_edges([x, y, z]), m, n])
            }
            // Each side may have to be tested against each other one.
            Self::Extrude { rings, .. } => {
                let points = rings.iter().map(Vec::len).sum::<usize>() as u64;
                product([points, 3 + points / 100, 1])
            }
            Self::Revolve { profile, segments } => {
                product([2, SEGMENTS.or_default(*segments), profile.len() as u64])
            }
            _ => 0,
        }
    }
}
