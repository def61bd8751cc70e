//! Curves and surfaces through points that were worked out at even steps. Some may not be finite.

use glam::{DVec3, DVec4, dvec3};

use super::mesh::Mesh;
use super::soup::{Soup, Welding};

/// How near two points of a border have to be to meet, as a share of a short step there.
const MEETING: f64 = 1e-4;
/// It bounds the work for a border that is crowded, and yet meets nowhere.
const MOST_ASKED: usize = 256;

/// It breaks wherever a point is not finite.
pub(crate) fn sampled_curve(points: impl Iterator<Item = DVec3>) -> Mesh {
    let points: Vec<DVec4> = points.map(|point| point.extend(1.0)).collect();
    Mesh::polylines(points.split(|point| !point.is_finite()).filter(|run| !run.is_empty()))
}

/// `points` are in rows of `width`. A face is left out if a corner is not finite.
pub(crate) fn sampled_surface(points: Vec<DVec3>, width: u32) -> Mesh {
    let (ids, mut soup) = (joined_at_seams(&points, width), Soup::default());
    let mut corners = Vec::new();
    for first in (0..points.len() as u32 - width).filter(|first| (first + 1) % width != 0) {
        corners.clear();
        corners.extend([0, 1, width + 1, width].map(|step| ids[(first + step) as usize]));
        // At a pole it has only three.
        corners.dedup();
        corners.truncate(corners.len() - usize::from(corners.len() > 1 && corners.first() == corners.last()));
        soup.add_face(&corners);
    }
    soup.vertices = points.into_iter().map(|point| point.extend(1.0)).collect();
    soup.keep_finite();
    Mesh::new(soup, Welding::None)
}

/// For each point, the one that stands for it. Only those of the border meet, so a surface may pass through itself.
fn joined_at_seams(points: &[DVec3], width: u32) -> Vec<u32> {
    let (count, at) = (points.len() as u32, |id: u32| points[id as usize]);
    let is_on_border = |id: u32| id < width || id >= count - width || [0, width - 1].contains(&(id % width));
    let mut border: Vec<u32> = (0..count).filter(|&id| is_on_border(id) && at(id).is_finite()).collect();
    let neighbours = |id: u32| {
        [
            if id.is_multiple_of(width) { id + 1 } else { id - 1 },
            if id < width { id + width } else { id - width },
        ]
    };
    let steps = border.iter().flat_map(|&id| neighbours(id).map(|next| at(id).distance(at(next))));
    let reach = MEETING * short_step(steps.collect());

    // Sorted along a line that no border is likely to lie across, those that meet are neighbours.
    let height = |id: u32| at(id).dot(dvec3(0.48, 0.6, 0.64));
    border.sort_by(|&a, &b| height(a).total_cmp(&height(b)));
    let (mut ids, mut kept): (Vec<u32>, Vec<u32>) = ((0..count).collect(), Vec::new());
    for id in border {
        let mut near =
            kept.iter().rev().take(MOST_ASKED).take_while(|&&other| height(id) - height(other) <= reach);
        match near.find(|&&other| at(id).distance(at(other)) <= reach) {
            Some(&twin) => ids[id as usize] = twin,
            None => kept.push(id),
        }
    }
    ids
}

/// One that nine in ten are longer than, less those that are only rounding errors.
fn short_step(mut steps: Vec<f64>) -> f64 {
    steps.retain(|step| step.is_finite());
    steps.sort_by(f64::total_cmp);
    let long = steps.get(steps.len() * 3 / 4).copied().unwrap_or(0.0);
    steps.retain(|&step| step > 1e-9 * long);
    steps.get(steps.len() / 10).copied().unwrap_or(0.0)
}
