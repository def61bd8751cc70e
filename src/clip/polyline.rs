//! The line clipper on its own: MoveTo and DrawTo in, MoveTo and DrawTo out.

use glam::DVec4;

use super::clipper::{Algorithm, Clipper};
use super::outcode::ZClip;
use super::stats::Fate;
use super::volume::Volume;

/// One step of a pen, to a homogeneous point `[x, y, z, w]` in clip space.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PenMove {
    /// Lift the pen and put it down here.
    MoveTo([f64; 4]),
    /// Draw a line from where the pen is.
    DrawTo([f64; 4]),
}

/// Clips polylines to the unit cube, and keeps them connected wherever they stay inside it.
///
/// ```
/// use clipview::clip::{Fate, LineClipper, PenMove};
///
/// let mut clipper = LineClipper::new();
/// let mut drawn = Vec::new();
/// clipper.move_to([-1.0, 0.5, 0.5, 1.0], |step| drawn.push(step));
/// let fate = clipper.draw_to([1.0, 0.5, 0.5, 1.0], |step| drawn.push(step));
///
/// assert_eq!(fate, Fate::Clipped);
/// assert_eq!(drawn, [PenMove::MoveTo([0.0, 0.5, 0.5, 1.0]), PenMove::DrawTo([1.0, 0.5, 0.5, 1.0])]);
/// ```
#[derive(Clone, Debug, Default)]
pub struct LineClipper {
    clipper: Clipper,
    current: Option<usize>,
}

impl LineClipper {
    /// Blinn's clipper, with the six planes of the unit cube.
    pub fn new() -> Self {
        Self::default()
    }

    /// Clips with another algorithm.
    pub fn with_algorithm(mut self, algorithm: Algorithm) -> Self {
        self.clipper.algorithm = algorithm;
        self
    }

    /// Leaves out the near and far planes. A line through the eye then yields a point with w = 0.
    pub fn without_z_clip(mut self) -> Self {
        self.clipper.z_clip = ZClip::Off;
        self.current = None;
        self
    }

    /// Also clips to `volume`, which is given in clip space.
    pub fn with_volume(mut self, volume: &Volume) -> Self {
        self.clipper.begin(volume);
        self.current = None;
        self
    }

    /// Starts a polyline. The move is passed on to `emit` if the point is visible.
    pub fn move_to(&mut self, point: [f64; 4], mut emit: impl FnMut(PenMove)) {
        let index = self.advance(point.into());
        if self.clipper.is_visible(index) {
            emit(PenMove::MoveTo(point));
        }
    }

    /// Extends the polyline, and passes what is visible of the new segment on to `emit`.
    /// With no polyline started, it starts one at `point`.
    pub fn draw_to(&mut self, point: [f64; 4], mut emit: impl FnMut(PenMove)) -> Fate {
        if self.current.is_none() {
            self.move_to(point, &mut emit);
        }
        let to = self.advance(point.into());
        let from = to - 1;
        let fate = self.clipper.clip(from, to);
        for span in self.clipper.visible() {
            let [start, end] = span.ends(self.clipper.position(from), point.into());
            if span.alpha0 > 0.0 || !self.clipper.is_visible(from) {
                emit(PenMove::MoveTo(start.into()));
            }
            emit(PenMove::DrawTo(end.into()));
        }
        fate
    }

    fn advance(&mut self, point: DVec4) -> usize {
        self.clipper.keep_last();
        *self.current.insert(self.clipper.add(point, point))
    }
}
