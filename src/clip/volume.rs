//! Clip volumes: the modelling clip of Hübl and Herman, made of Blinn's extra planes.
//!
//! A plane is a covector. If `M` takes a child's points to its parent's coordinates, the transpose
//! of `M` takes the parent's planes to the child's. Carrying planes *down* to the geometry in this
//! way needs no inverse, so a singular transform such as a shadow is no special case.
//!
//! The sign of `plane . point` tells the side only while w is positive; for negative w it is
//! reversed. A volume is therefore two bodies, one on each side of the plane w = 0:
//!
//! ```text
//!     (w >= 0 and inside the planes)  or  (w <= 0 and inside the negated planes)
//! ```
//!
//! Where all the geometry is on one side of w = 0, one of the two folds away.

use glam::{DMat4, DVec3, DVec4};

use super::formula::Formula;
use super::outcode::is_outside;

/// A region of space bounded by planes. It need not be convex or bounded, and it includes its
/// boundary. The default volume is all of space.
///
/// ```
/// use clipview::clip::Volume;
///
/// let block = Volume::cuboid([0.0; 3], [4.0; 3]);
/// let bite = Volume::cuboid([3.0; 3], [5.0; 3]);
/// let bitten = Volume::all([block, bite.complement()]);
/// assert!(bitten.contains([1.0, 1.0, 1.0]));
/// assert!(!bitten.contains([3.5, 3.5, 3.5]));
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Volume(pub(super) Formula<DVec4>);

impl Volume {
    /// The side of a plane through `point` that `normal` points to.
    pub fn half_space(point: [f64; 3], normal: [f64; 3]) -> Self {
        let normal = DVec3::from(normal);
        Self(Formula::Leaf(normal.extend(-normal.dot(point.into()))))
    }

    /// A box with its sides along the axes.
    pub fn cuboid(min: [f64; 3], max: [f64; 3]) -> Self {
        let sides = |axis: DVec3| [Self::half_space(min, axis.into()), Self::half_space(max, (-axis).into())];
        Self::all(DVec3::AXES.into_iter().flat_map(sides))
    }

    /// What lies in every one of `volumes`.
    pub fn all(volumes: impl IntoIterator<Item = Self>) -> Self {
        Self(Formula::all(volumes.into_iter().map(|volume| volume.0)))
    }

    /// What lies in at least one of `volumes`.
    pub fn any(volumes: impl IntoIterator<Item = Self>) -> Self {
        Self(Formula::any(volumes.into_iter().map(|volume| volume.0)))
    }

    /// What lies outside this volume, and the boundary between the two.
    pub fn complement(&self) -> Self {
        Self(self.0.complement(&|&plane| -plane))
    }

    /// Whether `point` is inside or on the boundary.
    pub fn contains(&self, point: [f64; 3]) -> bool {
        self.admits(DVec3::from(point).extend(1.0))
    }

    pub(crate) fn admits(&self, point: DVec4) -> bool {
        self.0.holds(&|plane| !is_outside(plane.dot(point)))
    }

    pub(crate) fn is_everything(&self) -> bool {
        matches!(self.0, Formula::Everything)
    }

    pub(crate) fn is_nothing(&self) -> bool {
        matches!(self.0, Formula::Nothing)
    }

    /// The volume that goes by a homogeneous point's real position, whatever the sign of its w.
    pub(crate) fn with_both_bodies(&self) -> Self {
        if self.is_everything() {
            return Self::default();
        }
        let negated = self.0.substitute(&mut |&plane| Formula::Leaf(-plane));
        let positive_body = Formula::all([Formula::Leaf(DVec4::W), self.0.clone()]);
        let negative_body = Formula::all([Formula::Leaf(DVec4::NEG_W), negated]);
        Self(Formula::any([positive_body, negative_body]))
    }

    /// The one-body shortcut, for geometry whose w is positive: if only affine transforms have
    /// acted, the plane between the bodies is still the ideal plane, and one side of it is empty.
    pub(crate) fn for_positive_w(&self) -> Self {
        Self(self.0.substitute(&mut |&plane| match plane.truncate() == DVec3::ZERO {
            true if is_outside(plane.w) => Formula::Nothing,
            true => Formula::Everything,
            false => Formula::Leaf(plane),
        }))
    }

    /// This volume in the coordinates that `to_here` transforms from.
    pub(crate) fn carried_down(&self, to_here: &DMat4) -> Self {
        Self(self.0.substitute(&mut |&plane| Formula::Leaf(to_here.transpose() * plane)))
    }

    /// The same volume within the convex hull of `points`, less the planes that miss that hull.
    pub(crate) fn within(&self, points: &[DVec4]) -> Self {
        Self(self.0.substitute(&mut |&plane| {
            match points.iter().filter(|point| is_outside(plane.dot(**point))).count() {
                0 => Formula::Everything,
                outside if outside == points.len() => Formula::Nothing,
                _ => Formula::Leaf(plane),
            }
        }))
    }

    /// The planes of this volume, each once, whichever way it faces.
    pub(crate) fn planes(&self) -> Vec<DVec4> {
        let mut planes = Vec::new();
        self.0.substitute(&mut |&plane| {
            if !planes.contains(&plane) && !planes.contains(&-plane) {
                planes.push(plane);
            }
            Formula::Leaf(())
        });
        planes
    }

    /// The part of `plane` that is a wall of this volume: inside on one side, and outside on the other.
    pub(crate) fn wall(&self, plane: DVec4) -> Self {
        let beside = |side: DVec4| self.given(side, &Formula::Everything).given(-side, &Formula::Nothing);
        let (front, back) = (beside(plane), beside(-plane));
        Self::any([Self::all([front.clone(), back.complement()]), Self::all([back, front.complement()])])
    }

    /// This volume, if `plane` is known to hold (or, for `Nothing`, to fail).
    pub(super) fn given(&self, plane: DVec4, known: &Formula<DVec4>) -> Self {
        Self(
            self.0
                .substitute(&mut |&other| if other == plane { known.clone() } else { Formula::Leaf(other) }),
        )
    }
}
