//! The triangles of a solid whose true surfaces are known, with what those surfaces say about them.

use glam::{DVec3, Vec3};

use super::corner_normals::PackedNormal;
use super::soup::{Soup, undirected};
use crate::color::Rgb;

/// What a line of a solid's mesh is to the solid. A line that is given twice keeps the earlier of its roles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum EdgeRole {
    /// Part of an edge at which faces meet at an angle, or which has no two faces.
    Sharp,
    /// Part of an edge between two faces that meet smoothly.
    Tangent,
    /// A seam, or a line inside a face. It shows only where it is a silhouette.
    Smooth,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct TriangleShading {
    pub(super) normals: [PackedNormal; 3],
    pub(super) color: Option<Rgb>,
}

/// A side of a triangle is an edge of the mesh only if it is added as one.
#[derive(Default)]
pub(crate) struct SolidSoup {
    pub(crate) points: Vec<DVec3>,
    pub(super) soup: Soup,
    /// One for each of the soup's edges.
    pub(super) roles: Vec<EdgeRole>,
    /// One for each of the soup's faces.
    pub(super) shadings: Vec<TriangleShading>,
}

impl SolidSoup {
    pub(crate) fn add_edge(&mut self, ends: [u32; 2], role: EdgeRole) {
        self.soup.edges.push(ends);
        self.roles.push(role);
    }

    pub(crate) fn add_triangle(&mut self, corners: [u32; 3], normals: [Vec3; 3], color: Option<Rgb>) {
        self.soup.add_face(&corners);
        self.shadings
            .push(TriangleShading { normals: normals.map(|normal| PackedNormal::new(normal.into())), color });
    }

    /// Gives the soup its vertices. Each takes the colour of a triangle at it, for the sake of the lines there.
    pub(super) fn fill_in_vertices(&mut self) {
        self.soup.vertices = self.points.drain(..).map(|point| point.extend(1.0)).collect();
        let faces = std::mem::take(&mut self.soup.faces);
        for (corners, shading) in faces.iter().zip(&self.shadings) {
            if let Some(color) = shading.color {
                self.soup.tint(corners, color);
            }
        }
        self.soup.faces = faces;
    }

    /// Sorts the edges, with the lower vertex first, and keeps each once.
    pub(super) fn merge_edges(&mut self) {
        let all = self.soup.edges.iter().zip(&self.roles).filter(|([from, to], _)| from != to);
        let mut all: Vec<_> = all.map(|(&ends, &role)| (undirected(ends), role)).collect();
        all.sort_unstable_by_key(|&([low, high], role)| (u64::from(low) << 32 | u64::from(high), role));
        all.dedup_by_key(|(ends, _)| *ends);
        (self.soup.edges, self.roles) = all.into_iter().unzip();
    }
}
