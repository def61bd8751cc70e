//! What can be drawn, laid out for clipping: meshes, curves and text, each under a tree of hulls.

mod aabb;
mod bezier;
mod clusters;
mod creases;
mod curves;
mod facets;
mod hull_tree;
mod joint;
mod loops;
mod mesh;
mod morton;
mod nurbs;
mod polygon;
pub(crate) mod primitives;
mod rings;
mod smoothing;
mod soup;
mod surface;
mod t_junctions;
mod text;
mod viewpoint;

pub(crate) use aabb::Aabb;
pub(crate) use bezier::split_in_half;
pub(crate) use clusters::{BLOCK, Block, Cluster, Clusters, Leaf, MAX_ELEMENTS, MAX_VERTICES};
pub(crate) use curves::{Curves, CurvesBuilder};
pub(crate) use hull_tree::{Branch, Growth, HullTree};
pub(crate) use loops::loops;
pub(crate) use mesh::Mesh;
pub(crate) use nurbs::{Knots, add_nurbs, add_nurbs_surface};
pub(crate) use polygon::Polygon;
pub(crate) use rings::{depth_plane, plane_behind, ring_sides};
pub(crate) use soup::{Soup, Welding, sides};
pub(crate) use surface::Surface;
pub(crate) use text::{Lettering, stroke_text};
pub(crate) use viewpoint::Viewpoint;
