//! T1: from the world to clip space.

use glam::{DMat4, DVec2, DVec3, DVec4, Vec3Swizzles, dvec2, dvec4};

use super::{Camera, Framing, ProjectionKind};
use crate::geometry::Aabb;

/// How far [`Projection::z_beyond`] is behind the farthest point, in half heights of the view. With
/// some, all of a flat scene is equally near. It is no round number, so that the depths of a scene
/// made of round numbers do not fall on the very step between two depth keys.
const CLEARANCE: f64 = 0.137;

/// A camera as it stands for one frame, on one canvas.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Projection {
    pub(crate) t1: DMat4,
    /// The share of the canvas's width and height that clip space's unit square covers.
    pub(crate) coverage: DVec2,
    /// A clip-space Z that is beyond everything, or at least all that is near the target. A raster
    /// measures nearness from there.
    pub(crate) z_beyond: f64,
    pub(crate) depth_scale: DepthScale,
    /// Distances from the eye. `far` may be infinite.
    pub(crate) near: f64,
    pub(crate) far: f64,
}

/// How much clip-space Z changes over a step in depth as long as the view is high there.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct DepthScale {
    pub(crate) at_zero: f64,
    pub(crate) slope: f64,
}

impl Projection {
    /// As [`Self::depth_scale`], but by a raster's nearness, and for a step of one of the samples
    /// that it is `height` of high.
    pub(crate) fn sample_depth(&self, height: f64) -> DepthScale {
        let samples = height * self.coverage.y;
        DepthScale {
            at_zero: self.depth_scale.at(self.z_beyond) / samples,
            slope: -self.depth_scale.slope / samples,
        }
    }
}

impl DepthScale {
    pub(crate) fn at(&self, z: f64) -> f64 {
        self.at_zero + self.slope * z
    }

    /// A line that is no farther than this behind a face lies on it.
    #[inline]
    pub(crate) fn contact(&self, z: f64) -> f64 {
        /// In heights of the view.
        const CONTACT: f64 = 2e-5;
        CONTACT * self.at(z).abs()
    }
}

impl Camera {
    /// `aspect` is the canvas's width over its height, and `hull` holds the scene.
    pub(crate) fn projection(&self, aspect: f64, hull: &Aabb) -> Projection {
        let (half_size, filled) = (self.half_size_on(aspect), self.filled_half_size(aspect));
        let depths = self.depths_of(hull);
        let [near, far] = self.planes(depths);

        let depth = self.depth_row();
        let [x, y, w] = self.window_rows();
        let (z, depth_scale) = match self.kind {
            ProjectionKind::Perspective => {
                let at_infinity = 1.0 / (1.0 - near / far);
                let spread = 2.0 * half_size.y / self.distance();
                (
                    (depth - near * DVec4::W) * at_infinity,
                    DepthScale { at_zero: at_infinity * spread, slope: -spread },
                )
            }
            ProjectionKind::Parallel => (
                (depth - near * DVec4::W) / (far - near),
                DepthScale { at_zero: 2.0 * half_size.y / (far - near), slope: 0.0 },
            ),
        };
        let to_unit = |row: DVec4, half: f64| row / (2.0 * half) + 0.5 * w;
        let matrix = DMat4::from_cols(to_unit(x, half_size.x), to_unit(y, half_size.y), z, w).transpose();
        let is_empty = near >= far;
        let matrix = if is_empty { nowhere() } else { matrix };

        let farthest = depths
            .map_or_else(|| self.farthest_without_end(far, half_size.y), |[_, greatest]| greatest)
            .max(near);
        let beyond = (farthest + CLEARANCE * half_size.y).min(f64::MAX.sqrt());
        let z_beyond = (matrix * dvec4(0.0, 0.0, self.eye.z - beyond, 1.0)).project().z;
        Projection {
            t1: matrix * self.to_view(),
            coverage: half_size / filled,
            z_beyond,
            depth_scale,
            near,
            far,
        }
    }

    /// Where a scene that has no end is taken to end. In perspective that is no matter, but in a parallel
    /// view the far plane is so remote that, measured from there, all that matters would be equally near.
    fn farthest_without_end(&self, far: f64, half_height: f64) -> f64 {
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

    /// Half the size of the least window that holds ours and has the canvas's shape.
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

    /// Gives the distance in front of the eye of a point in view coordinates.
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

    /// The least and the greatest distance in front of the eye.
    fn depths_of(&self, hull: &Aabb) -> Option<[f64; 2]> {
        let seen = hull.transformed(&self.to_view());
        seen.is_bounded().then_some([self.eye.z - seen.max.z, self.eye.z - seen.min.z])
    }

    /// Near and far. Whichever is not given is put just clear of the scene.
    fn planes(&self, depths: Option<[f64; 2]>) -> [f64; 2] {
        let distance = self.distance();
        let unbounded = if self.kind == ProjectionKind::Perspective { f64::INFINITY } else { 1e6 * distance };
        let [least, greatest] = depths.unwrap_or([0.0, unbounded]);
        let margin =
            if greatest.is_finite() { 0.02 * (greatest - least) + 0.01 * greatest.abs() } else { 0.0 };
        let near = match self.kind {
            ProjectionKind::Parallel => (least - margin).max(0.0),
            // The eye is among the scene. Nearer than this, Z would have too few digits left for the far end.
            ProjectionKind::Perspective if least <= 0.0 => (1e-5 * distance).max(1e-9 * margin),
            ProjectionKind::Perspective => (least - margin).max(0.5 * least).max(1e-9 * margin),
        };
        let near = self.near.unwrap_or(self.far.map_or(near, |far| near.min(far - 0.5 * far.abs())));
        [near, self.far.unwrap_or((greatest + margin).max(near + 0.01 * distance))]
    }

    /// The corners of the view volume between two depths, in the order of [`Aabb::corners`].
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
fn nowhere() -> DMat4 {
    DMat4::from_cols(DVec4::ZERO, DVec4::ZERO, DVec4::ZERO, dvec4(-1.0, -1.0, -1.0, 1.0))
}
