//! The pipeline against geometry derived independently, and its paths against each other.

mod agreement;
mod approximation;
mod fitting;
mod geometry;
mod hidden;
mod illustration;
mod on_planes;
mod outlines;

use glam::{DVec3, Vec3Swizzles};

use crate::clip::Stats;
use crate::encode::to_ansi;
use crate::simd::SimdLevel;
use crate::testing::{paths, scene};
use crate::{Canvas, Scene, Theme, View, render};

/// Looks down -Z at the square from (-5, -5) to (5, 5), so that X in clip space is 0.5 + x / 10.
const HEAD_ON: &str = "camera: Orthographic(eye: (0, 0, 10), height: 10, near: 0, far: 20)";

fn lines(text: &str) -> Vec<Vec<DVec3>> {
    let scene = scene(text);
    paths(&scene, &View::new(&scene), "paths")
}

/// As x and y in the world, for a scene that is seen [`HEAD_ON`].
fn flat(paths: &[Vec<DVec3>]) -> Vec<Vec<[f64; 2]>> {
    paths
        .iter()
        .map(|path| path.iter().map(|point| (((point.xy() - 0.5) * 1e7).round() / 1e6).to_array()).collect())
        .collect()
}

fn length(paths: &[Vec<DVec3>]) -> f64 {
    10.0 * paths
        .iter()
        .flat_map(|path| path.windows(2))
        .map(|pair| pair[0].xy().distance(pair[1].xy()))
        .sum::<f64>()
}

/// Dots and colours.
fn frame(scene: &Scene, view: &View) -> (String, Stats) {
    let mut canvas = Canvas::new(40, 12).unwrap();
    let stats = render(scene, view, &mut canvas);
    (to_ansi(canvas.picture(&Theme::default())), stats)
}
