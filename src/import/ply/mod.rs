//! PLY: vertices with or without colours, polygons, strips and edges, as text or in either byte order.

mod body;
mod element_kind;
mod header;

use glam::DVec3;

use self::body::{AsciiBody, BinaryBody, PlyBody};
use self::element_kind::ElementKind;
use self::header::{PlyElement, PlyHeader};
use super::Context;
use super::scalar::Scalar;
use super::text::decode;
use crate::error::Error;
use crate::geometry::Soup;

/// In a list of vertex indices, this value ends one strip and starts the next.
const END_OF_STRIP: f64 = -1.0;

pub(super) fn read(bytes: &[u8], context: &mut Context<'_>) -> Result<Soup, Error> {
    if let Some(length) = header::length(bytes) {
        let header = PlyHeader::parse(&decode(&bytes[..length])?)?;
        if let Some(order) = header.byte_order {
            let start = length + line_end_length(&bytes[..length], &bytes[length..]);
            return read_body(&header, &mut BinaryBody { bytes, at: start, order }, context);
        }
    }
    let source = &*decode(bytes)?;
    let length = header::length(source.as_bytes())
        .ok_or_else(|| Error::new("the file is truncated, or is not PLY: there is no `end_header`"))?;
    let header = PlyHeader::parse(&source[..length])?;
    read_body(&header, &mut AsciiBody::new(source, length, header.item_count()), context)
}

/// The length of the line end after `end_header`. If lines end in a lone CR, a following LF is body data.
fn line_end_length(header: &[u8], rest: &[u8]) -> usize {
    let spaces = rest.iter().take_while(|&&byte| byte == b' ').count();
    let is_crlf = rest[spaces..].starts_with(b"\r\n") && header.contains(&b'\n');
    (spaces + if is_crlf { 2 } else { 1 }).min(rest.len())
}

/// Reserves no memory from the header's counts, so a false count cannot cause a huge allocation.
fn read_body(header: &PlyHeader, body: &mut impl PlyBody, context: &mut Context<'_>) -> Result<Soup, Error> {
    let vertex_elements = header.elements.iter().filter(|element| element.name == "vertex");
    let vertex_count = vertex_elements.map(|element| element.count as f64).sum();
    let total = header.item_count();
    let mut soup = Soup::default();
    let mut values = Vec::new();
    let mut ids = Vec::new();
    let mut done = 0;
    for element in &header.elements {
        let kind = ElementKind::of(element)?;
        if element.properties.is_empty() {
            continue;
        }
        let is_usual_face = matches!((&kind, &element.properties[..]), (ElementKind::Face { .. }, [only])
            if only.list == Some(Scalar::U8) && matches!(only.scalar, Scalar::I32 | Scalar::U32));
        for item in 0..element.count {
            context.progress.report(done, || done as f64 / total);
            done += 1;
            if is_usual_face && let Some(triangle) = body.next_triangle(vertex_count) {
                soup.add_face(&triangle);
                continue;
            }
            values.clear();
            ids.clear();
            for (position, property) in element.properties.iter().enumerate() {
                let is_index = kind.holds_indices(position);
                let mut last = 0.0;
                let length = match property.list {
                    Some(scalar) => next(body, scalar, element, item)? as u64,
                    None => 1,
                };
                for _ in 0..length {
                    last = next(body, property.scalar, element, item)?;
                    if is_index && last == END_OF_STRIP && matches!(kind, ElementKind::Strips { .. }) {
                        soup.add_strip(&ids);
                        ids.clear();
                    } else if is_index {
                        ids.push(vertex_index(body, last, vertex_count)?);
                    }
                }
                values.push(last);
            }
            body.end_item(context);
            match kind {
                ElementKind::Vertex { position, color } => {
                    let color =
                        color.and_then(|color| context.color(color.map(|channel| channel.of(&values))));
                    soup.add_vertex(DVec3::from(position.map(|k| values[k])).extend(1.0), color);
                }
                ElementKind::Strips { .. } => soup.add_strip(&ids),
                ElementKind::Face { .. } | ElementKind::Edge { .. } => soup.add_face(&ids),
                ElementKind::Other => {}
            }
        }
    }
    Ok(soup)
}

#[inline(always)]
fn next(body: &mut impl PlyBody, scalar: Scalar, element: &PlyElement, item: u64) -> Result<f64, Error> {
    body.next(scalar)?.ok_or_else(|| {
        let PlyElement { name, count, .. } = element;
        body.error(format!(
            "the file is truncated: its header claims {count} of `{name}`, but it ends after {item}"
        ))
    })
}

fn vertex_index(body: &impl PlyBody, value: f64, vertex_count: f64) -> Result<u32, Error> {
    if value < vertex_count && f64::from(value as u32) == value {
        return Ok(value as u32);
    }
    Err(body.error(format!(
        "vertex index {value} is out of range: the file has {vertex_count} vertices, counted from 0"
    )))
}
