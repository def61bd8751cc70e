//! Choosing one segment out of a frame, and keeping all that the clipper knew of it.

use glam::{DMat4, DVec2, DVec4, Vec3Swizzles};

use crate::clip::{ClipPoint, Fate, Plane, Span, Work, ZClip, shave};
use crate::pipeline::Judgement;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Pane {
    #[default]
    Camera,
    Observer,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Pick {
    /// Of those that needed interpolation, counted from 0.
    Nth(u64),
    /// The nearest to a point of a pane, in dots or pixels from its centre with Y up.
    At(Pane, DVec2),
    /// The one whose ends in the world are nearest to these, which follows a segment through a
    /// change of view, an animation or a reload.
    Like([DVec4; 2]),
}

/// How far, in marks, a click may be from a segment.
const REACH: f64 = 10.0;

/// How a pane shows the world.
#[derive(Clone, Copy)]
pub(super) struct PaneView {
    pub(super) t1: DMat4,
    /// That of clip space's unit square, and of a mark.
    pub(super) size: DVec2,
    pub(super) mark_size: f64,
}

impl PaneView {
    /// None if it is out of reach.
    fn distance(&self, at: DVec2, ends: [DVec4; 2]) -> Option<f64> {
        let [from, to] = ends.map(|end| self.t1 * end);
        let hair = 1e-9 * from.w.abs().max(to.w.abs());
        let in_front = Span::WHOLE.inside(from.w - hair, to.w - hair)?.ends(from, to);
        let [from, to] = in_front.map(|end| (end.project().xy() - 0.5) * self.size);
        let alpha = (at - from).dot(to - from) / (to - from).length_squared().max(f64::MIN_POSITIVE);
        Some(at.distance(from.lerp(to, alpha.clamp(0.0, 1.0))))
            .filter(|&distance| distance <= REACH * self.mark_size)
    }
}

impl Pick {
    /// How badly a segment matches, if it can at all. `ends` are in the world.
    pub(super) fn mismatch(
        self,
        judgement: &Judgement<'_>,
        ends: [DVec4; 2],
        interpolated_before: u64,
        panes: &[Option<PaneView>; 2],
    ) -> Option<f64> {
        match self {
            Self::Nth(wanted) => {
                judgement.fate.needed_interpolation().then(|| wanted.abs_diff(interpolated_before) as f64)
            }
            Self::Like([from, to]) => Some(from.distance(ends[0]) + to.distance(ends[1])),
            Self::At(Pane::Observer, at) => panes[1]?.distance(at, ends),
            Self::At(Pane::Camera, at) => judgement
                .visible
                .iter()
                .filter_map(|span| panes[0]?.distance(at, span.ends(ends[0], ends[1])))
                .reduce(f64::min),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Picked {
    pub(crate) node: String,
    pub(crate) in_world: [DVec4; 2],
    pub(crate) in_clip_space: [DVec4; 2],
    /// For each plane of the clip volume that was still in play, the two ends' boundary coordinates.
    pub(crate) volume_boundaries: Vec<[f64; 2]>,
    pub(crate) fate: Fate,
    pub(crate) visible: Vec<Span>,
    /// The two alphas that passed each other, if it went by a corner of clip space.
    pub(crate) crossed: Option<Span>,
    /// How many segments needed interpolation before this one.
    pub(crate) ordinal: u64,
}

impl Picked {
    pub(super) fn new(
        judgement: &Judgement<'_>,
        in_world: [DVec4; 2],
        t1: &DMat4,
        z_clip: ZClip,
        ordinal: u64,
    ) -> Self {
        // Composed as the pipeline composes it, so that the numbers are the very ones that it had.
        let t1 = *t1 * judgement.sign * *judgement.to_world;
        let boundaries = |plane: Plane| judgement.ends.map(|end| plane.boundary(end));
        let [from, to] = judgement.ends.map(|end| ClipPoint::new(t1 * end, z_clip));
        let is_crossed = |span: &Span| judgement.fate == Fate::NontrivialReject && span.is_empty();
        Self {
            crossed: Some(shave(&from, &to, &mut Work::default())).filter(is_crossed),
            node: judgement.trail.to_string(),
            in_world,
            in_clip_space: [from.position, to.position],
            volume_boundaries: judgement.volume.planes().into_iter().map(boundaries).collect(),
            fate: judgement.fate,
            visible: judgement.visible.to_vec(),
            ordinal,
        }
    }
}
