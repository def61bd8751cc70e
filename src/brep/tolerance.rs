//! How finely curves and surfaces are divided.

use std::f64::consts::TAU;

/// At the coarsest level, a chord stays within this fraction of the solid's diagonal from its curve.
const RELATIVE_DISTANCE: f64 = 4e-4;
/// At the coarsest level, even the smallest circle has this many chords.
const MIN_CIRCLE_STEPS: f64 = 32.0;
const MAX_CIRCLE_STEPS: u32 = 1 << 20;

#[derive(Clone, Copy, Debug)]
pub(super) struct Tolerance {
    /// The farthest that a chord may be from its curve.
    pub(super) distance: f64,
    /// The most that a curve may turn along one chord, in radians.
    pub(super) angle: f64,
    level: u32,
}

impl Tolerance {
    /// Each `level` of detail halves the chords, and so quarters their distance from the curve.
    pub(super) fn new(diagonal: f64, level: u32) -> Self {
        // With a power of two, a small change to a part leaves the mesh of its other faces as it was.
        let distance = libm::exp2(libm::log2(RELATIVE_DISTANCE * diagonal).floor());
        let divisor = f64::from(1 << level);
        Self { distance: distance / (divisor * divisor), angle: TAU / MIN_CIRCLE_STEPS / divisor, level }
    }

    /// The tolerance for a face that may be larger than its solid's edges suggest, as a drilled ball is.
    pub(super) fn for_face(self, diagonal: f64) -> Self {
        Self { distance: self.distance.max(Self::new(diagonal, self.level).distance), ..self }
    }

    pub(super) fn coarsest_distance(self) -> f64 {
        self.distance * f64::from(1 << (2 * self.level))
    }

    /// How many chords an arc needs, if it is `length` long and turns through `turn` radians.
    pub(super) fn steps(self, turn: f64, length: f64) -> f64 {
        (turn / self.angle).max((turn * length / (8.0 * self.distance)).sqrt())
    }

    /// How many chords a whole circle needs. It is a power of two, so a small circle's points line up with
    /// some of a large one's.
    pub(super) fn circle_steps(self, radius: f64) -> f64 {
        f64::from((self.steps(TAU, TAU * radius).round() as u32).min(MAX_CIRCLE_STEPS).next_power_of_two())
    }
}
