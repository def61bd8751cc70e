//! T1: from the world to clip space.

#[cfg(feature = "cli")]
use glam::DVec3;
use glam::{DMat4, DVec2, DVec4, Vec3Swizzles, dvec2, dvec4};

use super::{Framing, ProjectionKind, ViewCamera};
use crate::geometry::Aabb;

/// How far [`Projection::z_beyond`] is behind the farthest point, in half heights of the view. Without
/// a gap, a flat scene's reversed Z would be only rounding noise. The value is not round, so that the depths
/// of a scene made of round numbers do not fall exactly on the step between two depth keys.
const CLEARANCE: f64 = 0.137;

/// A camera as it stands for one frame, on one canvas.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "some parts are for the command"))]
pub(crate) struct Projection {
    pub(crate) t1: DMat4,
    /// The fraction of the canvas's width and height that clip space's unit square covers.
    pub(crate) coverage: DVec2,
    /// A clip-space Z that is beyond everything, or at least all that is near the target. Reversed Z
    /// is measured from there towards the eye.
    pub(crate) z_beyond: f64,
    pub(crate) depth_scale: DepthScale,
    /// The distances of the near and far planes from the eye. `far` may be infinite.
    pub(crate) near: f64,
    pub(crate) far: f64,
}

/// The change in clip-space Z over a step in depth of one view height, as a linear function of Z.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct DepthScale {
    pub(crate) at_zero: f64,
    pub(crate) slope: f64,
}

impl Projection {
    /// As [`Self::depth_scale`], but in reversed Z.
    pub(crate) fn reversed_depth_scale(&self) -> DepthScale {
        DepthScale { at_zero: self.depth_scale.at(self.z_beyond), slope: -self.depth_scale.slope }
    }

    /// As [`Self::reversed_depth_scale`], for a step of one sample of a raster that is `height` samples high.
    pub(crate) fn sample_depth(&self, height: f64) -> DepthScale {
        let (scale, samples) = (self.reversed_depth_scale(), height * self.coverage.y);
        DepthScale { at_zero: scale.at_zero / samples, slope: scale.slope / samples }
    }
}

impl DepthScale {
    pub(crate) fn at(&self, z: f64) -> f64 {
        self.at_zero + self.slope * z
    }

    /// The tolerance in Z, at depth `z`, within which a line behind a face counts as lying on the face.
    #[inline]
    pub(crate) fn contact_tolerance(&self, z: f64) -> f64 {
        /// The tolerance, in heights of the view.
        const CONTACT: f64 = 2e-5;
        CONTACT * self.at(z).abs()
    }
}

impl ViewCamera {
    /// `aspect` is the canvas's width over its height, and `hull` holds the scene.
    pub(crate) fn projection(&self, aspect: f64, hull: &Aabb) -> Projection {
        let half_size = self.half_size_on(aspect);
        let depths = self.depths_of(hull);
        let [near, far] = self.planes(depths);

        let depth = self.depth_row();
        let [x, y, w] = self.window_rows();
        let (z, depth_scale) = match self.kind {
            ProjectionKind::Perspective => {
                let at_infinity = 1.0 / (1.0 - near / far);
                let spread = 2.0 * half_size.y / self.distance();
                let depth_scale = DepthScale { at_zero: at_infinity * spread, slope: -spread };
                ((depth - near * DVec4::W) * at_infinity, depth_scale)
            }
            ProjectionKind::Parallel => (
                (depth - near * DVec4::W) / (far - near),
                DepthScale { at_zero: 2.0 * half_size.y / (far - near), slope: 0.0 },
            ),
        };
        let to_unit = |row: DVec4, half: f64| row / (2.0 * half) + 0.5 * w;
        let matrix = DMat4::from_cols(to_unit(x, half_size.x), to_unit(y, half_size.y), z, w).transpose();
        let matrix = if near >= far { reject_everything() } else { matrix };

        let farthest =
            depths.map_or_else(|| self.unbounded_depth(far, half_size.y), |[_, greatest]| greatest).max(near);
        let beyond = (farthest + CLEARANCE * half_size.y).min(f64::MAX.sqrt());
        let z_beyond = (matrix * dvec4(0.0, 0.0, self.eye.z - beyond, 1.0)).project().z;
        let coverage = half_size / self.filled_half_size(aspect);
        Projection { t1: matrix * self.to_view(), coverage, z_beyond, depth_scale, near, far }
    }

    /// The depth at which an unbounded scene is taken to end. In perspective the far plane will do. In a parallel
    /// view that plane is so remote that reversed Z, measured from there, could not tell nearby depths apart.
    fn unbounded_depth(&self, far: f64, half_height: f64) -> f64 {
        const HALF_HEIGHTS: f64 = 64.0;
        match self.kind {
            ProjectionKind::Perspective => far,
            ProjectionKind::Parallel => far.min(self.distance() + HALF_HEIGHTS * half_height),
        }
    }

    /// Half the size of the window that becomes clip space's unit square.
    fn half_size_on(&self, aspect: f64) -> DVec2 {
        match self.window.framing {
            Framing::Widen => self.filled_half_size(aspect),
            Framing::Letterbox => self.window.half_size,
        }
    }

    /// Half the size of the smallest window that holds the camera's and has the canvas's shape.
    pub(super) fn filled_half_size(&self, aspect: f64) -> DVec2 {
        let half_size = self.window.half_size;
        dvec2(aspect, 1.0) * half_size.y.max(half_size.x / aspect)
    }

    /// The size at the target of all that a canvas shows.
    pub(crate) fn filled_size(&self, aspect: f64) -> DVec2 {
        2.0 * self.filled_half_size(aspect)
    }

    pub(super) fn to_view(self) -> DMat4 {
        DMat4::from_mat3(self.axes.transpose()) * DMat4::from_translation(-self.target)
    }

    /// The matrix row that takes a point in view coordinates to its distance in front of the eye.
    fn depth_row(&self) -> DVec4 {
        dvec4(0.0, 0.0, -1.0, self.eye.z)
    }

    /// The rows x, y and w that project view coordinates onto the window, measured from its centre.
    pub(super) fn window_rows(&self) -> [DVec4; 3] {
        let centre = self.window.centre;
        // The line from the window's centre to the eye is sheared onto the n axis.
        let shear = (self.eye.xy() - centre) / self.eye.z;
        let (x, y) = (dvec4(1.0, 0.0, -shear.x, -centre.x), dvec4(0.0, 1.0, -shear.y, -centre.y));
        match self.kind {
            ProjectionKind::Perspective => [x * self.eye.z, y * self.eye.z, self.depth_row()],
            ProjectionKind::Parallel => [x, y, DVec4::W],
        }
    }

    /// The least and the greatest distance of `hull` in front of the eye, if it is bounded.
    fn depths_of(&self, hull: &Aabb) -> Option<[f64; 2]> {
        let seen = hull.transformed(&self.to_view());
        seen.is_bounded().then_some([self.eye.z - seen.max.z, self.eye.z - seen.min.z])
    }

    /// The distances of the near and far planes. One that is not given is put just clear of the scene's `depths`.
    fn planes(&self, depths: Option<[f64; 2]>) -> [f64; 2] {
        let distance = self.distance();
        let unbounded = if self.kind == ProjectionKind::Perspective { f64::INFINITY } else { 1e6 * distance };
        let [least, greatest] = depths.unwrap_or([0.0, unbounded]);
        let margin =
            if greatest.is_finite() { 0.02 * (greatest - least) + 0.01 * greatest.abs() } else { 0.0 };
        let near = match self.kind {
            ProjectionKind::Parallel => (least - margin).max(0.0),
            // The scene reaches the eye. A nearer plane would leave Z too little precision at the far end.
            ProjectionKind::Perspective if least <= 0.0 => (1e-5 * distance).max(1e-9 * margin),
            ProjectionKind::Perspective => (least - margin).max(0.5 * least).max(1e-9 * margin),
        };
        let near = self.near.unwrap_or(self.far.map_or(near, |far| near.min(far - 0.5 * far.abs())));
        [near, self.far.unwrap_or((greatest + margin).max(near + 0.01 * distance))]
    }

    /// The corners of the view volume between two depths, in the order of [`Aabb::corners`].
    #[cfg(feature = "cli")]
    pub(crate) fn frustum(&self, aspect: f64, depths: [f64; 2]) -> [DVec3; 8] {
        let half_size = self.half_size_on(aspect);
        let square = Aabb { min: (-half_size).extend(depths[0]), max: half_size.extend(depths[1]) };
        square.corners().map(|corner| {
            let on_window = self.window.centre.extend(0.0) + corner.truncate().with_z(0.0);
            let towards_eye = match self.kind {
                ProjectionKind::Perspective => self.eye - on_window,
                ProjectionKind::Parallel => self.eye - self.window.centre.extend(0.0),
            };
            self.target + self.axes * (on_window + towards_eye * (1.0 - corner.z / self.eye.z))
        })
    }
}

/// Sends every point to one that is outside clip space, whatever its sign.
fn reject_everything() -> DMat4 {
    DMat4::from_cols(DVec4::ZERO, DVec4::ZERO, DVec4::ZERO, dvec4(-1.0, -1.0, -1.0, 1.0))
}
