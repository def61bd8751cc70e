//! Arcs, ellipses and polylines with bulges.

use std::f64::consts::TAU;

use glam::{DMat4, DVec3};

use super::record::Record;
use crate::geometry::EllipticArc;
use crate::import::linework::Linework;

/// A bulge below this bends a segment by less than rounding moves the centre of its arc.
const MIN_BULGE: f64 = 1e-8;

/// The anticlockwise angle from `start` to `end`. Equal angles give a full turn.
pub(super) fn sweep(start: f64, end: f64) -> f64 {
    let sweep = (end - start).rem_euclid(TAU);
    if sweep < 1e-9 { TAU } else { sweep }
}

/// A whole ellipse about a point of `ocs`, whose minor axis is `ratio` times its `major`.
pub(super) fn ellipse(ocs: &DMat4, centre: DVec3, major: DVec3, ratio: f64) -> EllipticArc {
    EllipticArc {
        centre: ocs.transform_point3(centre),
        axes: [major, ratio * DVec3::Z.cross(major)].map(|axis| ocs.transform_vector3(axis)),
        start: 0.0,
        sweep: TAU,
        rise: DVec3::ZERO,
    }
}

/// Adds an arc. A whole ellipse is closed exactly, and an arc of no size becomes a dot.
pub(super) fn add_arc(linework: &mut Linework, arc: &EllipticArc) {
    let [start, end] = arc.ends();
    if arc.axes[0] == DVec3::ZERO {
        return linework.point(start);
    }
    linework.arc(arc, [start, if arc.sweep.abs() == TAU { start } else { end }]);
}

/// A `CIRCLE` or an `ARC`.
pub(super) fn circular(linework: &mut Linework, record: Record<'_>) {
    let [start, end] = [50, 51].map(|code| record.number(code).to_radians());
    let circle = ellipse(&record.ocs(), record.point(10), DVec3::X * record.number(40).abs(), 1.0);
    add_arc(linework, &EllipticArc { start, sweep: sweep(start, end), ..circle });
}

/// An `ELLIPSE`, which unlike a circle is given in the drawing's own coordinates.
pub(super) fn elliptic(linework: &mut Linework, record: Record<'_>) {
    let major = record.point(11);
    let normal = record.ocs().z_axis.truncate();
    let (start, end) = (record.number(41), record.number_or(42, TAU));
    // A full turn that was written with few digits may end just past its start.
    let sweep = if (end - start - TAU).abs() < 1e-4 { TAU } else { sweep(start, end) };
    let axes = [major, record.number_or(40, 1.0) * normal.cross(major)];
    add_arc(linework, &EllipticArc { centre: record.point(10), axes, start, sweep, rise: DVec3::ZERO });
}

#[derive(Clone, Copy)]
pub(super) struct PolylineVertex {
    pub(super) point: DVec3,
    /// The tangent of a quarter of the angle of the arc to the next corner, anticlockwise.
    pub(super) bulge: f64,
}

pub(super) struct DxfPolyline {
    pub(super) corners: Vec<PolylineVertex>,
    pub(super) is_closed: bool,
}

impl DxfPolyline {
    /// A polyline at one `elevation`, from records that each give x, y and a bulge.
    pub(super) fn flat<'a>(
        corners: impl Iterator<Item = Record<'a>>,
        elevation: f64,
        is_closed: bool,
    ) -> Self {
        let corner = |record: Record<'_>| PolylineVertex {
            point: record.point(10).with_z(elevation),
            bulge: record.number(42),
        };
        Self { corners: corners.map(corner).collect(), is_closed }
    }

    pub(super) fn straight(points: impl IntoIterator<Item = DVec3>, is_closed: bool) -> Self {
        Self {
            corners: points.into_iter().map(|point| PolylineVertex { point, bulge: 0.0 }).collect(),
            is_closed,
        }
    }

    /// A polyline with any bulge is added entirely as curves, so that it stays one stroke.
    pub(super) fn add_to(&self, linework: &mut Linework, ocs: &DMat4) {
        let is_curved = self.corners.iter().any(|corner| corner.bulge.abs() > MIN_BULGE);
        let closing = if self.is_closed { self.corners.first() } else { None };
        let sides = self.corners.iter().zip(self.corners.iter().skip(1).chain(closing));
        for (corner, next) in sides.filter(|(corner, next)| corner.point != next.point) {
            let ends = [corner.point, next.point].map(|point| ocs.transform_point3(point));
            if corner.bulge.abs() > MIN_BULGE {
                linework.arc(&corner.arc_to(next.point, ocs), ends);
            } else if is_curved {
                linework.curve(&ends.map(|end| end.extend(1.0)));
            } else {
                linework.line(ends[0], ends[1]);
            }
        }
    }
}

impl PolylineVertex {
    fn arc_to(&self, end: DVec3, ocs: &DMat4) -> EllipticArc {
        let to_the_left = DVec3::Z.cross(end - self.point);
        let centre = self.point.midpoint(end) + to_the_left * (1.0 / self.bulge - self.bulge) / 4.0;
        let circle = ellipse(ocs, centre, self.point - centre, 1.0);
        EllipticArc { sweep: 4.0 * libm::atan(self.bulge), ..circle }
    }
}
