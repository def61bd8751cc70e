//! Recording the pipeline's batches in a drawing.

use std::sync::Arc;

use glam::DVec3;

use super::{Drawing, Drawn};
use crate::color::Paint;
use crate::device::{Batch, Lines, Pen, Shading, Stroke, Target, Triangles};
use crate::vector::area::Area;
use crate::vector::triangle::Triangle;

/// About how many lines a letter of a label has.
const LINES_PER_LETTER: usize = 8;

impl Target for &mut Drawing {
    fn submit(&mut self, batch: Batch<'_>) {
        match batch {
            _ if self.is_past_limit() => {}
            Batch::Node(path) => self.node = path.to_string().into(),
            Batch::Triangles(triangles) => self.add_triangles(triangles),
            Batch::Area { rings, .. } => {
                self.lines += rings.iter().map(Vec::len).sum::<usize>() as u64;
                self.areas.extend(Area::new(rings));
            }
            Batch::Lines(lines) => self.add_lines(lines),
            Batch::Points(points) => {
                self.lines += points.vertices.len as u64;
                for index in points.vertices.indices() {
                    let pen = Pen::new(Paint::unpack(points.vertices.paint(index)), points.stroke);
                    let dot = self.drawn(pen, vec![points.vertices.position(index)]);
                    self.paths.push(dot);
                }
            }
            Batch::Fill { rings, pen } => self.add_fill(rings, pen),
            Batch::Label(label) => {
                self.lines += (LINES_PER_LETTER * label.text.chars().count()) as u64;
                let label = self.drawn(Pen::new(label.paint, Stroke::Normal), label.clone());
                self.labels.push(label);
            }
        }
    }

    fn is_full(&self) -> bool {
        self.is_past_limit()
    }
}

impl Drawing {
    fn add_lines(&mut self, Lines { vertices, ends, stroke, width, continues_path, .. }: Lines<'_>) {
        // A pen draws an outline like any other line.
        let stroke = if stroke == Stroke::Outline { Stroke::Normal } else { stroke };
        let mut path_end = continues_path.then_some(0);
        self.lines += ends.len() as u64;
        for &[from, to] in ends {
            match self.paths.last_mut() {
                Some(path) if path_end == Some(from) => path.geometry.push(vertices.position(to)),
                _ => {
                    let pen = Pen { paint: Paint::unpack(vertices.paint(from)), stroke, width };
                    self.paths.push(self.drawn(pen, vec![vertices.position(from), vertices.position(to)]));
                }
            }
            path_end = Some(to);
        }
    }

    fn add_triangles(&mut self, triangles: Triangles<'_>) {
        let hatches_faces = self.hatches_tone() && self.plan.shading != Shading::None;
        for index in 0..triangles.corners.len() {
            self.triangles.extend(Triangle::new(triangles.get(index)));
            if hatches_faces && let Some(hatching) = &mut self.hatching {
                hatching.add_face(triangles.get(index), (triangles.shades)(index));
            }
        }
    }

    fn add_fill(&mut self, rings: &[Vec<DVec3>], pen: Pen) {
        let is_hatched = pen.stroke == Stroke::Section || self.hatches_tone();
        match &mut self.hatching {
            Some(hatching) if is_hatched => hatching.add_area(rings, pen),
            _ => self.fills.push(self.drawn(pen, rings.to_vec())),
        }
    }

    fn hatches_tone(&self) -> bool {
        self.pen_options.is_some_and(|options| options.hatches_tone)
    }

    fn drawn<Geometry>(&self, pen: Pen, geometry: Geometry) -> Drawn<Geometry> {
        Drawn { node: Arc::clone(&self.node), pen, geometry }
    }
}
