//! T2 for a raster.

use glam::{DMat4, DVec2, dvec3};

use crate::camera::Projection;

/// From clip space to a raster that is `samples` wide and high. It turns y downwards, and reverses Z.
pub(super) fn t2(samples: DVec2, projection: &Projection) -> DMat4 {
    let covered = samples * projection.coverage;
    let margin = samples * (1.0 - projection.coverage) / 2.0;
    DMat4::from_translation(dvec3(margin.x, margin.y + covered.y, projection.z_beyond))
        * DMat4::from_scale(dvec3(covered.x, -covered.y, -1.0))
}
