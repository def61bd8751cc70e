//! A toolpath as nodes: one for each feature or band of heights, and one for travel.

use std::sync::Arc;

use super::toolpath::{ToolMove, Toolpath};
use crate::color::{Paint, Rgb, Role};
use crate::import::linework::Linework;
use crate::world::{Node, Parts};

/// A feature takes the colour of the first entry with a word that is in its name. The colours follow the
/// slicers' own previews.
const FEATURE_COLORS: [(&[&str], Rgb); 11] = [
    (&["support"], Rgb([0x4c, 0xd0, 0x60])),
    (&["overhang"], Rgb([0x50, 0x70, 0xff])),
    (&["bridge"], Rgb([0x60, 0xa0, 0xd8])),
    (&["external", "outer"], Rgb([0xff, 0x7d, 0x38])),
    (&["perimeter", "wall"], Rgb([0xff, 0xe0, 0x4d])),
    (&["top", "ironing"], Rgb([0xf0, 0x40, 0x60])),
    (&["solid", "skin", "bottom"], Rgb([0xa8, 0x68, 0xe0])),
    (&["gap"], Rgb([0xf0, 0x90, 0xd0])),
    (&["fill"], Rgb([0xc0, 0x48, 0x38])),
    (&["skirt", "brim", "raft"], Rgb([0x20, 0xa8, 0x90])),
    (&["tower", "pillar"], Rgb([0xb0, 0xe0, 0xa8])),
];
/// The gradient from the bottom of the work to its top.
const HEIGHT_COLORS: [Rgb; 4] =
    [Rgb([0x50, 0x70, 0xff]), Rgb([0x20, 0xc0, 0xb0]), Rgb([0xf0, 0xd0, 0x40]), Rgb([0xf0, 0x50, 0x40])];
const BANDS: usize = 16;

pub(super) fn build(toolpath: &Toolpath) -> Arc<Node> {
    let work = || toolpath.moves().filter(|step| step.is_work);
    let has_features = work().any(|step| step.feature.is_some());
    let mut children = if has_features { by_feature(work(), &toolpath.features) } else { by_height(work) };
    children.retain(|child| !child.counts.is_empty());

    let mut travel = Linework::default();
    for step in toolpath.moves().filter(|step| !step.is_work) {
        step.add_to(&mut travel);
    }
    let travel = Node::group(travel.into_nodes());
    if !travel.counts.is_empty() {
        children.push(Node::new(Parts {
            name: "travel".to_owned(),
            paint: Some(Role::Muted.into()),
            withheld: Some(travel),
            ..Parts::default()
        }));
    }
    Node::group(children)
}

fn into_bins<'a>(
    moves: impl Iterator<Item = ToolMove<'a>>,
    bins: usize,
    bin_of: impl Fn(&ToolMove<'_>) -> usize,
) -> impl Iterator<Item = Linework> {
    let mut lineworks: Vec<Linework> = std::iter::repeat_with(Linework::default).take(bins).collect();
    for step in moves {
        step.add_to(&mut lineworks[bin_of(&step)]);
    }
    lineworks.into_iter()
}

fn node(name: &str, color: Option<Rgb>, linework: Linework) -> Arc<Node> {
    Node::new(Parts {
        name: name.to_owned(),
        paint: color.map(Paint::Rgb),
        children: linework.into_nodes(),
        ..Parts::default()
    })
}

fn by_feature<'a>(work: impl Iterator<Item = ToolMove<'a>>, features: &[String]) -> Vec<Arc<Node>> {
    let color = |name: &str| {
        let name = name.to_lowercase();
        let entry = FEATURE_COLORS.iter().find(|(words, _)| words.iter().any(|word| name.contains(word)));
        entry.map(|&(_, color)| color)
    };
    let lineworks =
        into_bins(work, features.len() + 1, |step| step.feature.map_or(features.len(), usize::from));
    let names = features.iter().map(String::as_str).chain(["other"]);
    names.zip(lineworks).map(|(name, linework)| node(name, color(name), linework)).collect()
}

/// Makes a node for each band of heights. Work at a single height, as a plotter's is, gets no colour.
fn by_height<'a, Work: Iterator<Item = ToolMove<'a>>>(work: impl Fn() -> Work) -> Vec<Arc<Node>> {
    let height = |step: &ToolMove<'_>| step.ends[1].z;
    let widened =
        |[low, high]: [f64; 2], step: ToolMove<'_>| [low.min(height(&step)), high.max(height(&step))];
    let [low, high] = work().fold([f64::INFINITY, f64::NEG_INFINITY], widened);
    if high - low < 1e-6 {
        return into_bins(work(), 1, |_| 0).map(|linework| node("work", None, linework)).collect();
    }
    let thickness = (high - low) / BANDS as f64;
    let band = |(index, linework): (usize, Linework)| {
        let [bottom, top] = [index, index + 1].map(|level| low + thickness * level as f64);
        node(&format!("z {bottom:.2} to {top:.2}"), Some(band_color(index)), linework)
    };
    let band_of = |step: &ToolMove<'_>| (((height(step) - low) / thickness) as usize).min(BANDS - 1);
    into_bins(work(), BANDS, band_of).enumerate().map(band).collect()
}

fn band_color(band: usize) -> Rgb {
    let along = (band * (HEIGHT_COLORS.len() - 1)) as f32 / (BANDS - 1) as f32;
    HEIGHT_COLORS[along.floor() as usize].mix(HEIGHT_COLORS[along.ceil() as usize], along.fract())
}
