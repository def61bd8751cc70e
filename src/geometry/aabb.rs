//! The axis-aligned bounding box, which is the hull of nearly everything.

use glam::{BVec3, DMat4, DVec3, DVec4, Vec3Swizzles};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Aabb {
    pub(crate) min: DVec3,
    pub(crate) max: DVec3,
}

impl Aabb {
    pub(crate) const EMPTY: Self = Self { min: DVec3::INFINITY, max: DVec3::NEG_INFINITY };
    /// The hull of geometry that reaches infinity, or passes through it to negative w.
    pub(crate) const EVERYTHING: Self = Self { min: DVec3::NEG_INFINITY, max: DVec3::INFINITY };

    pub(crate) fn at(point: DVec3) -> Self {
        Self { min: point, max: point }
    }

    /// The box that holds homogeneous `points` and every segment between two of them.
    pub(crate) fn around(points: impl IntoIterator<Item = DVec4>) -> Self {
        points.into_iter().fold(Self::EMPTY, |hull, point| {
            let position = if point.w == 1.0 { point.truncate() } else { point.truncate() / point.w };
            let is_bounded = point.w > 0.0 && position.is_finite();
            if is_bounded { hull.union(Self::at(position)) } else { Self::EVERYTHING }
        })
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub(crate) fn grown(self, margin: f64) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    /// The box made slightly larger, so that rounding cannot put its contents outside it.
    pub(crate) fn padded(&self) -> Self {
        let margin = self.size() * 1e-9;
        Self { min: self.min - margin, max: self.max + margin }
    }

    /// Whether the box is neither empty nor infinite, and so has corners.
    pub(crate) fn is_bounded(&self) -> bool {
        self.min.is_finite() && self.max.is_finite()
    }

    pub(crate) fn contains(&self, other: &Self) -> bool {
        self.min.cmple(other.min).all() && self.max.cmpge(other.max).all()
    }

    /// A separating axis test, with the box's own three axes and three more across the segment.
    pub(crate) fn meets_segment(&self, from: DVec3, to: DVec3) -> bool {
        let offset = from.midpoint(to) - self.centre();
        let (half, along) = (self.size() * 0.5, (to - from) * 0.5);
        let (reach, across) = (along.abs(), offset.cross(along).abs());
        offset.abs().cmple(half + reach).all()
            && across.cmple(half.yzx() * reach.zxy() + half.zxy() * reach.yzx()).all()
    }

    pub(crate) fn centre(&self) -> DVec3 {
        self.min * 0.5 + self.max * 0.5
    }

    pub(crate) fn size(&self) -> DVec3 {
        self.max - self.min
    }

    /// Bit k of a corner's index says that it has the greater coordinate on axis k.
    pub(crate) fn corners(&self) -> [DVec4; 8] {
        std::array::from_fn(|index| {
            let greater = BVec3::new(index & 1 != 0, index & 2 != 0, index & 4 != 0);
            DVec3::select(greater, self.max, self.min).extend(1.0)
        })
    }

    /// How many of [`Self::corners`] differ: four, for text and drawings in the XY plane.
    pub(crate) fn corner_count(&self) -> usize {
        if self.min.z == self.max.z { 4 } else { 8 }
    }

    /// The twelve edges, as indices of corners.
    #[cfg(feature = "cli")]
    pub(crate) fn edges() -> impl Iterator<Item = [usize; 2]> {
        (0..8)
            .flat_map(|corner| [1, 2, 4].map(|axis| [corner, corner | axis]))
            .filter(|[from, to]| from != to)
    }

    pub(crate) fn transformed(&self, matrix: &DMat4) -> Self {
        if self.is_bounded() { Self::around(self.corners().map(|corner| *matrix * corner)) } else { *self }
    }
}
