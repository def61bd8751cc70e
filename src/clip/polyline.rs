//! The line clipper on its own: MoveTo and DrawTo in, MoveTo and DrawTo out.

use super::algorithm::Algorithm;
use super::classified::Transformed;
use super::clipper::Clipper;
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
    has_started: bool,
}

impl LineClipper {
    /// Blinn's clipper, with the six planes of the unit cube.
    pub fn new() -> Self {
        Self::default()
    }

    /// Clips with another algorithm.
    pub fn with_algorithm(mut self, algorithm: Algorithm) -> Self {
        self.clipper.points.algorithm = algorithm;
        self
    }

    /// Leaves out the near and far planes. A line through the eye then yields a point with w = 0.
    pub fn without_z_clip(mut self) -> Self {
        self.clipper.points.z_clip = ZClip::Off;
        self.has_started = false;
        self
    }

    /// Also clips to `volume`, which is given in clip space.
    pub fn with_volume(mut self, volume: &Volume) -> Self {
        self.clipper.classify(volume, []);
        self.has_started = false;
        self
    }

    /// Starts a polyline. The move is passed on to `emit` if the point is visible.
    pub fn move_to(&mut self, point: [f64; 4], mut emit: impl FnMut(PenMove)) {
        self.has_started = true;
        let table = self.clipper.advance(Transformed::untouched(point.into()));
        if table.is_visible(table.len() - 1) {
            emit(PenMove::MoveTo(point));
        }
    }

    /// Extends the polyline, and passes what is visible of the new segment on to `emit`.
    /// With no polyline started, it starts one at `point`.
    pub fn draw_to(&mut self, point: [f64; 4], mut emit: impl FnMut(PenMove)) -> Fate {
        if !self.has_started {
            self.move_to(point, &mut emit);
        }
        let mut table = self.clipper.advance(Transformed::untouched(point.into()));
        let is_pen_down = table.is_visible(0);
        let clipped = table.clip([0, 1]);
        for span in clipped.visible {
            let [start, end] = span.ends(clipped.ends[0], clipped.ends[1]);
            if span.alpha0 > 0.0 || !is_pen_down {
                emit(PenMove::MoveTo(start.into()));
            }
            emit(PenMove::DrawTo(end.into()));
        }
        clipped.fate
    }
}
