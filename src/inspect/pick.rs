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
    /// The nth of the segments that needed interpolation, counted from 0.
    Nth(u64),
    /// The segment nearest to a point of a pane, in dots or pixels from its centre with Y up.
    At(Pane, DVec2),
    /// The segment whose ends in the world are nearest to these. This follows a segment through a
    /// change of view, an animation or a reload.
    Like([DVec4; 2]),
}

/// How far, in multiples of the device's mark size, a click may be from a segment.
const PICK_RADIUS: f64 = 10.0;

/// How a pane shows the world.
#[derive(Clone, Copy)]
pub(super) struct PaneView {
    pub(super) t1: DMat4,
    /// The size of clip space's unit square, in device units.
    pub(super) size: DVec2,
    pub(super) mark_size: f64,
}

impl PaneView {
    /// The distance on the device from `at` to a segment, or None if that is beyond [`PICK_RADIUS`].
    fn distance(&self, at: DVec2, ends: [DVec4; 2]) -> Option<f64> {
        let [from, to] = ends.map(|end| self.t1 * end);
        let epsilon = 1e-9 * from.w.abs().max(to.w.abs());
        let in_front = Span::WHOLE.inside(from.w - epsilon, to.w - epsilon)?.ends(from, to);
        let [from, to] = in_front.map(|end| (end.project().xy() - 0.5) * self.size);
        let alpha = (at - from).dot(to - from) / (to - from).length_squared().max(f64::MIN_POSITIVE);
        let distance = at.distance(from.lerp(to, alpha.clamp(0.0, 1.0)));
        (distance <= PICK_RADIUS * self.mark_size).then_some(distance)
    }
}

impl Pick {
    /// How badly a segment matches, if it can at all. `ends` are in the world.
    pub(super) fn mismatch(
        self,
        judgement: &Judgement<'_>,
        ends: [DVec4; 2],
        interpolated_before: u64,
        camera: &PaneView,
        observer: Option<PaneView>,
    ) -> Option<f64> {
        match self {
            Self::Nth(wanted) => {
                judgement.fate.needed_interpolation().then(|| wanted.abs_diff(interpolated_before) as f64)
            }
            Self::Like([from, to]) => Some(from.distance(ends[0]) + to.distance(ends[1])),
            Self::At(Pane::Observer, at) => observer?.distance(at, ends),
            Self::At(Pane::Camera, at) => judgement
                .visible
                .iter()
                .filter_map(|span| camera.distance(at, span.ends(ends[0], ends[1])))
                .reduce(f64::min),
        }
    }
}

/// The picked segment, and what the clipper found out about it.
#[derive(Clone, Debug)]
pub(crate) struct Picked {
    pub(crate) node: String,
    pub(crate) in_world: [DVec4; 2],
    pub(crate) in_clip_space: [DVec4; 2],
    /// For each plane of the clip volume that was still in play, the two ends' boundary coordinates.
    pub(crate) volume_boundaries: Vec<[f64; 2]>,
    pub(crate) fate: Fate,
    pub(crate) visible: Vec<Span>,
    /// The two alphas that crossed, if the segment was rejected for passing outside a corner of clip space.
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
        // The matrices are multiplied in the pipeline's order, so that the numbers match to the last bit.
        let t1 = *t1 * judgement.sign * *judgement.to_world;
        let boundaries = |plane: Plane| judgement.ends.map(|end| plane.boundary(end));
        let [from, to] = judgement.ends.map(|end| ClipPoint::new(t1 * end, z_clip));
        let span = shave(&from, &to, &mut Work::default());
        Self {
            crossed: (judgement.fate == Fate::NontrivialReject && span.is_empty()).then_some(span),
            node: judgement.path.to_string(),
            in_world,
            in_clip_space: [from.position, to.position],
            volume_boundaries: judgement.volume.planes().into_iter().map(boundaries).collect(),
            fate: judgement.fate,
            visible: judgement.visible.to_vec(),
            ordinal,
        }
    }
}
