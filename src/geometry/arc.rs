//! Arcs of circles and ellipses, which rational quadratic curves give exactly, and helices.

use std::f64::consts::{FRAC_PI_2, PI};

use glam::{DVec3, DVec4};

/// The points `centre + axes[0] cos t + axes[1] sin t`, for `t` from `start` through `sweep` radians.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EllipticArc {
    pub(crate) centre: DVec3,
    pub(crate) axes: [DVec3; 2],
    pub(crate) start: f64,
    pub(crate) sweep: f64,
    /// How far the centre moves from start to end. Anything but zero makes a helix.
    pub(crate) rise: DVec3,
}

impl EllipticArc {
    /// No rational curve is a helix, so a helix gets short pieces, good to 1e-4 of a turn's rise.
    pub(crate) fn piece_count(&self) -> usize {
        let widest = if self.rise == DVec3::ZERO { FRAC_PI_2 } else { PI / 8.0 };
        ((self.sweep.abs() / widest - 1e-9).ceil() as usize).max(1)
    }

    pub(crate) fn ends(&self) -> [DVec3; 2] {
        [0.0, 1.0].map(|fraction| self.point(fraction, 1.0))
    }

    /// The control points of each piece. `ends` replace the arc's own, to meet its neighbours exactly.
    pub(crate) fn pieces(&self, ends: [DVec3; 2]) -> impl Iterator<Item = [DVec4; 3]> {
        let count = self.piece_count();
        let weight = libm::cos(self.sweep / count as f64 / 2.0);
        let joint = move |k: usize| match k {
            0 => ends[0],
            _ if k == count => ends[1],
            _ => self.point(k as f64 / count as f64, 1.0),
        };
        (0..count).map(move |k| {
            let where_tangents_meet = self.point((k as f64 + 0.5) / count as f64, 1.0 / weight);
            [joint(k).extend(1.0), where_tangents_meet.extend(1.0) * weight, joint(k + 1).extend(1.0)]
        })
    }

    /// The point a `fraction` of the way along, moved to `scale` times its distance from the centre.
    fn point(&self, fraction: f64, scale: f64) -> DVec3 {
        self.centre + fraction * self.rise + scale * self.offset_at(self.start + fraction * self.sweep)
    }

    /// The vector from the centre to the ellipse, at the parameter `angle`.
    pub(crate) fn offset_at(&self, angle: f64) -> DVec3 {
        let (sin, cos) = libm::sincos(angle);
        self.axes[0] * cos + self.axes[1] * sin
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec3;

    use super::*;
    use crate::geometry::split_in_half;

    #[test]
    fn every_piece_lies_on_the_ellipse() {
        let axes = [dvec3(3.0, 0.0, 0.0), dvec3(0.0, 2.0, 0.0)];
        let arc = EllipticArc { centre: DVec3::ZERO, axes, start: 0.3, sweep: -4.0, rise: DVec3::ZERO };
        assert_eq!(arc.piece_count(), 3);
        for piece in arc.pieces(arc.ends()) {
            let quarter_way = split_in_half(&split_in_half(&piece)[..3])[2].project();
            assert!(((quarter_way / dvec3(3.0, 2.0, 1.0)).length() - 1.0).abs() < 1e-12);
        }
    }
}
