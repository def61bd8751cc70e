//! The clipper that the pipeline drives: a table of classified points, and segments between them.
//!
//! The planes of a clip volume join the six of clip space here. Each adds one boundary coordinate
//! and one outcode bit to every point, so a segment is still judged in one step.

use glam::DVec4;

use super::classic::{cohen_sutherland, liang_barsky};
use super::formula::Formula;
use super::hull::Containment;
use super::line::{Span, blinn};
use super::outcode::{ClipPoint, Outcode, ZClip, is_outside};
use super::stats::{Fate, Work};
use super::volume::Volume;

/// How segments are clipped to the six planes of clip space. All three draw the same picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// One outcode a point, and one intersection a straddled plane.
    #[default]
    Blinn,
    /// Two outcodes a segment, and another after every cut.
    CohenSutherland,
    /// No outcodes, and an intersection with every plane.
    LiangBarsky,
}

impl Algorithm {
    pub(crate) const ALL: [Self; 3] = [Self::Blinn, Self::CohenSutherland, Self::LiangBarsky];

    pub(crate) fn keyword(self) -> &'static str {
        match self {
            Self::Blinn => "blinn",
            Self::CohenSutherland => "cohen-sutherland",
            Self::LiangBarsky => "liang-barsky",
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Blinn => "Blinn",
            Self::CohenSutherland => "Cohen-Sutherland",
            Self::LiangBarsky => "Liang-Barsky",
        }
    }
}

const WORD_BITS: usize = u64::BITS as usize;

#[derive(Clone, Debug, Default)]
pub(crate) struct Clipper {
    pub(crate) algorithm: Algorithm,
    pub(crate) z_clip: ZClip,
    pub(crate) work: Work,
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
    /// Empties the table, and sets the volume that the points to come are classified against.
    pub(crate) fn begin(&mut self, volume: &Volume) {
        self.clear();
        self.planes.clear();
        self.formula = volume.0.substitute(&mut |&plane| {
            self.planes.push(plane);
            Formula::Leaf(self.planes.len() - 1)
        });
    }

    fn clear(&mut self) {
        self.points.clear();
        self.extra_boundaries.clear();
        self.extra_outcodes.clear();
    }

    /// Forgets every point but the last, which becomes point 0.
    pub(crate) fn keep_last(&mut self) {
        let dropped = self.points.len().saturating_sub(1);
        self.extra_outcodes.drain(..dropped * self.words());
        self.extra_boundaries.drain(..dropped * self.planes.len());
        self.points.drain(..dropped);
    }

    /// Classifies a point, given in the volume's coordinates and in clip space. Returns its index.
    pub(crate) fn add(&mut self, modelled: DVec4, in_clip_space: DVec4) -> usize {
        self.work.outcodes += u64::from(self.algorithm == Algorithm::Blinn);
        self.points.push(ClipPoint::new(in_clip_space, self.z_clip));
        for planes in self.planes.chunks(WORD_BITS) {
            let mut word = 0;
            for (bit, plane) in planes.iter().enumerate() {
                let boundary = plane.dot(modelled);
                self.extra_boundaries.push(boundary);
                word |= u64::from(is_outside(boundary)) << bit;
            }
            self.extra_outcodes.push(word);
        }
        self.points.len() - 1
    }

    pub(crate) fn position(&self, point: usize) -> DVec4 {
        self.points[point].position
    }

    pub(crate) fn is_visible(&self, point: usize) -> bool {
        self.points[point].outcode.is_inside() && self.formula.holds(&|&plane| !self.is_outside(point, plane))
    }

    /// The trivial tests, for the polygon that has these points of the table as its corners.
    pub(crate) fn containment(&self, corners: &[usize]) -> Containment {
        let common =
            corners.iter().fold(Outcode::EVERY_PLANE, |common, &corner| common & self.points[corner].outcode);
        let outside =
            |plane: &usize| corners.iter().filter(|&&corner| self.is_outside(corner, *plane)).count();
        if !common.is_inside() || !self.formula.holds(&|plane| outside(plane) < corners.len()) {
            Containment::Outside
        } else if corners.iter().all(|&corner| self.points[corner].outcode.is_inside())
            && self.formula.holds(&|plane| outside(plane) == 0)
        {
            Containment::Inside
        } else {
            Containment::Straddling
        }
    }

    /// Clips the segment between two points of the table. What is left is then in [`Self::visible`].
    pub(crate) fn clip(&mut self, from: usize, to: usize) -> Fate {
        self.visible.clear();
        let outside = |point: usize, plane: &usize| self.is_outside(point, *plane);
        if !self.formula.holds(&|plane| !(outside(from, plane) && outside(to, plane))) {
            return Fate::TrivialReject;
        }
        let inside_volume = self.formula.holds(&|plane| !(outside(from, plane) || outside(to, plane)));

        let (start, end, work) = (&self.points[from], &self.points[to], &mut self.work);
        let verdict = match self.algorithm {
            Algorithm::Blinn => blinn(start, end, work),
            Algorithm::CohenSutherland => cohen_sutherland(start.position, end.position, self.z_clip, work),
            Algorithm::LiangBarsky => liang_barsky(start.position, end.position, self.z_clip, work),
        };
        let Some(in_view) = verdict.visible() else { return verdict.fate() };
        if inside_volume {
            self.visible.push(in_view);
            return verdict.fate();
        }

        let row = |point: usize| &self.extra_boundaries[point * self.planes.len()..][..self.planes.len()];
        let mut crossings = Crossings { from: row(from), to: row(to), work: &mut self.work };
        crossings.collect_inside(&self.formula, in_view, &mut self.visible);
        if self.visible.is_empty() { Fate::NontrivialReject } else { Fate::Clipped }
    }

    /// The visible parts of the segment last clipped, in order. A concave volume can leave several.
    pub(crate) fn visible(&self) -> &[Span] {
        &self.visible
    }

    fn words(&self) -> usize {
        self.planes.len().div_ceil(WORD_BITS)
    }

    fn is_outside(&self, point: usize, plane: usize) -> bool {
        self.extra_outcodes[point * self.words() + plane / WORD_BITS] >> (plane % WORD_BITS) & 1 == 1
    }
}

/// The boundary coordinates of a segment's two ends, for the planes of a volume.
struct Crossings<'a> {
    from: &'a [f64],
    to: &'a [f64],
    work: &'a mut Work,
}

impl Crossings<'_> {
    /// Appends the parts of `span` in which `formula` holds.
    fn collect_inside(&mut self, formula: &Formula<usize>, span: Span, inside: &mut Vec<Span>) {
        match formula {
            Formula::Everything => inside.push(span),
            Formula::Nothing => {}
            &Formula::Leaf(plane) => {
                self.work.intersections +=
                    u64::from(is_outside(self.from[plane]) != is_outside(self.to[plane]));
                inside.extend(span.inside(self.from[plane], self.to[plane]));
            }
            Formula::All(parts) => {
                let (mut left, mut next) = (vec![span], Vec::new());
                for part in parts {
                    left.drain(..).for_each(|span| self.collect_inside(part, span, &mut next));
                    std::mem::swap(&mut left, &mut next);
                }
                inside.append(&mut left);
            }
            Formula::Any(parts) => {
                let mut found = Vec::new();
                parts.iter().for_each(|part| self.collect_inside(part, span, &mut found));
                found.sort_by(|a, b| a.alpha0.total_cmp(&b.alpha0));
                found.dedup_by(|next, joined| {
                    let overlaps = next.alpha0 <= joined.alpha1;
                    if overlaps {
                        joined.alpha1 = joined.alpha1.max(next.alpha1);
                    }
                    overlaps
                });
                inside.append(&mut found);
            }
        }
    }
}
