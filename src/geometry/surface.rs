//! What the styles that hide lines need of a mesh: triangles, and the faces beside each edge.

use earcut::Earcut;
use glam::{DVec3, DVec4, Vec4Swizzles};

use super::clusters::{Clusters, least};
use super::morton::MortonGrid;
use super::soup::{Faces, sides};

/// The cosine of 30 degrees, less a hair so that a fold of exactly 30 is smooth at every edge.
pub(super) const CREASE_COSINE: f64 = 0.866_025_403;

#[derive(Debug)]
pub(crate) struct Surface {
    pub(crate) triangles: Clusters<3>,
    /// By triangle, the face that it is a part of.
    pub(super) face_of: Vec<u32>,
    /// By face, with a unit normal.
    pub(super) planes: Vec<DVec4>,
    /// By edge.
    pub(super) joints: Vec<Joint>,
}

/// The faces that meet at an edge. Faces without area are not counted.
#[derive(Clone, Copy, Debug)]
pub(super) enum Joint {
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
        is_crease: bool,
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
        // In the order of the vertices, so that the faces of neighbouring edges are neighbours in memory.
        let mut order: Vec<u64> =
            faces.iter().zip(0..).map(|(ids, index)| u64::from(least(ids)) << 32 | index).collect();
        order.sort_unstable();
        for (face, ids) in (0..).zip(order.into_iter().map(|key| faces.get(key as u32 as usize))) {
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
                joints[index] = joints[index].and(face, a < b, &planes);
            }
        }
        triangles.sort_by_key(|triangle| least(&triangle.ids));
        let ids: Vec<[u32; 3]> = triangles.iter().map(|triangle| triangle.ids).collect();
        let face_of = triangles.iter().map(|triangle| triangle.face).collect();
        Self { triangles: Clusters::spatial(vertices, &ids, grid), face_of, planes, joints }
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
    fn and(self, face: u32, forward: bool, planes: &[DVec4]) -> Self {
        let normal = planes[face as usize].xyz();
        match self {
            Self::Loose if normal == DVec3::ZERO => Self::Sliver,
            _ if normal == DVec3::ZERO => self,
            Self::Loose | Self::Sliver => Self::Boundary { face, forward },
            // Faces wound the same way round run along their shared edge in opposite directions.
            Self::Boundary { face: first, forward: other } => {
                let (agree, cosine) = (forward != other, normal.dot(planes[first as usize].xyz()));
                Self::Pair {
                    faces: [first, face],
                    agree,
                    is_crease: if agree { cosine } else { -cosine } < CREASE_COSINE,
                }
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
