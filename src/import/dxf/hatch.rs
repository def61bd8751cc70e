//! The boundary paths of a hatch. Their counts are ignored, since a distinct code starts each path and edge.

use glam::{DMat4, DVec3};

use super::curves::{DxfPolyline, add_arc, ellipse, sweep};
use super::record::Record;
use super::spline::DxfSpline;
use crate::error::Error;
use crate::geometry::EllipticArc;
use crate::import::Context;
use crate::import::linework::Linework;

const POLYLINE_PATH: i64 = 2;
const LINE: i64 = 1;
const CIRCULAR_ARC: i64 = 2;
const ELLIPTIC_ARC: i64 = 3;
const SPLINE: i64 = 4;

pub(super) fn add(
    linework: &mut Linework,
    hatch: Record<'_>,
    context: &mut Context<'_>,
) -> Result<(), Error> {
    let ocs = hatch.ocs() * DMat4::from_translation(DVec3::Z * hatch.number(30));
    // The pattern and the seed points come after the paths, with some of the same codes.
    for path in hatch.until(75).until(98).runs(92) {
        if path.has_flag(92, POLYLINE_PATH) {
            DxfPolyline::flat(path.runs(10), 0.0, true).add_to(linework, &ocs);
            continue;
        }
        for edge in path.runs(72) {
            match edge.integer(72) {
                LINE => DxfPolyline::straight([edge.point(10), edge.point(11)], false).add_to(linework, &ocs),
                CIRCULAR_ARC => add_arc(linework, &arc(edge, &ocs, DVec3::X * edge.number(40), 1.0)),
                ELLIPTIC_ARC => add_arc(linework, &arc(edge, &ocs, edge.point(11), edge.number_or(40, 1.0))),
                SPLINE => spline(edge, &ocs).add_to(linework, context)?,
                _ => context.warn("hatch edges of an unknown type were left out"),
            }
        }
    }
    Ok(())
}

/// An arc edge. The file gives polar angles, not the ellipse's parameter, measured in the arc's direction.
fn arc(edge: Record<'_>, ocs: &DMat4, major: DVec3, ratio: f64) -> EllipticArc {
    let parameter = |code: u16| {
        let (sin, cos) = libm::sincos(edge.number(code).to_radians());
        libm::atan2(sin, ratio * cos)
    };
    let (start, end) = (parameter(50), parameter(51));
    let turn = if edge.number_or(73, 1.0) == 0.0 { -1.0 } else { 1.0 };
    EllipticArc { start, sweep: sweep(start, end), ..ellipse(ocs, edge.point(10), major, turn * ratio) }
}

fn spline(edge: Record<'_>, ocs: &DMat4) -> DxfSpline {
    let points = |code: u16| edge.points(code).into_iter().map(|point| ocs.transform_point3(point)).collect();
    DxfSpline {
        degree: edge.number_or(94, 3.0) as usize,
        knots: edge.numbers(40).collect(),
        controls: points(10),
        weights: edge.numbers(42).collect(),
        fit_points: points(11),
        tangents: [12, 13].map(|code| ocs.transform_vector3(edge.point(code)).try_normalize()),
        is_closed: edge.has_flag(74, 1),
    }
}
