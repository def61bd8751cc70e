//! The surfaces of a STEP file.

use glam::{DVec3, DVec4};

use super::curves::{curve, positive};
use super::entity::{Entity, Value};
use super::exchange::Outcome;
use super::nurbs::{control_points, knots};
use super::placement::{axes, vector};
use super::units::Units;
use crate::brep::{ParametricSurface, Spline, SplineSurface};
use crate::geometry::Aabb;

pub(super) struct OrientedSurface {
    pub(super) surface: ParametricSurface,
    /// Whether the front of `surface` is what the file calls its back.
    pub(super) is_flipped: bool,
}

/// `edge_points` lie on the face's edges. If the surface is unbounded or has two sheets, they show which part of
/// it the face is on.
pub(super) fn surface(entity: Entity<'_>, units: Units, edge_points: &[DVec3]) -> Outcome<OrientedSurface> {
    let placed = || axes(entity.attributes::<2>()?[1].entity()?);
    let surface = match entity.name() {
        "PLANE" => ParametricSurface::Plane(placed()?),
        "CYLINDRICAL_SURFACE" => {
            ParametricSurface::cone(placed()?, positive(entity.attributes::<3>()?[2], entity)?, 0.0)
        }
        "CONICAL_SURFACE" => {
            let [_, _, radius, half_angle] = entity.attributes()?;
            let slope = libm::tan(half_angle.number()? * units.radians);
            nearer_sheet(ParametricSurface::cone(placed()?, radius.number()?, slope), edge_points)
        }
        "SPHERICAL_SURFACE" => {
            ParametricSurface::torus(placed()?, 0.0, positive(entity.attributes::<3>()?[2], entity)?)
        }
        "TOROIDAL_SURFACE" | "DEGENERATE_TOROIDAL_SURFACE" => {
            let [_, _, major, minor] = entity.attributes()?;
            let torus = ParametricSurface::torus(placed()?, major.number()?.abs(), positive(minor, entity)?);
            let surface = nearer_sheet(torus, edge_points);
            let is_inner_sheet = matches!(surface, ParametricSurface::Torus { major, .. } if major < 0.0);
            return Ok(OrientedSurface { surface, is_flipped: is_inner_sheet });
        }
        "SURFACE_OF_LINEAR_EXTRUSION" | "SURFACE_OF_REVOLUTION" => swept(entity, units, edge_points)?,
        "RECTANGULAR_TRIMMED_SURFACE" => {
            let [_, basis, _, _, _, _, u_sense, v_sense] = entity.attributes()?;
            let basis = self::surface(basis.entity()?, units, edge_points)?;
            return Ok(OrientedSurface {
                is_flipped: basis.is_flipped ^ u_sense.boolean()? ^ v_sense.boolean()?,
                ..basis
            });
        }
        "B_SPLINE_SURFACE_WITH_KNOTS"
        | "UNIFORM_SURFACE"
        | "QUASI_UNIFORM_SURFACE"
        | "BEZIER_SURFACE"
        | "" => b_spline(entity)?.into(),
        _ => return Err(entity.unsupported()),
    };
    Ok(OrientedSurface { surface, is_flipped: false })
}

/// Of two surfaces, the second if the `edge_points` are clearly nearer to it, and otherwise the first.
fn nearer(first: ParametricSurface, second: ParametricSurface, edge_points: &[DVec3]) -> ParametricSurface {
    let miss = |surface: &ParametricSurface| {
        edge_points.iter().map(|&point| surface.distance_to(point)).sum::<f64>()
    };
    let noise = 1e-4 * Aabb::around(edge_points.iter().map(|point| point.extend(1.0))).size().length();
    if miss(&first) > 2.0 * miss(&second) + noise { second } else { first }
}

fn nearer_sheet(surface: ParametricSurface, edge_points: &[DVec3]) -> ParametricSurface {
    match surface.other_sheet() {
        Some(other) => nearer(surface, other, edge_points),
        None => surface,
    }
}

fn swept(entity: Entity<'_>, units: Units, edge_points: &[DVec3]) -> Outcome<ParametricSurface> {
    let [_, profile, path] = entity.attributes()?;
    let profile = curve(profile.entity()?, units)?;
    // An edge bulges out between the points that were taken on it, but by less than this.
    let hull = Aabb::around(edge_points.iter().map(|point| point.extend(1.0)));
    let hull = hull.grown(hull.size().length());
    let bounded = |extra_reach: f64| -> Outcome<Spline> {
        let spline = profile.bounded_around(hull.centre(), hull.size().length() + extra_reach);
        spline
            .filter(|spline| spline.hull().is_bounded())
            .ok_or_else(|| entity.unusable("sweeps a curve without ends"))
    };
    if entity.name() == "SURFACE_OF_LINEAR_EXTRUSION" {
        return Ok(SplineSurface::extrusion(&bounded(0.0)?, vector(path)?.direction, hull).into());
    }
    let axes = axes(path.entity()?)?;
    let radius = (hull.centre() - axes.origin).reject_from(axes.z).length();
    let sheets =
        SplineSurface::revolution(&bounded(2.0 * radius)?, axes).into_iter().map(ParametricSurface::from);
    sheets
        .reduce(|best, next| nearer(best, next, edge_points))
        .ok_or_else(|| entity.unusable("turns a curve about itself"))
}

fn b_spline(entity: Entity<'_>) -> Outcome<SplineSurface> {
    let [u_degree, v_degree, points] = entity.attributes_of("B_SPLINE_SURFACE", 1)?;
    let weights: Option<Vec<Value<'_>>> = entity
        .optional_attributes("RATIONAL_B_SPLINE_SURFACE", 8)?
        .map(|[rows]| rows.list(Ok))
        .transpose()?;
    let mut rows: Vec<Vec<DVec4>> = Vec::new();
    for (index, row) in points.items()?.enumerate() {
        rows.push(control_points(
            entity,
            row,
            weights.as_ref().and_then(|weights| weights.get(index).copied()),
        )?);
    }
    let columns = rows.first().map_or(0, Vec::len);
    if rows.iter().any(|row| row.len() != columns)
        || weights.is_some_and(|weights| weights.len() != rows.len())
    {
        return Err(entity.unusable("has control points or weights that are not a full grid"));
    }
    let listed: Option<[Value<'_>; 4]> = entity.optional_attributes("B_SPLINE_SURFACE_WITH_KNOTS", 8)?;
    let along_u = knots(entity, u_degree, rows.len(), listed.map(|listed| [listed[0], listed[2]]))?;
    let along_v = knots(entity, v_degree, columns, listed.map(|listed| [listed[1], listed[3]]))?;
    Ok(SplineSurface::of_nurbs(&[along_u, along_v], &rows))
}
