//! Drawing the inspector's own lines, which are given in the world, over a picture.

use glam::{DMat4, DVec3, DVec4, dvec3};

use crate::camera::Projection;
use crate::clip::{Algorithm, Clipper, Transformed, Volume, ZClip};
use crate::device::{Device, Pen};
use crate::geometry::Aabb;
use crate::pipeline::{Driver, Viewport};

pub(super) struct Sketch<'a, D> {
    pub(super) driver: Driver<'a, D>,
    pub(super) t1: DMat4,
    pub(super) viewport: Viewport,
    z_clip: ZClip,
    clipper: Clipper,
}

impl<'a, D: Device> Sketch<'a, D> {
    pub(super) fn new(device: &'a mut D, projection: &Projection, z_clip: ZClip) -> Self {
        let (viewport, clipper) = (Viewport::of(device, projection), Clipper::new(Algorithm::Blinn, z_clip));
        Self { driver: Driver::new(device), t1: projection.t1, viewport, z_clip, clipper }
    }

    pub(super) fn line(&mut self, pen: Pen, ends: [DVec4; 2]) {
        self.in_clip_space(pen, ends.map(|end| self.t1 * end));
    }

    fn in_clip_space(&mut self, pen: Pen, ends: [DVec4; 2]) {
        let mut table = self.clipper.classify(&Volume::default(), ends.map(Transformed::untouched));
        self.driver.select(pen);
        self.viewport.lines(table.clip([0, 1])).for_each(|line| self.driver.lone_line(line));
    }

    /// The edges between eight corners that are in the order of [`Aabb::corners`].
    pub(super) fn cuboid(&mut self, pen: Pen, corners: &[DVec4; 8]) {
        Aabb::edges().for_each(|edge| self.line(pen, edge.map(|corner| corners[corner])));
    }

    /// A cross that reaches `arm` marks from a point, whatever the zoom.
    pub(super) fn cross(&mut self, pen: Pen, point: DVec4, arm: f64) {
        let (centre, arm) = (self.t1 * point, arm * self.driver.device.mark_size());
        // A cut lies on a plane, and rounding may have put it just beyond.
        let is_in_depth = (-1e-6..=1.0 + 1e-6).contains(&(centre.z / centre.w)) || self.z_clip == ZClip::Off;
        if centre.w > 0.0 && is_in_depth {
            let centre = centre.project();
            let centre = centre.with_z(centre.z.clamp(0.0, 1.0));
            for slant in [1.0, -1.0] {
                let offset: DVec3 =
                    arm * dvec3(1.0 / self.viewport.size.x, slant / self.viewport.size.y, 0.0);
                self.in_clip_space(pen, [centre - offset, centre + offset].map(|end| end.extend(1.0)));
            }
        }
    }
}
