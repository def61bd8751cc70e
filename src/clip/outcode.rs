//! Boundary coordinates and outcodes: all that the clipper needs to know about one point.
//!
//! A boundary coordinate is a point's dot product with a clipping plane: zero on the plane and
//! negative outside it. Because clip space runs from 0 to 1, the six of them cost three
//! subtractions. The outcode gathers their signs, a bit a plane, so that one AND or OR asks a
//! question of every plane at once.
//!
//! ```text
//!           left     right
//!       1001 |  1000  | 1010
//!      ------+--------+------  top
//!       0001 |  0000  | 0010
//!      ------+--------+------  bottom
//!       0101 |  0100  | 0110
//! ```

use std::ops::{BitAnd, BitOr};

use glam::DVec4;

/// How many planes bound clip space: left, right, bottom, top, near and far, in that order.
pub(crate) const VIEW_PLANES: usize = 6;

/// Whether the near and far planes take part.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum ZClip {
    #[default]
    On,
    Off,
}

impl ZClip {
    pub(crate) fn from_enabled(enabled: bool) -> Self {
        if enabled { Self::On } else { Self::Off }
    }

    /// Near and far come last, so turning them off only shortens the list.
    pub(crate) fn plane_count(self) -> usize {
        match self {
            Self::On => VIEW_PLANES,
            Self::Off => VIEW_PLANES - 2,
        }
    }
}

/// The planes of clip space that a point lies outside, a bit each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Outcode(u8);

impl Outcode {
    pub(crate) const INSIDE: Self = Self(0);
    pub(crate) const EVERY_PLANE: Self = Self((1 << VIEW_PLANES) - 1);

    pub(crate) fn from_bits(bits: u8) -> Self {
        debug_assert!(bits <= Self::EVERY_PLANE.0);
        Self(bits)
    }

    fn of(boundary: &[f64; VIEW_PLANES], z_clip: ZClip) -> Self {
        let mut bits = 0;
        for (plane, &coordinate) in boundary.iter().enumerate() {
            bits |= u8::from(is_outside(coordinate)) << plane;
        }
        Self(bits & ((1 << z_clip.plane_count()) - 1))
    }

    pub(crate) fn is_inside(self) -> bool {
        self == Self::INSIDE
    }

    pub(crate) fn has(self, plane: usize) -> bool {
        self.0 >> plane & 1 == 1
    }

    pub(crate) fn planes(self) -> impl Iterator<Item = usize> {
        (0..VIEW_PLANES).filter(move |&plane| self.has(plane))
    }

    pub(crate) fn has_near_or_far(self) -> bool {
        self.0 >> ZClip::Off.plane_count() != 0
    }
}

impl BitAnd for Outcode {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Outcode {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// Compares rather than reads the sign bit: -0 has that bit set, yet lies on the plane and so is
/// inside. A coordinate that overflowed to NaN is outside.
pub(crate) fn is_outside(boundary_coordinate: f64) -> bool {
    boundary_coordinate < 0.0 || boundary_coordinate.is_nan()
}

/// The six boundary coordinates of a point in clip space.
pub(crate) fn boundary_coordinates(point: DVec4) -> [f64; VIEW_PLANES] {
    let [x, y, z, w] = point.to_array();
    [x, w - x, y, w - y, z, w - z]
}

/// A point in clip space, classified once and then shared by every segment that ends at it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ClipPoint {
    pub(crate) position: DVec4,
    pub(crate) boundary: [f64; VIEW_PLANES],
    pub(crate) outcode: Outcode,
}

impl ClipPoint {
    pub(crate) fn new(position: DVec4, z_clip: ZClip) -> Self {
        let boundary = boundary_coordinates(position);
        Self { position, boundary, outcode: Outcode::of(&boundary, z_clip) }
    }
}
