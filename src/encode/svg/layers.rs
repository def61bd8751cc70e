//! A plot sorted by pen, with nothing in it twice.

use std::collections::BTreeMap;

use glam::{DVec2, DVec3};

use crate::color::{Paint, Rgb};
use crate::device::{Pen, Stroke};
use crate::vector::{GridPoint, Path, Plot, Segment, snapped, without_overlaps};

/// What a layer is drawn with.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Nib {
    pub(super) is_dashed: bool,
    pub(super) color: Rgb,
}

#[derive(Default)]
pub(super) struct Layer<'a> {
    pub(super) segments: Vec<[DVec2; 2]>,
    pub(super) points: Vec<GridPoint>,
    pub(super) areas: Vec<&'a [Vec<DVec3>]>,
}

pub(super) fn layers(plot: &Plot, color_of: impl Fn(Paint) -> Rgb) -> BTreeMap<Nib, Layer<'_>> {
    let nib = |pen: Pen| Nib { is_dashed: pen.stroke == Stroke::Hidden, color: color_of(pen.paint) };
    let mut layers: BTreeMap<Nib, Layer<'_>> = BTreeMap::new();
    for dot in distinct_dots(plot) {
        layers.entry(nib(dot.pen)).or_default().points.push(place_of(dot));
    }
    let segments = plot.paths.iter().flat_map(|path| {
        path.geometry.windows(2).map(|pair| Segment { ends: [pair[0], pair[1]], pen: path.pen })
    });
    without_overlaps(segments, |Segment { ends, pen }| {
        layers.entry(nib(pen)).or_default().segments.push(ends.map(DVec3::truncate))
    });
    for fill in &plot.fills {
        layers.entry(nib(fill.pen)).or_default().areas.push(&fill.geometry);
    }
    layers
}

fn place_of(dot: &Path) -> GridPoint {
    snapped(dot.geometry[0].truncate())
}

/// Of those in one place, the one that would win on the canvas.
fn distinct_dots(plot: &Plot) -> Vec<&Path> {
    let mut dots: Vec<&Path> = plot.paths.iter().filter(|path| path.geometry.len() == 1).collect();
    dots.sort_by(|a, b| {
        let by_place = place_of(a).to_array().cmp(&place_of(b).to_array());
        let by_depth = a.geometry[0].z.total_cmp(&b.geometry[0].z);
        by_place.then(b.pen.stroke.cmp(&a.pen.stroke)).then(by_depth).then(b.pen.paint.cmp(&a.pen.paint))
    });
    dots.dedup_by_key(|dot| place_of(dot));
    dots
}
