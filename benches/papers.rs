//! The papers' own claims, measured: `cargo bench --bench papers`.

mod common;

use std::hint::black_box;

use clipview::clip::{Algorithm, LineClipper};
use clipview::{Canvas, Scene, View};

use common::race;

type Point = [f64; 4];

const POINTS: usize = 200_000;

fn main() {
    println!("A polyline, in ns a segment\n");
    println!(
        "| Polyline | 0..1 | -1..1 | Blinn | Cohen-Sutherland | Liang-Barsky |\n|---|--:|--:|--:|--:|--:|"
    );
    for (name, step) in [("short steps, few cut", 0.02), ("long steps, many cut", 1.0)] {
        let unit = wander(step);
        let symmetric: Vec<Point> =
            unit.iter().map(|&[x, y, z, w]| [2.0 * x - w, 2.0 * y - w, 2.0 * z - w, w]).collect();
        let from_zero = |[x, y, z, w]: Point| [x, w - x, y, w - y, z, w - z];
        let about_zero = |[x, y, z, w]: Point| [w + x, w - x, w + y, w - y, w + z, w - z];
        assert!((kept_length(&unit, from_zero) - kept_length(&symmetric, about_zero)).abs() < 1e-3);

        let mut library =
            [Algorithm::Blinn, Algorithm::CohenSutherland, Algorithm::LiangBarsky].map(|algorithm| {
                let (mut clipper, points) = (LineClipper::new().with_algorithm(algorithm), &unit);
                move |_: u32| {
                    points.iter().for_each(|&point| _ = clipper.draw_to(point, |pen| _ = black_box(pen)))
                }
            });
        let [blinn, cohen_sutherland, liang_barsky] = &mut library;
        let times = race(
            9,
            [
                &mut |_| _ = black_box(kept_length(black_box(&unit), from_zero)),
                &mut |_| _ = black_box(kept_length(black_box(&symmetric), about_zero)),
                blinn,
                cohen_sutherland,
                liang_barsky,
            ],
        );
        println!(
            "| {name} | {} |",
            times.map(|time| format!("{:.1}", time * 1e6 / POINTS as f64)).join(" | ")
        );
    }

    println!("\nGlobal clipping, Wire at 200x50, in ms a frame\n\n| Scene | On | Off |\n|---|--:|--:|");
    let torus = "(nodes: [(shape: Torus(segments: 1000, sides: 500))])";
    for (name, text, zoom) in [
        ("city", include_str!("../scenes/city.ron"), 1.0),
        ("torus 1M, fitted", torus, 1.0),
        ("torus 1M, zoomed 10 times", torus, 10.0),
    ] {
        let scene = Scene::parse(text).expect("the scene is valid");
        let view = View::new(&scene).with_style(clipview::Style::Wire).zoom(zoom);
        let [mut on, mut off] = [view.clone(), view.without_global_clip()].map(|view| {
            let (mut canvas, scene) = (Canvas::new(200, 50).expect("the size is valid"), &scene);
            move |step: u32| {
                _ = black_box(clipview::render(
                    scene,
                    &view.clone().orbit(15.0 * f64::from(step), 0.0),
                    &mut canvas,
                ))
            }
        });
        let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().expect("a thread starts");
        let [on, off] = one_thread.install(|| race(24, [&mut on, &mut off]));
        println!("| {name} | {on:.2} | {off:.2} |");
    }
}

/// A random walk, the same every time, in a box that reaches half a unit beyond clip space.
fn wander(step: f64) -> Vec<Point> {
    let mut state: u64 = 1991;
    let mut random = move || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 40) as f64 / f64::from(1 << 23) - 1.0
    };
    let mut at = [0.5; 3];
    let mut next = || {
        at = at.map(|coordinate| (coordinate + step * random()).clamp(-0.5, 1.5));
        let w = 2.0 + random();
        [at[0] * w, at[1] * w, at[2] * w, w]
    };
    (0..POINTS).map(|_| next()).collect()
}

/// Blinn's loop and nothing else, so that the two clip spaces differ only in `boundary`.
fn kept_length(points: &[Point], boundary: impl Fn(Point) -> [f64; 6]) -> f64 {
    let classify = |point: Point| {
        let coordinates = boundary(point);
        (coordinates, (0..6).fold(0, |code, plane| code | u8::from(coordinates[plane] < 0.0) << plane))
    };
    let (mut kept, mut previous) = (0.0, classify(points[0]));
    for &point in &points[1..] {
        let ((from, from_code), (to, to_code)) = (previous, classify(point));
        previous = (to, to_code);
        if from_code & to_code == 0 {
            let (mut alpha0, mut alpha1) = (0.0_f64, 1.0_f64);
            for plane in (0..6)
                .take_while(|_| from_code | to_code != 0)
                .filter(|plane| (from_code | to_code) >> plane & 1 == 1)
            {
                let alpha = from[plane] / (from[plane] - to[plane]);
                if from[plane] < 0.0 { alpha0 = alpha0.max(alpha) } else { alpha1 = alpha1.min(alpha) }
            }
            kept += (alpha1 - alpha0).max(0.0);
        }
    }
    kept
}
