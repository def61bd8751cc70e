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

use super::closure::on_planes;
use super::formula::Formula;
use super::outcode::is_outside;
use super::plane::Plane;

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
pub struct Volume(pub(super) Formula<Plane>);

impl Volume {
    /// The side of a plane through `point` that `normal` points to.
    pub fn half_space(point: [f64; 3], normal: [f64; 3]) -> Self {
        Self(Formula::Leaf(Plane::through(point.into(), normal.into())))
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

    /// What lies outside this volume, and the boundary between the two. Parts of this volume that
    /// touch leave one hole, with no wall between them.
    pub fn complement(&self) -> Self {
        Self(self.0.complement(&Plane::complement))
    }

    /// Whether `point` is inside or on the boundary.
    pub fn contains(&self, point: [f64; 3]) -> bool {
        self.admits(DVec3::from(point).extend(1.0))
    }

    pub(crate) fn admits(&self, point: DVec4) -> bool {
        self.across(&[point]).is_everything()
    }

    pub(crate) fn is_everything(&self) -> bool {
        matches!(self.0, Formula::Everything)
    }

    /// For a volume of at most six planes, a bit for each set of them: whether a point that is outside those
    /// planes and inside the others is in the volume. Bit k of a set stands for plane k of [`Self::every_plane`].
    #[inline]
    pub(crate) fn truth_table(&self) -> Option<u64> {
        if self.is_everything() {
            return Some(1);
        }
        let mut planes = 0;
        let formula = self.0.substitute(&mut |_| {
            planes += 1;
            Formula::Leaf(planes - 1)
        });
        let holds =
            |outside: u64| u64::from(formula.holds(&|plane: &u32| outside >> plane & 1 == 0)) << outside;
        (planes <= u64::BITS.ilog2()).then(|| (0..1 << planes).map(holds).sum())
    }

    /// Whether the volume is neither everything nor nothing.
    pub(crate) fn has_walls(&self) -> bool {
        !self.is_everything() && !self.is_nothing()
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
        let positive_body = Formula::all([Formula::Leaf(Plane::exact(DVec4::W)), self.0.clone()]);
        let negative_body = Formula::all([Formula::Leaf(Plane::exact(DVec4::NEG_W)), negated]);
        Self(Formula::any([positive_body, negative_body]))
    }

    /// The one-body shortcut, for geometry whose w is positive: if only affine transforms have
    /// acted, the plane between the bodies is still the ideal plane, and one side of it is empty.
    pub(crate) fn for_positive_w(&self) -> Self {
        Self(self.0.substitute(&mut |&plane| {
            let is_ideal = plane.normal() == DVec3::ZERO;
            if is_ideal { (!is_outside(plane.boundary(DVec4::W))).into() } else { Formula::Leaf(plane) }
        }))
    }

    /// This volume in the coordinates that `to_here` transforms from.
    pub(crate) fn carried_down(&self, to_here: &DMat4) -> Self {
        if self.is_everything() {
            return Self::default();
        }
        Self(self.0.substitute(&mut |plane| Formula::Leaf(plane.carried_down(to_here))))
    }

    /// The same volume within the convex hull of `points`, less the planes that miss that hull.
    #[inline]
    pub(crate) fn within(&self, points: &[DVec4]) -> Self {
        if self.is_everything() {
            return Self::default();
        }
        // If the volume has holes, a plane that only touches the hull is kept: geometry may lie in that plane.
        let has_holes = self.has_holes();
        Self(self.0.substitute(&mut |&plane| match Sides::of(plane, points) {
            Sides { inside: 0, on: 0, .. } => Formula::Nothing,
            Sides { outside: 0, on, .. } if on == 0 || !has_holes => Formula::Everything,
            _ => Formula::Leaf(plane),
        }))
    }

    /// The same volume for the very point, segment or polygon that has these corners: only the planes
    /// that pass through it are left.
    pub(crate) fn across(&self, corners: &[DVec4]) -> Self {
        let rest = self.0.substitute(&mut |&plane| match Sides::of(plane, corners) {
            Sides { inside: 0, outside: 1.., .. } => Formula::Nothing,
            Sides { inside: 1.., outside: 0, .. } => Formula::Everything,
            _ => Formula::Leaf(plane),
        });
        let lying_in = |&plane: &Plane| (Sides::of(plane, corners).on == corners.len()).then_some(plane);
        let lies_in_a_plane = rest.find(&|plane| lying_in(plane).is_some()).is_some();
        Self(if lies_in_a_plane { on_planes(&rest, lying_in) } else { rest })
    }

    fn has_holes(&self) -> bool {
        self.0.find(&|plane| plane.is_open).is_some()
    }

    /// The volume's planes in order, with repeats.
    pub(crate) fn every_plane(&self) -> impl Iterator<Item = Plane> {
        self.0.leaves().into_iter().copied()
    }

    /// The volume's distinct planes. A plane and its opposite count as one.
    pub(crate) fn planes(&self) -> Vec<Plane> {
        let mut planes: Vec<Plane> = Vec::new();
        for plane in self.every_plane() {
            if !planes.iter().any(|known| known.is_same(&plane) || known.is_same(&-plane)) {
                planes.push(plane);
            }
        }
        planes
    }

    /// The part of `plane` that is a wall of this volume: inside on one side, and outside on the other.
    pub(crate) fn wall(&self, plane: Plane) -> Self {
        let (front, back) = (self.beside(plane), self.beside(-plane));
        Self::any([Self::all([front.clone(), back.complement()]), Self::all([back, front.complement()])])
    }

    /// This volume on the side that `plane` faces.
    pub(super) fn beside(&self, plane: Plane) -> Self {
        Self(self.0.substitute(&mut |&other| match (other.is_same(&plane), other.is_same(&-plane)) {
            (false, false) => Formula::Leaf(other),
            (is_same, _) => is_same.into(),
        }))
    }
}

/// How many points lie inside a plane, on it and outside it.
#[derive(Clone, Copy, Default)]
struct Sides {
    inside: usize,
    on: usize,
    outside: usize,
}

impl Sides {
    fn of(plane: Plane, points: &[DVec4]) -> Self {
        let mut sides = Self::default();
        for boundary in points.iter().map(|&point| plane.boundary(point)) {
            sides.inside += usize::from(boundary > 0.0);
            sides.on += usize::from(boundary == 0.0);
            sides.outside += usize::from(is_outside(boundary));
        }
        sides
    }
}
