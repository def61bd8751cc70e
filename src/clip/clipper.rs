//! The clip stage: points in, a table of them out, and from that the verdict on each segment.

use glam::DVec4;

use super::algorithm::Algorithm;
use super::classified::{Classified, Transformed};
use super::crossings::{Crossings, SAME_ALPHA};
use super::formula::Formula;
use super::hull::Containment;
use super::line::Span;
use super::outcode::{Outcode, ZClip};
use super::stats::{Fate, Work};
use super::volume::Volume;

/// What became of one segment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Clipped<'a> {
    pub(crate) fate: Fate,
    pub(crate) work: Work,
    /// The ends of the whole segment, in clip space.
    pub(crate) ends: [DVec4; 2],
    /// The visible parts, in order along the segment.
    pub(crate) visible: &'a [Span],
}

/// The clipper's settings, and the buffers that each [`PointTable`] reuses.
#[derive(Clone, Debug, Default)]
pub(crate) struct Clipper {
    pub(super) points: Classified,
    visible: Vec<Span>,
}

impl Clipper {
    pub(crate) fn new(algorithm: Algorithm, z_clip: ZClip) -> Self {
        let mut clipper = Self::default();
        (clipper.points.algorithm, clipper.points.z_clip) = (algorithm, z_clip);
        clipper
    }

    /// Gives each of `points` its boundary coordinates and its outcode, once for all the segments that share it.
    #[inline]
    pub(crate) fn classify(
        &mut self,
        volume: &Volume,
        points: impl IntoIterator<Item = Transformed>,
    ) -> PointTable<'_> {
        self.points.reset(volume);
        for point in points {
            self.points.add(point);
        }
        PointTable { points: &self.points, visible: &mut self.visible }
    }

    /// The next table of a polyline: the last point so far, if there is one, and then `point`.
    #[inline]
    pub(super) fn advance(&mut self, point: Transformed) -> PointTable<'_> {
        self.points.forget_first(self.points.in_clip_space.len().saturating_sub(1));
        self.points.add(point);
        PointTable { points: &self.points, visible: &mut self.visible }
    }
}

/// Classified points. Segments and polygons refer to them by index.
pub(crate) struct PointTable<'a> {
    points: &'a Classified,
    visible: &'a mut Vec<Span>,
}

impl PointTable<'_> {
    pub(super) fn len(&self) -> usize {
        self.points.in_clip_space.len()
    }

    /// The work of classifying the points. The classic clippers share no outcodes, and count theirs by segment.
    pub(crate) fn work(&self) -> Work {
        let outcodes = if self.points.algorithm == Algorithm::Blinn { self.len() as u64 } else { 0 };
        Work { outcodes, intersections: 0 }
    }

    #[inline]
    pub(crate) fn is_visible(&self, point: usize) -> bool {
        let points = self.points;
        points.in_clip_space[point].outcode.is_inside()
            && (matches!(points.formula, Formula::Everything)
                || self.containment(&[point]) == Containment::Inside)
    }

    /// The trivial tests, for the polygon that has these points as its corners.
    pub(crate) fn containment(&self, corners: &[usize]) -> Containment {
        let points = self.points;
        let outcodes = || corners.iter().map(|&corner| points.in_clip_space[corner].outcode);
        let common = outcodes().fold(Outcode::EVERY_PLANE, |common, outcode| common & outcode);
        let outside =
            |plane: &usize| corners.iter().filter(|&&corner| points.is_outside(corner, *plane)).count();
        let on_walls = points.formula_on_walls(corners);
        let formula = on_walls.as_ref().unwrap_or(&points.formula);
        if !common.is_inside() || !formula.holds(&|plane| outside(plane) < corners.len()) {
            Containment::Outside
        } else if outcodes().all(Outcode::is_inside) && formula.holds(&|plane| outside(plane) == 0) {
            Containment::Inside
        } else {
            Containment::Straddling
        }
    }

    /// Clips the segment between two of the points.
    #[inline]
    pub(crate) fn clip(&mut self, [from, to]: [usize; 2]) -> Clipped<'_> {
        let mut work = Work::default();
        self.visible.clear();
        let fate = if matches!(self.points.formula, Formula::Everything) {
            let verdict = self.points.in_view([from, to], &mut work);
            self.visible.extend(verdict.visible());
            verdict.fate()
        } else {
            self.clip_to_volume([from, to], &mut work)
        };
        let ends = [from, to].map(|end| self.points.in_clip_space[end].position);
        Clipped { fate, work, ends, visible: self.visible }
    }

    fn clip_to_volume(&mut self, [from, to]: [usize; 2], work: &mut Work) -> Fate {
        let points = self.points;
        let on_walls = points.formula_on_walls(&[from, to]);
        let formula = on_walls.as_ref().unwrap_or(&points.formula);
        let outside = |point: usize, plane: &usize| points.is_outside(point, *plane);
        if !formula.holds(&|plane| !(outside(from, plane) && outside(to, plane))) {
            return Fate::TrivialReject;
        }
        let verdict = points.in_view([from, to], work);
        let Some(in_view) = verdict.visible() else { return verdict.fate() };
        if formula.holds(&|plane| !(outside(from, plane) || outside(to, plane))) {
            self.visible.push(in_view);
            return verdict.fate();
        }

        let mut crossings = Crossings { from: points.boundaries(from), to: points.boundaries(to), work };
        crossings.collect_inside(formula, in_view, self.visible);
        // Where the segment passes from one hole into the next, a span of no length is left.
        self.visible.retain(|span| {
            span.alpha1 - span.alpha0 > SAME_ALPHA
                || !points.has_holes
                || points.admits([from, to], span.alpha0)
        });
        if self.visible.is_empty() { Fate::NontrivialReject } else { Fate::Clipped }
    }
}
