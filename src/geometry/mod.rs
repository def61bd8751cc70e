//! What can be drawn: meshes, curves and text, each under a bounding volume hierarchy (BVH) for clipping.

mod aabb;
mod arc;
mod bezier;
mod buckets;
mod bvh;
mod clusters;
mod corner_normals;
mod creases;
mod curves;
mod edge_graph;
mod edge_kind;
mod extrusion;
mod facets;
mod lazy;
mod loops;
mod mass_properties;
mod merge;
mod mesh;
mod morton;
mod normal_bounds;
mod nurbs;
mod page_text;
mod parallel;
mod polygon;
pub(crate) mod primitives;
mod rings;
mod sampled;
mod scan;
mod sets;
mod soup;
mod surface;
mod t_junctions;
mod text;
mod thickened;
mod topology;
mod viewpoint;

pub(crate) use aabb::Aabb;
pub(crate) use arc::EllipticArc;
#[cfg(feature = "cli")]
pub(crate) use bezier::distance_to_segment;
pub(crate) use bezier::{flatten, part_of_bezier, split_in_half};
pub(crate) use bvh::{BuildStep, Bvh, BvhNode};
pub(crate) use clusters::{
    BLOCK, Cluster, Clusters, INHERITED, Leaf, MAX_ELEMENTS, MAX_VERTICES, VertexBlock,
};
pub(crate) use curves::{Curves, CurvesBuilder};
pub(crate) use edge_graph::{EdgeGraph, WalkRule, exact_key};
pub(crate) use extrusion::extrusion;
pub(crate) use lazy::Lazy;
pub(crate) use loops::{closed_loops, loops};
pub(crate) use mass_properties::MassProperties;
pub(crate) use merge::{MergedCopy, merge_curves, merge_meshes};
pub(crate) use mesh::Mesh;
pub(crate) use nurbs::{Knots, add_nurbs, add_nurbs_surface};
pub(crate) use page_text::{LabelSetter, PageBox};
pub(crate) use polygon::Polygon;
pub(crate) use rings::{depth_behind, depth_plane, plane_behind, ring_sides, triangle_plane};
pub(crate) use sampled::{sampled_curve, sampled_surface};
pub(crate) use scan::{ScanGrid, ScanSpan, even_odd_spans};
pub(crate) use sets::DisjointSets;
pub(crate) use soup::{Soup, Welding, sides};
pub(crate) use surface::Surface;
pub(crate) use text::{Lettering, stroke_text};
pub(crate) use thickened::thickened;
pub(crate) use viewpoint::{SmoothLight, Viewpoint};
