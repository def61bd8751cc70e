//! The box that some geometry takes up on a raster.

use glam::Vec3;

/// A box in a raster's coordinates. Its z is reversed Z, so `high.z` is the nearest depth.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ScreenBounds {
    pub(crate) low: Vec3,
    pub(crate) high: Vec3,
}

impl ScreenBounds {
    /// The box between two corners, grown by more than rounding to single precision can move a point.
    #[inline]
    pub(crate) fn padded(low: Vec3, high: Vec3) -> Self {
        /// A box near the eye can be vast. This is beyond any raster, and well within an `i32`.
        const LIMIT: Vec3 = Vec3::new(1e7, 1e7, f32::INFINITY);
        const SLACK: f32 = 0.01;
        const RELATIVE_DEPTH_SLACK: f32 = 1e-4;
        let slack = Vec3::new(SLACK, SLACK, RELATIVE_DEPTH_SLACK * (high.z - low.z + 0.1 * high.z.abs()));
        Self { low: (low - slack).clamp(-LIMIT, LIMIT), high: (high + slack).clamp(-LIMIT, LIMIT) }
    }
}
