//! Global clipping: the trivial tests, applied to the convex hull of a whole object.
//!
//! If the outcodes of the hull's points have a bit in common, everything in the hull is outside
//! that plane. If none has any bit, everything is visible and needs no clipping at all.

use glam::{DMat4, DVec4};

use super::outcode::{ClipPoint, Outcode, ZClip};
use super::volume::Volume;

/// Where a hull lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Containment {
    Inside,
    Outside,
    Straddling,
}

/// The clipping that is still to be done for some geometry, after the hulls around it were tested.
#[derive(Clone, Debug)]
pub(crate) struct Scope {
    /// The planes of clip space that may cut the geometry.
    pub(crate) straddled: Outcode,
    /// The clip volume, in the geometry's coordinates. It is empty once a hull was rejected.
    pub(crate) volume: Volume,
    /// How many hulls have been tested to get here.
    pub(crate) tests: usize,
}

impl Scope {
    /// The scope before any hull is tested: every plane may cut the geometry.
    pub(crate) fn untested(volume: Volume) -> Self {
        Self { straddled: Outcode::EVERY_PLANE, volume, tests: 0 }
    }

    pub(crate) fn containment(&self) -> Containment {
        if self.volume.is_nothing() {
            Containment::Outside
        } else if self.straddled.is_inside() && self.volume.is_everything() {
            Containment::Inside
        } else {
            Containment::Straddling
        }
    }

    /// The scope of what lies in the convex hull of `points`, which `t1` takes to clip space.
    pub(crate) fn within(&self, points: &[DVec4], t1: &DMat4, z_clip: ZClip) -> Self {
        self.with_outcodes(points.iter().map(|&point| ClipPoint::new(*t1 * point, z_clip).outcode), points)
    }

    /// As [`Self::within`], given the `outcodes` of the points. Only a clip volume needs the points themselves.
    #[inline]
    pub(crate) fn with_outcodes(
        &self,
        outcodes: impl IntoIterator<Item = Outcode>,
        points: &[DVec4],
    ) -> Self {
        let (mut common, mut straddled) = (Outcode::EVERY_PLANE, Outcode::INSIDE);
        for outcode in outcodes {
            common = common & outcode;
            straddled = straddled | outcode;
        }
        let volume = if common.is_inside() { self.volume.within(points) } else { Volume::any([]) };
        Self { straddled, volume, tests: self.tests + 1 }
    }
}
