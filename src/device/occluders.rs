//! Whatever takes the faces of a frame, all of which come before any line.

use glam::{DVec3, Vec3};

use super::shade::Shade;

pub(crate) struct Triangles<'a, Shades> {
    pub(crate) points: &'a [DVec3],
    /// Indices of `points`.
    pub(crate) corners: &'a [[u8; 3]],
    /// Those at the corners, for an index of `corners`. Ask only for the triangles that can be seen.
    pub(crate) shades: Shades,
}

impl<Shades> Triangles<'_, Shades> {
    #[inline(always)]
    pub(crate) fn get(&self, index: usize) -> [DVec3; 3] {
        let [a, b, c] = self.corners[index];
        [self.points[usize::from(a)], self.points[usize::from(b)], self.points[usize::from(c)]]
    }
}

/// A box on a raster that holds some geometry, with room for rounding. Its z is the nearness.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    pub(crate) low: Vec3,
    pub(crate) high: Vec3,
}

impl Extent {
    #[inline]
    pub(crate) fn new(low: Vec3, high: Vec3) -> Self {
        /// More than rounding to single precision can move a dot, and can change a nearness by.
        const SLACK: f32 = 0.01;
        const NEARNESS_SLACK: f32 = 1e-4;
        let slack = Vec3::new(SLACK, SLACK, NEARNESS_SLACK * (high.z - low.z + 0.1 * high.z.abs()));
        Self { low: low - slack, high: high + slack }
    }
}

pub(crate) trait Occluders {
    /// Whether it does less work if the nearest faces come first.
    const SORTS: bool;

    /// Whether a triangle's corners may differ in shade.
    fn shades_smoothly(&self) -> bool;

    fn triangles(&mut self, triangles: Triangles<'_, impl Fn(usize) -> [Shade; 3]>);

    /// A planar area under the even-odd rule.
    fn area(&mut self, rings: &[Vec<DVec3>], shade: Shade);

    /// Whether no face in `extent` could be nearer than those that it has.
    fn covers(&self, _extent: &Extent) -> bool {
        false
    }

    /// Whether it can take no more, so that the rest need not be sent.
    fn is_full(&self) -> bool {
        false
    }
}
