//! One plane of a clip volume, which knows how far rounding may have moved it.
//!
//! A cube at height 0.7 stands on the plane y = 0.2, yet 0.7 - 0.5 - 0.2 is not 0 in binary. So each
//! coefficient has an error bound, which is carried through transforms with it, and a boundary
//! coordinate that is within its error bound is exactly 0.

use std::ops::Neg;

use glam::{DMat4, DVec3, DVec4, Vec4Swizzles};

/// The error bound of a number, as a fraction of it: enough for some thousands of roundings.
const RELATIVE_ERROR: f64 = 1e-12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Plane {
    pub(crate) coefficients: DVec4,
    error: DVec4,
    /// Whether the plane itself is left out of its half-space, as it is in a complement.
    pub(super) is_open: bool,
}

impl Plane {
    /// A closed half-space whose coefficients have no error.
    pub(super) const fn exact(coefficients: DVec4) -> Self {
        Self { coefficients, error: DVec4::ZERO, is_open: false }
    }

    pub(super) fn through(point: DVec3, normal: DVec3) -> Self {
        let size = DVec3::splat(normal.abs().max_element()).extend(normal.abs().dot(point.abs()));
        Self { coefficients: normal.extend(-normal.dot(point)), error: size * RELATIVE_ERROR, is_open: false }
    }

    /// How far rounding may have moved each coefficient.
    pub(crate) fn rounding(&self) -> DVec4 {
        self.error
    }

    pub(crate) fn normal(&self) -> DVec3 {
        self.coefficients.xyz()
    }

    /// The boundary coordinate of `point`: negative outside, and 0 on the plane.
    #[inline]
    pub(crate) fn boundary(&self, point: DVec4) -> f64 {
        let boundary = self.coefficients.dot(point);
        if boundary.abs() < self.error.dot(point.abs()) { 0.0 } else { boundary }
    }

    /// The half-space of all that is not in this one.
    pub(super) fn complement(&self) -> Self {
        Self { is_open: !self.is_open, ..-*self }
    }

    /// This plane in the coordinates that `to_here` transforms from.
    pub(super) fn carried_down(&self, to_here: &DMat4) -> Self {
        // Add the errors in quadrature, as if independent. A simple sum would grow with every rotation.
        let error = DVec4::from([0, 1, 2, 3].map(|column| (to_here.col(column) * self.error).length()));
        let error = if error.is_finite() { error } else { DVec4::ZERO };
        Self { coefficients: to_here.transpose() * self.coefficients, error, ..*self }
    }

    /// Whether the two are one plane and face the same way, as far as can be told.
    pub(super) fn is_same(&self, other: &Self) -> bool {
        let [ours, theirs] = [self, other].map(|plane| plane.normal().abs().max_element());
        let difference = self.coefficients * theirs - other.coefficients * ours;
        self.coefficients == other.coefficients
            || (ours.min(theirs) > 0.0
                && difference.abs().cmple(self.error * theirs + other.error * ours).all())
    }
}

/// The same plane, facing the other way.
impl Neg for Plane {
    type Output = Self;
    fn neg(self) -> Self {
        Self { coefficients: -self.coefficients, ..self }
    }
}
