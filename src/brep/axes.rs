//! A right-handed coordinate system with unit axes, which places a curve, a surface or a part.

use glam::{DMat4, DVec3, dvec3};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Axes {
    pub(crate) origin: DVec3,
    pub(crate) x: DVec3,
    pub(crate) y: DVec3,
    pub(crate) z: DVec3,
}

impl Axes {
    /// `z` must be a unit vector. The x axis is as near to `towards_x` as it can be.
    pub(crate) fn new(origin: DVec3, z: DVec3, towards_x: DVec3) -> Self {
        let y = z.cross(towards_x).try_normalize().unwrap_or_else(|| z.any_orthonormal_vector());
        Self { origin, x: y.cross(z), y, z }
    }

    /// The same axes, turned about z in a way that depends on nothing but z. Circles that have parallel axes
    /// are then sampled at the same angles, so the wall between two of them has straight silhouettes.
    pub(super) fn canonical(self) -> Self {
        let is_across = |axis: &DVec3| axis.dot(self.z).abs() < 0.6;
        Self::new(self.origin, self.z, [DVec3::Z, DVec3::X].into_iter().find(is_across).unwrap_or(DVec3::Y))
    }

    pub(crate) fn matrix(&self) -> DMat4 {
        DMat4::from_cols(self.x.extend(0.0), self.y.extend(0.0), self.z.extend(0.0), self.origin.extend(1.0))
    }

    pub(super) fn local(&self, point: DVec3) -> DVec3 {
        let offset = point - self.origin;
        dvec3(offset.dot(self.x), offset.dot(self.y), offset.dot(self.z))
    }

    /// The unit vector in the xy plane that is `angle` radians from x.
    pub(super) fn radial(&self, angle: f64) -> DVec3 {
        let (sin, cos) = libm::sincos(angle);
        cos * self.x + sin * self.y
    }
}
