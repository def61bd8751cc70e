//! The curves that edges lie on, and the part of one that lies between two vertices.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, Vec3Swizzles, dvec2};

use super::axes::Axes;
use super::spline::Spline;
use super::tolerance::Tolerance;
use crate::geometry::{EllipticArc, flatten};

#[derive(Clone, Debug)]
pub(crate) enum Curve {
    Line {
        origin: DVec3,
        velocity: DVec3,
    },
    /// A circle, if the radii are equal.
    Ellipse {
        axes: Axes,
        radii: DVec2,
    },
    Hyperbola {
        axes: Axes,
        radii: DVec2,
    },
    Parabola {
        axes: Axes,
        focal_length: f64,
    },
    Spline(Spline),
}

#[derive(Clone, Debug)]
pub(crate) enum BoundedCurve {
    Arc(EllipticArc),
    Spline(Spline),
}

impl Curve {
    pub(crate) fn point(&self, t: f64) -> DVec3 {
        let place = |axes: &Axes, local: DVec2| axes.origin + local.x * axes.x + local.y * axes.y;
        match self {
            Self::Line { origin, velocity } => origin + t * velocity,
            Self::Ellipse { axes, radii } => place(axes, radii * dvec2(libm::cos(t), libm::sin(t))),
            Self::Hyperbola { axes, radii } => place(axes, radii * dvec2(libm::cosh(t), libm::sinh(t))),
            Self::Parabola { axes, focal_length } => place(axes, *focal_length * dvec2(t * t, 2.0 * t)),
            Self::Spline(spline) => spline.point(t),
        }
    }

    /// The whole curve, unless it has no end.
    pub(crate) fn whole(&self) -> Option<Spline> {
        match self {
            Self::Ellipse { .. } => Some(self.between([self.point(0.0); 2], true).to_spline()),
            Self::Spline(spline) => Some(spline.clone()),
            Self::Line { .. } | Self::Hyperbola { .. } | Self::Parabola { .. } => None,
        }
    }

    /// The part from one of `ends` to the other. On a closed curve it goes the way that the parameter grows
    /// if `is_forward`, and it goes right round if the ends are the same.
    pub(crate) fn between(&self, ends: [DVec3; 2], is_forward: bool) -> BoundedCurve {
        BoundedCurve::Spline(match self {
            Self::Line { .. } => Spline::line(ends),
            Self::Ellipse { axes, radii } => return BoundedCurve::Arc(arc(*axes, *radii, ends, is_forward)),
            Self::Hyperbola { axes, radii } => {
                let [from, to] = ends.map(|end| libm::asinh(axes.local(end).y / radii.y));
                let weight = libm::cosh((to - from) / 2.0);
                conic(ends, axes.origin + (self.point(from.midpoint(to)) - axes.origin) / weight, weight)
            }
            Self::Parabola { axes, focal_length } => {
                let [from, to] = ends.map(|end| axes.local(end).y / (2.0 * focal_length));
                conic(ends, axes.origin + *focal_length * (from * to * axes.x + (from + to) * axes.y), 1.0)
            }
            Self::Spline(spline) if is_forward => part_of_spline(spline, ends),
            Self::Spline(spline) => part_of_spline(&spline.reversed(), ends),
        })
    }
}

/// The conic whose tangents at its `ends` meet at `corner`.
fn conic(ends: [DVec3; 2], corner: DVec3, weight: f64) -> Spline {
    Spline::of_pieces([[ends[0].extend(1.0), corner.extend(1.0) * weight, ends[1].extend(1.0)]])
}

fn arc(axes: Axes, radii: DVec2, ends: [DVec3; 2], is_forward: bool) -> EllipticArc {
    /// Ends that are fewer radians apart than this are one point.
    const MIN_SWEEP: f64 = 1e-7;
    let axes = if radii.x == radii.y { axes.canonical() } else { axes };
    let [start, end] = ends.map(|end| axes.local(end).xy() / radii).map(|unit| libm::atan2(unit.y, unit.x));
    let direction = if is_forward { 1.0 } else { -1.0 };
    let sweep = (direction * (end - start)).rem_euclid(TAU);
    EllipticArc {
        centre: axes.origin,
        axes: [radii.x * axes.x, radii.y * axes.y],
        start,
        sweep: direction * if sweep < MIN_SWEEP { TAU } else { sweep },
        rise: DVec3::ZERO,
    }
}

pub(super) fn part_of_spline(spline: &Spline, ends: [DVec3; 2]) -> Spline {
    let ([first, last], [start, end]) = (spline.ends(), spline.spans.range());
    let gap = 1e-5 * spline.hull().size().length();
    let is_closed = first.distance(last) <= gap || ends[0] == ends[1];
    let from = if ends[0].distance(first) <= gap { start } else { spline.nearest(ends[0]) };
    let to = if ends[1].distance(last) <= gap { end } else { spline.nearest(ends[1]) };
    let pieces: Vec<_> = if from < to {
        spline.pieces_between(from, to).collect()
    } else if is_closed {
        spline.pieces_between(from, end).chain(spline.pieces_between(start, to)).collect()
    } else {
        // An open curve has only one way between two points, whatever the file says of its direction.
        let backwards: Vec<_> = spline.pieces_between(to, from).collect();
        backwards.into_iter().rev().map(|piece| piece.into_iter().rev().collect()).collect()
    };
    if pieces.is_empty() { Spline::line(ends) } else { Spline::of_pieces(pieces).with_ends(ends) }
}

impl BoundedCurve {
    pub(crate) fn to_spline(&self) -> Spline {
        match self {
            Self::Arc(arc) => Spline::of_pieces(arc.pieces(arc.ends())),
            Self::Spline(spline) => spline.clone(),
        }
    }

    pub(crate) fn middle(&self) -> DVec3 {
        match self {
            Self::Arc(arc) => arc.centre + arc.offset_at(arc.start + arc.sweep / 2.0),
            Self::Spline(spline) => spline.point(spline.spans.within(spline.spans.len() / 2, 0.5)),
        }
    }

    /// The points that divide the curve into chords, less its two ends.
    pub(super) fn inner_points(&self, tolerance: Tolerance) -> Vec<DVec3> {
        match self {
            Self::Arc(arc) => inner_points_of_arc(arc, tolerance),
            Self::Spline(spline) => inner_points_of_spline(spline, tolerance),
        }
    }
}

/// The points are at whole multiples of the step, so that arcs about one axis have them at the same angles.
fn inner_points_of_arc(arc: &EllipticArc, tolerance: Tolerance) -> Vec<DVec3> {
    /// A point is left out if it is nearer to an end than this fraction of a step.
    const MARGIN: f64 = 0.2;
    let radius = arc.axes[0].length().max(arc.axes[1].length());
    let step = (TAU / tolerance.circle_steps(radius)).copysign(arc.sweep);
    let first = (arc.start / step + MARGIN).ceil() as i32;
    let last = ((arc.start + arc.sweep) / step - MARGIN).floor() as i32;
    let mut angles: Vec<f64> = (first..=last).map(|k| f64::from(k) * step).collect();
    // With one chord, an arc would be the same segment as a line between its ends.
    if angles.is_empty() {
        angles.push(arc.start + arc.sweep / 2.0);
    }
    angles.into_iter().map(|angle| arc.centre + arc.offset_at(angle)).collect()
}

fn inner_points_of_spline(spline: &Spline, tolerance: Tolerance) -> Vec<DVec3> {
    const MAX_HALVINGS: u32 = 8;
    // A chord's distance from an arc is an eighth of its length times the turn, and control points lie
    // about half as far out again. The floor keeps noise in a tiny piece from being followed.
    let allowed = |length: f64| {
        1.5 * (length * tolerance.angle / 8.0).max(tolerance.distance / 100.0).min(tolerance.distance)
    };
    let mut chords = Vec::new();
    for piece in spline.pieces() {
        flatten(piece, MAX_HALVINGS, &allowed, &mut chords);
    }
    if chords.len() == 1 && spline.controls.len() > 2 {
        return vec![spline.point(spline.spans.within(0, 0.5))];
    }
    chords[1..].iter().map(|[start, _]| start.project()).collect()
}
