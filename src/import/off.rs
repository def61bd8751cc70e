//! Geomview's OFF: counts, vertices and then faces, with or without colours.

use glam::DVec3;

use super::Context;
use super::text::{error_at_end, fraction_before, full_scale, parse_number};
use crate::color::Rgb;
use crate::error::Error;
use crate::geometry::Soup;

/// Whether a text starts with OFF's keyword, after any comments.
pub(super) fn has_signature(head: &str) -> bool {
    lines(head).next().and_then(OffKeyword::of).is_some()
}

/// Whether a text is OFF without its keyword: counts, that many vertices, and a face that refers to them.
pub(super) fn has_bare_counts(head: &str) -> bool {
    let whole =
        |line: &str| line.split_whitespace().map_while(|word| word.parse().ok()).collect::<Vec<usize>>();
    let lines: Vec<&str> = lines(head).collect();
    let counts = whole(lines.first().unwrap_or(&""));
    let ([vertices @ 3..=usize::MAX, faces] | [vertices @ 3..=usize::MAX, faces, _]) = counts[..] else {
        return false;
    };
    let Some(face) = lines.get(vertices.saturating_add(1)).map(|line| whole(line)) else { return false };
    let is_face = face.split_first().is_some_and(|(&size, corners)| {
        size >= 3
            && corners.get(..size).is_some_and(|corners| corners.iter().all(|&corner| corner < vertices))
    });
    is_face && lines[1].split_whitespace().count() == 3 && lines.len() - 1 - vertices <= faces
}

fn lines(source: &str) -> impl Iterator<Item = &str> {
    source.lines().filter_map(|line| line.split('#').next()).map(str::trim).filter(|line| !line.is_empty())
}

/// `OFF`, with letters before it for what each vertex has.
#[derive(Default)]
struct OffKeyword<'a> {
    has_colors: bool,
    has_normals: bool,
    is_homogeneous: bool,
    /// The rest of the keyword's line. Some programs put the counts there, even without a space.
    rest: &'a str,
}

impl<'a> OffKeyword<'a> {
    fn of(line: &'a str) -> Option<Self> {
        let start = line.as_bytes().windows(3).take(6).position(|word| word.eq_ignore_ascii_case(b"OFF"))?;
        let prefix = line[..start].to_uppercase();
        let rest = &line[start + 3..];
        let has_only_counts = rest.chars().all(|char| char.is_ascii_digit() || char.is_whitespace());
        let is_keyword = prefix.chars().all(|char| "STCN4".contains(char))
            && (has_only_counts || rest.trim().eq_ignore_ascii_case("binary"));
        is_keyword.then(|| Self {
            has_colors: prefix.contains('C'),
            has_normals: prefix.contains('N'),
            is_homogeneous: prefix.contains('4'),
            rest: rest.trim(),
        })
    }
}

pub(super) fn read(source: &str, context: &mut Context<'_>) -> Result<Soup, Error> {
    let mut lines = lines(source).peekable();
    let keyword =
        lines.next_if(|line| OffKeyword::of(line).is_some()).and_then(OffKeyword::of).unwrap_or_default();
    if keyword.rest.eq_ignore_ascii_case("binary") {
        return Err(Error::new("binary OFF is not read; export it as text"));
    }
    let end = &source[source.len()..];
    let counts = if keyword.rest.is_empty() { lines.next().unwrap_or(end) } else { keyword.rest };
    let mut numbers = counts.split_whitespace().map(str::parse::<usize>);
    let [Some(Ok(vertex_count)), Some(Ok(face_count))] = [numbers.next(), numbers.next()] else {
        return Err(Error::at_slice(source, counts, "expected the counts of vertices and faces"));
    };
    let mut reader = OffReader { source, keyword, soup: Soup::default(), numbers: Vec::new() };
    for item in 0..vertex_count.saturating_add(face_count) {
        let line = lines.next().ok_or_else(|| {
            let cause = format!("the file is truncated: it claims {vertex_count} vertices and {face_count} faces, but has {item} in all");
            error_at_end(source, &cause)
        })?;
        context.progress.report(item, || fraction_before(source, line));
        reader.numbers.clear();
        reader.read_numbers(line)?;
        // Only a colour has to be on one line with the numbers before it.
        let needed = if item < vertex_count { 3 } else { (reader.numbers[0] as usize).saturating_add(1) };
        while let Some(more) = lines.next_if(|_| reader.numbers.len() < needed) {
            reader.read_numbers(more)?;
        }
        if item < vertex_count { reader.vertex(line, context)? } else { reader.face(line, context)? }
    }
    if lines.next().is_some() {
        context.warn("lines past its counts of vertices and faces were left out");
    }
    Ok(reader.soup)
}

struct OffReader<'a> {
    source: &'a str,
    keyword: OffKeyword<'a>,
    soup: Soup,
    /// The numbers of the current vertex or face.
    numbers: Vec<f64>,
}

impl OffReader<'_> {
    fn read_numbers(&mut self, line: &str) -> Result<(), Error> {
        for word in line.split_whitespace() {
            self.numbers.push(parse_number(self.source, word)?);
        }
        Ok(())
    }

    fn vertex(&mut self, line: &str, context: &mut Context<'_>) -> Result<(), Error> {
        let OffKeyword { has_colors, has_normals, is_homogeneous, .. } = self.keyword;
        let Some((position, rest)) = self.numbers.split_at_checked(3 + usize::from(is_homogeneous)) else {
            return Err(Error::at_slice(self.source, line, "a vertex needs x, y and z"));
        };
        let channels = rest.get(if has_normals { 3.. } else { 0.. }).unwrap_or_default();
        let color = if has_colors { color(channels, context) } else { None };
        let w = position.get(3).unwrap_or(&1.0);
        self.soup.add_vertex((DVec3::from_slice(position) / w).extend(1.0), color);
        Ok(())
    }

    fn face(&mut self, line: &str, context: &mut Context<'_>) -> Result<(), Error> {
        let error = |cause: String| Error::at_slice(self.source, line, cause);
        let too_few = |size: f64| error(format!("this face claims {size} corners, but lists fewer"));
        let (&size, rest) = self.numbers.split_first().ok_or_else(|| too_few(0.0))?;
        let (indices, rest) = rest.split_at_checked(size as usize).ok_or_else(|| too_few(size))?;
        let count = self.soup.vertices.len();
        let is_invalid = |index: f64| index >= count as f64 || f64::from(index as u32) != index;
        if let Some(index) = indices.iter().find(|&&index| is_invalid(index)) {
            return Err(error(format!(
                "vertex index {index} is out of range: the file has {count} vertices, counted from 0"
            )));
        }
        let corners: Vec<u32> = indices.iter().map(|&index| index as u32).collect();
        self.soup.add_face(&corners);
        if let Some(color) = color(rest, context).filter(|color| !color.is_grey()) {
            self.soup.tint(&corners, color);
        }
        Ok(())
    }
}

/// The colour that `numbers` start with. A fourth number, the opacity, helps to tell 0 to 1 from 0 to 255.
fn color(numbers: &[f64], context: &mut Context<'_>) -> Option<Rgb> {
    let full = full_scale(&numbers[..numbers.len().min(4)]);
    context.color(numbers.first_chunk()?.map(|channel| channel / full))
}

#[cfg(test)]
mod tests {
    use crate::color::Rgb;
    use crate::import::testing::{
        assert_refused, assert_survives_damage, counts, saved_variants, vertex_colors,
    };
    use crate::testing::{bounds, scene};

    const SQUARE: &str =
        "# a café table\nOFF\n4 2 0\n0 0 0\n1 0 0 # corner\n2 1 0\n3 1 0\n4 0 1 3 2\n2 0 3 255 0 0\n";

    #[test]
    fn the_counts_may_share_the_line_of_the_keyword() {
        let mut files = saved_variants(SQUARE);
        files.extend(["OFF ", "OFF"].map(|keyword| SQUARE.replace("OFF\n", keyword).into()));
        for bytes in files {
            assert_eq!(counts(bytes), [5, 1, 0]);
        }
    }

    #[test]
    fn the_keyword_may_be_missing_and_a_face_may_span_lines() {
        assert_eq!(counts(SQUARE.replace("OFF\n", "")), [5, 1, 0]);
        assert_eq!(
            counts(SQUARE.replace("4 0 1 3 2", "4 0\n1\n\n3 2").replace("2 1 0", "2\n1 0")),
            [5, 1, 0]
        );
    }

    #[test]
    fn vertices_and_faces_have_colours() {
        let red = Some(Rgb([255, 0, 0]));
        assert_eq!(vertex_colors(&scene(SQUARE)), [red, None, None, red]);
        let point = scene("CN4OFF 1 0\n2 4 6 2  0 0 1  1.0 0 0 1");
        assert_eq!((vertex_colors(&point), bounds(&point)[0]), (vec![red], [1.0, 2.0, 3.0]));
    }

    #[test]
    fn flaws_are_named() {
        assert_refused(SQUARE.replace("4 2 0", "4 4000000000 0"), "truncated");
        assert_refused(SQUARE.replace("1 3 2", "1 3 4"), "scene:8:1: vertex index 4");
        assert_refused(SQUARE.replace("4 2 0", "four"), "counts");
        assert_survives_damage(vec![SQUARE.into()]);
    }
}
