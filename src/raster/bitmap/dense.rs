//! Shortcuts for the clusters of a dense model, whose lines are a pixel or two long.
//!
//! Each depends only on the cluster, so a picture is the same however it is cut into bands.

use glam::Vec2;

use crate::device::{Lines, VertexBuffer};

/// Whether lines of this `width` run together, so that only the ink that they add up to can be seen.
/// Where the scene has much `overdraw`, other clusters fill the gaps of a sparse one.
pub(super) fn run_together(lines: Lines<'_>, width: f32, overdraw: f32) -> bool {
    /// This many lines, spread over the cluster, stand for all.
    const SAMPLES: usize = 12;
    /// The cluster's ink divided by the square of its diameter. For a round patch that is just solid, this is 0.8.
    const MIN_DENSITY: f32 = 0.4;
    /// The total length of the lines divided by the cluster's diameter. A lone curve has about 1, however
    /// finely it is divided.
    const MIN_WINDING: f32 = 6.0;
    let Lines { vertices, ends, .. } = lines;
    let (mut low, mut high, mut length) = (Vec2::MAX, Vec2::MIN, 0.0);
    for sample in 0..SAMPLES {
        let [from, to] = ends[sample * (ends.len() - 1) / (SAMPLES - 1)].map(|end| place(vertices, end));
        (low, high) = (low.min(from).min(to), high.max(from).max(to));
        length += from.distance_squared(to).sqrt() * (ends.len() as f32 / SAMPLES as f32);
    }
    let diameter = low.distance_squared(high).sqrt();
    length * width * overdraw.clamp(1.0, 8.0) >= MIN_DENSITY * diameter * diameter
        && (!are_polylines(lines) || length >= MIN_WINDING * diameter)
}

/// Whether most lines start where the last one ended, as they do in a polyline.
pub(super) fn are_polylines(Lines { vertices, ends, .. }: Lines<'_>) -> bool {
    (vertices.len * 3 / 4..=vertices.len).contains(&ends.len())
}

/// Replaces each run of tiny lines that is all but straight by one line. No line is longer than `max_length`.
pub(super) fn join_straight_runs(
    Lines { vertices, ends, .. }: Lines<'_>,
    max_length: f32,
    joined: &mut Vec<[u8; 2]>,
) {
    /// The most pixels that a run may span each way, and the farthest that a dropped corner may lie from it.
    const MAX_RUN: f32 = 8.0;
    const TOLERANCE: f32 = 0.1;
    joined.clear();
    for run in ends.chunks(((MAX_RUN / max_length) as usize).clamp(1, 8)) {
        let (first, last) = (run[0][0], run[run.len() - 1][1]);
        let start = place(vertices, first);
        let chord = place(vertices, last) - start;
        let squared = chord.length_squared();
        let is_straight = run.windows(2).fold(true, |is_straight, pair| {
            let (corner, offset) = (pair[1][0], place(vertices, pair[1][0]) - start);
            let (along, across) = (offset.dot(chord), offset.perp_dot(chord));
            let goes_on = (corner == pair[0][1]) & (vertices.paint(corner) == vertices.paint(first));
            is_straight
                & goes_on
                & (along > 0.0)
                & (along < squared)
                & (across * across <= TOLERANCE * TOLERANCE * squared)
        });
        if is_straight {
            joined.push([first, last]);
        } else {
            joined.extend_from_slice(run);
        }
    }
}

#[inline(always)]
fn place(vertices: &VertexBuffer, index: u8) -> Vec2 {
    vertices.position(index).truncate().as_vec2()
}
