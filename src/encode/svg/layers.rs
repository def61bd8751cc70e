//! Sorts a plot into one layer for each pen, and removes overlapping lines and repeated dots.

use std::collections::BTreeMap;

use glam::{DVec2, DVec3};

use crate::color::{Paint, Rgb, Role};
use crate::device::{Pen, Stroke};
use crate::style::LineWidth;
use crate::vector::{GridPoint, PageSegment, Path, Plot, snapped, without_overlaps};

/// The pen that a layer is drawn with.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct LayerPen {
    pub(super) kind: LayerKind,
    pub(super) color: Rgb,
    pub(super) width: LineWidth,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum LayerKind {
    Visible,
    Hidden,
    Annotations,
}

#[derive(Default)]
pub(super) struct SvgLayer<'a> {
    pub(super) segments: Vec<[DVec2; 2]>,
    pub(super) points: Vec<GridPoint>,
    pub(super) areas: Vec<&'a [Vec<DVec3>]>,
}

pub(super) fn layers(plot: &Plot, color_of: impl Fn(Paint) -> Rgb) -> BTreeMap<LayerPen, SvgLayer<'_>> {
    let layer_pen = |pen: Pen| {
        let kind = if pen.stroke == Stroke::Hidden { LayerKind::Hidden } else { LayerKind::Visible };
        LayerPen { kind, color: color_of(pen.paint), width: pen.width }
    };
    let mut layers: BTreeMap<LayerPen, SvgLayer<'_>> = BTreeMap::new();
    for dot in distinct_dots(plot) {
        layers.entry(layer_pen(dot.pen)).or_default().points.push(grid_point(dot));
    }
    let segments = plot.paths.iter().flat_map(|path| {
        path.geometry.windows(2).map(|pair| PageSegment { ends: [pair[0], pair[1]], pen: path.pen })
    });
    without_overlaps(segments, |PageSegment { ends, pen }| {
        layers.entry(layer_pen(pen)).or_default().segments.push(ends.map(DVec3::truncate))
    });
    let (pen, color) = (Pen::default(), color_of(Role::Text.into()));
    let annotations =
        plot.annotations.iter().map(|ends| PageSegment { ends: ends.map(|end| end.extend(0.0)), pen });
    without_overlaps(annotations, |PageSegment { ends, .. }| {
        layers
            .entry(LayerPen { kind: LayerKind::Annotations, color, width: LineWidth::NORMAL })
            .or_default()
            .segments
            .push(ends.map(DVec3::truncate))
    });
    for fill in &plot.fills {
        layers.entry(layer_pen(fill.pen)).or_default().areas.push(&fill.geometry);
    }
    layers
}

fn grid_point(dot: &Path) -> GridPoint {
    snapped(dot.geometry[0].truncate())
}

/// The plot's dots. Where several share a place, only the one that a canvas would show is kept.
fn distinct_dots(plot: &Plot) -> Vec<&Path> {
    let mut dots: Vec<&Path> = plot.paths.iter().filter(|path| path.geometry.len() == 1).collect();
    dots.sort_by(|a, b| {
        let by_place = grid_point(a).to_array().cmp(&grid_point(b).to_array());
        let by_depth = a.geometry[0].z.total_cmp(&b.geometry[0].z);
        by_place.then(b.pen.stroke.cmp(&a.pen.stroke)).then(by_depth).then(b.pen.paint.cmp(&a.pen.paint))
    });
    dots.dedup_by_key(|dot| grid_point(dot));
    dots
}
