//! STL, as text and as binary. Both are loose triangles, which welding turns into a mesh.

use glam::{DVec3, Vec3};
use rustc_hash::FxHashMap;

use super::Context;
use super::text::{error_at_end, fraction_before, parse_number};
use crate::error::Error;
use crate::geometry::Soup;

const HEADER_BYTES: usize = 84;
const TRIANGLE_BYTES: usize = 50;

fn announced_triangles(bytes: &[u8]) -> Option<u32> {
    Some(u32::from_le_bytes(*bytes.get(HEADER_BYTES - 4..)?.first_chunk()?))
}

/// How long the file must be, if it is a binary STL.
pub(super) fn announced_length(bytes: &[u8]) -> Option<u64> {
    announced_triangles(bytes).map(|count| HEADER_BYTES as u64 + TRIANGLE_BYTES as u64 * u64::from(count))
}

/// Whether this may be a binary STL with more in it than its header says.
pub(super) fn is_overlong(bytes: &[u8]) -> bool {
    announced_length(bytes).is_some_and(|length| {
        let is_whole = (bytes.len() - HEADER_BYTES).is_multiple_of(TRIANGLE_BYTES);
        length < bytes.len() as u64 && (length > HEADER_BYTES as u64 || is_whole)
    })
}

pub(super) fn read_binary(bytes: &[u8], context: &mut Context<'_>) -> Result<Soup, Error> {
    let count = announced_triangles(bytes)
        .ok_or_else(|| Error::new("the file is truncated: it ends within its header"))?
        as usize;
    let records: &[[u8; TRIANGLE_BYTES]] = bytes[HEADER_BYTES..].as_chunks().0;
    if records.len() < count {
        let held = records.len();
        let cause =
            format!("the file is truncated: its header claims {count} triangles, but it ends after {held}");
        return Err(Error::new(cause));
    }
    let count = actual_triangles(count, &bytes[HEADER_BYTES..], context);
    let mut soup = Soup::default();
    // Each vertex occurs about six times. Keeping every copy until welding would double peak memory.
    let mut vertex_ids: FxHashMap<[u32; 3], u32> = FxHashMap::default();
    for (index, record) in records[..count].iter().enumerate() {
        context.progress.report(index, || index as f64 / count as f64);
        let floats: &[[u8; 4]] = record.as_chunks().0;
        let corners =
            [3, 6, 9].map(|first| Vec3::from([0, 1, 2].map(|axis| f32::from_le_bytes(floats[first + axis]))));
        let ids = corners.map(|corner| {
            *vertex_ids
                .entry(corner.to_array().map(f32::to_bits))
                .or_insert_with(|| soup.add_vertex(corner.as_dvec3().extend(1.0), None))
        });
        soup.add_face(&ids);
    }
    Ok(soup)
}

/// How many triangles to read. A program that streams its output may never correct the header's count.
fn actual_triangles(announced: usize, body: &[u8], context: &mut Context<'_>) -> usize {
    let (records, rest) = body.as_chunks::<TRIANGLE_BYTES>();
    let is_padding = |record: &[u8; TRIANGLE_BYTES]| record.iter().all(|&byte| byte == record[0]);
    let held = records.iter().rposition(|record| !is_padding(record)).map_or(0, |last| last + 1);
    if held <= announced {
        return announced;
    }
    if announced > 0 && !rest.is_empty() {
        context.warn(format!("what follows the {announced} triangles that its header claims was left out"));
        return announced;
    }
    context.warn(format!("its header claims {announced} triangles, but it holds {held}; all were read"));
    held
}

pub(super) fn read_ascii(source: &str, context: &mut Context<'_>) -> Result<Soup, Error> {
    let truncated = || error_at_end(source, "the file is truncated: it ends within a facet");
    let mut soup = Soup::default();
    let mut corners = Vec::new();
    let mut state = AsciiState::BetweenSolids;
    let mut words = source.split_ascii_whitespace().peekable();
    while let Some(word) = words.next() {
        let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
        if state != AsciiState::InFacet {
            // Any other word here is part of a solid's name.
            let opens =
                |next: &&str| next.eq_ignore_ascii_case("normal") || next.eq_ignore_ascii_case("outer");
            if is("facet") && words.peek().is_none_or(opens) {
                state = AsciiState::InFacet;
            } else if is("endsolid") {
                state = AsciiState::BetweenSolids;
            } else if is("endfacet") {
                let cause = "this ends a facet that did not start with `facet normal`";
                return Err(Error::at_slice(source, word, cause));
            }
        } else if is("vertex") {
            context.progress.report(soup.vertices.len(), || fraction_before(source, word));
            let mut position = DVec3::ZERO;
            for axis in 0..3 {
                position[axis] = parse_number(source, words.next().ok_or_else(truncated)?)?;
            }
            corners.push(soup.add_vertex(position.extend(1.0), None));
        } else if is("endfacet") || is("facet") {
            if corners.len() < 3 || is("facet") {
                let cause = "a facet needs 3 lines that start with `vertex`, and then `endfacet`";
                return Err(Error::at_slice(source, word, cause));
            }
            soup.add_face(&corners);
            corners.clear();
            state = AsciiState::BetweenFacets;
        }
    }
    match state {
        AsciiState::InFacet => return Err(truncated()),
        AsciiState::BetweenFacets => context.warn("there is no `endsolid`, so the file may be truncated"),
        AsciiState::BetweenSolids => {}
    }
    Ok(soup)
}

#[derive(Clone, Copy, PartialEq)]
enum AsciiState {
    BetweenSolids,
    BetweenFacets,
    InFacet,
}
