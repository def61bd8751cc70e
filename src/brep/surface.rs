//! The surfaces that faces lie on, as maps from parameters (u, v) to space and back.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, Vec3Swizzles, dvec2};

use super::axes::Axes;
use super::grid::GridAxis;
use super::spline_surface::SplineSurface;
use super::tolerance::Tolerance;

#[derive(Debug)]
pub(crate) enum ParametricSurface {
    Plane(Axes),
    /// u is the angle about z, and v the height. The radius is `radius + slope * v`, so a cylinder has no slope.
    Cone {
        axes: Axes,
        radius: f64,
        slope: f64,
    },
    /// u is the angle about z, and v the angle round the tube. A sphere has a `major` radius of zero.
    /// If the tube crosses the axis, a positive `major` gives the outer sheet and a negative one the inner.
    Torus {
        axes: Axes,
        major: f64,
        minor: f64,
    },
    Spline(Box<SplineSurface>),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct SurfacePoint {
    pub(super) position: DVec3,
    /// The unit normal on the front of the surface, from where u and v run anticlockwise.
    pub(super) normal: DVec3,
}

/// A border of the parameters that is a single point in space, such as the apex of a cone.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pole {
    /// The parameter that is constant there: 0 for u, and 1 for v.
    pub(super) axis: usize,
    pub(super) value: f64,
    /// Whether the surface lies at values less than this one.
    pub(super) is_upper: bool,
}

impl From<SplineSurface> for ParametricSurface {
    fn from(spline: SplineSurface) -> Self {
        Self::Spline(Box::new(spline))
    }
}

impl ParametricSurface {
    pub(crate) fn cone(axes: Axes, radius: f64, slope: f64) -> Self {
        Self::Cone { axes: axes.canonical(), radius, slope }
    }

    pub(crate) fn torus(axes: Axes, major: f64, minor: f64) -> Self {
        Self::Torus { axes: axes.canonical(), major, minor }
    }

    /// A cone has two nappes, and a torus whose tube crosses its axis has two sheets. This is the other one.
    pub(crate) fn other_sheet(&self) -> Option<Self> {
        match *self {
            Self::Cone { axes, radius, slope } if slope != 0.0 => Some(Self::cone(axes, -radius, -slope)),
            Self::Torus { axes, major, minor } if major != 0.0 && major.abs() < minor => {
                Some(Self::torus(axes, -major, minor))
            }
            _ => None,
        }
    }

    pub(crate) fn distance_to(&self, point: DVec3) -> f64 {
        self.at(self.nearest(point, None, 0.0)).position.distance(point)
    }

    pub(super) fn at(&self, uv: DVec2) -> SurfacePoint {
        match self {
            Self::Plane(axes) => {
                SurfacePoint { position: axes.origin + uv.x * axes.x + uv.y * axes.y, normal: axes.z }
            }
            Self::Cone { axes, radius, slope } => {
                let radial = axes.radial(uv.x);
                let position = axes.origin + (radius + slope * uv.y) * radial + uv.y * axes.z;
                SurfacePoint { position, normal: (radial - slope * axes.z).normalize_or_zero() }
            }
            Self::Torus { axes, major, minor } => {
                let (radial, (sin, cos)) = (axes.radial(uv.x), libm::sincos(uv.y));
                let normal = cos * radial + sin * axes.z;
                SurfacePoint { position: axes.origin + major * radial + minor * normal, normal }
            }
            Self::Spline(spline) => spline.at(uv),
        }
    }

    /// The parameters of the point that is nearest to `point`. On a spline the search starts from `hint`,
    /// and is tried from elsewhere too unless that gets within `tolerance`.
    pub(super) fn nearest(&self, point: DVec3, hint: Option<DVec2>, tolerance: f64) -> DVec2 {
        let angle = |local: DVec3| libm::atan2(local.y, local.x);
        match self {
            Self::Plane(axes) => axes.local(point).xy(),
            Self::Cone { axes, radius, slope } => {
                let local = axes.local(point);
                dvec2(
                    angle(local),
                    (local.z + slope * (local.xy().length() - radius)) / (1.0 + slope * slope),
                )
            }
            Self::Torus { axes, major, .. } => {
                let local = axes.local(point);
                dvec2(angle(local), libm::atan2(local.z, local.xy().length() - major))
            }
            Self::Spline(spline) => spline.nearest(point, hint, tolerance),
        }
    }

    /// The period of u and of v, where the surface closes on itself.
    pub(super) fn periods(&self) -> [Option<f64>; 2] {
        match self {
            Self::Plane(_) => [None, None],
            Self::Cone { .. } => [Some(TAU), None],
            Self::Torus { major, minor, .. } => [Some(TAU), (major > minor).then_some(TAU)],
            Self::Spline(spline) => spline.periods,
        }
    }

    pub(super) fn poles(&self) -> Vec<Pole> {
        match *self {
            Self::Cone { radius, slope, .. } if slope != 0.0 => {
                vec![Pole { axis: 1, value: -radius / slope, is_upper: slope < 0.0 }]
            }
            Self::Torus { major, minor, .. } if major <= minor => {
                let value = libm::acos(-major / minor);
                vec![
                    Pole { axis: 1, value: -value, is_upper: false },
                    Pole { axis: 1, value, is_upper: true },
                ]
            }
            Self::Spline(ref spline) => spline.poles.clone(),
            _ => Vec::new(),
        }
    }

    /// Whether the surface has no border, so that loops alone do not say which side of them a face is on.
    pub(super) fn is_closed(&self) -> bool {
        match self.periods() {
            [Some(_), Some(_)] => true,
            [None, None] => false,
            // Files disagree on which side is the front of a self-crossing torus, and only use parts of one.
            _ => self.poles().len() == 2 && self.other_sheet().is_none(),
        }
    }

    /// The grid for a face whose parameters run from `low` to `high`.
    pub(super) fn grid(&self, [low, high]: [DVec2; 2], tolerance: Tolerance) -> [GridAxis; 2] {
        /// A plane needs no steps. Its face is scaled to this size only to keep the numbers in range.
        const PLANE_SIZE: f64 = 1024.0;
        let round = |radius: f64, period: Option<f64>| {
            GridAxis::curved(vec![DVec2::ZERO, dvec2(TAU, tolerance.circle_steps(radius))], period.is_some())
        };
        match *self {
            Self::Plane(_) => low
                .to_array()
                .map(|origin| GridAxis::straight(origin, PLANE_SIZE / (high - low).max_element())),
            Self::Cone { radius, slope, .. } => {
                let widest = (radius + slope * low.y).abs().max((radius + slope * high.y).abs());
                [round(widest, Some(TAU)), GridAxis::straight(low.y, 0.5 / (high.y - low.y))]
            }
            Self::Torus { major, minor, .. } => {
                [round(major + minor, Some(TAU)), round(minor, self.periods()[1])]
            }
            Self::Spline(ref spline) => [0, 1].map(|axis| spline.grid_axis(axis, [low, high], tolerance)),
        }
    }
}
