//! Text of one line and of many, in our stroke font.

use glam::{DMat4, DVec2, DVec3, dvec2, dvec3};

use super::markup::{plain_line, plain_paragraphs};
use super::record::Record;
use crate::error::Error;
use crate::geometry::Lettering;
use crate::import::Context;
use crate::import::linework::Linework;

const BACKWARD: i64 = 2;
const UPSIDE_DOWN: i64 = 4;
/// Horizontal justifications. The first and the last stretch the text between its two points.
const ALIGNED: i64 = 3;
const MIDDLE: i64 = 4;
const FIT: i64 = 5;
/// In the heights of capitals.
const DESCENT: f64 = 1.0 / 3.0;
const LINE_SPACING: f64 = 5.0 / 3.0;
/// Our font is wider than most, and would break lines that their authors saw whole.
const WRAP_SLACK: f64 = 1.25;

/// A `TEXT`, or an attribute.
pub(super) fn add_line(
    linework: &mut Linework,
    record: Record<'_>,
    context: &mut Context<'_>,
) -> Result<(), Error> {
    // An attribute of several lines has a whole `MTEXT` at its end.
    if let Some(embedded) = record.since(101) {
        return add_paragraphs(linework, embedded, context);
    }
    let lettering = context.lettering(&plain_line(record.text(1).unwrap_or_default()), 1.0)?;
    let (across, up) = (record.whole(72), record.whole(if record.is("TEXT") { 73 } else { 74 }));
    let (first, second) = (record.point(10), record.optional_point(11).unwrap_or(record.point(10)));
    let mut origin = if across == 0 && up == 0 { first } else { second };
    let mut angle = record.number(50).to_radians();
    let mut size =
        height(record) * dvec2(Some(record.number(41)).filter(|&factor| factor > 0.0).unwrap_or(1.0), 1.0);
    if matches!(across, ALIGNED | FIT) && first != second && lettering.width > 0.0 {
        let stretch = first.distance(second) / (lettering.width * size.x);
        size *= dvec2(stretch, if across == ALIGNED { stretch } else { 1.0 });
        (origin, angle) = (first, libm::atan2(second.y - first.y, second.x - first.x));
    }
    let anchor = match across {
        MIDDLE => dvec2(0.5, 0.5),
        _ => dvec2(choose(across, [0.0, 0.5, 1.0]), choose(up, [0.0, -DESCENT, 0.5, 1.0])),
    };
    let mirror = [BACKWARD, UPSIDE_DOWN].map(|flag| if record.has_flag(71, flag) { -1.0 } else { 1.0 });
    let slant = dvec3(libm::tan(record.number(51).to_radians()), 1.0, 0.0);
    let placed = record.plane()
        * DMat4::from_translation(origin)
        * DMat4::from_rotation_z(angle)
        * DMat4 { y_axis: slant.extend(0.0), ..DMat4::IDENTITY }
        * DMat4::from_scale((size * DVec2::from(mirror)).extend(1.0));
    add_strokes(linework, &lettering, -anchor * dvec2(lettering.width, 1.0), &placed);
    Ok(())
}

/// An `MTEXT`, which is placed in the drawing's own coordinates.
pub(super) fn add_paragraphs(
    linework: &mut Linework,
    record: Record<'_>,
    context: &mut Context<'_>,
) -> Result<(), Error> {
    let record = record.until(101);
    let written: String = record.all(3).chain(record.all(1)).map(|pair| pair.text).collect();
    let (height, plane) = (height(record), record.plane());
    let room =
        Some(WRAP_SLACK * record.number(41) / height).filter(|&room| room > 0.0).unwrap_or(f64::INFINITY);
    let lines = wrapped(&plain_paragraphs(&written), room, context)?;

    let turned =
        plane.transform_vector3(DVec2::from_angle(record.until(75).number(50).to_radians()).extend(0.0));
    let (x, z) = (record.point(11).normalize_or(turned), plane.z_axis.truncate());
    let [x, y] = [x, z.cross(x)].map(|axis| (height * axis).extend(0.0));
    let placed = DMat4::from_cols(x, y, plane.z_axis, record.point(10).extend(1.0));
    // It is attached by one of nine points, counted from 1 at the top left.
    let attachment = record.whole(71).clamp(1, 9) - 1;
    let [across, down] = [attachment % 3, attachment / 3].map(|step| step as f64 / 2.0);
    let spacing = LINE_SPACING * record.number_or(44, 1.0);
    let top = down * (1.0 + spacing * (lines.len() as f64 - 1.0));
    for (row, line) in lines.iter().enumerate() {
        let lettering = context.lettering(line.trim_end(), 1.0)?;
        add_strokes(
            linework,
            &lettering,
            dvec2(-across * lettering.width, top - 1.0 - spacing * row as f64),
            &placed,
        );
    }
    Ok(())
}

fn wrapped(text: &str, room: f64, context: &mut Context<'_>) -> Result<Vec<String>, Error> {
    let mut lines = Vec::new();
    for paragraph in text.lines() {
        let (mut line, mut used) = (String::new(), 0.0);
        for word in paragraph.split_inclusive(' ') {
            let width = context.lettering(word, 1.0)?.width;
            if used + width > room && !line.trim().is_empty() {
                lines.push(std::mem::take(&mut line));
                used = 0.0;
            }
            line += word;
            used += width;
        }
        lines.push(line);
    }
    Ok(lines)
}

fn height(record: Record<'_>) -> f64 {
    Some(record.number(40)).filter(|&height| height > 0.0).unwrap_or(1.0)
}

fn choose<const N: usize>(index: i64, choices: [f64; N]) -> f64 {
    choices.get(index as usize).copied().unwrap_or(0.0)
}

fn add_strokes(linework: &mut Linework, lettering: &Lettering, offset: DVec2, placed: &DMat4) {
    for stroke in &lettering.strokes {
        let points: Vec<DVec3> =
            stroke.iter().map(|&point| placed.transform_point3((point + offset).extend(0.0))).collect();
        linework.polyline(&points);
    }
}
