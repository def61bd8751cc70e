//! Arcs, ellipses and polylines with bulges.

use std::f64::consts::TAU;

use glam::{DMat4, DVec3};

use super::record::Record;
use crate::geometry::EllipticArc;
use crate::import::linework::Linework;

/// A bulge below this bends a segment by less than rounding moves the centre of its arc.
const STRAIGHT: f64 = 1e-8;

/// The anticlockwise angle from one to the other. From an angle to itself it is a full turn.
pub(super) fn sweep(start: f64, end: f64) -> f64 {
    let sweep = (end - start).rem_euclid(TAU);
    if sweep < 1e-9 { TAU } else { sweep }
}

/// A whole ellipse about a point of `plane`, whose minor axis is `ratio` times its `major`.
pub(super) fn ellipse(plane: &DMat4, centre: DVec3, major: DVec3, ratio: f64) -> EllipticArc {
    EllipticArc {
        centre: plane.transform_point3(centre),
        axes: [major, ratio * DVec3::Z.cross(major)].map(|axis| plane.transform_vector3(axis)),
        start: 0.0,
        sweep: TAU,
        rise: DVec3::ZERO,
    }
}

/// A whole ellipse ends exactly where it starts, and one of no size is a dot.
pub(super) fn add_arc(linework: &mut Linework, arc: &EllipticArc) {
    let [start, end] = arc.ends();
    match arc.axes[0] == DVec3::ZERO {
        true => linework.point(start),
        false => linework.arc(arc, [start, if arc.sweep.abs() == TAU { start } else { end }]),
    }
}

/// A `CIRCLE` or an `ARC`.
pub(super) fn circular(linework: &mut Linework, record: Record<'_>) {
    let [start, end] = [50, 51].map(|code| record.number(code).to_radians());
    let circle = ellipse(&record.plane(), record.point(10), DVec3::X * record.number(40).abs(), 1.0);
    add_arc(linework, &EllipticArc { start, sweep: sweep(start, end), ..circle });
}

/// An `ELLIPSE`, which unlike a circle is given in the drawing's own coordinates.
pub(super) fn elliptic(linework: &mut Linework, record: Record<'_>) {
    let (major, normal) = (record.point(11), record.plane().z_axis.truncate());
    let (start, end) = (record.number(41), record.number_or(42, TAU));
    // A full turn that was written with few digits may end just past its start.
    let sweep = if (end - start - TAU).abs() < 1e-4 { TAU } else { sweep(start, end) };
    let axes = [major, record.number_or(40, 1.0) * normal.cross(major)];
    add_arc(linework, &EllipticArc { centre: record.point(10), axes, start, sweep, rise: DVec3::ZERO });
}

/// A corner of a polyline.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub(super) point: DVec3,
    /// The tangent of a quarter of the angle of the arc to the next corner, anticlockwise.
    pub(super) bulge: f64,
}

pub(super) struct Polyline {
    pub(super) corners: Vec<Corner>,
    pub(super) is_closed: bool,
}

impl Polyline {
    /// From records that each give x, y and a bulge.
    pub(super) fn flat<'a>(
        corners: impl Iterator<Item = Record<'a>>,
        elevation: f64,
        is_closed: bool,
    ) -> Self {
        let corner = |record: Record<'_>| Corner {
            point: record.point(10).with_z(elevation),
            bulge: record.number(42),
        };
        Self { corners: corners.map(corner).collect(), is_closed }
    }

    pub(super) fn straight(points: impl IntoIterator<Item = DVec3>, is_closed: bool) -> Self {
        Self { corners: points.into_iter().map(|point| Corner { point, bulge: 0.0 }).collect(), is_closed }
    }

    /// One with any bulge is all curves, so that it stays one stroke.
    pub(super) fn add_to(&self, linework: &mut Linework, plane: &DMat4) {
        let is_curved = self.corners.iter().any(|corner| corner.bulge.abs() > STRAIGHT);
        let nexts = self.corners.iter().skip(1).chain(self.corners.first().filter(|_| self.is_closed));
        for (corner, next) in
            self.corners.iter().zip(nexts).filter(|(corner, next)| corner.point != next.point)
        {
            let ends = [corner.point, next.point].map(|point| plane.transform_point3(point));
            if corner.bulge.abs() > STRAIGHT {
                linework.arc(&corner.arc_to(next.point, plane), ends);
            } else if is_curved {
                linework.curve(&ends.map(|end| end.extend(1.0)));
            } else {
                linework.line(ends[0], ends[1]);
            }
        }
    }
}

impl Corner {
    fn arc_to(&self, end: DVec3, plane: &DMat4) -> EllipticArc {
        let to_the_left = DVec3::Z.cross(end - self.point);
        let centre = self.point.midpoint(end) + to_the_left * (1.0 / self.bulge - self.bulge) / 4.0;
        EllipticArc {
            sweep: 4.0 * libm::atan(self.bulge),
            ..ellipse(plane, centre, self.point - centre, 1.0)
        }
    }
}
