//! Straight geometry, ready to draw: solids, polylines and point clouds.

use glam::{DVec3, DVec4};

use super::aabb::Aabb;
use super::clusters::{Cluster, Clusters};
use super::facets::area_normal;
use super::lazy::Lazy;
use super::morton::MortonGrid;
use super::solid_soup::{EdgeRole, SolidSoup};
use super::soup::{Faces, Soup, Welding};
use super::surface::Surface;
use super::topology::Topology;
use crate::color::Rgb;
#[cfg(feature = "cli")]
use crate::style::Style;

#[derive(Debug)]
pub(crate) struct Mesh {
    pub(crate) vertices: Vec<DVec4>,
    /// A colour for each vertex, or empty.
    pub(crate) colors: Vec<Option<Rgb>>,
    pub(crate) edges: Clusters<2>,
    /// The vertices that are drawn as points in every style.
    pub(crate) points: Clusters<1>,
    pub(crate) faces: Faces,
    /// The grid that the vertices are sorted by. A polyline keeps its own order, and has none.
    grid: Option<MortonGrid>,
    all_vertices: Lazy<Clusters<1>>,
    surface: Lazy<Surface>,
    topology: Lazy<Topology>,
}

impl Mesh {
    pub(crate) fn new(mut soup: Soup, welding: Welding) -> Self {
        soup.keep_bare_vertices();
        let grid = soup.sort_vertices(welding);
        soup.edges = soup.distinct_edges();
        Self::assemble(soup, Some(grid))
    }

    /// As [`Self::new`], but a side of a face is an edge only if it is listed as one.
    pub(super) fn with_listed_edges(mut soup: Soup) -> Self {
        let grid = soup.sort_vertices(Welding::None);
        let faces = std::mem::take(&mut soup.faces);
        Self::assemble(Soup { edges: soup.distinct_edges(), faces, ..soup }, Some(grid))
    }

    /// The mesh of a solid. Its creases, normals and colours are given, rather than guessed from its triangles.
    pub(crate) fn of_solid(mut solid: SolidSoup) -> Self {
        solid.fill_in_vertices();
        let grid = solid.soup.sort_vertices(Welding::None);
        solid.merge_edges();
        let mesh = Self::assemble(solid.soup, Some(grid));
        mesh.surface.get_or_build(0, || {
            Surface::of_solid(&mesh.vertices, &mesh.faces, &mesh.edges, &grid, &solid.roles, &solid.shadings)
        });
        mesh
    }

    /// Polylines that keep their order and direction. A polyline of one point is a lone point.
    pub(crate) fn polylines<Line: AsRef<[DVec4]>>(lines: impl IntoIterator<Item = Line>) -> Self {
        Self::from_lines(lines, false)
    }

    /// As [`Self::polylines`], with each going back to its first point.
    pub(crate) fn loops<Line: AsRef<[DVec4]>>(lines: impl IntoIterator<Item = Line>) -> Self {
        Self::from_lines(lines, true)
    }

    /// Edges that keep their order and direction, between vertices that are never welded.
    pub(crate) fn as_listed(soup: Soup) -> Self {
        Self::assemble(soup, None)
    }

    fn from_lines<Line: AsRef<[DVec4]>>(lines: impl IntoIterator<Item = Line>, is_closed: bool) -> Self {
        let mut soup = Soup::default();
        for line in lines {
            let mut ids: Vec<u32> = line.as_ref().iter().map(|&point| soup.add_vertex(point, None)).collect();
            if is_closed && ids.len() > 1 {
                ids.push(ids[0]);
            }
            soup.add_polyline(&ids);
        }
        Self::as_listed(soup)
    }

    fn assemble(soup: Soup, grid: Option<MortonGrid>) -> Self {
        let Soup { vertices, colors, faces, edges, points } = soup;
        let edges = Clusters::new(&vertices, &edges, grid.as_ref()).with_colors(&colors);
        let points = Clusters::new(&vertices, points.as_chunks().0, grid.as_ref()).with_colors(&colors);
        Self {
            vertices,
            colors,
            edges,
            points,
            faces,
            grid,
            all_vertices: Lazy::new(),
            surface: Lazy::new(),
            topology: Lazy::new(),
        }
    }

    pub(crate) fn hull(&self) -> Aabb {
        self.edges.bvh.hull().union(self.points.bvh.hull())
    }

    pub(crate) fn vertex(&self, id: u32) -> DVec4 {
        self.vertices[id as usize]
    }

    /// Reads the cluster's own copy of its vertices if it has one, since that is contiguous in memory.
    #[inline]
    pub(crate) fn vertices_of<const N: usize>(
        &self,
        cluster: Cluster<'_, N>,
    ) -> impl Iterator<Item = DVec4> + Clone {
        let vertex = move |(index, &id): (usize, &u32)| {
            if cluster.blocks.is_empty() { self.vertex(id) } else { cluster.position(index) }
        };
        cluster.vertex_ids.iter().enumerate().map(vertex)
    }

    pub(crate) fn color(&self, id: u32) -> Option<Rgb> {
        self.colors.get(id as usize).copied().flatten()
    }

    /// For at most `count` faces, spread over the mesh: a corner, and the normal, twice the area long.
    pub(crate) fn sample_faces(&self, count: usize) -> impl Iterator<Item = [DVec3; 2]> {
        self.faces.iter().step_by(self.faces.len() / count + 1).map(|face| {
            let corners = [0, 1, 2].map(|corner| self.vertex(face[corner]).project());
            [corners[0], area_normal(&corners)]
        })
    }

    /// Gives `emit` the vertices of each triangle of the faces, and then of each edge and point that is on no face.
    #[cfg(feature = "cli")]
    pub(crate) fn for_each_simplex(&self, mut emit: impl FnMut(&[u32])) {
        for face in self.faces.iter() {
            if face.len() == 3 {
                emit(face);
                continue;
            }
            let corners: Vec<DVec3> = face.iter().map(|&id| self.vertex(id).project()).collect();
            let normal = area_normal(&corners).normalize_or_zero();
            super::facets::triangulate(&corners, normal, |triangle| {
                emit(&triangle.map(|corner| face[corner]))
            });
        }
        let mut on_faces: Vec<[u32; 2]> =
            self.faces.iter().flat_map(super::sides).map(super::undirected).collect();
        on_faces.sort_unstable();
        let loose = self
            .edges
            .expanded()
            .into_iter()
            .filter(|&edge| on_faces.binary_search(&super::undirected(edge)).is_err());
        loose.for_each(|edge| emit(&edge));
        self.points.expanded().iter().for_each(|point| emit(point));
    }

    /// Whether the mesh stands for a solid's true surfaces, so that most of its edges are never to be seen.
    pub(crate) fn is_of_solid(&self) -> bool {
        self.surface.get().is_some_and(Surface::is_of_solid)
    }

    /// Whether the edge at this index is a seam of a solid, or a line between two triangles of one of its faces.
    #[inline]
    pub(crate) fn is_inside_face(&self, edge: usize) -> bool {
        self.surface.get().is_some_and(|surface| surface.edge_roles.get(edge) == Some(&EdgeRole::Smooth))
    }

    /// Whether the faces, on average, point away from the mesh's centre.
    pub(crate) fn faces_outwards(&self) -> bool {
        const MAX_SAMPLES: usize = 2000;
        let centre = self.hull().centre();
        self.sample_faces(MAX_SAMPLES).map(|[corner, normal]| normal.dot(corner - centre)).sum::<f64>() >= 0.0
    }

    /// Whether everything that `style` needs has been built.
    #[cfg(feature = "cli")]
    pub(crate) fn is_prepared(&self, style: Style) -> bool {
        match style {
            Style::Points => self.all_vertices.get().is_some(),
            _ if self.faces.len() == 0 || !style.hides_lines() => true,
            Style::Shaded => self.surface.get().is_some_and(Surface::has_corner_normals),
            _ => self.surface.get().is_some(),
        }
    }

    #[cfg(feature = "cli")]
    pub(crate) fn prepare(&self, style: Style) {
        match style {
            Style::Wire => {}
            Style::Points => _ = self.all_vertices(),
            Style::Hidden | Style::Outline => _ = self.surface(),
            Style::Shaded => _ = self.surface().map(|surface| surface.corner_normals(&self.vertices)),
        }
    }

    /// Every vertex as a lone point. Built when first asked for.
    pub(crate) fn all_vertices(&self) -> &Clusters<1> {
        self.all_vertices.get_or_build(self.vertices.len(), || {
            let ids: Vec<[u32; 1]> = (0..self.vertices.len() as u32).map(|id| [id]).collect();
            Clusters::new(&self.vertices, &ids, self.grid.as_ref()).with_colors(&self.colors)
        })
    }

    /// Computed when first asked for.
    pub(crate) fn topology(&self) -> &Topology {
        self.topology.get_or_build(self.faces.len(), || Topology::of(&self.faces))
    }

    /// The faces' triangles and adjacency, if there are faces. Built when first asked for.
    pub(crate) fn surface(&self) -> Option<&Surface> {
        if self.faces.len() == 0 {
            return None;
        }
        let grid = self.grid?;
        let build = || Surface::new(&self.vertices, &self.faces, &self.edges, &grid);
        Some(self.surface.get_or_build(self.faces.len(), build))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use glam::dvec4;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(30))]

        #[test]
        fn each_edge_is_kept_once_inside_all_its_hulls(
            faces in prop::collection::vec(prop::collection::vec(prop::array::uniform3(-6..6), 3..6), 1..500),
        ) {
            let mut soup = Soup::default();
            let mut expected = BTreeSet::new();
            for face in &faces {
                let at = |&[x, y, z]: &[i32; 3]| dvec4(x.into(), y.into(), z.into(), 1.0);
                let ids: Vec<u32> = face.iter().map(|corner| soup.add_vertex(at(corner), None)).collect();
                soup.add_face(&ids);
                let sides = face.iter().zip(face.iter().cycle().skip(1));
                expected.extend(sides.filter(|(a, b)| a != b).map(|(&a, &b)| [a.min(b), a.max(b)]));
            }
            let mesh = Mesh::new(soup, Welding::ByPosition);

            let edges = mesh.edges.expanded();
            let position = |id| mesh.vertex(id).truncate().as_ivec3().to_array();
            let mut found: Vec<_> = edges.iter().map(|edge| edge.map(position)).map(|[a, b]| [a.min(b), a.max(b)]).collect();
            found.sort();
            prop_assert_eq!(found, Vec::from_iter(expected));
            mesh.edges.bvh.visit(&(), |node, ()| {
                let ends = edges[node.items.clone()].as_flattened().iter().map(|&id| mesh.vertex(id));
                assert_eq!(node.hull, Aabb::around(ends));
                Some(())
            });
        }
    }
}
