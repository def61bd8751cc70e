//! What the styles that hide lines need of a mesh: triangles, and the faces beside each edge.

use std::mem::take;

use glam::{DVec3, DVec4};

use super::buckets::{Buckets, Keyed};
use super::clusters::{Clusters, lowest_id};
use super::corner_normals::{PackedNormal, corner_normals};
use super::edge_kind::{EdgeKind, SizeClass, VirtualEdge};
use super::facets::{Facets, project_corners, triangulate};
use super::lazy::Lazy;
use super::morton::MortonGrid;
use super::normal_bounds::NormalBounds;
use super::parallel::{join, tabulate};
use super::solid_soup::{EdgeRole, TriangleShading};
use super::soup::{Faces, sides, undirected};
use super::{creases, t_junctions};
use crate::color::Rgb;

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
    /// For the mesh of a solid, the role of each edge. Otherwise it is empty.
    pub(super) edge_roles: Vec<EdgeRole>,
    /// For the mesh of a solid, the colour of each triangle's face. Otherwise it is empty.
    pub(crate) triangle_colors: Vec<Option<Rgb>>,
}

impl Surface {
    pub(super) fn is_of_solid(&self) -> bool {
        !self.edge_roles.is_empty()
    }

    #[cfg(feature = "cli")]
    pub(super) fn has_corner_normals(&self) -> bool {
        self.corner_normals.get().is_some()
    }

    pub(super) fn corner_normals(&self, vertices: &[DVec4]) -> &[[PackedNormal; 3]] {
        let normal_of = |triangle: usize| self.facets.normal(self.face_of[triangle]);
        let build = || corner_normals(vertices, &self.triangles, normal_of);
        self.corner_normals.get_or_build(self.face_of.len(), build)
    }

    /// The edges in `clusters` must be sorted, each with its lower vertex first.
    pub(super) fn new(vertices: &[DVec4], faces: &Faces, clusters: &Clusters<2>, grid: &MortonGrid) -> Self {
        let list_edges = || (clusters.expanded(), vec![EdgeKind::Loose; clusters.len()]);
        let (mut cut, (edges, mut edge_kinds)) =
            join(faces.len(), || Triangulation::new(vertices, faces), list_edges);
        let (ids, face_of) = (take(&mut cut.triangles), take(&mut cut.face_of));
        let classify = || {
            cut.classify_edges(vertices.len(), faces, &edges, &mut edge_kinds);
            free_lone_slivers(vertices.len(), &edges, &mut edge_kinds);
            t_junctions::mend(vertices, &edges, &mut edge_kinds, &cut.facets)
        };
        let cluster = move || Clusters::new(vertices, &ids, Some(grid));
        let (mended, triangles) = join(faces.len(), classify, cluster);
        let Triangulation { facets, diagonals: mut virtual_edges, .. } = cut;
        virtual_edges.extend(mended);
        creases::rank(vertices, &edges, &mut edge_kinds, triangles.bvh.hull().size().length());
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
            edge_roles: Vec::new(),
            triangle_colors: Vec::new(),
        }
    }

    /// As [`Self::new`], with one of `roles` for each edge and one of `shadings` for each face. The faces are triangles.
    pub(super) fn of_solid(
        vertices: &[DVec4],
        faces: &Faces,
        clusters: &Clusters<2>,
        grid: &MortonGrid,
        roles: &[EdgeRole],
        shadings: &[TriangleShading],
    ) -> Self {
        let mut cut = Triangulation::new(vertices, faces);
        let shadings: Vec<TriangleShading> = cut.order.iter().map(|&face| shadings[face as usize]).collect();
        for (shading, facet) in shadings.iter().zip(0..) {
            cut.facets.align_with(
                facet,
                shading.normals.map(PackedNormal::get),
                vertices[cut.triangles[facet as usize][0] as usize],
            );
        }
        let (edges, mut edge_kinds) = (clusters.expanded(), vec![EdgeKind::Loose; clusters.len()]);
        cut.classify_edges(vertices.len(), faces, &edges, &mut edge_kinds);
        let is_closed = !edge_kinds.iter().any(|kind| matches!(kind, EdgeKind::Boundary { .. }));
        for (kind, &role) in edge_kinds.iter_mut().zip(roles) {
            *kind = kind.in_role(role);
        }
        let triangles = Clusters::new(vertices, &cut.triangles, Some(grid));
        creases::rank(vertices, &edges, &mut edge_kinds, triangles.bvh.hull().size().length());
        let corner_normals = Lazy::new();
        corner_normals.get_or_build(0, || shadings.iter().map(|shading| shading.normals).collect());
        Self {
            normal_bounds: NormalBounds::of_nodes(clusters, &edge_kinds, &cut.facets),
            is_closed,
            triangles,
            face_of: cut.face_of,
            facets: cut.facets,
            edge_kinds,
            virtual_edges: Vec::new(),
            corner_normals,
            edge_roles: roles.to_vec(),
            triangle_colors: shadings.iter().map(|shading| shading.color).collect(),
        }
    }
}

/// The indices of `faces` in the order of their lowest vertices, which keeps neighbours close in memory.
fn by_lowest_vertex<'a, I: Iterator<Item = &'a [u32]>>(vertices: usize, faces: impl Fn() -> I) -> Vec<u32> {
    Buckets::new(vertices, || faces().zip(0..).map(|(ids, item)| Keyed { key: lowest_id(ids), item })).items
}

/// `ends` are indices among the corners of the triangle's face, the lower first.
#[derive(Clone, Copy)]
struct TriangleSide {
    ends: [usize; 2],
    facet: u32,
}

/// The faces of a mesh, cut into triangles. A polygon is a face with more than three corners.
#[derive(Default)]
struct Triangulation {
    /// For the facet of each whole face, that face's index in the mesh.
    order: Vec<u32>,
    facets: Facets,
    /// Sorted by their lowest vertex.
    triangles: Vec<[u32; 3]>,
    face_of: Vec<u32>,
    diagonals: Vec<VirtualEdge>,
    /// The facet beside each side of each polygon in turn.
    side_facets: Vec<u32>,
    /// Scratch for the polygon being added, as is `sides`.
    corners: Vec<DVec3>,
    sides: Vec<TriangleSide>,
}

impl Triangulation {
    fn new(vertices: &[DVec4], faces: &Faces) -> Self {
        let order = by_lowest_vertex(vertices.len(), || faces.iter());
        let mut cut = Self { facets: Facets::of_faces(vertices, faces, &order), order, ..Self::default() };
        cut.triangles.reserve(faces.len());
        for face in 0..faces.len() {
            match *faces.get(cut.order[face] as usize) {
                [a, b, c] => cut.triangles.push([a, b, c]),
                ref ids => cut.add_polygon(vertices, ids, face as u32),
            }
            cut.face_of.resize(cut.triangles.len(), face as u32);
        }
        // Only the triangles of polygons can be out of order.
        if !cut.side_facets.is_empty() {
            let order = by_lowest_vertex(vertices.len(), || cut.triangles.iter().map(|ids| &ids[..]));
            cut.triangles = tabulate(order.len(), |index| cut.triangles[order[index] as usize]);
            cut.face_of = tabulate(order.len(), |index| cut.face_of[order[index] as usize]);
        }
        cut
    }

    fn add_polygon(&mut self, vertices: &[DVec4], ids: &[u32], face: u32) {
        project_corners(ids.iter().map(|&id| vertices[id as usize]), &mut self.corners);
        self.sides.clear();
        triangulate(&self.corners, self.facets.normal(face), |local| {
            self.triangles.push(local.map(|k| ids[k]));
            let facet = self.facets.add_triangle(face, local.map(|k| self.corners[k]));
            let side = |ends: [usize; 2]| TriangleSide { ends: undirected(ends), facet };
            self.sides.extend(sides(&local).map(side));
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
                self.diagonals.push(VirtualEdge { ends: pair[0].ends.map(|k| ids[k]), kind });
            }
        }
        for k in 0..ids.len() {
            let ends = if k + 1 == ids.len() { [0, k] } else { [k, k + 1] };
            let found = self.sides.binary_search_by_key(&ends, |side| side.ends);
            self.side_facets.push(found.map_or(face, |found| self.sides[found].facet));
        }
    }

    /// Adds each face to the `kinds` of its sides. `edges` must be sorted.
    fn classify_edges(&self, vertices: usize, faces: &Faces, edges: &[[u32; 2]], kinds: &mut [EdgeKind]) {
        let mut first_edges = vec![0_u32; vertices];
        for (index, edge) in edges.iter().enumerate().rev() {
            first_edges[edge[0] as usize] = index as u32;
        }
        let mut side_facets = self.side_facets.iter().copied();
        for (face, &index) in (0..).zip(&self.order) {
            let ids = faces.get(index as usize);
            for [a, b] in sides(ids) {
                let facet = if ids.len() == 3 { face } else { side_facets.next().unwrap_or(face) };
                let ends = undirected([a, b]);
                // The bridge to a hole is a side of the face, but is not among the mesh's edges.
                if let Some(edge) = find_from(edges, first_edges[ends[0] as usize] as usize, ends) {
                    kinds[edge] = kinds[edge].with_facet(facet, a < b, &self.facets);
                }
            }
        }
    }
}

/// The index of `edge`. It is nearly always within a few places after `start`.
fn find_from(edges: &[[u32; 2]], start: usize, edge: [u32; 2]) -> Option<usize> {
    let near = edges[start..].iter().take(8).position(|&other| other == edge);
    Some(start + near.or_else(|| edges[start..].binary_search(&edge).ok())?)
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
