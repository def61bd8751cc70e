//! Some rows of a bitmap, for one thread to draw lines, points and fills on.

use glam::{DVec3, Vec3, dvec3, ivec2};

use super::cloud::CloudRows;
use super::layer::LayerRows;
use super::lines::LinePainter;
use crate::device::{Batch, Label, OcclusionQuery, Pen, Points, Stroke, Target};
use crate::geometry::depth_plane;
use crate::raster::depth::Visibility;
use crate::raster::depth_key::DepthKey;
use crate::raster::scan::polygon_spans;

pub(in crate::raster) struct PixelBand<'a> {
    pub(super) lines: LinePainter<'a>,
    pub(super) fills: LayerRows<'a>,
    pub(super) cloud: CloudRows<'a>,
    /// The first band keeps the labels of the whole picture, so that they stay in order.
    pub(super) labels: Option<&'a mut Vec<Label>>,
}

impl Target for PixelBand<'_> {
    fn submit(&mut self, batch: Batch<'_>) {
        match batch {
            Batch::Lines(lines) => self.lines.draw(lines),
            Batch::Points(points) => self.add_points(points),
            Batch::Fill { rings, pen } => self.fill(rings, pen),
            Batch::Label(label) => {
                if !self.hides(label.at.as_vec3())
                    && let Some(labels) = &mut self.labels
                {
                    labels.push(label.clone());
                }
            }
            Batch::Triangles(_) | Batch::Area { .. } | Batch::Node(_) => {}
        }
    }

    fn occludes(&self, query: &OcclusionQuery) -> bool {
        let LinePainter { plan, depth, .. } = self.lines;
        (plan.removes_hidden_lines() && depth.hides_all(&query.bounds))
            || (query.has_only_points
                && query.strongest_pen.stroke != Stroke::Section
                && self.cloud.covers(&query.bounds))
    }
}

impl PixelBand<'_> {
    fn add_points(&mut self, Points { vertices, .. }: Points<'_>) {
        let plan = self.lines.plan;
        if !plan.style.hides_lines() && !plan.simd.is_scalar() {
            return self.cloud.add_all(plan.simd, vertices);
        }
        for index in vertices.indices() {
            let point = vertices.position(index).as_vec3();
            if !self.hides(point) {
                self.cloud.add(point, vertices.paint(index));
            }
        }
    }

    fn fill(&mut self, rings: &[Vec<DVec3>], pen: Pen) {
        let Some(plane) = depth_plane(rings) else { return };
        let LinePainter { plan, depth, size, .. } = self.lines;
        let rows = self.fills.rows.start as usize..self.fills.rows.end as usize;
        for (y, columns) in polygon_spans(rings, size.x as usize, rows) {
            self.fills.damage.add_run(y, columns.clone());
            for x in columns {
                let (pixel, centre) = (ivec2(x as i32, y as i32), dvec3(x as f64 + 0.5, y as f64 + 0.5, 1.0));
                let point = centre.with_z(plane.dot(centre)).as_vec3();
                if !(plan.style.hides_lines() && depth.hides(pixel, point)) {
                    self.fills.tint(pixel, DepthKey::of(pen).at(point.z));
                }
            }
        }
    }

    fn hides(&self, point: Vec3) -> bool {
        self.lines.plan.style.hides_lines() && self.lines.depth.visibility(point) == Visibility::Hidden
    }
}
