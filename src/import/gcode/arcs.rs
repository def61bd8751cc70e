//! The arc of a G2 or a G3, from its centre or from its radius.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, dvec2};

use crate::geometry::EllipticArc;

/// How far, in millimetres and as a share of the radius, rounding may put an arc's end off its circle.
const SLACK: f64 = 0.05;
const SLACK_A_RADIUS: f64 = 0.005;

/// Two axes, in the order that makes anticlockwise what it is from the positive end of the third.
#[derive(Clone, Copy)]
pub(super) struct Plane([DVec3; 2]);

impl Plane {
    pub(super) const XY: Self = Self([DVec3::X, DVec3::Y]);
    pub(super) const ZX: Self = Self([DVec3::Z, DVec3::X]);
    pub(super) const YZ: Self = Self([DVec3::Y, DVec3::Z]);

    fn flatten(self, vector: DVec3) -> DVec2 {
        dvec2(vector.dot(self.0[0]), vector.dot(self.0[1]))
    }

    fn lift(self, vector: DVec2) -> DVec3 {
        self.0[0] * vector.x + self.0[1] * vector.y
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Turn {
    Clockwise,
    Anticlockwise,
}

#[derive(Clone, Copy)]
pub(super) enum Bend {
    /// From the start of the arc.
    Centre(DVec3),
    /// A negative one takes the long way round.
    Radius(f64),
}

pub(super) struct ArcMove {
    pub(super) ends: [DVec3; 2],
    pub(super) plane: Plane,
    pub(super) turn: Turn,
    pub(super) bend: Bend,
    /// Whole turns on top of the arc, as in a thread.
    pub(super) more_turns: f64,
}

impl ArcMove {
    /// There is none if the centre is at the start, or could be anywhere around it.
    pub(super) fn arc(&self) -> Option<EllipticArc> {
        let [from, to] = self.ends;
        let (chord, centre) = (self.plane.flatten(to - from), self.centre()?);
        let angle = self.sign() * libm::atan2(centre.perp_dot(centre - chord), centre.dot(centre - chord));
        let is_whole = chord.length() <= 1e-9 * centre.length();
        let sweep = if is_whole { TAU } else { angle.rem_euclid(TAU) } + TAU * self.more_turns;
        Some(EllipticArc {
            centre: from + self.plane.lift(centre),
            axes: [-centre, -centre.perp()].map(|axis| self.plane.lift(axis)),
            start: 0.0,
            sweep: self.sign() * sweep,
            rise: to - from - self.plane.lift(chord),
        })
    }

    /// Whether both ends are on one circle of the size that was asked for.
    pub(super) fn is_true(&self) -> bool {
        let chord = self.plane.flatten(self.ends[1] - self.ends[0]);
        self.centre().is_some_and(|centre| {
            let radius = if let Bend::Radius(radius) = self.bend { radius.abs() } else { centre.length() };
            (centre.distance(chord) - radius).abs() <= SLACK + SLACK_A_RADIUS * radius
        })
    }

    fn sign(&self) -> f64 {
        if self.turn == Turn::Anticlockwise { 1.0 } else { -1.0 }
    }

    /// From the start. A radius that is too short gives a half circle.
    fn centre(&self) -> Option<DVec2> {
        let centre = match self.bend {
            Bend::Centre(offset) => self.plane.flatten(offset),
            Bend::Radius(radius) => {
                let half = self.plane.flatten(self.ends[1] - self.ends[0]) / 2.0;
                let height = (radius * radius - half.length_squared()).max(0.0).sqrt();
                half + self.sign() * height.copysign(radius) * half.perp().try_normalize()?
            }
        };
        (centre != DVec2::ZERO && centre.is_finite()).then_some(centre)
    }
}
