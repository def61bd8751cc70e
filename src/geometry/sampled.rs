//! Curves and surfaces through points sampled at even steps of their parameters. Some may not be finite.

use glam::{DVec3, DVec4, dvec3};

use super::mesh::Mesh;
use super::soup::{Soup, Welding};

/// Two points of a border are welded if they are closer than this fraction of a short step along it.
const WELD_TOLERANCE: f64 = 1e-4;
/// Bounds the search on a border whose points are crowded together, and yet never meet.
const MAX_CANDIDATES: usize = 256;

/// A polyline that breaks wherever a point is not finite.
pub(crate) fn sampled_curve(points: impl Iterator<Item = DVec3>) -> Mesh {
    let points: Vec<DVec4> = points.map(|point| point.extend(1.0)).collect();
    Mesh::polylines(points.split(|point| !point.is_finite()).filter(|run| !run.is_empty()))
}

/// `points` are in rows of `width`. A face is left out if a corner is not finite.
pub(crate) fn sampled_surface(points: Vec<DVec3>, width: u32) -> Mesh {
    let ids = weld_border(&points, width);
    let mut soup = Soup::default();
    let mut corners = Vec::new();
    for first in (0..points.len() as u32 - width).filter(|first| (first + 1) % width != 0) {
        corners.clear();
        corners.extend([0, 1, width + 1, width].map(|step| ids[(first + step) as usize]));
        // A face at a pole has only three corners.
        corners.dedup();
        if corners.len() > 1 && corners.first() == corners.last() {
            corners.pop();
        }
        soup.add_face(&corners);
    }
    soup.vertices = points.into_iter().map(|point| point.extend(1.0)).collect();
    soup.keep_finite();
    Mesh::new(soup, Welding::None)
}

/// For each point, the one that it is welded to. Only the border is welded, so a surface may cross itself.
fn weld_border(points: &[DVec3], width: u32) -> Vec<u32> {
    let count = points.len() as u32;
    let at = |id: u32| points[id as usize];
    let is_on_border = |id: u32| id < width || id >= count - width || [0, width - 1].contains(&(id % width));
    let mut border: Vec<u32> = (0..count).filter(|&id| is_on_border(id) && at(id).is_finite()).collect();
    let in_row = |id: u32| if id.is_multiple_of(width) { id + 1 } else { id - 1 };
    let in_column = |id: u32| if id < width { id + width } else { id - width };
    let steps =
        border.iter().flat_map(|&id| [in_row(id), in_column(id)].map(|next| at(id).distance(at(next))));
    let reach = WELD_TOLERANCE * short_step(steps.collect());

    // Sorted along a direction that no border is likely to be square to, points that meet are neighbours.
    let height = |id: u32| at(id).dot(dvec3(0.48, 0.6, 0.64));
    border.sort_by(|&a, &b| height(a).total_cmp(&height(b)));
    let (mut ids, mut kept): (Vec<u32>, Vec<u32>) = ((0..count).collect(), Vec::new());
    for id in border {
        let mut near =
            kept.iter().rev().take(MAX_CANDIDATES).take_while(|&&other| height(id) - height(other) <= reach);
        match near.find(|&&other| at(id).distance(at(other)) <= reach) {
            Some(&twin) => ids[id as usize] = twin,
            None => kept.push(id),
        }
    }
    ids
}

/// The tenth percentile of `steps`, ignoring steps that are only rounding errors.
fn short_step(mut steps: Vec<f64>) -> f64 {
    steps.retain(|step| step.is_finite());
    steps.sort_by(f64::total_cmp);
    let long = steps.get(steps.len() * 3 / 4).copied().unwrap_or(0.0);
    steps.retain(|&step| step > 1e-9 * long);
    steps.get(steps.len() / 10).copied().unwrap_or(0.0)
}
