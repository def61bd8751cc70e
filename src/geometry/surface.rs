//! What the styles that hide lines need of a mesh: triangles, and the faces beside each edge.

use glam::{DVec3, DVec4};

use super::clusters::{Clusters, least};
use super::facets::{Facets, place_corners, triangulate};
use super::joint::{Joint, Seam, Smallness};
use super::lazy::Lazy;
use super::morton::MortonGrid;
use super::smoothing::{Normal, corner_normals};
use super::smoothness::Smoothness;
use super::soup::{Faces, sides};
use super::{creases, t_junctions};

#[derive(Debug)]
pub(crate) struct Surface {
    pub(crate) triangles: Clusters<3>,
    /// By triangle, the facet of the whole face that it is a part of.
    pub(super) face_of: Vec<u32>,
    pub(super) facets: Facets,
    /// By edge.
    pub(super) joints: Vec<Joint>,
    pub(super) seams: Vec<Seam>,
    /// By branch of the edges.
    pub(super) smoothness: Vec<Smoothness>,
    /// Whether it has no boundary, and so is that of a solid.
    pub(crate) is_closed: bool,
    /// By triangle. Built when first asked for.
    corner_normals: Lazy<Vec<[Normal; 3]>>,
}

impl Surface {
    pub(super) fn has_corner_normals(&self) -> bool {
        self.corner_normals.get().is_some()
    }

    pub(super) fn corner_normals(&self, vertices: &[DVec4]) -> &[[Normal; 3]] {
        let normal_of = |triangle: usize| self.facets.normal(self.face_of[triangle]);
        let build = || corner_normals(vertices, &self.triangles.expanded(), normal_of);
        self.corner_normals.get_or_build(self.face_of.len(), build)
    }

    /// The edges are sorted, each with its lesser vertex first.
    pub(super) fn new(vertices: &[DVec4], faces: &Faces, clusters: &Clusters<2>, grid: &MortonGrid) -> Self {
        let edges = &clusters.expanded();
        let mut builder = Builder::new(vertices, edges);
        builder.triangles.reserve(faces.len());
        // In the order of the vertices, so that the faces of neighbouring edges are neighbours in memory.
        let mut order: Vec<u64> =
            faces.iter().zip(0..).map(|(ids, index)| u64::from(least(ids)) << 32 | index).collect();
        order.sort_unstable();
        order.into_iter().for_each(|key| builder.add_face(faces.get(key as u32 as usize)));

        let Builder { facets, mut triangles, mut joints, mut seams, .. } = builder;
        free_lone_slivers(vertices.len(), edges, &mut joints);
        seams.extend(t_junctions::mend(vertices, edges, &mut joints, &facets));
        triangles.sort_by_key(|triangle| least(&triangle.ids));
        let ids: Vec<[u32; 3]> = triangles.iter().map(|triangle| triangle.ids).collect();
        let face_of = triangles.iter().map(|triangle| triangle.face).collect();
        let triangles = Clusters::spatial(vertices, &ids, grid);
        creases::rank(vertices, edges, &mut joints, triangles.tree.hull().size().length());
        let is_boundary = |joint: &Joint| matches!(joint, Joint::Boundary { .. });
        Self {
            smoothness: Smoothness::of_branches(clusters, &joints, &facets),
            is_closed: !joints.iter().chain(seams.iter().map(|seam| &seam.joint)).any(is_boundary),
            triangles,
            face_of,
            facets,
            joints,
            seams,
            corner_normals: Lazy::new(),
        }
    }
}

#[derive(Clone, Copy)]
struct Triangle {
    ids: [u32; 3],
    face: u32,
}

/// One side of a triangle, by the places of its ends in their face, the lesser first.
#[derive(Clone, Copy)]
struct Side {
    ends: [usize; 2],
    facet: u32,
}

struct Builder<'a> {
    vertices: &'a [DVec4],
    edges: &'a [[u32; 2]],
    /// By vertex, the first edge that starts there.
    first_edges: Vec<usize>,
    facets: Facets,
    triangles: Vec<Triangle>,
    joints: Vec<Joint>,
    seams: Vec<Seam>,
    /// Of the face in hand.
    corners: Vec<DVec3>,
    sides: Vec<Side>,
}

impl<'a> Builder<'a> {
    fn new(vertices: &'a [DVec4], edges: &'a [[u32; 2]]) -> Self {
        let mut first_edges = vec![edges.len(); vertices.len()];
        edges.iter().enumerate().rev().for_each(|(index, edge)| first_edges[edge[0] as usize] = index);
        let (facets, joints) = (Facets::default(), vec![Joint::Loose; edges.len()]);
        Self {
            vertices,
            edges,
            first_edges,
            facets,
            triangles: Vec::new(),
            joints,
            seams: Vec::new(),
            corners: Vec::new(),
            sides: Vec::new(),
        }
    }

    fn add_face(&mut self, ids: &[u32]) {
        place_corners(ids.iter().map(|&id| self.vertices[id as usize]), &mut self.corners);
        let face = self.facets.add_face(&self.corners);
        self.sides.clear();
        triangulate(&self.corners, self.facets.normal(face), |local| {
            self.triangles.push(Triangle { ids: local.map(|k| ids[k]), face });
            if ids.len() > 3 {
                let facet = self.facets.add_triangle(face, local.map(|k| self.corners[k]));
                self.sides.extend(sides(&local).map(|[a, b]| Side { ends: [a.min(b), a.max(b)], facet }));
            }
        });
        if self.sides.iter().all(|side| side.facet == face) {
            self.sides.clear();
        }
        self.sides.sort_unstable_by_key(|side| side.ends);
        // A side of two triangles is a diagonal.
        for pair in self
            .sides
            .windows(2)
            .filter(|pair| pair[0].ends == pair[1].ends && pair[0].facet != pair[1].facet)
        {
            let joint = Joint::Pair {
                facets: [pair[0].facet, pair[1].facet],
                agree: true,
                is_crease: false,
                smallness: Smallness::WHOLE,
            };
            self.seams.push(Seam { ends: pair[0].ends.map(|k| ids[k]), joint });
        }
        for (k, [a, b]) in sides(ids).enumerate().filter(|(_, [a, b])| a != b) {
            let ends = if k + 1 == ids.len() { [0, k] } else { [k, k + 1] };
            let facet = self
                .sides
                .binary_search_by_key(&ends, |side| side.ends)
                .map_or(face, |found| self.sides[found].facet);
            let edge = find_from(self.edges, self.first_edges[a.min(b) as usize], [a.min(b), a.max(b)]);
            // The bridge to a hole is no edge.
            if self.edges.get(edge) == Some(&[a.min(b), a.max(b)]) {
                self.joints[edge] = self.joints[edge].and(facet, a < b, &self.facets);
            }
        }
    }
}

/// The index of `edge`, searching outwards from `start`: it is nearly always within a few places.
fn find_from(edges: &[[u32; 2]], start: usize, edge: [u32; 2]) -> usize {
    let near = edges[start..].iter().take(8).position(|&other| other == edge);
    start + near.unwrap_or_else(|| edges[start..].partition_point(|&other| other < edge))
}

/// A face without area is no part of the outline where it lies in a surface. Elsewhere it is a line.
fn free_lone_slivers(vertices: usize, edges: &[[u32; 2]], joints: &mut [Joint]) {
    if !joints.iter().any(|joint| matches!(joint, Joint::Sliver)) {
        return;
    }
    let mut on_surface = vec![false; vertices];
    for (edge, _) in
        edges.iter().zip(&*joints).filter(|(_, joint)| !matches!(joint, Joint::Sliver | Joint::Loose))
    {
        edge.iter().for_each(|&id| on_surface[id as usize] = true);
    }
    for (edge, joint) in edges.iter().zip(joints) {
        if matches!(joint, Joint::Sliver) && !edge.iter().all(|&id| on_surface[id as usize]) {
            *joint = Joint::Loose;
        }
    }
}
