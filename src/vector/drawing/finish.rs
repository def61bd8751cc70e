//! The end of a frame, when all its faces are known.

use std::sync::Arc;

use glam::DVec3;
use rayon::iter::{IndexedParallelIterator, IntoParallelRefIterator, ParallelIterator};

use super::{Drawing, Drawn, Path};
use crate::device::{Pen, Stroke};
use crate::style::HiddenLines;
use crate::vector::fills::visible_area;
use crate::vector::occlusion::{Occlusion, SpanScratch};

const PATHS_PER_TASK: usize = 512;

type PathParts = Vec<Vec<DVec3>>;

impl Drawing {
    pub(super) fn finish(&mut self) {
        let has_faces = !(self.triangles.is_empty() && self.areas.is_empty());
        let occlusion = Occlusion::new(
            std::mem::take(&mut self.triangles),
            std::mem::take(&mut self.areas),
            self.depth_scale,
        );
        if self.pen_options.is_some_and(|options| options.has_seams) {
            for ends in occlusion.seams() {
                self.add_line(Pen::default(), ends);
            }
        }
        if has_faces {
            self.remove_hidden_lines(&occlusion);
            self.labels.retain(|label| {
                !occlusion.visible_parts(&[label.geometry.at], &mut SpanScratch::default()).is_empty()
            });
        }
        if has_faces && self.plan.hides_fills {
            for fill in &mut self.fills {
                fill.geometry = visible_area(std::mem::take(&mut fill.geometry), &occlusion);
            }
            self.fills.retain(|fill| !fill.geometry.is_empty());
        }
        if let Some(hatching) = self.hatching.take() {
            hatching.finish(&occlusion, |pen, ends| self.add_line(pen, ends));
        }
    }

    fn remove_hidden_lines(&mut self, occlusion: &Occlusion) {
        let paths = std::mem::take(&mut self.paths);
        if self.plan.hidden_lines == HiddenLines::Dashed {
            let hidden = in_parallel(&paths, |spans, path| match path.pen.stroke {
                Stroke::Overlay => Vec::new(),
                _ => occlusion.hidden_parts(&path.geometry, spans),
            });
            for (path, parts) in paths.iter().zip(hidden) {
                self.add_parts(&path.node, Pen { stroke: Stroke::Hidden, ..path.pen }, parts);
            }
        }
        let visible = in_parallel(&paths, |spans, path| match path.pen.stroke {
            Stroke::Overlay => vec![path.geometry.clone()],
            _ => occlusion.visible_parts(&path.geometry, spans),
        });
        for (path, parts) in paths.into_iter().zip(visible) {
            self.add_parts(&path.node, path.pen, parts);
        }
    }

    fn add_parts(&mut self, node: &Arc<str>, pen: Pen, parts: PathParts) {
        self.paths.extend(parts.into_iter().map(|geometry| Drawn { node: Arc::clone(node), pen, geometry }));
    }

    fn add_line(&mut self, pen: Pen, ends: [DVec3; 2]) {
        self.paths.push(Path::line(pen, ends));
    }
}

fn in_parallel(
    paths: &[Path],
    parts_of: impl Fn(&mut SpanScratch, &Path) -> PathParts + Send + Sync,
) -> Vec<PathParts> {
    paths.par_iter().with_min_len(PATHS_PER_TASK).map_init(SpanScratch::default, parts_of).collect()
}
