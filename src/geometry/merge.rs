//! Merging many small shapes into one large one.

use glam::{DMat4, DVec4};

use super::curves::{Curves, CurvesBuilder};
use super::mesh::Mesh;
use super::morton::MortonGrid;
use super::soup::Soup;
use crate::color::Rgb;

/// One copy of a shape that is to be merged with others.
pub(crate) struct MergedCopy<'a, T> {
    pub(crate) shape: &'a T,
    pub(crate) transform: DMat4,
    /// The colour of the parts that have none of their own. Without one, they keep inheriting theirs.
    pub(crate) color: Option<Rgb>,
}

/// No vertices are welded, so each copy keeps its own outline.
pub(crate) fn merge_meshes(copies: &[MergedCopy<'_, Mesh>]) -> Mesh {
    let (mut soup, mut corners) = (Soup::default(), Vec::new());
    for &MergedCopy { shape: mesh, transform, color } in copies {
        let first = soup.vertices.len() as u32;
        for (&vertex, id) in mesh.vertices.iter().zip(0..) {
            soup.add_vertex(transform * vertex, mesh.color(id).or(color));
        }
        for face in mesh.faces.iter() {
            corners.clear();
            corners.extend(face.iter().map(|id| first + id));
            soup.add_face(&corners);
        }
        soup.edges.extend(mesh.edges.expanded().into_iter().map(|edge| edge.map(|id| first + id)));
        soup.points.extend(mesh.points.expanded().into_iter().map(|[id]| first + id));
    }
    Mesh::with_listed_edges(soup)
}

/// The copies are put in Morton order, so that the BVH over their pieces has small hulls.
pub(crate) fn merge_curves(copies: &mut [MergedCopy<'_, Curves>]) -> Curves {
    let centre = |copy: &MergedCopy<'_, Curves>| copy.transform * copy.shape.bvh.hull().centre().extend(1.0);
    let grid = MortonGrid::over(&copies.iter().map(centre).collect::<Vec<DVec4>>());
    copies.sort_by_cached_key(|copy| grid.code(centre(copy)));
    let (mut builder, mut colors, mut controls) = (CurvesBuilder::default(), Vec::new(), Vec::new());
    for &mut MergedCopy { shape: curves, transform, color } in copies {
        for index in 0..curves.len() {
            controls.clear();
            controls.extend(curves.piece(index).iter().map(|&point| transform * point));
            if !curves.continues(index) {
                builder.move_to(controls[0]);
            }
            builder.curve_to(&controls[1..]);
            colors.push(curves.color(index).or(color));
        }
    }
    builder.build().with_colors(colors)
}
