//! Points that have been classified, against clip space and against a clip volume.
//!
//! The planes of a volume join the six of clip space here. Each adds one boundary coordinate and one
//! outcode bit to every point, so a segment is still judged in one step.

use glam::DVec4;

use super::algorithm::Algorithm;
use super::closure::on_planes;
use super::crossings::SAME_ALPHA;
use super::formula::Formula;
use super::line::Verdict;
use super::outcode::{ClipPoint, ZClip, is_outside};
use super::plane::Plane;
use super::stats::Work;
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

    /// A point that stands in the middle of clip space wherever it is, so that only a clip volume cuts.
    pub(crate) fn in_view(point: DVec4) -> Self {
        Self { modelled: point, in_clip_space: DVec4::new(0.5, 0.5, 0.5, 1.0) }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Classified {
    pub(super) algorithm: Algorithm,
    pub(super) z_clip: ZClip,
    pub(super) in_clip_space: Vec<ClipPoint>,
    /// The volume's planes, and the volume as a formula over their indices.
    planes: Vec<Plane>,
    pub(super) formula: Formula<usize>,
    pub(super) has_holes: bool,
    /// For each point, a boundary coordinate for each of `planes`.
    extra_boundaries: Vec<f64>,
    /// For each point, a bit for each of `planes`, in as many words as that takes.
    extra_outcodes: Vec<u64>,
}

impl Classified {
    /// Forgets every point, and sets the volume for those to come.
    #[inline]
    pub(super) fn reset(&mut self, volume: &Volume) {
        self.forget_first(self.in_clip_space.len());
        self.planes.clear();
        self.formula = volume.0.substitute(&mut |&plane| {
            self.planes.push(plane);
            Formula::Leaf(self.planes.len() - 1)
        });
        self.has_holes = self.planes.iter().any(|plane| plane.is_open);
    }

    /// What the six planes of clip space make of a segment.
    #[inline]
    pub(super) fn in_view(&self, [from, to]: [usize; 2], work: &mut Work) -> Verdict {
        self.algorithm.clip(&self.in_clip_space[from], &self.in_clip_space[to], self.z_clip, work)
    }

    #[inline]
    pub(super) fn forget_first(&mut self, count: usize) {
        if !self.planes.is_empty() {
            self.extra_outcodes.drain(..count * self.words());
            self.extra_boundaries.drain(..count * self.planes.len());
        }
        self.in_clip_space.drain(..count);
    }

    #[inline]
    pub(super) fn add(&mut self, point: Transformed) {
        self.in_clip_space.push(ClipPoint::new(point.in_clip_space, self.z_clip));
        for planes in self.planes.chunks(WORD_BITS) {
            let mut word = 0;
            for (bit, plane) in planes.iter().enumerate() {
                let boundary = plane.boundary(point.modelled);
                self.extra_boundaries.push(boundary);
                word |= u64::from(is_outside(boundary)) << bit;
            }
            self.extra_outcodes.push(word);
        }
    }

    fn words(&self) -> usize {
        self.planes.len().div_ceil(WORD_BITS)
    }

    pub(super) fn boundaries(&self, point: usize) -> &[f64] {
        &self.extra_boundaries[point * self.planes.len()..][..self.planes.len()]
    }

    /// The formula for the shape with these corners, if the shape lies in a plane that may be a hole's wall.
    pub(super) fn formula_on_walls(&self, corners: &[usize]) -> Option<Formula<usize>> {
        let lies_in = |plane: usize| corners.iter().all(|&corner| self.boundaries(corner)[plane] == 0.0);
        if !self.has_holes || !(0..self.planes.len()).any(lies_in) {
            return None;
        }
        let outside = |plane: usize| corners.iter().filter(|&&corner| self.is_outside(corner, plane)).count();
        let near = self.formula.substitute(&mut |&plane| match outside(plane) {
            0 if !lies_in(plane) => Formula::Everything,
            count if count == corners.len() => Formula::Nothing,
            _ => Formula::Leaf(plane),
        });
        Some(on_planes(&near, |&plane| lies_in(plane).then(|| self.planes[plane])))
    }

    /// Whether the point at `alpha` on a segment is in the volume.
    pub(super) fn admits(&self, [from, to]: [usize; 2], alpha: f64) -> bool {
        let near = self.formula.substitute(&mut |&plane| {
            let [start, end] = [from, to].map(|point| self.boundaries(point)[plane]);
            match start + alpha * (end - start) {
                boundary if boundary.abs() <= 2.0 * SAME_ALPHA * (end - start).abs() => Formula::Leaf(plane),
                boundary => (boundary > 0.0).into(),
            }
        });
        on_planes(&near, |&plane| Some(self.planes[plane])) == Formula::Everything
    }

    pub(super) fn is_outside(&self, point: usize, plane: usize) -> bool {
        self.extra_outcodes[point * self.words() + plane / WORD_BITS] >> (plane % WORD_BITS) & 1 == 1
    }
}
