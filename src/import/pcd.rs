//! The Point Cloud Library's PCD, in its ASCII form: a header that names the fields, and then a point a line.

use glam::DVec3;

use super::Context;
use super::text::{error_at_end, fraction_before, parse_number};
use crate::color::Rgb;
use crate::error::Error;
use crate::geometry::Soup;

/// Whether a text, in lower case, has PCD's header.
pub(super) fn has_signature(head: &str) -> bool {
    let mut keywords = lines(head).filter_map(|line| line.split_whitespace().next()).take(2);
    head.starts_with("# .pcd") || (keywords.any(|keyword| keyword == "fields") && head.contains("\ndata "))
}

fn lines(source: &str) -> impl Iterator<Item = &str> {
    source.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'))
}

#[derive(Default)]
struct PcdHeader {
    fields: Vec<String>,
    /// How many numbers each field has. Without this, each has one.
    counts: Vec<usize>,
    points: Option<usize>,
}

impl PcdHeader {
    /// Reads the header up to its last line, which is `DATA`.
    fn read<'a>(source: &str, lines: &mut impl Iterator<Item = &'a str>) -> Result<Self, Error> {
        let mut header = Self::default();
        for line in lines {
            let mut words = line.split_whitespace().map(str::to_lowercase);
            match words.next().unwrap_or_default().as_str() {
                "fields" | "columns" => header.fields = words.collect(),
                "count" => header.counts = words.map(|word| word.parse().unwrap_or(1)).collect(),
                "points" => header.points = words.next().and_then(|word| word.parse().ok()),
                "data" if words.next().is_some_and(|form| form == "ascii") => return Ok(header),
                "data" => {
                    return Err(Error::new("this is a binary PCD file; save it as ASCII PCD, or as PLY"));
                }
                _ => {}
            }
        }
        Err(error_at_end(source, "the file is truncated: its header has no DATA line"))
    }

    fn column(&self, name: &str) -> Option<usize> {
        let field = self.fields.iter().position(|field| field == name)?;
        Some((0..field).fold(0, |sum, earlier| self.counts.get(earlier).unwrap_or(&1).saturating_add(sum)))
    }
}

pub(super) fn read(source: &str, context: &mut Context<'_>) -> Result<Soup, Error> {
    let mut lines = lines(source);
    let header = PcdHeader::read(source, &mut lines)?;
    let [Some(x), Some(y), Some(z)] = ["x", "y", "z"].map(|name| header.column(name)) else {
        return Err(Error::new("its FIELDS do not have x, y and z"));
    };
    let color = header.column("rgb").or(header.column("rgba"));
    let (mut soup, mut words) = (Soup::default(), Vec::new());
    for (index, line) in lines.enumerate() {
        context.progress.report(index, || fraction_before(source, line));
        words.clear();
        words.extend(line.split_ascii_whitespace());
        let number = |column: usize| match words.get(column) {
            Some(word) => parse_number(source, word),
            None => {
                Err(Error::at_slice(source, line, "this point has fewer numbers than the header's FIELDS"))
            }
        };
        let position = DVec3::new(number(x)?, number(y)?, number(z)?);
        soup.add_vertex(position.extend(1.0), color.and_then(|column| unpacked(words.get(column)?)));
    }
    match header.points {
        Some(claimed) if claimed > soup.vertices.len() => {
            let cause =
                format!("the file is truncated: it claims {claimed} points, but has {}", soup.vertices.len());
            Err(error_at_end(source, &cause))
        }
        _ => Ok(soup),
    }
}

/// A colour is packed into 32 bits, which older programs print as if they were a float.
fn unpacked(word: &str) -> Option<Rgb> {
    let bits = word
        .parse()
        .ok()
        .or_else(|| word.parse().ok().filter(|value: &f32| !value.is_nan()).map(f32::to_bits))?;
    let [_, red, green, blue] = u32::to_be_bytes(bits);
    Some(Rgb([red, green, blue]))
}

#[cfg(test)]
mod tests {
    use crate::color::Rgb;
    use crate::import::testing::{
        assert_refused, assert_survives_damage, counts, saved_variants, vertex_colors,
    };
    use crate::testing::{bounds, scene};

    const CLOUD: &str = "VERSION .7\nFIELDS moments x y z rgb\nCOUNT 2 1 1 1 1\nPOINTS 2\nDATA ascii\n\
                         9 9 1 2 3 16711731\n9 9 4 5 6 2.3418052e-38\n";

    #[test]
    fn the_fields_say_where_the_position_and_the_colour_are() {
        assert_eq!(bounds(&scene(CLOUD)), [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]]);
        assert_eq!(vertex_colors(&scene(CLOUD)), [Some(Rgb([255, 0, 51])), Some(Rgb([255, 0, 0]))]);
        for bytes in saved_variants(CLOUD) {
            assert_eq!(counts(bytes), [0, 0, 2]);
        }
    }

    #[test]
    fn flaws_are_named() {
        assert_refused(CLOUD.replace("ascii\n", "binary_compressed\n\0\0\x01\x02"), "binary PCD");
        assert_refused(CLOUD.replace("POINTS 2", "POINTS 3"), "truncated");
        assert_refused(CLOUD.replace(" z ", " w "), "x, y and z");
        assert_refused(CLOUD.replace("2 3 16711731", ""), "scene:6:1: this point has fewer");
        assert_survives_damage(vec![CLOUD.into()]);
    }
}
