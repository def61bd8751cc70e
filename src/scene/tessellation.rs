//! How finely each shape is divided, and an estimate of its size to check against the limit before building it.

use super::checks::Mistake;
use super::formulas;
use super::schema::ShapeSpec;
use super::splines::DEFAULT_DEGREE;
use super::values::Values;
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
    fn or_default(&self, values: Values<'_>, given: Option<&Whole>) -> Result<u64, Mistake> {
        given.map_or(Ok(self.default), |count| values.whole(count))
    }

    pub(super) fn checked(&self, values: Values<'_>, given: Option<&Whole>) -> Result<u32, Mistake> {
        let Self { field, min, .. } = self;
        let count = self.or_default(values, given)?;
        match u32::try_from(count) {
            Ok(checked) if count >= *min => Ok(checked),
            _ => Err(Mistake::in_field(field, format!("`{field}` must be at least {min}, not {count}"))),
        }
    }
}

pub(super) fn split_pair(given: &Option<Numbers<Whole, 2>>) -> [Option<&Whole>; 2] {
    given.as_ref().map_or([None; 2], |Numbers(pair)| pair.each_ref().map(Some))
}

impl ShapeSpec {
    /// About how many edges or control points the shape would make, beyond those that the file spells out.
    pub(super) fn generated_edges(&self, values: Values<'_>) -> u64 {
        // A count that has a mistake is reported when the shape is built.
        let count = |field: CountField, given: Option<&Whole>| field.or_default(values, given).unwrap_or(0);
        let product = |factors: [u64; 3]| factors.into_iter().fold(1, u64::saturating_mul);
        // The time to compute a control point grows with the square of the degree, so it counts for more.
        let cost = |degree: u64| 1 + degree.min(limits::DEGREE as u64).pow(2) / 32;
        let sides = |rows: &[Vec<Point>]| (rows.len() + rows.first().map_or(0, Vec::len)) as u64;
        match self {
            Self::Sphere { segments, rings, .. } => {
                product([2, count(SEGMENTS, segments.as_ref()), count(RINGS, rings.as_ref())])
            }
            Self::Cylinder { segments, .. } | Self::Cone { segments, .. } => {
                product([3, count(SEGMENTS, segments.as_ref()), 1])
            }
            Self::Torus { segments, sides, .. } => {
                product([2, count(SEGMENTS, segments.as_ref()), count(SIDES, sides.as_ref())])
            }
            Self::Grid { divisions, .. } => product([4, count(DIVISIONS, divisions.as_ref()), 1]),
            Self::BezierPatch { points, lines } => {
                product([cost(sides(points) / 2), count(LINES, lines.as_ref()), sides(points)])
            }
            Self::NurbsSurface { points, lines, degree, .. } => {
                let given =
                    split_pair(degree).into_iter().flat_map(|degree| values.whole(degree?).ok()).max();
                let degree = given.map_or(DEFAULT_DEGREE as u64, |degree| degree.min(sides(points)));
                product([(degree + 1) * cost(degree), count(LINES, lines.as_ref()), sides(points)])
            }
            Self::Text { text, .. } => product([16, text.len() as u64, 1]),
            Self::Curve { x, y, z, steps, .. } => {
                product([1 + formulas::cost_in_edges([x, y, z]), count(STEPS, steps.as_ref()), 1])
            }
            Self::Surface { x, y, z, steps, .. } => {
                let [m, n] = split_pair(steps).map(|steps| count(STEPS_PER_SIDE, steps).saturating_add(1));
                product([2 + formulas::cost_in_edges([x, y, z]), m, n])
            }
            Self::Extrude { rings, .. } => extrusion_cost(rings.iter().flatten().map(Vec::len).sum()),
            Self::Revolve { profile, segments } => {
                product([2, count(SEGMENTS, segments.as_ref()), profile.len() as u64])
            }
            _ => 0,
        }
    }
}

/// The work of an extrusion, counted in edges. Each of its sides may have to be tested against each other one.
pub(super) fn extrusion_cost(points: usize) -> u64 {
    (points as u64).saturating_mul(3 + points as u64 / 100)
}
