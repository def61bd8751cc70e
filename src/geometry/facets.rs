//! The planes of a surface, and the triangles that its faces are cut into.
//!
//! A facet is an index of a plane. A face that is not planar has one for its shade and its creases, and one
//! more for each of its triangles. The triangles are what hides things, so the silhouette follows them.

use earcut::Earcut;
use glam::{DVec3, DVec4, Vec4Swizzles};

use super::parallel::tabulate;
use super::soup::Faces;

/// A triangle is out of its face's plane if the sine of the angle between them is more than this.
const MAX_TWIST: f64 = 1e-5;
/// The distance that stands in for infinity, as a multiple of the face's size.
const FAR_DISTANCE: f64 = 1e3;

#[derive(Debug, Default)]
pub(super) struct Facets {
    /// With unit normals, or zero for a face without area. Those of whole faces come first.
    pub(super) planes: Vec<DVec4>,
    face_count: usize,
    /// For each facet after the whole faces, the facet of the face that it belongs to.
    owners: Vec<u32>,
}

impl Facets {
    /// A facet for each of `faces`, taken in `order`.
    pub(super) fn of_faces(vertices: &[DVec4], faces: &Faces, order: &[u32]) -> Self {
        let vertex = |id: u32| vertices[id as usize];
        let planes = tabulate(order.len(), |face| match *faces.get(order[face] as usize) {
            [a, b, c] if [a, b, c].iter().all(|&id| vertex(id).w == 1.0) => {
                let corners = [vertex(a).xyz(), vertex(b).xyz(), vertex(c).xyz()];
                plane(&corners, area_normal(&corners).normalize_or_zero())
            }
            ref ids => {
                let mut corners = Vec::new();
                project_corners(ids.iter().copied().map(vertex), &mut corners);
                plane(&corners, area_normal(&corners).normalize_or_zero())
            }
        });
        Self { planes, face_count: order.len(), owners: Vec::new() }
    }

    /// Returns the facet of a triangle of `face`: a new one, unless the triangle lies in the face's plane.
    pub(super) fn add_triangle(&mut self, face: u32, corners: [DVec3; 3]) -> u32 {
        let (normal, whole) = (area_normal(&corners).normalize_or_zero(), self.normal(face));
        if normal.cross(whole).length_squared() <= MAX_TWIST * MAX_TWIST {
            return face;
        }
        self.planes.push(plane(&corners, normal * normal.dot(whole).signum()));
        self.owners.push(face);
        self.planes.len() as u32 - 1
    }

    /// Replaces the plane of a triangle by its surface's tangent plane at `corner`, if the two are far apart.
    /// A sliver on a curved surface may point almost any way, and would be taken for a silhouette.
    pub(super) fn align_with(&mut self, facet: u32, normals: [DVec3; 3], corner: DVec4) {
        const MIN_COSINE: f64 = 0.95;
        let normal = normals.into_iter().sum::<DVec3>().normalize_or_zero();
        if normal != DVec3::ZERO && self.normal(facet).dot(normal) < MIN_COSINE {
            self.planes[facet as usize] = plane(&[corner.xyz()], normal);
        }
    }

    /// The normal of the whole face that `facet` belongs to.
    #[inline]
    pub(super) fn normal(&self, facet: u32) -> DVec3 {
        let face = (facet as usize).checked_sub(self.face_count).map_or(facet, |index| self.owners[index]);
        self.planes[face as usize].xyz()
    }
}

/// The plane through the centre of `corners`.
fn plane(corners: &[DVec3], normal: DVec3) -> DVec4 {
    let centre = corners.iter().sum::<DVec3>() / corners.len() as f64;
    normal.extend(-normal.dot(centre))
}

/// Projects a face's corners into `positions`. A corner at infinity becomes a far point in the same plane.
pub(super) fn project_corners(corners: impl Iterator<Item = DVec4> + Clone, positions: &mut Vec<DVec3>) {
    positions.clear();
    positions.extend(corners.clone().map(DVec4::project));
    if corners.clone().any(|corner| corner.w == 0.0) {
        let finite = || positions.iter().copied().filter(|position| position.is_finite());
        let centre = finite().sum::<DVec3>() / finite().count().max(1) as f64;
        let distances = finite().map(|position| position.distance(centre));
        let size = distances.filter(|&size| size > 0.0).reduce(f64::max).unwrap_or(1.0);
        for (position, corner) in positions.iter_mut().zip(corners).filter(|(_, corner)| corner.w == 0.0) {
            *position = centre + corner.xyz().normalize_or_zero() * size * FAR_DISTANCE;
        }
    }
}

/// The normal of a polygon, twice its area long.
pub(crate) fn area_normal(corners: &[DVec3]) -> DVec3 {
    corners.windows(2).map(|pair| (pair[0] - corners[0]).cross(pair[1] - corners[0])).sum()
}

/// Cuts a face into a fan if no triangle of the fan would be flipped, and by ear clipping otherwise.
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
