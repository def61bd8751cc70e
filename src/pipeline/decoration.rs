//! Dashes and the markers of points. They have a fixed size in the picture, so they are made after the viewport.

use std::f64::consts::{SQRT_2, TAU};

use glam::{DVec2, DVec3, DVec4, Vec3Swizzles, Vec4Swizzles};

use super::viewport::Viewport;
use crate::style::{Appearance, LineWidth, PointMarker};

/// A dash with its gap, and a marker's radius, in heights of a line of text.
const DASH_PERIOD: f64 = 1.25;
const MARKER_RADIUS: f64 = 0.4;
/// The part of a period that is drawn. A dash looks longer than this, since both its ends are inked.
const DASH_SHARE: f64 = 0.4;

#[derive(Clone, Copy, Default)]
pub(super) struct Decoration {
    pub(super) width: LineWidth,
    pub(super) is_dashed: bool,
    pub(super) marker: Option<PointMarker>,
    /// The height of a line of text, along each of the device's axes.
    unit: DVec2,
    /// The least and the greatest corner of the picture.
    bounds: [DVec2; 2],
    /// How far through a period the last line ended.
    phase: f64,
}

impl Decoration {
    pub(super) fn new(appearance: Appearance, viewport: &Viewport) -> Self {
        let [start, end] = [DVec4::W, DVec4::ONE].map(|corner| (viewport.t2 * corner).xy());
        Self {
            width: appearance.width.unwrap_or_default(),
            is_dashed: appearance.is_dashed.unwrap_or(false),
            marker: appearance.marker,
            unit: (end - start).abs() / viewport.size * viewport.text_height,
            bounds: [start.min(end), start.max(end)],
            phase: 0.0,
        }
    }

    /// The dashes of a line, in step with those of the last one if it `goes_on` from there.
    pub(super) fn dashes(
        &mut self,
        [from, to]: [DVec3; 2],
        goes_on: bool,
    ) -> impl Iterator<Item = [DVec3; 2]> + use<> {
        let start = if goes_on { self.phase } else { 0.0 };
        let periods = ((to - from).xy() / self.unit).length() / DASH_PERIOD;
        let periods = if periods.is_normal() { periods } else { f64::EPSILON };
        self.phase = (start + periods).fract();
        (0..(start + periods).ceil() as u32).filter_map(move |dash| {
            let [begin, end] =
                [0.0, DASH_SHARE].map(|share| ((f64::from(dash) + share - start) / periods).clamp(0.0, 1.0));
            (begin < end).then(|| [from.lerp(to, begin), from.lerp(to, end)])
        })
    }

    /// The strokes of a marker. One at the border is pressed into the picture.
    pub(super) fn strokes(self, marker: PointMarker, at: DVec3) -> impl Iterator<Item = [DVec3; 2]> {
        // Each is some regular polygons: the radii, the sides, the first corner's angle in sides, and the corners to skip.
        let (radii, sides, start, skip): (&[f64], u32, f64, u32) = match marker {
            PointMarker::Dot => (&[0.7, 0.56, 0.42, 0.28, 0.14, 0.02], 12, 0.0, 1),
            PointMarker::Circle => (&[1.0], 16, 0.0, 1),
            PointMarker::Square => (&[0.85 * SQRT_2], 4, 0.5, 1),
            PointMarker::Cross => (&[0.85 * SQRT_2], 4, 0.5, 2),
            PointMarker::Plus => (&[1.2], 4, 0.0, 2),
        };
        let corner = move |radius: f64, index: u32| {
            let offset = DVec2::from_angle(TAU * (f64::from(index) + start) / f64::from(sides))
                * radius
                * MARKER_RADIUS;
            (at.xy() + offset * self.unit).max(self.bounds[0]).min(self.bounds[1]).extend(at.z)
        };
        radii.iter().flat_map(move |&radius| {
            (0..sides / skip).map(move |index| [corner(radius, index), corner(radius, index + skip)])
        })
    }
}
