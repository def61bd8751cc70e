//! Areas: the faces that hide lines, and filled polygons. Both go through the polygon clipper.

use glam::{DVec3, DVec4};

use super::caps::caps;
use super::cull::{Contents, Descent};
use super::item::Item;
use super::lighting::{Lighting, shade_at};
use super::outcodes::Outcodes;
use super::pass::Pass;
use crate::clip::{Containment, Scope};
use crate::device::{Batch, Shade, Triangles, VertexBuffer};
use crate::geometry::{Aabb, Cluster, Mesh, Polygon};
use crate::style::Style;
use crate::world::Shape;

/// Sends the device whatever part of a shape can hide a line.
pub(super) fn draw(pass: &mut Pass<'_>, item: &Item<'_>, shape: &Shape) {
    /// A filled polygon is lit the same from every side.
    const FILL_LIGHT: f64 = 0.5;
    match shape {
        Shape::Mesh(mesh) => draw_mesh(pass, item, mesh),
        Shape::Solid(solid) => draw_mesh(pass, item, item.mesh_of(solid)),
        Shape::Filled(polygon) => {
            if let Some(rings) = visible_rings(item, polygon) {
                pass.batcher
                    .submit(Batch::Area { rings: &rings, shade: Shade::new(item.pen().paint, FILL_LIGHT) });
            }
        }
        Shape::Curves(_) | Shape::Label(..) => {}
    }
}

pub(super) fn draw_fill(pass: &mut Pass<'_>, item: &Item<'_>, polygon: &Polygon) {
    if item.style() != Style::Points
        && !pass.only_counts()
        && let Some(rings) = visible_rings(item, polygon)
    {
        pass.batcher.submit(Batch::Fill { rings: &rings, pen: item.pen() });
    }
}

fn visible_rings(item: &Item<'_>, polygon: &Polygon) -> Option<Vec<Vec<DVec3>>> {
    let rings = item.clip_polygon(&item.place.scope.volume, polygon.rings.clone());
    (!rings.is_empty()).then_some(rings)
}

fn draw_mesh(pass: &mut Pass<'_>, item: &Item<'_>, mesh: &Mesh) {
    let Some(surface) = mesh.surface() else { return };
    let lighting = Lighting::new(item, mesh, surface);
    pass.descend(
        item,
        &surface.triangles.bvh,
        |_| Contents::default(),
        |pass, node, scope| {
            if let Some(cluster) = surface.triangles.at(node) {
                let is_subpixel = item.frame.plan.approximates
                    && has_subpixel_triangles(item, &node.hull, cluster.elements.len());
                let shades = |index: usize| {
                    lighting
                        .as_ref()
                        .map(|light| light.shades(&cluster, index, is_subpixel))
                        .unwrap_or_default()
                };
                draw_cluster(pass, item, mesh, cluster, scope, &shades);
            }
            Descent::Continue
        },
    );
    for cap in caps(item, mesh).iter() {
        pass.batcher.submit(Batch::Area { rings: &cap.rings, shade: cap.shade });
    }
}

/// Whether `count` triangles that fill `hull` have less than about half a dot or pixel each.
fn has_subpixel_triangles(item: &Item<'_>, hull: &Aabb, count: usize) -> bool {
    hull.size().length_squared() * item.magnification(hull).powi(2) < count as f64
}

/// `shades` takes the index of a triangle in the cluster.
fn draw_cluster(
    pass: &mut Pass<'_>,
    item: &Item<'_>,
    mesh: &Mesh,
    cluster: Cluster<'_, 3>,
    scope: &Scope,
    shades: &dyn Fn(usize) -> [Shade; 3],
) {
    let Pass { clipper, batcher, scratch: vertices, .. } = pass;
    vertices.clear();
    item.transform.project_cluster(item.frame.plan.simd, mesh, cluster, vertices);
    if item.frame.containment(scope) == Containment::Inside {
        return batcher.submit(Batch::Triangles(Triangles { vertices, corners: cluster.elements, shades }));
    }
    let outcodes = Outcodes::of(item, &scope.volume, cluster);
    let containments: Vec<Containment> = match outcodes.filter(|outcodes| !outcodes.has_doubtful_vertex()) {
        Some(outcodes) => cluster.elements.iter().map(|&corners| outcodes.containment(corners)).collect(),
        None => {
            let table = clipper.classify(
                &scope.volume,
                mesh.vertices_of(cluster).map(|vertex| item.transform.apply(vertex)),
            );
            cluster.elements.iter().map(|corners| table.containment(&corners.map(usize::from))).collect()
        }
    };

    // Neighbours that need the same treatment go to the device together.
    let mut first = 0;
    let mut pieces: Option<Box<VertexBuffer>> = None;
    for run in containments.chunk_by(|a, b| a == b) {
        let corners = &cluster.elements[first..first + run.len()];
        match run[0] {
            Containment::Inside => {
                let shades = &|index| shades(first + index);
                batcher.submit(Batch::Triangles(Triangles { vertices, corners, shades }));
            }
            Containment::Outside => {}
            Containment::Straddling => {
                for (index, &corners) in (first..).zip(corners) {
                    let triangle = cluster.ids(corners).map(|id| mesh.vertex(id));
                    let scratch = pieces.get_or_insert_with(VertexBuffer::boxed);
                    clip_triangle(item, scope, triangle, shades(index), scratch, |batch| {
                        batcher.submit(batch)
                    });
                }
            }
        }
        first += corners.len();
    }
}

/// The pieces of a triangle are convex, so each is drawn as a fan.
fn clip_triangle(
    item: &Item<'_>,
    scope: &Scope,
    triangle: [DVec4; 3],
    shades: [Shade; 3],
    vertices: &mut VertexBuffer,
    mut submit: impl FnMut(Batch<'_>),
) {
    let corners = triangle.map(|corner| item.transform.merged * corner);
    for ring in item.clip_polygon(&scope.volume, vec![triangle.into()]) {
        for side in ring[1..].windows(2) {
            let points = [ring[0], side[0], side[1]];
            vertices.clear();
            let indices = points.map(|point| vertices.push(point, 0));
            let shades = &|_| points.map(|point| shade_at(point, corners, shades));
            submit(Batch::Triangles(Triangles { vertices, corners: &[indices], shades }));
        }
    }
}
