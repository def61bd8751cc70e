//! `MULTILEADER`: arrows that lead to a note or a block. Its parts are nested between marks, and reuse group codes.

use glam::DVec3;

use super::record::Record;
use super::text::Paragraphs;
use crate::error::Error;
use crate::import::Context;
use crate::import::linework::Linework;

/// The codes that open and close the data of the whole, of one landing, and of one line that leads to it.
const CONTENT: [u16; 2] = [300, 301];
const LANDING: [u16; 2] = [302, 303];
const LINE: [u16; 2] = [304, 305];
/// The kinds of leader line.
const INVISIBLE: f64 = 0.0;
const SPLINE: f64 = 2.0;
/// Half the width of an arrowhead, as a fraction of its length.
const ARROW_SPREAD: f64 = 1.0 / 6.0;

pub(super) fn is_multileader(record: Record<'_>) -> bool {
    record.is("MULTILEADER") || record.is("MLEADER")
}

/// The pairs that describe the note or the block.
pub(super) fn content(record: Record<'_>) -> Option<Record<'_>> {
    Some(record.starting_at(CONTENT[0])?.until(CONTENT[1]).until(LANDING[0]))
}

/// Adds the leaders and the note. A block is placed as any other reference is.
pub(super) fn add(
    linework: &mut Linework,
    record: Record<'_>,
    context: &mut Context<'_>,
) -> Result<(), Error> {
    let (Some(content), Some(settings)) = (content(record), record.starting_at(CONTENT[1])) else {
        context.warn("multileaders without their context data were left out");
        return Ok(());
    };
    let kind = settings.number_or(170, 1.0);
    if kind == SPLINE {
        context.warn("its curved multileaders are drawn with straight lines");
    }
    if settings.text(302).is_some_and(|text| !text.is_empty()) {
        context.warn("the attributes of its multileaders' blocks were left out");
    }
    let normal = content.point(111).cross(content.point(112)).normalize_or(DVec3::Z);
    for landing in record.until(CONTENT[1]).runs(LANDING[0]).filter(|_| kind != INVISIBLE) {
        let own = landing.until(LINE[0]);
        for line in landing.until(LANDING[1]).runs(LINE[0]) {
            let points = [line.until(LINE[1]).points(10), own.points(10)].concat();
            linework.polyline(&points);
            if let [tip, next, ..] = points[..] {
                add_arrowhead(linework, tip, (next - tip).normalize_or_zero() * content.number(140), normal);
            }
        }
        if settings.number_or(291, 1.0) != 0.0 && own.number(40) != 0.0 {
            linework.line(own.point(10), own.point(10) + own.point(11) * own.number(40));
        }
    }
    let Some(written) = content.text(304).filter(|_| content.integer(290) == 1) else { return Ok(()) };
    let note = Paragraphs {
        written,
        origin: content.point(12),
        along: content.point(13).normalize_or(DVec3::X),
        normal: content.point(11).normalize_or(DVec3::Z),
        height: content.number(41),
        width: content.number(43),
        attachment: content.integer(171),
        spacing: content.number_or(45, 1.0),
    };
    note.add_to(linework, context)
}

fn add_arrowhead(linework: &mut Linework, tip: DVec3, shaft: DVec3, normal: DVec3) {
    if shaft != DVec3::ZERO {
        let aside = normal.cross(shaft) * ARROW_SPREAD;
        linework.polyline(&[tip, tip + shaft + aside, tip + shaft - aside, tip]);
    }
}
