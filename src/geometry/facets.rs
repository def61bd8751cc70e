//! The planes of a surface, and the triangles that its faces are cut into.
//!
//! A face that is not planar has a plane of its own, for its shade and its creases, and one for each
//! of its triangles. Those are what hides things, so the silhouette has to follow them.

use earcut::Earcut;
use glam::{DVec3, DVec4, Vec4Swizzles};

/// The sine of the least angle between two triangles that makes their face twisted.
const TWIST: f64 = 1e-5;
/// Where a corner at infinity is taken to be, in sizes of its face.
const FAR_OFF: f64 = 1e3;

#[derive(Debug, Default)]
pub(super) struct Facets {
    /// With unit normals, or zero for a face without area.
    pub(super) planes: Vec<DVec4>,
    /// By facet, the one that stands for its whole face.
    wholes: Vec<u32>,
}

impl Facets {
    pub(super) fn add_face(&mut self, corners: &[DVec3]) -> u32 {
        self.add(corners, area_normal(corners).normalize_or_zero(), self.planes.len() as u32)
    }

    /// Adds a triangle of `face`, unless it lies in that face's plane, and returns the facet that it is.
    pub(super) fn add_triangle(&mut self, face: u32, corners: [DVec3; 3]) -> u32 {
        let (normal, whole) = (area_normal(&corners).normalize_or_zero(), self.normal(face));
        if normal.cross(whole).length_squared() <= TWIST * TWIST {
            return face;
        }
        self.add(&corners, normal * normal.dot(whole).signum(), face)
    }

    fn add(&mut self, corners: &[DVec3], normal: DVec3, whole: u32) -> u32 {
        let centre = corners.iter().sum::<DVec3>() / corners.len() as f64;
        self.planes.push(normal.extend(-normal.dot(centre)));
        self.wholes.push(whole);
        self.planes.len() as u32 - 1
    }

    /// That of the whole face.
    #[inline]
    pub(super) fn normal(&self, facet: u32) -> DVec3 {
        self.planes[self.wholes[facet as usize] as usize].xyz()
    }
}

/// Where a face's corners are. One at infinity is given a far-off place in the same plane.
pub(super) fn place_corners(corners: impl Iterator<Item = DVec4> + Clone, places: &mut Vec<DVec3>) {
    places.clear();
    places.extend(corners.clone().map(DVec4::project));
    if corners.clone().any(|corner| corner.w == 0.0) {
        let finite = || places.iter().copied().filter(|place| place.is_finite());
        let centre = finite().sum::<DVec3>() / finite().count().max(1) as f64;
        let size = finite()
            .map(|place| place.distance(centre))
            .filter(|&size| size > 0.0)
            .reduce(f64::max)
            .unwrap_or(1.0);
        for (place, corner) in places.iter_mut().zip(corners).filter(|(_, corner)| corner.w == 0.0) {
            *place = centre + corner.xyz().normalize_or_zero() * size * FAR_OFF;
        }
    }
}

/// The normal of a polygon, twice its area long.
pub(super) fn area_normal(corners: &[DVec3]) -> DVec3 {
    corners.windows(2).map(|pair| (pair[0] - corners[0]).cross(pair[1] - corners[0])).sum()
}

pub(super) fn triangulate(corners: &[DVec3], normal: DVec3, mut emit: impl FnMut([usize; 3])) {
    let is_upright =
        |k: usize| (corners[k] - corners[0]).cross(corners[k + 1] - corners[0]).dot(normal) >= 0.0;
    if corners.len() == 3 || (1..corners.len() - 1).all(is_upright) {
        return (1..corners.len() - 1).for_each(|k| emit([0, k, k + 1]));
    }
    let (u, v) = normal.any_orthonormal_pair();
    let flat = corners.iter().map(|&corner| [u, v].map(|axis| axis.dot(corner - corners[0])));
    let mut indices: Vec<usize> = Vec::new();
    Earcut::new().earcut(flat, &[], &mut indices);
    indices.as_chunks().0.iter().copied().for_each(emit);
}
