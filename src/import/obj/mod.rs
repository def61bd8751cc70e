//! Wavefront OBJ: vertices with or without colours, faces, lines, points and materials.

mod materials;

use glam::dvec4;

use self::materials::Materials;
use super::Context;
use super::text::{fraction_before, full_scale, parse_number};
use crate::color::Rgb;
use crate::error::Error;
use crate::geometry::Soup;

/// Statements that have no bearing on a wireframe.
const IGNORED_STATEMENTS: [&str; 11] =
    ["vt", "vn", "vp", "g", "o", "s", "mg", "usemap", "maplib", "lod", "bevel"];
const MAX_STATEMENT_WARNINGS: usize = 4;

pub(super) fn read(source: &str, context: &mut Context<'_>) -> Result<Soup, Error> {
    let mut reader = ObjReader { source, ..ObjReader::default() };
    let mut words = Vec::new();
    for (count, line) in source.split('\n').enumerate() {
        context.progress.report(count, || fraction_before(source, line));
        let line = without_comment(line).trim_ascii_end();
        let continued = line.strip_suffix('\\');
        words.extend(continued.unwrap_or(line).split_ascii_whitespace());
        if continued.is_none() {
            reader.statement(&words, context)?;
            words.clear();
        }
    }
    reader.statement(&words, context)?;

    let count = reader.soup.vertices.len();
    for &ForwardReference { word, index } in &reader.forward_references {
        if index > count as i64 {
            let cause = format!("vertex index {index} is out of range: the file has {count} vertices");
            return Err(Error::at_slice(source, word, cause));
        }
    }
    Ok(reader.soup)
}

/// Cuts the comment off a line. The `#` of `1.#QNAN` starts no comment.
fn without_comment(line: &str) -> &str {
    let mut marks = memchr::memchr_iter(b'#', line.as_bytes());
    marks
        .find(|&at| !matches!(line.as_bytes()[at - at.min(2)..], [b'1', b'.', b'#', b'A'..=b'Z', ..]))
        .map_or(line, |at| &line[..at])
}

fn unit_channels(channels: [f64; 3]) -> [f64; 3] {
    let full = full_scale(&channels);
    channels.map(|channel| channel / full)
}

/// An index of a vertex that had not been listed yet. It is checked at the end of the file.
struct ForwardReference<'a> {
    word: &'a str,
    index: i64,
}

#[derive(Default)]
struct ObjReader<'a> {
    source: &'a str,
    soup: Soup,
    corners: Vec<u32>,
    /// In increasing order of index, since a smaller index cannot be the first that is out of range.
    forward_references: Vec<ForwardReference<'a>>,
    materials: Materials,
    /// The colour of the current material.
    color: Option<Rgb>,
}

impl<'a> ObjReader<'a> {
    fn statement(&mut self, words: &[&'a str], context: &mut Context<'_>) -> Result<(), Error> {
        let Some((&keyword, arguments)) = words.split_first() else { return Ok(()) };
        match keyword {
            "v" | "V" => self.vertex(keyword, arguments, context)?,
            "f" | "F" | "fo" => {
                self.read_corners(arguments)?;
                self.soup.add_face(&self.corners);
            }
            "l" | "L" => {
                self.read_corners(arguments)?;
                self.soup.add_polyline(&self.corners);
            }
            "p" | "P" => {
                self.read_corners(arguments)?;
                self.soup.points.extend(&self.corners);
            }
            _ if keyword.eq_ignore_ascii_case("mtllib") => self.materials.read_libraries(arguments, context),
            _ if keyword.eq_ignore_ascii_case("usemtl") => {
                self.color = self.materials.color(arguments, context)
            }
            _ if IGNORED_STATEMENTS.iter().any(|known| known.eq_ignore_ascii_case(keyword)) => {}
            _ if context.warnings.len() < MAX_STATEMENT_WARNINGS => {
                context.warn(format!("lines that start with `{keyword:.20}` were left out"))
            }
            _ => {}
        }
        Ok(())
    }

    fn vertex(&mut self, keyword: &str, arguments: &[&str], context: &mut Context<'_>) -> Result<(), Error> {
        let mut numbers = [0.0; 6];
        for (value, word) in numbers.iter_mut().zip(arguments) {
            *value = parse_number(self.source, word)?;
        }
        if arguments.len() < 3 {
            let cause = format!("a vertex needs x, y and z, but this has {} numbers", arguments.len());
            return Err(Error::at_slice(self.source, keyword, cause));
        }
        // A fourth number alone is a weight for free-form surfaces, and does not move the vertex.
        let [x, y, z, channels @ ..] = numbers;
        let color = if arguments.len() >= 6 { context.color(unit_channels(channels)) } else { None };
        self.soup.add_vertex(dvec4(x, y, z, 1.0), color);
        Ok(())
    }

    fn read_corners(&mut self, arguments: &[&'a str]) -> Result<(), Error> {
        let count = self.soup.vertices.len() as i64;
        self.corners.clear();
        for &word in arguments {
            let error = |cause: &str| Error::at_slice(self.source, word, cause);
            let digits = word.bytes().position(|byte| byte == b'/').map_or(word, |slash| &word[..slash]);
            let index: i64 = digits.parse().map_err(|_| error("expected a vertex index"))?;
            if index == 0 {
                return Err(error("vertex index 0 does not exist: OBJ counts from 1"));
            }
            if index < -count {
                let cause = format!("vertex index {index} is out of range: {count} vertices come before it");
                return Err(error(&cause));
            }
            if index > count && self.forward_references.last().is_none_or(|last| index > last.index) {
                self.forward_references.push(ForwardReference { word, index });
            }
            self.corners.push(if index < 0 { count + index } else { index - 1 } as u32);
        }
        if let Some(color) = self.color {
            self.soup.tint(&self.corners, color);
        }
        Ok(())
    }
}
