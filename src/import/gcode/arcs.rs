//! The arc of a G2 or a G3, from its centre or from its radius.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, dvec2};

use crate::geometry::EllipticArc;

/// How far rounding may put an arc's end off its circle: in millimetres, plus a fraction of the radius.
const TOLERANCE: f64 = 0.05;
const TOLERANCE_PER_RADIUS: f64 = 0.005;

/// The plane of G17, G18 or G19. Its axes are in anticlockwise order, seen from the third's positive end.
#[derive(Clone, Copy)]
pub(super) struct ArcPlane([DVec3; 2]);

impl ArcPlane {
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
pub(super) enum ArcDirection {
    Clockwise,
    Anticlockwise,
}

#[derive(Clone, Copy)]
pub(super) enum ArcForm {
    /// The offset of the centre from the start of the arc.
    Centre(DVec3),
    /// A negative radius takes the long way round.
    Radius(f64),
}

pub(super) struct ArcMove {
    pub(super) ends: [DVec3; 2],
    pub(super) plane: ArcPlane,
    pub(super) direction: ArcDirection,
    pub(super) form: ArcForm,
    /// Whole turns on top of the arc, as in a thread.
    pub(super) extra_turns: f64,
}

impl ArcMove {
    /// `None` if the centre is at the start, or is undefined, as for a full circle given by its radius.
    pub(super) fn arc(&self) -> Option<EllipticArc> {
        let [from, to] = self.ends;
        let chord = self.plane.flatten(to - from);
        let centre = self.centre()?;
        let angle = self.sign() * libm::atan2(centre.perp_dot(centre - chord), centre.dot(centre - chord));
        let is_whole = chord.length() <= 1e-9 * centre.length();
        let sweep = if is_whole { TAU } else { angle.rem_euclid(TAU) } + TAU * self.extra_turns;
        Some(EllipticArc {
            centre: from + self.plane.lift(centre),
            axes: [-centre, -centre.perp()].map(|axis| self.plane.lift(axis)),
            start: 0.0,
            sweep: self.sign() * sweep,
            rise: to - from - self.plane.lift(chord),
        })
    }

    /// Whether both ends are on one circle of the size that was asked for.
    pub(super) fn fits_circle(&self) -> bool {
        let chord = self.plane.flatten(self.ends[1] - self.ends[0]);
        self.centre().is_some_and(|centre| {
            let radius = if let ArcForm::Radius(radius) = self.form { radius.abs() } else { centre.length() };
            (centre.distance(chord) - radius).abs() <= TOLERANCE + TOLERANCE_PER_RADIUS * radius
        })
    }

    fn sign(&self) -> f64 {
        if self.direction == ArcDirection::Anticlockwise { 1.0 } else { -1.0 }
    }

    /// The offset of the centre from the start. A radius that is too short gives a half circle.
    fn centre(&self) -> Option<DVec2> {
        let centre = match self.form {
            ArcForm::Centre(offset) => self.plane.flatten(offset),
            ArcForm::Radius(radius) => {
                let half = self.plane.flatten(self.ends[1] - self.ends[0]) / 2.0;
                let height = (radius * radius - half.length_squared()).max(0.0).sqrt();
                half + self.sign() * height.copysign(radius) * half.perp().try_normalize()?
            }
        };
        (centre != DVec2::ZERO && centre.is_finite()).then_some(centre)
    }
}
