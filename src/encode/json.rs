//! A drawing and its statistics as JSON.

use glam::DVec3;
use serde::Serialize;

use crate::clip::Stats;
use crate::device::Stroke;
use crate::error::Error;
use crate::style::HiddenLines;
use crate::vector::Drawing;

#[derive(Serialize)]
struct JsonDrawing<'a> {
    paths: Vec<JsonPath<'a>>,
    sections: Vec<JsonPath<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    hidden: Option<Vec<JsonPath<'a>>>,
    fills: Vec<JsonFill<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    labels: Vec<JsonLabel<'a>>,
    stats: &'a Stats,
}

#[derive(Serialize)]
struct JsonLabel<'a> {
    node: &'a str,
    text: &'a str,
    point: [f64; 3],
}

#[derive(Serialize)]
struct JsonPath<'a> {
    node: &'a str,
    points: Vec<[f64; 3]>,
}

#[derive(Serialize)]
struct JsonFill<'a> {
    node: &'a str,
    rings: Vec<Vec<[f64; 3]>>,
}

/// Rounds to twelve decimals, which drops the noise that would make a cut end read 1e-17 rather than 0.
fn rounded(points: &[DVec3]) -> Vec<[f64; 3]> {
    points.iter().map(|&point| ((point * 1e12).round() / 1e12 + 0.0).to_array()).collect()
}

pub(crate) fn to_json(drawing: &Drawing, stats: &Stats) -> Result<String, Error> {
    drawing.check()?;
    let paths = |is_wanted: fn(Stroke) -> bool| {
        let chosen = drawing.paths.iter().filter(|path| is_wanted(path.pen.stroke));
        chosen.map(|path| JsonPath { node: &path.node, points: rounded(&path.geometry) }).collect()
    };
    let fills = drawing.fills.iter().map(|fill| JsonFill {
        node: &fill.node,
        rings: fill.geometry.iter().map(|ring| rounded(ring)).collect(),
    });
    let labels = drawing.labels.iter().map(|label| JsonLabel {
        node: &label.node,
        text: &label.geometry.text,
        point: rounded(&[label.geometry.at])[0],
    });
    let report = JsonDrawing {
        paths: paths(|stroke| !matches!(stroke, Stroke::Section | Stroke::Hidden)),
        sections: paths(|stroke| stroke == Stroke::Section),
        hidden: (drawing.plan.hidden_lines == HiddenLines::Dashed)
            .then(|| paths(|stroke| stroke == Stroke::Hidden)),
        fills: fills.collect(),
        labels: labels.collect(),
        stats,
    };
    Ok(serde_json::to_string(&report).map_err(Error::new)? + "\n")
}
