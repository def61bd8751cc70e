//! How finely a shape is divided, and so how much it would generate. It is built only if that is allowed.

use super::checks::Mistake;
use super::splines::DEFAULT_DEGREE;
use super::{formulas, schema};
use crate::limits;
use crate::notation::{Numbers, Point, Whole};

pub(super) const SEGMENTS: Count = Count { field: "segments", default: 24, least: 3 };
pub(super) const RINGS: Count = Count { field: "rings", default: 12, least: 2 };
pub(super) const SIDES: Count = Count { field: "sides", default: 10, least: 3 };
pub(super) const DIVISIONS: Count = Count { field: "divisions", default: 10, least: 1 };
pub(super) const LINES: Count = Count { field: "lines", default: 9, least: 2 };
pub(super) const STEPS: Count = Count { field: "steps", default: 256, least: 1 };
pub(super) const STEPS_A_SIDE: Count = Count { default: 24, ..STEPS };

/// A field that says how finely to divide a shape.
pub(super) struct Count {
    field: &'static str,
    default: u64,
    least: u64,
}

impl Count {
    fn asked(&self, given: Option<Whole>) -> u64 {
        given.map_or(self.default, |Whole(count)| count)
    }

    pub(super) fn checked(&self, given: Option<Whole>) -> Result<u32, Mistake> {
        let (Self { field, least, .. }, count) = (self, self.asked(given));
        match u32::try_from(count) {
            Ok(checked) if count >= *least => Ok(checked),
            _ => Err(Mistake::in_field(field, format!("`{field}` must be at least {least}, not {count}"))),
        }
    }
}

pub(super) fn pair(given: Option<Numbers<Whole, 2>>) -> [Option<Whole>; 2] {
    given.map_or([None; 2], |Numbers(pair)| pair.map(Some))
}

impl schema::Shape {
    /// About how many edges or control points it would make, beyond those that the file spells out.
    pub(super) fn generated(&self) -> u64 {
        let product = |factors: [u64; 3]| factors.into_iter().fold(1, u64::saturating_mul);
        // A control point of a high degree takes as long to work out as many of a low one.
        let effort = |degree: u64| 1 + degree.min(limits::DEGREE as u64).pow(2) / 32;
        let sides = |rows: &[Vec<Point>]| (rows.len() + rows.first().map_or(0, Vec::len)) as u64;
        match self {
            &Self::Sphere { segments, rings, .. } => {
                product([2, SEGMENTS.asked(segments), RINGS.asked(rings)])
            }
            &Self::Cylinder { segments, .. } | &Self::Cone { segments, .. } => {
                product([3, SEGMENTS.asked(segments), 1])
            }
            &Self::Torus { segments, sides, .. } => {
                product([2, SEGMENTS.asked(segments), SIDES.asked(sides)])
            }
            &Self::Grid { divisions, .. } => product([4, DIVISIONS.asked(divisions), 1]),
            Self::BezierPatch { points, lines } => {
                product([effort(sides(points) / 2), LINES.asked(*lines), sides(points)])
            }
            Self::NurbsSurface { points, lines, degree, .. } => {
                let degree =
                    degree.map_or(DEFAULT_DEGREE as u64, |Numbers([p, q])| p.0.max(q.0).min(sides(points)));
                product([(degree + 1) * effort(degree), LINES.asked(*lines), sides(points)])
            }
            Self::Text { text, .. } => product([16, text.len() as u64, 1]),
            Self::Curve { x, y, z, steps, .. } => {
                product([1 + formulas::effort([x, y, z]), STEPS.asked(*steps), 1])
            }
            Self::Surface { x, y, z, steps, .. } => {
                let [m, n] = pair(*steps).map(|steps| STEPS_A_SIDE.asked(steps).saturating_add(1));
                product([2 + formulas::effort([x, y, z]), m, n])
            }
            // Each side may have to be tested against each other one.
            Self::Extrude { rings, .. } => {
                let points = rings.iter().map(Vec::len).sum::<usize>() as u64;
                product([points, 3 + points / 100, 1])
            }
            Self::Revolve { profile, segments } => {
                product([2, SEGMENTS.asked(*segments), profile.len() as u64])
            }
            _ => 0,
        }
    }
}
