//! Helpers shared by the unit tests.

use glam::{DMat4, DVec2, DVec3};
use proptest::test_runner::{Config, RngSeed};

use crate::encode::{Image, to_image, to_json};
use crate::pipeline::draw;
use crate::raster::{Bitmap, PixelSize};
use crate::scene::examples;
use crate::vector::Drawing;
use crate::{Scene, Theme, View};

/// Property tests run the same cases every time.
pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1991), failure_persistence: None, ..Config::default() }
}

/// The even-odd rule, by counting the edges that a ray to the right crosses.
pub(crate) fn inside_rings(at: DVec2, rings: &[Vec<DVec2>]) -> bool {
    let edges = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
    let crossed = edges.filter(|(a, b)| {
        (a.y > at.y) != (b.y > at.y) && at.x < a.x + (at.y - a.y) * (b.x - a.x) / (b.y - a.y)
    });
    crossed.count() % 2 == 1
}

#[track_caller]
pub(crate) fn scene(text: &str) -> Scene {
    Scene::parse(text).unwrap_or_else(|error| panic!("{error}"))
}

pub(crate) fn example(name: &str) -> Scene {
    scene(examples::text(name).unwrap())
}

/// The least and the greatest corner of what is drawn, to six decimals.
pub(crate) fn bounds(scene: &Scene) -> [[f64; 3]; 2] {
    let extent = scene.world.extent(0.0, &DMat4::IDENTITY, 1_000_000);
    [extent.min, extent.max].map(|corner| ((corner * 1e6).round() / 1e6).to_array())
}

/// A finished frame, for a square page.
pub(crate) fn drawing(scene: &Scene, view: &View) -> Drawing {
    let mut drawing = Drawing::new(DVec2::splat(200.0));
    draw(&scene.world, view, &mut drawing);
    drawing
}

/// A frame in a square of pixels, with nothing behind it.
pub(crate) fn image(scene: &Scene, view: &View, side: u32) -> Image {
    let mut bitmap = Bitmap::new(PixelSize::clamped(side, side));
    draw(&scene.world, view, &mut bitmap);
    to_image(&bitmap, &Theme::default(), None)
}

/// The paths of a frame, in clip space.
pub(crate) fn paths(scene: &Scene, view: &View, key: &str) -> Vec<Vec<DVec3>> {
    let mut drawing = Drawing::new(DVec2::splat(200.0));
    let stats = draw(&scene.world, view, &mut drawing);
    let report: serde_json::Value = serde_json::from_str(&to_json(&drawing, &stats).unwrap()).unwrap();
    let points =
        |path: &serde_json::Value| serde_json::from_value::<Vec<[f64; 3]>>(path["points"].clone()).unwrap();
    report[key]
        .as_array()
        .unwrap()
        .iter()
        .map(|path| points(path).into_iter().map(DVec3::from).collect())
        .collect()
}
