//! The clipper that the pipeline drives: a table of classified points, and segments between them.
//!
//! The planes of a clip volume join the six of clip space here. Each adds one boundary coordinate
//! and one outcode bit to every point, so a segment is still judged in one step.

use glam::DVec4;

use super::algorithm::Algorithm;
use super::crossings::Crossings;
use super::formula::Formula;
use super::hull::Containment;
use super::line::Span;
use super::outcode::{ClipPoint, Outcode, ZClip, is_outside};
use super::stats::{Fate, Work};
use super::volume::Volume;

const WORD_BITS: usize = u64::BITS as usize;

/// A point in its own coordinates, where the clip volume is, and in clip space.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Transformed {
    pub(crate) modelled: DVec4,
    pub(crate) in_clip_space: DVec4,
}

impl Transformed {
    /// A point that was modelled in clip space.
    pub(crate) fn untouched(point: DVec4) -> Self {
        Self { modelled: point, in_clip_space: point }
    }
}

/// What became of one segment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Clipped<'a> {
    pub(crate) fate: Fate,
    pub(crate) work: Work,
    /// The ends of the whole segment, in clip space.
    pub(crate) ends: [DVec4; 2],
    /// In order.
    pub(crate) visible: &'a [Span],
}

/// The settings, and the memory that one table after another is kept in.
#[derive(Clone, Debug, Default)]
pub(crate) struct Clipper {
    pub(super) algorithm: Algorithm,
    pub(super) z_clip: ZClip,
    points: Vec<ClipPoint>,
    /// The volume's planes, and the volume as a formula over their indices.
    planes: Vec<DVec4>,
    formula: Formula<usize>,
    /// For each point, a boundary coordinate for each of `planes`.
    extra_boundaries: Vec<f64>,
    /// For each point, a bit for each of `planes`, in as many words as that takes.
    extra_outcodes: Vec<u64>,
    visible: Vec<Span>,
}

impl Clipper {
    pub(crate) fn new(algorithm: Algorithm, z_clip: ZClip) -> Self {
        Self { algorithm, z_clip, ..Self::default() }
    }

    /// Gives each of `points` its boundary coordinates and its outcode, once for all that end at it.
    pub(crate) fn classify(
        &mut self,
        volume: &Volume,
        points: impl IntoIterator<Item = Transformed>,
    ) -> Table<'_> {
        self.forget_first(self.points.len());
        self.planes.clear();
        self.formula = volume.0.substitute(&mut |&plane| {
            self.planes.push(plane);
            Formula::Leaf(self.planes.len() - 1)
        });
        points.into_iter().for_each(|point| self.add(point));
        Table(self)
    }

    /// The next table of a polyline: the last point so far, if there is one, and then `point`.
    pub(super) fn advance(&mut self, point: Transformed) -> Table<'_> {
        self.forget_first(self.points.len().saturating_sub(1));
        self.add(point);
        Table(self)
    }

    fn forget_first(&mut self, count: usize) {
        self.extra_outcodes.drain(..count * self.words());
        self.extra_boundaries.drain(..count * self.planes.len());
        self.points.drain(..count);
    }

    fn add(&mut self, point: Transformed) {
        self.points.push(ClipPoint::new(point.in_clip_space, self.z_clip));
        for planes in self.planes.chunks(WORD_BITS) {
            let mut word = 0;
            for (bit, plane) in planes.iter().enumerate() {
                let boundary = plane.dot(point.modelled);
                self.extra_boundaries.push(boundary);
                word |= u64::from(is_outside(boundary)) << bit;
            }
            self.extra_outcodes.push(word);
        }
    }

    fn words(&self) -> usize {
        self.planes.len().div_ceil(WORD_BITS)
    }

    fn is_outside(&self, point: usize, plane: usize) -> bool {
        self.extra_outcodes[point * self.words() + plane / WORD_BITS] >> (plane % WORD_BITS) & 1 == 1
    }
}

/// Classified points, which go by their indices.
pub(crate) struct Table<'a>(&'a mut Clipper);

impl Table<'_> {
    pub(super) fn len(&self) -> usize {
        self.0.points.len()
    }

    /// What classifying them took. The classic clippers share nothing among segments, and count their own.
    pub(crate) fn work(&self) -> Work {
        let outcodes = if self.0.algorithm == Algorithm::Blinn { self.len() as u64 } else { 0 };
        Work { outcodes, intersections: 0 }
    }

    pub(crate) fn is_visible(&self, point: usize) -> bool {
        let Self(clipper) = self;
        clipper.points[point].outcode.is_inside()
            && clipper.formula.holds(&|&plane| !clipper.is_outside(point, plane))
    }

    /// The trivial tests, for the polygon that has these points as its corners.
    pub(crate) fn containment(&self, corners: &[usize]) -> Containment {
        let Self(clipper) = self;
        let outcodes = || corners.iter().map(|&corner| clipper.points[corner].outcode);
        let common = outcodes().fold(Outcode::EVERY_PLANE, |common, outcode| common & outcode);
        let outside =
            |plane: &usize| corners.iter().filter(|&&corner| clipper.is_outside(corner, *plane)).count();
        if !common.is_inside() || !clipper.formula.holds(&|plane| outside(plane) < corners.len()) {
            Containment::Outside
        } else if outcodes().all(Outcode::is_inside) && clipper.formula.holds(&|plane| outside(plane) == 0) {
            Containment::Inside
        } else {
            Containment::Straddling
        }
    }

    /// Clips the segment between two of the points.
    pub(crate) fn clip(&mut self, [from, to]: [usize; 2]) -> Clipped<'_> {
        let mut work = Work::default();
        self.0.visible.clear();
        let fate = self.find_visible(from, to, &mut work);
        let ends = [from, to].map(|end| self.0.points[end].position);
        Clipped { fate, work, ends, visible: &self.0.visible }
    }

    fn find_visible(&mut self, from: usize, to: usize, work: &mut Work) -> Fate {
        let Self(clipper) = self;
        let outside = |point: usize, plane: &usize| clipper.is_outside(point, *plane);
        if !clipper.formula.holds(&|plane| !(outside(from, plane) && outside(to, plane))) {
            return Fate::TrivialReject;
        }
        let inside_volume = clipper.formula.holds(&|plane| !(outside(from, plane) || outside(to, plane)));

        let verdict =
            clipper.algorithm.clip(&clipper.points[from], &clipper.points[to], clipper.z_clip, work);
        let Some(in_view) = verdict.visible() else { return verdict.fate() };
        if inside_volume {
            clipper.visible.push(in_view);
            return verdict.fate();
        }

        let planes = clipper.planes.len();
        let row = |point: usize| &clipper.extra_boundaries[point * planes..][..planes];
        let mut crossings = Crossings { from: row(from), to: row(to), work };
        crossings.collect_inside(&clipper.formula, in_view, &mut clipper.visible);
        if clipper.visible.is_empty() { Fate::NontrivialReject } else { Fate::Clipped }
    }
}
