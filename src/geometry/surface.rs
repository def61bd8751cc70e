//! What the styles that hide lines need of a mesh: triangles, and the faces beside each edge.

use earcut::Earcut;
use glam::{DMat3, DMat4, DVec3, DVec4, Vec4Swizzles};

use super::clusters::{Clusters, least};
use super::morton::MortonGrid;
use super::soup::{Faces, sides};

/// The cosine of 30 degrees, less a hair so that a fold of exactly 30 is smooth at every edge.
const CREASE_COSINE: f64 = 0.866_025_403;

#[derive(Debug)]
pub(crate) struct Surface {
    pub(crate) triangles: Clusters<3>,
    /// By triangle, the face that it is a part of.
    pub(crate) face_of: Vec<u32>,
    /// By face, with a unit normal.
    planes: Vec<DVec4>,
    /// By edge.
    joints: Vec<Joint>,
}

/// The faces that meet at an edge. Faces without area are not counted.
#[derive(Clone, Copy, Debug)]
enum Joint {
    /// A line that belongs to no face.
    Loose,
    /// Only faces without area have it.
    Sliver,
    Boundary {
        face: u32,
        forward: bool,
    },
    /// `agree` says that the two are wound the same way round.
    Pair {
        faces: [u32; 2],
        agree: bool,
    },
    NonManifold,
}

impl Surface {
    /// `edges` are sorted, each with its lesser vertex first.
    pub(super) fn new(vertices: &[DVec4], faces: &Faces, edges: &[[u32; 2]], grid: &MortonGrid) -> Self {
        let mut first_edge = vec![edges.len(); vertices.len()];
        edges.iter().enumerate().rev().for_each(|(index, edge)| first_edge[edge[0] as usize] = index);

        let mut joints = vec![Joint::Loose; edges.len()];
        let mut planes = Vec::with_capacity(faces.len());
        let mut triangles: Vec<Triangle> = Vec::with_capacity(faces.len());
        let mut corners = Vec::new();
        for (face, ids) in (0..).zip(faces.iter()) {
            corners.clear();
            corners.extend(ids.iter().map(|&id| vertices[id as usize].project()));
            let normal = area_normal(&corners).normalize_or_zero();
            let centre = corners.iter().sum::<DVec3>() / corners.len() as f64;
            planes.push(normal.extend(-normal.dot(centre)));
            triangulate(&corners, normal, |local| {
                triangles.push(Triangle { ids: local.map(|k| ids[k]), face })
            });

            for [a, b] in sides(ids).filter(|[a, b]| a != b) {
                let index = find_from(edges, first_edge[a.min(b) as usize], [a.min(b), a.max(b)]);
                joints[index] = joints[index].and(face, a < b, normal);
            }
        }
        triangles.sort_unstable_by_key(|triangle| {
            u64::from(least(&triangle.ids)) << 32 | u64::from(triangle.face)
        });
        let ids: Vec<[u32; 3]> = triangles.iter().map(|triangle| triangle.ids).collect();
        let face_of = triangles.iter().map(|triangle| triangle.face).collect();
        Self { triangles: Clusters::spatial(vertices, &ids, grid), face_of, planes, joints }
    }

    /// Whether an edge is a silhouette, a crease or a boundary.
    pub(crate) fn is_outline(&self, edge: usize, from: &Viewpoint) -> bool {
        match self.joints[edge] {
            Joint::Pair { faces, agree } => {
                let [a, b] = faces.map(|face| self.planes[face as usize]);
                let b = if agree { b } else { -b };
                (a.dot(from.eye) > 0.0) != (b.dot(from.eye) > 0.0) || from.cosine(a, b) < CREASE_COSINE
            }
            Joint::Sliver => false,
            Joint::Loose | Joint::Boundary { .. } | Joint::NonManifold => true,
        }
    }

    /// The unit normal in the world of the side of `face` that the eye sees.
    pub(crate) fn seen_normal(&self, face: u32, from: &Viewpoint) -> DVec3 {
        let plane = self.planes[face as usize];
        from.world_normal(if plane.dot(from.eye) < 0.0 { -plane } else { plane })
    }
}

#[derive(Clone, Copy)]
struct Triangle {
    ids: [u32; 3],
    face: u32,
}

/// The index of `edge`, searching outwards from `start`: it is nearly always within a few places.
fn find_from(edges: &[[u32; 2]], start: usize, edge: [u32; 2]) -> usize {
    let near = edges[start..].iter().take(8).position(|&other| other == edge);
    start + near.unwrap_or_else(|| edges[start..].partition_point(|&other| other < edge))
}

impl Joint {
    fn and(self, face: u32, forward: bool, normal: DVec3) -> Self {
        match self {
            Self::Loose if normal == DVec3::ZERO => Self::Sliver,
            _ if normal == DVec3::ZERO => self,
            Self::Loose | Self::Sliver => Self::Boundary { face, forward },
            // Faces wound the same way round run along their shared edge in opposite directions.
            Self::Boundary { face: first, forward: other } => {
                Self::Pair { faces: [first, face], agree: forward != other }
            }
            Self::Pair { .. } | Self::NonManifold => Self::NonManifold,
        }
    }
}

/// The normal of a polygon, twice its area long.
pub(super) fn area_normal(corners: &[DVec3]) -> DVec3 {
    corners.windows(2).map(|pair| (pair[0] - corners[0]).cross(pair[1] - corners[0])).sum()
}

fn triangulate(corners: &[DVec3], normal: DVec3, mut emit: impl FnMut([usize; 3])) {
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

/// The eye, and the way to the world, as one instance of a mesh has them.
pub(crate) struct Viewpoint {
    /// In the mesh's coordinates; at infinity for a parallel view. A face's plane is positive there
    /// if the eye sees its front, whatever mirroring or stretching comes afterwards.
    eye: DVec4,
    /// The inverse transpose of the transform to the world, up to a positive factor.
    normal_matrix: DMat3,
    keeps_angles: bool,
}

impl Viewpoint {
    pub(crate) fn new(to_world: &DMat4, t1: &DMat4) -> Self {
        // The eye is the one point whose x, y and w in clip space are all zero.
        let rows = [0, 1, 3].map(|row| t1.row(row));
        let minor = |keep: fn(DVec4) -> DVec3| keep(rows[0]).dot(keep(rows[1]).cross(keep(rows[2])));
        let eye = DVec4::new(minor(DVec4::yzw), -minor(DVec4::xzw), minor(DVec4::xyw), -minor(DVec4::xyz));
        let eye = if t1.row(2).dot(eye) > 0.0 { -eye } else { eye };

        // The cofactors are the inverse transpose times the determinant, and exist for any matrix.
        let linear = DMat3::from_mat4(*to_world);
        let [x, y, z] =
            [0, 1, 2].map(|column| linear.col(column) / linear.col(0).length().max(f64::MIN_POSITIVE));
        let normal_matrix =
            DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y)) * linear.determinant().signum();
        let keeps_angles = (normal_matrix.transpose() * normal_matrix).abs_diff_eq(DMat3::IDENTITY, 1e-9);
        Self { eye, normal_matrix, keeps_angles }
    }

    fn world_normal(&self, plane: DVec4) -> DVec3 {
        let normal = self.normal_matrix * plane.xyz();
        if self.keeps_angles { normal } else { normal.normalize_or_zero() }
    }

    fn cosine(&self, a: DVec4, b: DVec4) -> f64 {
        if self.keeps_angles { a.xyz().dot(b.xyz()) } else { self.world_normal(a).dot(self.world_normal(b)) }
    }
}
