//! The curves of a STEP file.

use glam::{DVec3, DVec4, dvec2};

use super::entity::{Entity, Value};
use super::exchange::Outcome;
use super::nurbs::{control_points, knots};
use super::placement::{axes, point, vector};
use super::units::Units;
use crate::brep::{BoundedCurve, Curve, Spline};

/// A curve, and the part of it that the file has trimmed it to.
pub(super) struct TrimmedCurve {
    basis: Curve,
    ends: Option<[DVec3; 2]>,
    /// Whether it runs the way that the parameter of its basis grows.
    is_forward: bool,
}

impl TrimmedCurve {
    /// The part between the two vertices of an edge, which take the place of any other trimming.
    pub(super) fn between(&self, ends: [DVec3; 2], is_forward: bool) -> BoundedCurve {
        self.basis.between(ends, is_forward == self.is_forward)
    }

    /// The whole curve as a spline, unless it has no end.
    pub(super) fn bounded(&self) -> Option<Spline> {
        self.ends.map_or_else(|| self.basis.whole(), |ends| Some(self.between(ends, true).to_spline()))
    }

    /// The curve as a spline. A line without ends is given some that are `reach` from its nearest point to `centre`.
    pub(super) fn bounded_around(&self, centre: DVec3, reach: f64) -> Option<Spline> {
        let (Curve::Line { origin, velocity }, None) = (&self.basis, self.ends) else {
            return self.bounded();
        };
        let along = velocity.try_normalize()?;
        let middle = origin + (centre - origin).project_onto(along);
        Some(Spline::line([middle - reach * along, middle + reach * along]))
    }
}

pub(super) fn positive(value: Value<'_>, owner: Entity<'_>) -> Outcome<f64> {
    let number = value.number()?;
    if number > 0.0 { Ok(number) } else { Err(owner.unusable("has a radius that is not positive")) }
}

pub(super) fn curve(entity: Entity<'_>, units: Units) -> Outcome<TrimmedCurve> {
    let basis = match entity.name() {
        "LINE" => {
            let [_, origin, velocity] = entity.attributes()?;
            let velocity = vector(velocity)?;
            Curve::Line { origin: point(origin)?, velocity: velocity.direction * velocity.magnitude }
        }
        "CIRCLE" | "PARABOLA" => {
            let [_, placement, size] = entity.attributes()?;
            let (axes, size) = (axes(placement.entity()?)?, positive(size, entity)?);
            match entity.name() {
                "CIRCLE" => Curve::Ellipse { axes, radii: dvec2(size, size) },
                _ => Curve::Parabola { axes, focal_length: size },
            }
        }
        "ELLIPSE" | "HYPERBOLA" => {
            let [_, placement, first, second] = entity.attributes()?;
            let axes = axes(placement.entity()?)?;
            let radii = dvec2(positive(first, entity)?, positive(second, entity)?);
            if entity.name() == "ELLIPSE" {
                Curve::Ellipse { axes, radii }
            } else {
                Curve::Hyperbola { axes, radii }
            }
        }
        "POLYLINE" => {
            let points = entity.attributes::<2>()?[1].list(|corner| Ok(point(corner)?.extend(1.0)))?;
            Curve::Spline(joined(entity, points.windows(2).map(Vec::from).collect())?)
        }
        "COMPOSITE_CURVE" => Curve::Spline(composite(entity, units)?),
        "TRIMMED_CURVE" => return trimmed(entity, units),
        "SURFACE_CURVE" | "SEAM_CURVE" | "INTERSECTION_CURVE" | "BOUNDED_SURFACE_CURVE" => {
            return curve(entity.attributes::<2>()?[1].entity()?, units);
        }
        "B_SPLINE_CURVE_WITH_KNOTS" | "UNIFORM_CURVE" | "QUASI_UNIFORM_CURVE" | "BEZIER_CURVE" | "" => {
            Curve::Spline(b_spline(entity)?)
        }
        _ => return Err(entity.unsupported()),
    };
    Ok(TrimmedCurve { basis, ends: None, is_forward: true })
}

pub(super) fn bounded_curve(entity: Entity<'_>, units: Units) -> Outcome<Spline> {
    curve(entity, units)?.bounded().ok_or_else(|| entity.unusable("is a curve without ends"))
}

fn trimmed(entity: Entity<'_>, units: Units) -> Outcome<TrimmedCurve> {
    let [_, basis, from, to, sense] = entity.attributes()?;
    let TrimmedCurve { basis, is_forward, .. } = curve(basis.entity()?, units)?;
    // A trim is a point, a parameter, or both. Writers get the point right more often.
    let end = |trim: Value<'_>| -> Outcome<DVec3> {
        let given = trim.list(Ok)?;
        match (given.iter().find(|value| value.is_reference()), given.first()) {
            (Some(&reference), _) => point(reference),
            (None, Some(parameter)) => {
                let unit = if matches!(basis, Curve::Ellipse { .. }) { units.radians } else { 1.0 };
                Ok(basis.point(parameter.number()? * unit))
            }
            (None, None) => Err(entity.unusable("has an empty trim")),
        }
    };
    let ends = [end(from)?, end(to)?];
    if !ends.iter().all(|end| end.is_finite()) {
        return Err(entity.unusable("is trimmed at infinity"));
    }
    Ok(TrimmedCurve { basis, ends: Some(ends), is_forward: sense.boolean()? == is_forward })
}

fn composite(entity: Entity<'_>, units: Units) -> Outcome<Spline> {
    let mut pieces: Vec<Vec<DVec4>> = Vec::new();
    for segment in entity.attributes::<2>()?[1].items()? {
        let [_, sense, parent] = segment.entity()?.attributes()?;
        let spline = bounded_curve(parent.entity()?, units)?;
        let spline = if sense.boolean()? { spline } else { spline.reversed() };
        pieces.extend(spline.pieces().map(Vec::from));
    }
    joined(entity, pieces)
}

fn joined(entity: Entity<'_>, pieces: Vec<Vec<DVec4>>) -> Outcome<Spline> {
    if pieces.is_empty() {
        Err(entity.unusable("is a curve with no segments"))
    } else {
        Ok(Spline::of_pieces(pieces))
    }
}

fn b_spline(entity: Entity<'_>) -> Outcome<Spline> {
    let [degree, points] = entity.attributes_of("B_SPLINE_CURVE", 1)?;
    let weights = entity.optional_attributes("RATIONAL_B_SPLINE_CURVE", 6)?.map(|[weights]| weights);
    let points = control_points(entity, points, weights)?;
    let listed = entity.optional_attributes("B_SPLINE_CURVE_WITH_KNOTS", 6)?;
    Ok(Spline::of_nurbs(&knots(entity, degree, points.len(), listed)?, &points))
}
