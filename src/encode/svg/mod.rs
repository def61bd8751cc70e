//! A plot as SVG that a pen plotter can follow: a layer per pen, long paths in a good order, no line twice.

mod layers;

use std::fmt::{self, Write};

use glam::{DVec2, DVec3};

use crate::color::{Paint, Rgb, Role};
use crate::device::Stroke;
use crate::error::{Error, printable};
use crate::limits;
use crate::theme::{Theme, WHITE};
use crate::vector::{GridPoint, PageUnit, Plot, RESOLUTION, dashes, joined, length, ordered, snapped};
use layers::{LayerKind, LayerPen, SvgLayer, layers};

/// The length of a dash, in pen widths.
const DASH_LENGTH: f64 = 7.0;
const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Backdrop {
    /// No shape is drawn, and colours are chosen to show on white.
    Paper,
    /// A rectangle in the theme's background colour.
    Theme,
}

/// The plotter's pen settings. Lengths are in the unit of the page.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PenSettings {
    pub(crate) width: f64,
    /// A single colour that overrides those of the scene.
    pub(crate) color: Option<Rgb>,
    pub(crate) shortest_stroke: f64,
}

impl Default for PenSettings {
    fn default() -> Self {
        Self { width: 1.0, color: None, shortest_stroke: 0.0 }
    }
}

pub(crate) struct Svg<'a> {
    pub(crate) plot: &'a Plot,
    pub(crate) title: &'a str,
    pub(crate) theme: &'a Theme,
    pub(crate) backdrop: Backdrop,
    pub(crate) pens: PenSettings,
}

impl fmt::Display for Svg<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let DVec2 { x: width, y: height } = snapped(self.plot.size).as_dvec2() / RESOLUTION;
        let unit = if self.plot.unit == PageUnit::Millimetre { "mm" } else { "" };
        let title = printable(self.title).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        write!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}{unit}" height="{height}{unit}""#
        )?;
        writeln!(out, r#" viewBox="0 0 {width} {height}" xmlns:inkscape="{INKSCAPE}">"#)?;
        writeln!(out, "<title>{title}</title>")?;
        let mut background = WHITE;
        if self.backdrop == Backdrop::Theme {
            background = self.theme.rgb(Role::Background).unwrap_or(background);
            writeln!(out, r#"<rect width="{width}" height="{height}" fill="{}"/>"#, background.hex())?;
        }
        let color_of =
            |paint: Paint| self.pens.color.unwrap_or_else(|| self.theme.on_background(paint, background));
        for ((layer_pen, layer), number) in layers(self.plot, color_of).into_iter().zip(1..) {
            self.write_layer(out, number, layer_pen, layer)?;
        }
        writeln!(out, "</svg>")
    }
}

impl Svg<'_> {
    /// # Errors
    /// If the dashes would take the file past the limit on lines.
    pub(crate) fn to_text(&self) -> Result<String, Error> {
        let hidden = self.plot.paths.iter().filter(|path| path.pen.stroke == Stroke::Hidden);
        let length: f64 = hidden
            .flat_map(|path| path.geometry.windows(2))
            .map(|pair| (pair[1] - pair[0]).truncate().length())
            .sum();
        if length / (DASH_LENGTH * self.pens.width) > limits::DRAWING as f64 {
            let limit = limits::grouped(limits::DRAWING);
            let error = Error::new(format_args!(
                "the dashes of this view are past the limit of {limit} lines in an SVG"
            ));
            return Err(error.with_note("choose a wider pen or a smaller page"));
        }
        Ok(self.to_string())
    }

    /// vpype and AxiDraw choose a pen by the number in a layer's label.
    fn write_layer(
        &self,
        out: &mut fmt::Formatter<'_>,
        number: u32,
        layer_pen: LayerPen,
        layer: SvgLayer<'_>,
    ) -> fmt::Result {
        let color = layer_pen.color.hex();
        // On a sheet, only the part's visible lines have the pen's full width.
        let is_fine = layer_pen.kind != LayerKind::Visible && !self.plot.annotations.is_empty();
        let width = layer_pen.width.of(if is_fine { self.pens.width / 2.0 } else { self.pens.width });
        let name = match layer_pen.kind {
            LayerKind::Visible => "",
            LayerKind::Hidden => " hidden",
            LayerKind::Annotations => " dimensions",
        };
        write!(
            out,
            r#"<g stroke="{color}" fill="none" stroke-width="{width}" stroke-linecap="round" stroke-linejoin="round""#
        )?;
        writeln!(out, r#" id="layer{number}" inkscape:groupmode="layer" inkscape:label="{number}{name}">"#)?;
        for rings in &layer.areas {
            let ring_data =
                |ring: &Vec<DVec3>| path_data(ring.iter().map(|point| snapped(point.truncate()))) + "Z";
            let data: String = rings.iter().map(ring_data).collect();
            writeln!(
                out,
                r#"<path d="{data}" stroke="none" fill="{color}" fill-opacity="0.25" fill-rule="evenodd"/>"#
            )?;
        }
        let mut paths = joined(layer.segments.into_iter());
        paths.retain(|path| length(path) >= self.pens.shortest_stroke * RESOLUTION);
        if layer_pen.kind == LayerKind::Hidden {
            paths = paths
                .iter()
                .flat_map(|path| dashes(path, DASH_LENGTH * self.pens.width * RESOLUTION))
                .collect();
        }
        paths.extend(layer.points.into_iter().map(|point| vec![point; 2]));
        for path in ordered(paths) {
            writeln!(out, r#"<path d="{}"/>"#, path_data(path))?;
        }
        writeln!(out, "</g>")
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
