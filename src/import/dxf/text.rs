//! `TEXT` and `MTEXT` entities, in the stroke font, and no wider than Arial would set them.

use glam::{DMat4, DVec2, DVec3, dvec2, dvec3};

use super::arial;
use super::markup::{decode_mtext, decode_text};
use super::record::Record;
use crate::error::Error;
use crate::geometry::Lettering;
use crate::import::Context;
use crate::import::linework::Linework;

const BACKWARD: i64 = 2;
const UPSIDE_DOWN: i64 = 4;
/// Horizontal justifications. `ALIGNED` and `FIT` stretch the text between its two points.
const ALIGNED: i64 = 3;
const MIDDLE: i64 = 4;
const FIT: i64 = 5;
/// The depth of descenders and the distance between baselines, as multiples of a capital's height.
const DESCENT: f64 = 1.0 / 3.0;
const LINE_SPACING: f64 = 5.0 / 3.0;
/// Widens the wrapping box a little, since the drawing's own font may be narrower than Arial.
const WRAP_SLACK: f64 = 1.05;

/// A `TEXT`, or an attribute.
pub(super) fn add_text(
    linework: &mut Linework,
    record: Record<'_>,
    context: &mut Context<'_>,
) -> Result<(), Error> {
    // An attribute of several lines has a whole `MTEXT` at its end.
    if let Some(embedded) = record.starting_at(101) {
        return add_mtext(linework, embedded, context);
    }
    let lettering = lettering(&decode_text(record.text(1).unwrap_or_default()), context)?;
    let across = record.integer(72);
    let up = record.integer(if record.is("TEXT") { 73 } else { 74 });
    let first = record.point(10);
    let second = record.optional_point(11).unwrap_or(first);
    let mut origin = if across == 0 && up == 0 { first } else { second };
    let mut angle = record.number(50).to_radians();
    let mut size = positive_or(record.number(40), 1.0) * dvec2(positive_or(record.number(41), 1.0), 1.0);
    if matches!(across, ALIGNED | FIT) && first != second && lettering.width > 0.0 {
        let stretch = first.distance(second) / (lettering.width * size.x);
        size *= dvec2(stretch, if across == ALIGNED { stretch } else { 1.0 });
        origin = first;
        angle = libm::atan2(second.y - first.y, second.x - first.x);
    }
    let anchor = match across {
        MIDDLE => dvec2(0.5, 0.5),
        _ => dvec2(nth_or_zero(across, [0.0, 0.5, 1.0]), nth_or_zero(up, [0.0, -DESCENT, 0.5, 1.0])),
    };
    let mirror = [BACKWARD, UPSIDE_DOWN].map(|flag| if record.has_flag(71, flag) { -1.0 } else { 1.0 });
    let slant = dvec3(libm::tan(record.number(51).to_radians()), 1.0, 0.0);
    let placed = record.ocs()
        * DMat4::from_translation(origin)
        * DMat4::from_rotation_z(angle)
        * DMat4 { y_axis: slant.extend(0.0), ..DMat4::IDENTITY }
        * DMat4::from_scale((size * DVec2::from(mirror)).extend(1.0));
    add_strokes(linework, &lettering, -anchor * dvec2(lettering.width, 1.0), &placed);
    Ok(())
}

/// An `MTEXT`, which is placed in the drawing's own coordinates.
pub(super) fn add_mtext(
    linework: &mut Linework,
    record: Record<'_>,
    context: &mut Context<'_>,
) -> Result<(), Error> {
    let has_columns =
        record.starting_at(101).is_some_and(|columns| columns.integer(71) != 0 && columns.integer(72) > 1);
    let record = record.until(101);
    let written: String = record.all(3).chain(record.all(1)).map(|pair| pair.text).collect();
    if has_columns || record.integer(76) > 1 || written.replace(r"\\", "").contains(r"\N") {
        context.warn("text in columns is drawn as one column");
    }
    let ocs = record.ocs();
    let turned =
        ocs.transform_vector3(DVec2::from_angle(record.until(75).number(50).to_radians()).extend(0.0));
    let paragraphs = Paragraphs {
        written: &written,
        origin: record.point(10),
        along: record.point(11).normalize_or(turned),
        normal: ocs.z_axis.truncate(),
        height: record.number(40),
        width: record.number(41),
        attachment: record.integer(71),
        spacing: record.number_or(44, 1.0),
    };
    paragraphs.add_to(linework, context)
}

/// Text with `MTEXT`'s markup, and its place in the drawing.
pub(super) struct Paragraphs<'a> {
    pub(super) written: &'a str,
    pub(super) origin: DVec3,
    pub(super) along: DVec3,
    pub(super) normal: DVec3,
    pub(super) height: f64,
    /// The width at which lines are wrapped, or 0 if they are not.
    pub(super) width: f64,
    /// Which of nine points of the text is at the origin, counted from 1 at the top left.
    pub(super) attachment: i64,
    /// The distance between lines, as a multiple of the usual one.
    pub(super) spacing: f64,
}

impl Paragraphs<'_> {
    pub(super) fn add_to(&self, linework: &mut Linework, context: &mut Context<'_>) -> Result<(), Error> {
        let height = positive_or(self.height, 1.0);
        let lines = wrapped(
            &decode_mtext(self.written),
            positive_or(WRAP_SLACK * self.width / height, f64::INFINITY),
        );
        let [x, y] = [self.along, self.normal.cross(self.along)].map(|axis| (height * axis).extend(0.0));
        let placed = DMat4::from_cols(x, y, self.normal.extend(0.0), self.origin.extend(1.0));
        let attachment = self.attachment.clamp(1, 9) - 1;
        let [across, down] = [attachment % 3, attachment / 3].map(|step| step as f64 / 2.0);
        let spacing = LINE_SPACING * self.spacing;
        let top = down * (1.0 + spacing * (lines.len() as f64 - 1.0));
        for (row, line) in lines.iter().enumerate() {
            let lettering = lettering(line.trim_end(), context)?;
            let offset = dvec2(-across * lettering.width, top - 1.0 - spacing * row as f64);
            add_strokes(linework, &lettering, offset, &placed);
        }
        Ok(())
    }
}

/// `text` with capitals of unit height.
fn lettering(text: &str, context: &mut Context<'_>) -> Result<Lettering, Error> {
    let mut lettering = context.lettering(text, 1.0)?;
    let squeeze = (arial::width(text) / lettering.width).min(1.0);
    for point in lettering.strokes.iter_mut().flatten() {
        point.x *= squeeze;
    }
    lettering.width *= squeeze;
    Ok(lettering)
}

fn wrapped(text: &str, max_width: f64) -> Vec<String> {
    let mut lines = Vec::new();
    for paragraph in text.lines() {
        let mut line = String::new();
        let mut used = 0.0;
        for word in paragraph.split_inclusive(' ') {
            if used + arial::width(word.trim_end()) > max_width && !line.trim().is_empty() {
                lines.push(std::mem::take(&mut line));
                used = 0.0;
            }
            line += word;
            used += arial::width(word);
        }
        lines.push(line);
    }
    lines
}

fn positive_or(value: f64, default: f64) -> f64 {
    if value > 0.0 { value } else { default }
}

fn nth_or_zero<const N: usize>(index: i64, choices: [f64; N]) -> f64 {
    choices.get(index as usize).copied().unwrap_or(0.0)
}

fn add_strokes(linework: &mut Linework, lettering: &Lettering, offset: DVec2, placed: &DMat4) {
    for stroke in &lettering.strokes {
        let points: Vec<DVec3> =
            stroke.iter().map(|&point| placed.transform_point3((point + offset).extend(0.0))).collect();
        linework.polyline(&points);
    }
}
