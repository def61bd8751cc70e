//! A drawing as SVG that a pen plotter can follow: a group a colour, long paths, no line twice.

use std::fmt::{self, Write};

use glam::{DVec2, DVec3, dvec2};

use crate::color::{Rgb, Role};
use crate::error::{Error, printable};
use crate::theme::Theme;
use crate::vector::{Drawing, GridPoint, Path, RESOLUTION, Segment, joined, snapped, without_overlaps};

/// The longer side of the page, in pixels.
const PAGE: f64 = 1200.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Backdrop {
    /// No shape is drawn, and colours are chosen to show on white.
    Paper,
    /// A rectangle in the theme's background colour.
    Theme,
}

pub(crate) struct Svg<'a> {
    pub(crate) drawing: &'a Drawing,
    pub(crate) title: &'a str,
    pub(crate) theme: &'a Theme,
    pub(crate) backdrop: Backdrop,
}

/// All that is drawn in one colour.
struct Group {
    color: Rgb,
    segments: Vec<[DVec2; 2]>,
    points: Vec<GridPoint>,
    areas: Vec<String>,
}

impl Svg<'_> {
    fn page(&self) -> DVec2 {
        (self.drawing.size * PAGE / self.drawing.size.max_element()).round().max(DVec2::ONE)
    }

    fn on_page(&self, point: DVec3) -> DVec2 {
        (dvec2(point.x - 0.5, 0.5 - point.y) * self.drawing.coverage + 0.5) * self.page()
    }

    fn groups(&self, background: Rgb) -> Vec<Group> {
        let color = |paint| self.theme.on_background(paint, background);
        let pens = self
            .drawing
            .paths
            .iter()
            .map(|path| path.pen)
            .chain(self.drawing.fills.iter().map(|fill| fill.pen));
        let mut colors: Vec<Rgb> = pens.map(|pen| color(pen.paint)).collect();
        colors.sort_unstable();
        colors.dedup();
        let group_of = |paint| colors.partition_point(|&other| other < color(paint));

        let mut groups: Vec<Group> = colors
            .iter()
            .map(|&color| Group { color, segments: Vec::new(), points: Vec::new(), areas: Vec::new() })
            .collect();
        let mut points: Vec<&Path> =
            self.drawing.paths.iter().filter(|path| path.geometry.len() == 1).collect();
        // Of those in one place, the one that would win on the canvas comes first.
        let place = |point: &Path| snapped(self.on_page(point.geometry[0])).to_array();
        points.sort_by(|a, b| {
            let by_depth = a.geometry[0].z.total_cmp(&b.geometry[0].z);
            place(a)
                .cmp(&place(b))
                .then(b.pen.stroke.cmp(&a.pen.stroke))
                .then(by_depth)
                .then(b.pen.paint.cmp(&a.pen.paint))
        });
        points.dedup_by_key(|point| place(point));
        points.iter().for_each(|point| groups[group_of(point.pen.paint)].points.push(place(point).into()));

        let segments = self.drawing.paths.iter().flat_map(|path| {
            let ends = |pair: &[DVec3]| [pair[0], pair[1]].map(|end| self.on_page(end).extend(end.z));
            path.geometry.windows(2).map(move |pair| Segment { ends: ends(pair), pen: path.pen })
        });
        without_overlaps(segments, |Segment { ends, pen }| {
            groups[group_of(pen.paint)].segments.push(ends.map(DVec3::truncate))
        });
        for fill in &self.drawing.fills {
            let ring_data =
                |ring: &Vec<DVec3>| path_data(ring.iter().map(|&point| snapped(self.on_page(point)))) + "Z";
            groups[group_of(fill.pen.paint)].areas.push(fill.geometry.iter().map(ring_data).collect());
        }
        groups.retain(|group| {
            !(group.segments.is_empty() && group.points.is_empty() && group.areas.is_empty())
        });
        groups
    }

    /// # Errors
    /// If the drawing was past its limit.
    pub(crate) fn to_text(&self) -> Result<String, Error> {
        self.drawing.check()?;
        let mut text = String::new();
        self.write(&mut text).map_err(Error::new)?;
        Ok(text)
    }

    fn write(&self, out: &mut String) -> fmt::Result {
        let DVec2 { x: width, y: height } = self.page();
        let title = printable(self.title).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#
        )?;
        writeln!(out, "<title>{title}</title>")?;
        let mut background = Rgb([255; 3]);
        if self.backdrop == Backdrop::Theme {
            background = self.theme.rgb(Role::Background).unwrap_or(background);
            writeln!(out, r#"<rect width="{width}" height="{height}" fill="{}"/>"#, background.hex())?;
        }
        for group in self.groups(background) {
            let color = group.color.hex();
            writeln!(
                out,
                r#"<g stroke="{color}" fill="none" stroke-width="1" stroke-linecap="round" stroke-linejoin="round">"#
            )?;
            for data in &group.areas {
                writeln!(
                    out,
                    r#"<path d="{data}" stroke="none" fill="{color}" fill-opacity="0.25" fill-rule="evenodd"/>"#
                )?;
            }
            for path in joined(group.segments.into_iter())
                .into_iter()
                .chain(group.points.into_iter().map(|point| vec![point; 2]))
            {
                writeln!(out, r#"<path d="{}"/>"#, path_data(path))?;
            }
            writeln!(out, "</g>")?;
        }
        writeln!(out, "</svg>")
    }
}

fn path_data(points: impl IntoIterator<Item = GridPoint>) -> String {
    let mut data = String::new();
    for point in points {
        let DVec2 { x, y } = point.as_dvec2() / RESOLUTION;
        // Writing to a string cannot fail.
        let _ = write!(data, "{}{x} {y}", if data.is_empty() { 'M' } else { 'L' });
    }
    data
}
