//! PLY: vertices with or without colours, polygons and edges, as text or in either byte order.

use std::str::SplitAsciiWhitespace;

use glam::DVec3;

use super::Context;
use super::ply_header::{self, Element, Header};
use super::scalar::{ByteOrder, Scalar};
use super::text::{decode, number};
use crate::color::Rgb;
use crate::error::Error;
use crate::geometry::Soup;

pub(super) fn read(bytes: &[u8], context: &mut Context<'_>) -> Result<Soup, Error> {
    if let Some(length) = ply_header::length(bytes) {
        let header = Header::parse(&decode(&bytes[..length])?)?;
        if let Some(order) = header.byte_order {
            let start = length + line_end(&bytes[..length], &bytes[length..]);
            return read_body(&header, &mut Binary { bytes, at: start, order }, context);
        }
    }
    let source = &*decode(bytes)?;
    let length = ply_header::length(source.as_bytes())
        .ok_or_else(|| Error::new("the file is truncated, or is not PLY: there is no `end_header`"))?;
    let header = Header::parse(&source[..length])?;
    read_body(
        &header,
        &mut Ascii {
            source,
            word: &source[length..length],
            words: source[length..].split_ascii_whitespace(),
        },
        context,
    )
}

/// The length of what ends the header's last line. After a CR, an LF may be the body's first byte.
fn line_end(header: &[u8], rest: &[u8]) -> usize {
    let spaces = rest.iter().take_while(|&&byte| byte == b' ').count();
    (spaces + if rest[spaces..].starts_with(b"\r\n") && header.contains(&b'\n') { 2 } else { 1 })
        .min(rest.len())
}

trait Body {
    /// The next number, or none at the end of the file.
    fn next(&mut self, scalar: Scalar) -> Result<Option<f64>, Error>;

    /// An error at the number last read.
    fn error(&self, cause: String) -> Error;
}

struct Ascii<'a> {
    source: &'a str,
    word: &'a str,
    words: SplitAsciiWhitespace<'a>,
}

impl Body for Ascii<'_> {
    fn next(&mut self, _: Scalar) -> Result<Option<f64>, Error> {
        let Some(word) = self.words.next() else { return Ok(None) };
        self.word = word;
        // A normal may be "nan"; only what is used has to be finite.
        fast_float2::parse(word).or_else(|_| number(self.source, word)).map(Some)
    }

    fn error(&self, cause: String) -> Error {
        Error::at_slice(self.source, self.word, cause)
    }
}

struct Binary<'a> {
    bytes: &'a [u8],
    at: usize,
    order: ByteOrder,
}

impl Body for Binary<'_> {
    #[inline]
    fn next(&mut self, scalar: Scalar) -> Result<Option<f64>, Error> {
        Ok(scalar.read(&self.bytes[self.at..], self.order).inspect(|_| self.at += scalar.size()))
    }

    fn error(&self, cause: String) -> Error {
        Error::new(format_args!("at byte {}: {cause}", self.at))
    }
}

/// What an element is for, with the positions of the properties that matter.
enum Purpose {
    Vertex { position: [usize; 3], color: Option<[usize; 3]> },
    Face { corners: usize },
    Edge { ends: [usize; 2] },
    Other,
}

impl Purpose {
    fn of(element: &Element) -> Result<Self, Error> {
        let one = |names: &[&str]| element.position_of(names);
        let three = |[a, b, c]: [&str; 3]| Some([one(&[a])?, one(&[b])?, one(&[c])?]);
        let lacks = |what: &str| {
            Error::new(format_args!("the header gives the element `{}` no {what}", element.name))
        };
        Ok(match element.name.as_str() {
            _ if element.count == 0 => Self::Other,
            "vertex" => {
                let color = [
                    ["red", "green", "blue"],
                    ["diffuse_red", "diffuse_green", "diffuse_blue"],
                    ["r", "g", "b"],
                ];
                Self::Vertex {
                    position: three(["x", "y", "z"]).ok_or_else(|| lacks("x, y and z"))?,
                    color: color.into_iter().find_map(three),
                }
            }
            "face" => {
                let any_list = || element.properties.iter().position(|property| property.list.is_some());
                Self::Face {
                    corners: one(&["vertex_indices", "vertex_index"])
                        .or_else(any_list)
                        .ok_or_else(|| lacks("list of vertex indices"))?,
                }
            }
            "edge" => match [
                one(&["vertex1", "v1"]),
                one(&["vertex2", "v2"]),
                one(&["vertex_indices", "vertex_index"]),
            ] {
                [Some(from), Some(to), _] => Self::Edge { ends: [from, to] },
                [_, _, Some(corners)] => Self::Face { corners },
                _ => return Err(lacks("vertex1 and vertex2")),
            },
            _ => Self::Other,
        })
    }
}

/// Nothing is reserved on the header's word, so a false count costs only what the file holds.
fn read_body(header: &Header, body: &mut impl Body, context: &mut Context<'_>) -> Result<Soup, Error> {
    let vertex_count = header
        .elements
        .iter()
        .filter(|element| element.name == "vertex")
        .map(|element| element.count as f64)
        .sum();
    let total: f64 = header.elements.iter().map(|element| element.count as f64).sum();
    let mut soup = Soup::default();
    let (mut values, mut ids, mut done) = (Vec::new(), Vec::new(), 0);
    for element in &header.elements {
        let purpose = Purpose::of(element)?;
        if element.name == "tristrips" {
            context.warn("its triangle strips were left out");
        }
        for item in (0..element.count).take_while(|_| !element.properties.is_empty()) {
            context.progress.report(done, || done as f64 / total);
            done += 1;
            values.clear();
            ids.clear();
            for (position, property) in element.properties.iter().enumerate() {
                let is_index = match purpose {
                    Purpose::Face { corners } => corners == position,
                    Purpose::Edge { ends } => ends.contains(&position),
                    _ => false,
                };
                let mut last = 0.0;
                for _ in 0..property.list.map_or(Ok(1.0), |length| next(body, length, element, item))? as u64
                {
                    last = next(body, property.scalar, element, item)?;
                    if is_index {
                        ids.push(index(body, last, vertex_count)?);
                    }
                }
                values.push(last);
            }
            match purpose {
                Purpose::Vertex { position, color } => {
                    let position = DVec3::from(position.map(|k| values[k]));
                    if !position.is_finite() {
                        return Err(body.error(format!("vertex {item} has a coordinate that is not finite")));
                    }
                    let channel = |k: usize| values[k] / element.properties[k].scalar.full_scale();
                    soup.add_vertex(
                        position.extend(1.0),
                        color.map(|color| Rgb::from_unit(color.map(channel))),
                    );
                }
                Purpose::Face { .. } | Purpose::Edge { .. } => soup.add_face(&ids),
                Purpose::Other => {}
            }
        }
    }
    Ok(soup)
}

#[inline]
fn next(body: &mut impl Body, scalar: Scalar, element: &Element, item: u64) -> Result<f64, Error> {
    body.next(scalar)?.ok_or_else(|| {
        let Element { name, count, .. } = element;
        body.error(format!(
            "the file is truncated: its header claims {count} of `{name}`, but it ends after {item}"
        ))
    })
}

fn index(body: &impl Body, value: f64, vertex_count: f64) -> Result<u32, Error> {
    match value < vertex_count && f64::from(value as u32) == value {
        true => Ok(value as u32),
        false => Err(body.error(format!(
            "vertex index {value} is out of range: the file has {vertex_count} vertices, counted from 0"
        ))),
    }
}
