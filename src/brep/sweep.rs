//! Surfaces of extrusion and of revolution. Both are spline surfaces, exactly.

use glam::{DVec2, DVec3, DVec4};

use super::axes::Axes;
use super::curve::{Curve, part_of_spline};
use super::spline::Spline;
use super::spline_surface::SplineSurface;
use crate::geometry::Aabb;

impl SplineSurface {
    /// The surface that `profile` sweeps as it moves in `direction`, for far enough to pass through `hull`.
    pub(crate) fn extrusion(profile: &Spline, direction: DVec3, hull: Aabb) -> Self {
        let reach = direction.abs().dot(hull.size() + profile.hull().size());
        let middle = direction.dot(hull.centre() - profile.hull().centre());
        let path = Spline::line([middle - reach, middle + reach].map(|distance| distance * direction));
        let row =
            |&control: &DVec4| path.ends().map(|offset| control + control.w * offset.extend(0.0)).into();
        Self::new([profile, &path], profile.controls.iter().map(row).collect())
    }

    /// The sheets that `profile` sweeps as it turns about the z of `axes`. A new one starts wherever the
    /// profile crosses the axis, so that each has its poles at its ends.
    pub(crate) fn revolution(profile: &Spline, axes: Axes) -> Vec<Self> {
        let crossings = axis_crossings(profile, axes);
        let [first, last] = profile.ends();
        let cuts = match crossings[..] {
            [] => return vec![Self::sheet(profile, axes)],
            [start, .., end] if first.abs_diff_eq(last, 1e-9 * start.distance(end)) => {
                [&[end], &crossings[..]].concat()
            }
            _ => [&[first], &crossings[..], &[last]].concat(),
        };
        cuts.windows(2).map(|ends| Self::sheet(&part_of_spline(profile, [ends[0], ends[1]]), axes)).collect()
    }

    fn sheet(profile: &Spline, axes: Axes) -> Self {
        let unit_circle =
            Curve::Ellipse { axes: Axes::new(DVec3::ZERO, DVec3::Z, DVec3::X), radii: DVec2::ONE };
        let circle = unit_circle.between([DVec3::X; 2], true).to_spline();
        let turned = |turn: DVec4, control: DVec4| {
            let radial = (control.project() - axes.origin).reject_from_normalized(axes.z);
            let centre = control.project() - radial;
            (centre * turn.w + radial * turn.x + axes.z.cross(radial) * turn.y).extend(turn.w) * control.w
        };
        let row = |&turn: &DVec4| profile.controls.iter().map(|&control| turned(turn, control)).collect();
        Self::new([&circle, profile], circle.controls.iter().map(row).collect())
    }
}

/// The points at which `profile` passes through the z axis of `axes`, found by bisection.
fn axis_crossings(profile: &Spline, axes: Axes) -> Vec<DVec3> {
    const MAX_CROSSINGS: usize = 8;
    let radial = |parameter: f64| (profile.point(parameter) - axes.origin).reject_from_normalized(axes.z);
    let gap = 1e-6 * profile.hull().size().length();
    let in_span =
        |span: usize| [0.001, 0.25, 0.5, 0.75, 0.999].map(|fraction| profile.spans.within(span, fraction));
    let samples: Vec<f64> =
        (0..profile.spans.len()).flat_map(in_span).filter(|&at| radial(at).length() > gap).collect();
    let crossing = |pair: &[f64]| {
        let (mut low, mut high, side) = (pair[0], pair[1], radial(pair[0]));
        for _ in 0..f64::MANTISSA_DIGITS {
            let middle = low.midpoint(high);
            *if radial(middle).dot(side) > 0.0 { &mut low } else { &mut high } = middle;
        }
        (radial(low).length() <= gap).then(|| profile.point(low))
    };
    let straddles = samples.windows(2).filter(|pair| radial(pair[0]).dot(radial(pair[1])) < 0.0);
    straddles.filter_map(crossing).take(MAX_CROSSINGS).collect()
}
