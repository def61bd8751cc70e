//! Some rows of a canvas, for one thread to draw lines on.

use glam::{DVec3, IVec2, Vec3, dvec3, ivec2};

use super::layer::DotRows;
use super::line::{DotPoint, between};
use super::line_simd::LineKernel;
use crate::device::{Batch, Label, Lines, OcclusionQuery, Pen, RenderPlan, Stroke, Target, VertexBuffer};
use crate::geometry::depth_plane;
use crate::raster::depth::{DepthBuffer, Visibility};
use crate::raster::depth_key::DepthKey;
use crate::raster::scan::polygon_spans;
use crate::style::{HiddenLines, LineWidth};

/// The faces that hide a canvas's lines.
#[derive(Clone, Copy)]
pub(in crate::raster) enum DepthSource<'a> {
    /// A depth buffer with a sample for each dot.
    Own(&'a DepthBuffer),
    /// A depth buffer with this many samples to a dot each way.
    Finer(&'a DepthBuffer, f32),
}

pub(in crate::raster) struct CellBand<'a> {
    pub(super) lines: DotRows<'a>,
    pub(super) fills: DotRows<'a>,
    /// The first band keeps the labels of the whole picture, so that they stay in order.
    pub(super) labels: Option<&'a mut Vec<Label>>,
    pub(super) occluder: Option<DepthSource<'a>>,
    pub(super) plan: &'a RenderPlan,
    pub(super) kernel: Box<LineKernel>,
}

impl Target for CellBand<'_> {
    fn submit(&mut self, batch: Batch<'_>) {
        match batch {
            Batch::Lines(lines) => self.draw_lines(lines),
            Batch::Points(points) => self.draw_points(points.vertices, points.stroke),
            Batch::Fill { rings, pen } => self.fill(rings, pen),
            Batch::Label(label) => {
                let DotPoint { position, dot } = DotPoint::new(label.at.as_vec3(), self.lines.last_dot);
                if !self.hides(Stroke::Normal, dot, position)
                    && let Some(labels) = &mut self.labels
                {
                    labels.push(Label { at: position.as_dvec3(), ..label.clone() });
                }
            }
            Batch::Triangles(_) | Batch::Area { .. } | Batch::Node(_) => {}
        }
    }

    /// Geometry can also be skipped if all of its dots are lit already, by something nearer.
    fn occludes(&self, OcclusionQuery { bounds, strongest_pen, .. }: &OcclusionQuery) -> bool {
        self.lines.is_saturated(bounds, DepthKey::of(*strongest_pen).at(bounds.high.z))
            || matches!(self.occluder, Some(DepthSource::Own(depth)) if self.plan.removes_hidden_lines() && depth.hides_all(bounds))
    }
}

impl CellBand<'_> {
    fn draw_lines(&mut self, Lines { vertices, ends, stroke, width, max_length, .. }: Lines<'_>) {
        // A wide line is drawn as several thin ones, side by side.
        let strands = width.factor().round() as i32;
        if strands > 1 || !self.draw_with_kernel(vertices, ends, max_length, stroke) {
            for &edge in ends {
                let [from, to] = edge.map(|end| vertices.position(end).as_vec3());
                let across = if (to.x - from.x).abs() > (to.y - from.y).abs() { Vec3::Y } else { Vec3::X };
                for strand in 0..strands.max(1) {
                    let offset = across * (strand - strands / 2) as f32;
                    let points = [from, to].map(|end| DotPoint::new(end + offset, self.lines.last_dot));
                    self.line(stroke, points, edge.map(|end| vertices.paint(end)));
                }
            }
        }
    }

    fn draw_points(&mut self, vertices: &VertexBuffer, stroke: Stroke) {
        if !self.draw_with_kernel(vertices, &[], Some(0.0), stroke) {
            for index in vertices.indices() {
                let DotPoint { position, dot } =
                    DotPoint::new(vertices.position(index).as_vec3(), self.lines.last_dot);
                if self.lines.rows.contains(&dot.y) && !self.hides(stroke, dot, position) {
                    self.lines.plot(dot, DepthKey::packed(stroke, vertices.paint(index)).at(position.z));
                }
            }
        }
    }

    /// The SIMD kernel draws solid lines, and packs a dot's x and y into 16 bits each. Returns whether that will do.
    fn draw_with_kernel(
        &mut self,
        vertices: &VertexBuffer,
        ends: &[[u8; 2]],
        max_length: Option<f32>,
        stroke: Stroke,
    ) -> bool {
        let depth = match self.occluder.filter(|_| stroke != Stroke::Overlay) {
            Some(DepthSource::Own(depth)) if self.plan.hidden_lines == HiddenLines::Removed => Some(depth),
            Some(_) => return false,
            None => None,
        };
        let suits_kernel = !self.plan.simd.is_scalar()
            && stroke != Stroke::Ghost
            && self.lines.last_dot.max_element() <= i16::MAX.into();
        if suits_kernel {
            let lines =
                Lines { vertices, ends, stroke, width: LineWidth::NORMAL, max_length, continues_path: false };
            self.kernel.draw(self.plan.simd, &mut self.lines, depth, lines);
        }
        suits_kernel
    }

    /// The scalar reference. The dot at each end has that end's packed paint, and the rest have the first's.
    fn line(&mut self, stroke: Stroke, [from, to]: [DotPoint; 2], paints: [u32; 2]) {
        /// A ghost has every second dot.
        const GHOST_SPACING: usize = 2;
        /// The length of a dash, and of a gap, in dots.
        const DASH: i32 = 2;
        if from.dot.y.max(to.dot.y) < self.lines.rows.start || from.dot.y.min(to.dot.y) >= self.lines.rows.end
        {
            return;
        }
        let axis = (to.position - from.position).truncate().abs().max_position();
        let mut plot = |dot: IVec2, point: Vec3, paint: u32| {
            if !self.lines.rows.contains(&dot.y) {
                return;
            }
            if !self.hides(stroke, dot, point) {
                self.lines.plot(dot, DepthKey::packed(stroke, paint).at(point.z));
            } else if self.plan.hidden_lines == HiddenLines::Dashed && dot[axis] / DASH % 2 == 0 {
                self.lines.plot(dot, DepthKey::packed(Stroke::Hidden, paint).at(point.z));
            }
        };
        plot(from.dot, from.position, paints[0]);
        plot(to.dot, to.position, paints[1]);
        let spacing = if stroke == Stroke::Ghost { GHOST_SPACING } else { 1 };
        let mut step = 0;
        between(from, to, |dot, point| {
            step += 1;
            if step % spacing == 0 {
                plot(dot, point, paints[0]);
            }
        });
    }

    /// A fill is a lattice of one dot in four, so that the lines behind it can be seen.
    fn fill(&mut self, rings: &[Vec<DVec3>], pen: Pen) {
        let Some(plane) = depth_plane(rings) else { return };
        let rows = self.fills.rows.start as usize..self.fills.rows.end as usize;
        for (y, columns) in
            polygon_spans(rings, self.fills.last_dot.x as usize + 1, rows).filter(|(y, _)| y % 2 == 0)
        {
            for x in columns.filter(|x| (x + y / 2) % 2 == 0) {
                let (dot, centre) = (ivec2(x as i32, y as i32), dvec3(x as f64 + 0.5, y as f64 + 0.5, 1.0));
                let point = centre.with_z(plane.dot(centre)).as_vec3();
                if !self.hides(pen.stroke, dot, point) {
                    self.fills.plot(dot, DepthKey::of(pen).at(point.z));
                }
            }
        }
    }

    /// Whether faces hide `point`, which lights `dot`.
    #[inline]
    fn hides(&self, stroke: Stroke, dot: IVec2, point: Vec3) -> bool {
        match self.occluder {
            _ if stroke == Stroke::Overlay => false,
            Some(DepthSource::Own(depth)) => depth.hides(dot, point),
            Some(DepthSource::Finer(depth, scale)) => {
                depth.visibility((point.truncate() * scale).extend(point.z)) == Visibility::Hidden
            }
            None => false,
        }
    }
}
