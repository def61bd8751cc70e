//! What each kind of entity draws, except for those that place a block.

use glam::{DMat4, DVec3};

use super::curves::{self, DxfPolyline};
use super::record::Record;
use super::spline::DxfSpline;
use super::{hatch, meshes, multileader, text};
use crate::error::Error;
use crate::import::Context;
use crate::import::linework::Linework;

/// The flags of a polyline.
const CLOSED: i64 = 1;
const POLYLINE_3D: i64 = 8;
const POLYGON_MESH: i64 = 16;
const POLYFACE: i64 = 64;
/// The flag of a vertex that is a control point of a smoothed polyline, and does not lie on it.
const SPLINE_FRAME: i64 = 16;

pub(super) fn add(
    linework: &mut Linework,
    record: Record<'_>,
    vertices: &[Record<'_>],
    context: &mut Context<'_>,
) -> Result<(), Error> {
    if record.number(39) != 0.0 {
        context.warn("entities that have a thickness are drawn without it");
    }
    // A polyface and a mesh use these codes for other things.
    let is_flat_polyline = record.is("LWPOLYLINE")
        || (record.is("POLYLINE") && !record.has_flag(70, POLYLINE_3D | POLYGON_MESH | POLYFACE));
    let has_width =
        |part: &Record<'_>| part.0.iter().any(|pair| matches!(pair.code, 40 | 41 | 43) && pair.number != 0.0);
    if is_flat_polyline && (has_width(&record) || vertices.iter().any(has_width)) {
        context.warn("polylines that have a width are drawn as their centre lines");
    }
    match record.kind().to_uppercase().as_str() {
        "POINT" => linework.point(record.point(10)),
        "LINE" | "3DLINE" => linework.line(record.point(10), record.point(11)),
        "LEADER" => linework.polyline(&record.points(10)),
        "CIRCLE" | "ARC" => curves::circular(linework, record),
        "ELLIPSE" => curves::elliptic(linework, record),
        "LWPOLYLINE" => DxfPolyline::flat(record.runs(10), record.number(38), record.has_flag(70, CLOSED))
            .add_to(linework, &record.ocs()),
        "POLYLINE" => polyline(linework, record, vertices, context),
        "SPLINE" => DxfSpline::of(record).add_to(linework, context)?,
        // A helix is written as a spline, and then its dimensions with the same codes.
        "HELIX" => {
            let spline = record.runs(100).find(|part| part.is("AcDbSpline"));
            DxfSpline::of(spline.unwrap_or(record)).add_to(linework, context)?;
        }
        "HATCH" => hatch::add(linework, record, context)?,
        // A solid's corners come in a zigzag.
        "SOLID" | "TRACE" => {
            DxfPolyline::straight(corners(record, [10, 11, 13, 12]), true).add_to(linework, &record.ocs())
        }
        "3DFACE" => linework.face(corners(record, [10, 11, 12, 13])),
        "MESH" => meshes::subdivision(linework, record, context),
        "TEXT" | "ATTRIB" | "ATTDEF" => text::add_text(linework, record, context)?,
        "MTEXT" => text::add_mtext(linework, record, context)?,
        "MULTILEADER" | "MLEADER" => multileader::add(linework, record, context)?,
        kind => context.warn(format!("its {kind:.40} entities were left out")),
    }
    Ok(())
}

fn corners(record: Record<'_>, codes: [u16; 4]) -> Vec<DVec3> {
    codes.into_iter().filter_map(|code| record.optional_point(code)).collect()
}

fn polyline(linework: &mut Linework, record: Record<'_>, vertices: &[Record<'_>], context: &mut Context<'_>) {
    let drawn = vertices.iter().copied().filter(|vertex| !vertex.has_flag(70, SPLINE_FRAME));
    let points = drawn.clone().map(|vertex| vertex.point(10));
    let is_closed = record.has_flag(70, CLOSED);
    if record.has_flag(70, POLYFACE) {
        meshes::polyface(linework, vertices, context);
    } else if record.has_flag(70, POLYGON_MESH) {
        meshes::grid(linework, record, &points.collect::<Vec<DVec3>>(), context);
    } else if record.has_flag(70, POLYLINE_3D) {
        DxfPolyline::straight(points, is_closed).add_to(linework, &DMat4::IDENTITY);
    } else {
        // Some programs leave the elevation to the vertices.
        let elevation =
            [record].into_iter().chain(drawn.clone()).map(|part| part.number(30)).take(2).find(|&z| z != 0.0);
        DxfPolyline::flat(drawn, elevation.unwrap_or(0.0), is_closed).add_to(linework, &record.ocs());
    }
}
