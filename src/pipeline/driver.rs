//! The last stage: lines become MoveTo and DrawTo, with a move only where one does not go on from the last.

use glam::DVec3;

use super::viewport::Line;
use crate::device::{Device, Pen};
use crate::world::NodePath;

/// Names a vertex for as long as one shape is being drawn.
pub(super) type VertexId = u64;

pub(crate) struct Driver<'a, D> {
    pub(crate) device: &'a mut D,
    pen: Option<Pen>,
    resting_on: Option<VertexId>,
}

impl<'a, D: Device> Driver<'a, D> {
    pub(crate) fn new(device: &'a mut D) -> Self {
        Self { device, pen: None, resting_on: None }
    }

    pub(super) fn start_node(&mut self, path: NodePath<'_>, pen: Pen) {
        self.device.name_node(&path);
        self.select(pen);
        self.resting_on = None;
    }

    #[inline]
    pub(crate) fn select(&mut self, pen: Pen) {
        if self.pen.replace(pen) != Some(pen) {
            self.device.select(pen);
            self.resting_on = None;
        }
    }

    /// For drawing that may leave the device with another pen, in another place.
    #[inline]
    pub(super) fn lend<Outcome>(&mut self, draw: impl FnOnce(&mut D) -> Outcome) -> Outcome {
        let outcome = draw(self.device);
        self.pen.into_iter().for_each(|pen| self.device.select(pen));
        self.resting_on = None;
        outcome
    }

    /// Draws part of the segment between two vertices.
    #[inline]
    pub(super) fn line(&mut self, Line { ends, is_cut }: Line, [from, to]: [VertexId; 2]) {
        if is_cut[0] || self.resting_on != Some(from) {
            self.device.move_to(ends[0]);
        }
        self.device.draw_to(ends[1]);
        self.resting_on = (!is_cut[1]).then_some(to);
    }

    /// Draws a line that is joined to no other.
    pub(crate) fn lone_line(&mut self, line: Line) {
        self.line(Line { is_cut: [true; 2], ..line }, [0; 2]);
    }

    pub(super) fn point(&mut self, point: DVec3) {
        self.device.point(point);
        self.resting_on = None;
    }
}
