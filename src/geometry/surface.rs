//! What the styles that hide lines need of a mesh: triangles, and the faces beside each edge.

use glam::{DVec3, DVec4};

use super::clusters::{Clusters, lowest_id};
use super::corner_normals::{PackedNormal, corner_normals};
use super::edge_kind::{EdgeKind, SizeClass, VirtualEdge};
use super::facets::{Facets, project_corners, triangulate};
use super::lazy::Lazy;
use super::morton::MortonGrid;
use super::normal_bounds::NormalBounds;
use super::soup::{Faces, sides};
use super::{creases, t_junctions};

#[derive(Debug)]
pub(crate) struct Surface {
    pub(crate) triangles: Clusters<3>,
    /// For each triangle, the facet of the whole face that it belongs to.
    pub(super) face_of: Vec<u32>,
    pub(super) facets: Facets,
    pub(super) edge_kinds: Vec<EdgeKind>,
    pub(super) virtual_edges: Vec<VirtualEdge>,
    /// One for each node of the edges' BVH.
    pub(super) normal_bounds: Vec<NormalBounds>,
    /// Whether the surface has no boundary, and so encloses a solid.
    pub(crate) is_closed: bool,
    corner_normals: Lazy<Vec<[PackedNormal; 3]>>,
}

impl Surface {
    #[cfg(feature = "cli")]
    pub(super) fn has_corner_normals(&self) -> bool {
        self.corner_normals.get().is_some()
    }

    pub(super) fn corner_normals(&self, vertices: &[DVec4]) -> &[[PackedNormal; 3]] {
        let normal_of = |triangle: usize| self.facets.normal(self.face_of[triangle]);
        let build = || corner_normals(vertices, &self.triangles.expanded(), normal_of);
        self.corner_normals.get_or_build(self.face_of.len(), build)
    }

    /// The edges in `clusters` must be sorted, each with its lower vertex first.
    pub(super) fn new(vertices: &[DVec4], faces: &Faces, clusters: &Clusters<2>, grid: &MortonGrid) -> Self {
        let edges = &clusters.expanded();
        let mut builder = SurfaceBuilder::new(vertices, edges);
        builder.triangles.reserve(faces.len());
        // Faces go in the order of their vertices, so that neighbours are close together in memory.
        let mut order: Vec<u64> =
            faces.iter().zip(0..).map(|(ids, index)| u64::from(lowest_id(ids)) << 32 | index).collect();
        order.sort_unstable();
        for key in order {
            builder.add_face(faces.get(key as u32 as usize));
        }

        let SurfaceBuilder { facets, mut triangles, mut edge_kinds, mut virtual_edges, .. } = builder;
        free_lone_slivers(vertices.len(), edges, &mut edge_kinds);
        virtual_edges.extend(t_junctions::mend(vertices, edges, &mut edge_kinds, &facets));
        triangles.sort_by_key(|triangle| lowest_id(&triangle.ids));
        let ids: Vec<[u32; 3]> = triangles.iter().map(|triangle| triangle.ids).collect();
        let face_of = triangles.iter().map(|triangle| triangle.face).collect();
        let triangles = Clusters::new(vertices, &ids, Some(grid));
        creases::rank(vertices, edges, &mut edge_kinds, triangles.bvh.hull().size().length());
        let is_boundary = |kind: &EdgeKind| matches!(kind, EdgeKind::Boundary { .. });
        Self {
            normal_bounds: NormalBounds::of_nodes(clusters, &edge_kinds, &facets),
            is_closed: !edge_kinds.iter().chain(virtual_edges.iter().map(|edge| &edge.kind)).any(is_boundary),
            triangles,
            face_of,
            facets,
            edge_kinds,
            virtual_edges,
            corner_normals: Lazy::new(),
        }
    }
}

#[derive(Clone, Copy)]
struct FaceTriangle {
    ids: [u32; 3],
    face: u32,
}

/// `ends` are indices among the corners of the triangle's face, the lower first.
#[derive(Clone, Copy)]
struct TriangleSide {
    ends: [usize; 2],
    facet: u32,
}

#[derive(Default)]
struct SurfaceBuilder<'a> {
    vertices: &'a [DVec4],
    edges: &'a [[u32; 2]],
    /// For each vertex, the first edge that starts there.
    first_edges: Vec<usize>,
    facets: Facets,
    triangles: Vec<FaceTriangle>,
    edge_kinds: Vec<EdgeKind>,
    virtual_edges: Vec<VirtualEdge>,
    /// Scratch for the face being added, as is `sides`.
    corners: Vec<DVec3>,
    sides: Vec<TriangleSide>,
}

impl<'a> SurfaceBuilder<'a> {
    fn new(vertices: &'a [DVec4], edges: &'a [[u32; 2]]) -> Self {
        let mut first_edges = vec![edges.len(); vertices.len()];
        for (index, edge) in edges.iter().enumerate().rev() {
            first_edges[edge[0] as usize] = index;
        }
        let edge_kinds = vec![EdgeKind::Loose; edges.len()];
        Self { vertices, edges, first_edges, edge_kinds, ..Self::default() }
    }

    fn add_face(&mut self, ids: &[u32]) {
        project_corners(ids.iter().map(|&id| self.vertices[id as usize]), &mut self.corners);
        let face = self.facets.add_face(&self.corners);
        self.sides.clear();
        triangulate(&self.corners, self.facets.normal(face), |local| {
            self.triangles.push(FaceTriangle { ids: local.map(|k| ids[k]), face });
            if ids.len() > 3 {
                let facet = self.facets.add_triangle(face, local.map(|k| self.corners[k]));
                let side = |[a, b]: [usize; 2]| TriangleSide { ends: [a.min(b), a.max(b)], facet };
                self.sides.extend(sides(&local).map(side));
            }
        });
        if self.sides.iter().all(|side| side.facet == face) {
            self.sides.clear();
        }
        self.sides.sort_unstable_by_key(|side| side.ends);
        // A side that two triangles share is a diagonal, which can be a silhouette if the face is twisted.
        for pair in self.sides.windows(2) {
            let facets = [pair[0].facet, pair[1].facet];
            if pair[0].ends == pair[1].ends && facets[0] != facets[1] {
                let kind = EdgeKind::Pair {
                    facets,
                    same_winding: true,
                    is_crease: false,
                    size_class: SizeClass::WHOLE,
                };
                self.virtual_edges.push(VirtualEdge { ends: pair[0].ends.map(|k| ids[k]), kind });
            }
        }
        for (k, [a, b]) in sides(ids).enumerate().filter(|(_, [a, b])| a != b) {
            let ends = if k + 1 == ids.len() { [0, k] } else { [k, k + 1] };
            let found = self.sides.binary_search_by_key(&ends, |side| side.ends);
            let facet = found.map_or(face, |found| self.sides[found].facet);
            let edge = find_from(self.edges, self.first_edges[a.min(b) as usize], [a.min(b), a.max(b)]);
            // The bridge to a hole is a side of the face, but is not among the mesh's edges.
            if self.edges.get(edge) == Some(&[a.min(b), a.max(b)]) {
                self.edge_kinds[edge] = self.edge_kinds[edge].with_facet(facet, a < b, &self.facets);
            }
        }
    }
}

/// The index of `edge`, or where it would be. It is nearly always within a few places after `start`.
fn find_from(edges: &[[u32; 2]], start: usize, edge: [u32; 2]) -> usize {
    let near = edges[start..].iter().take(8).position(|&other| other == edge);
    start + near.unwrap_or_else(|| edges[start..].partition_point(|&other| other < edge))
}

/// Makes loose lines of the edges of faces without area, unless both their ends are on a real face.
fn free_lone_slivers(vertices: usize, edges: &[[u32; 2]], edge_kinds: &mut [EdgeKind]) {
    if !edge_kinds.iter().any(|kind| matches!(kind, EdgeKind::Sliver)) {
        return;
    }
    let mut on_surface = vec![false; vertices];
    for (&[from, to], kind) in edges.iter().zip(&*edge_kinds) {
        if !matches!(kind, EdgeKind::Sliver | EdgeKind::Loose) {
            on_surface[from as usize] = true;
            on_surface[to as usize] = true;
        }
    }
    for (edge, kind) in edges.iter().zip(edge_kinds) {
        if matches!(kind, EdgeKind::Sliver) && !edge.iter().all(|&id| on_surface[id as usize]) {
            *kind = EdgeKind::Loose;
        }
    }
}
