//! PLY: vertices with or without colours, polygons, strips and edges, as text or in either byte order.

mod body;
mod header;
mod purpose;

use glam::DVec3;

use self::body::{Ascii, Binary, Body};
use self::header::{Element, Header};
use self::purpose::Purpose;
use super::Context;
use super::scalar::Scalar;
use super::text::decode;
use crate::error::Error;
use crate::geometry::Soup;

/// In place of an index, it ends one strip and starts the next.
const END_OF_STRIP: f64 = -1.0;

pub(super) fn read(bytes: &[u8], context: &mut Context<'_>) -> Result<Soup, Error> {
    if let Some(length) = header::length(bytes) {
        let header = Header::parse(&decode(&bytes[..length])?)?;
        if let Some(order) = header.byte_order {
            let start = length + line_end(&bytes[..length], &bytes[length..]);
            return read_body(&header, &mut Binary { bytes, at: start, order }, context);
        }
    }
    let source = &*decode(bytes)?;
    let length = header::length(source.as_bytes())
        .ok_or_else(|| Error::new("the file is truncated, or is not PLY: there is no `end_header`"))?;
    let header = Header::parse(&source[..length])?;
    read_body(&header, &mut Ascii::new(source, length, header.item_count()), context)
}

/// The length of what ends the header's last line. After a CR, an LF may be the body's first byte.
fn line_end(header: &[u8], rest: &[u8]) -> usize {
    let spaces = rest.iter().take_while(|&&byte| byte == b' ').count();
    (spaces + if rest[spaces..].starts_with(b"\r\n") && header.contains(&b'\n') { 2 } else { 1 })
        .min(rest.len())
}

/// Nothing is reserved on the header's word, so a false count costs only what the file holds.
fn read_body(header: &Header, body: &mut impl Body, context: &mut Context<'_>) -> Result<Soup, Error> {
    let vertex_count = header
        .elements
        .iter()
        .filter(|element| element.name == "vertex")
        .map(|element| element.count as f64)
        .sum();
    let total = header.item_count();
    let mut soup = Soup::default();
    let (mut values, mut ids, mut done) = (Vec::new(), Vec::new(), 0);
    for element in &header.elements {
        let purpose = Purpose::of(element)?;
        for item in (0..element.count).take_while(|_| !element.properties.is_empty()) {
            context.progress.report(done, || done as f64 / total);
            done += 1;
            values.clear();
            ids.clear();
            for (position, property) in element.properties.iter().enumerate() {
                let is_index = purpose.holds_indices(position);
                let mut last = 0.0;
                for _ in 0..property.list.map_or(Ok(1.0), |length| next(body, length, element, item))? as u64
                {
                    last = next(body, property.scalar, element, item)?;
                    if is_index && last == END_OF_STRIP && matches!(purpose, Purpose::Strips { .. }) {
                        soup.add_strip(&ids);
                        ids.clear();
                    } else if is_index {
                        ids.push(index(body, last, vertex_count)?);
                    }
                }
                values.push(last);
            }
            body.end_item(context);
            match purpose {
                Purpose::Vertex { position, color } => {
                    let color =
                        color.and_then(|color| context.color(color.map(|channel| channel.of(&values))));
                    soup.add_vertex(DVec3::from(position.map(|k| values[k])).extend(1.0), color);
                }
                Purpose::Strips { .. } => soup.add_strip(&ids),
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
