//! Fitting a camera to a scene: the default view, and bringing everything back into view.

use glam::{DMat4, DVec2, DVec3, DVec4, Vec3Swizzles, dvec3};

use super::{Framing, Orientation, ProjectionKind, Side, ViewCamera, ViewWindow};
use crate::world::World;

/// The eye's distance, in radii of the scene. It gives about the perspective of a 35 degree lens.
const DISTANCE: f64 = 3.2;
const MARGIN: f64 = 1.06;
/// The largest ratio between the eye distances of the quick and the thorough fit at which the quick one is kept.
const MAX_DISTANCE_RATIO: f64 = 1.2;
const AZIMUTH: f64 = 32.0;
const ELEVATION: f64 = 22.0;

/// Whether everything lies in one plane across an axis, as a drawing does.
pub(crate) fn is_flat(world: &World) -> bool {
    flat_axis(world).is_some()
}

fn flat_axis(world: &World) -> Option<DVec3> {
    let bounds = world.all_poses().unwrap_or(world).hull();
    let size = bounds.size();
    let is_flat = |axis: &DVec3| bounds.is_bounded() && size.dot(*axis) <= 1e-6 * size.max_element();
    [DVec3::Z, DVec3::Y, DVec3::X].into_iter().find(is_flat)
}

impl ViewCamera {
    /// A three-quarter view of the whole world, or a head-on parallel view of a flat one.
    pub(crate) fn fitted(world: &World, orientation: Orientation) -> Self {
        let up = orientation.up.vector();
        let mut camera;
        if let Some(normal) = flat_axis(world) {
            let up = if normal == DVec3::Z { DVec3::Y } else { up };
            // With Z up, the front is seen from -Y. From the other side a drawing would be mirrored.
            let eye = if normal == DVec3::Y && up == DVec3::Z { -normal } else { normal };
            camera = Self::looking_at(DVec3::ZERO, eye, up, 1.0);
            camera.kind = ProjectionKind::Parallel;
        } else {
            camera = Self::looking_at(DVec3::ZERO, DVec3::ONE, up, 1.0);
            camera.look_from(Side::Front);
            camera.orbit(if orientation.faces_away { 180.0 - AZIMUTH } else { AZIMUTH }, ELEVATION);
        }
        camera.fit(world);
        camera
    }

    /// A camera that sees `world` from above this one and well round to its side.
    #[cfg(feature = "cli")]
    pub(crate) fn observer(&self, world: &World) -> Self {
        let level = self.axes.x_axis.cross(self.up);
        let mut observer = Self::looking_at(DVec3::ZERO, level.normalize_or(self.axes.z_axis), self.up, 1.0);
        observer.orbit(50.0, 38.0);
        observer.frame(world, 1);
        observer
    }

    /// Frames the world from the present direction, leaving space for a solid to be orbited.
    pub(crate) fn fit(&mut self, world: &World) {
        let directions = if is_flat(world) { 1 } else { 8 };
        self.frame(world, directions);
        // Snapshots depend on the quick fit, so it is replaced only if it cuts off a pose or is much too near or far.
        if let Some(poses) = world.all_poses() {
            let mut thorough = *self;
            thorough.frame(poses, directions);
            let ratio = (self.distance() / thorough.distance()).max(thorough.distance() / self.distance());
            if !(ratio <= MAX_DISTANCE_RATIO && self.reach(poses).cmple(self.window.half_size).all()) {
                *self = thorough;
            }
        }
    }

    /// Moves the eye of a parallel view back, which changes nothing in the picture, until all of `world` is in front of it.
    pub(crate) fn stand_clear_of(&mut self, world: &World) {
        let nearest = world.hull().transformed(&self.to_view()).max.z - self.distance();
        if self.kind == ProjectionKind::Parallel && nearest.is_finite() && nearest > 0.0 {
            self.eye *= 1.0 + MARGIN * nearest / self.distance();
        }
    }

    /// How far from the centre of the window the world reaches.
    fn reach(&self, world: &World) -> DVec2 {
        let [x, y, w] = self.window_rows();
        let seen = world.rough_extent(&(DMat4::from_cols(x, y, DVec4::ZERO, w).transpose() * self.to_view()));
        seen.max.xy().max(-seen.min.xy())
    }

    /// Frames the world so that it fits from each of a number of `directions`, evenly spaced around it.
    pub(super) fn frame(&mut self, world: &World, directions: u32) {
        let bounds = world.rough_bounds();
        let radius = bounds.size().length() / 2.0;
        let radius = if radius.is_normal() { radius } else { 1.0 };
        let obliqueness = (self.eye.xy() - self.window.centre) / self.eye.z;
        self.eye = dvec3(obliqueness.x, obliqueness.y, 1.0) * DISTANCE * radius;
        (self.target, self.pivot) = (bounds.centre(), bounds.centre());
        (self.near, self.far) = (None, None);
        self.window = ViewWindow { centre: DVec2::ZERO, half_size: DVec2::ZERO, framing: Framing::Widen };

        let mut turned = *self;
        let mut reach = DVec2::ZERO;
        for _ in 0..directions {
            reach = reach.max(turned.reach(world));
            turned.orbit(360.0 / f64::from(directions), 0.0);
        }
        let reach = if reach.max_element() > 1e-9 * radius {
            reach.min(DVec2::splat(2.0 * radius))
        } else {
            DVec2::splat(radius)
        };
        self.window.half_size = reach.max(DVec2::splat(1e-3 * radius)) * MARGIN;
    }
}
