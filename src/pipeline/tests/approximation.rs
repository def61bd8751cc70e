//! A large scene in colour is approximated. It stays near the exact picture, at every thread count and SIMD level.

use super::*;
use crate::Style;
use crate::clip::Fate;
use crate::encode::{Image, to_image};
use crate::pipeline::draw;
use crate::pipeline::view::Tuning;
use crate::raster::{Bitmap, PixelSize};
use crate::theme::WHITE;

const SIDE: usize = 160;

fn picture(scene: &Scene, view: &View, threads: usize) -> (Image, Stats) {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    let mut bitmap = Bitmap::new(PixelSize::clamped(SIDE as u32, SIDE as u32));
    let stats = pool.install(|| draw(&scene.world, view, &mut bitmap));
    (to_image(&bitmap, &Theme::default(), Some(WHITE)), stats)
}

/// The differences between two pictures at a quarter of their size.
fn errors(a: &Image, b: &Image) -> Vec<f64> {
    let mut errors = vec![0.0; 3 * SIDE * SIDE / 16];
    for (index, (a, b)) in a.pixels.iter().zip(&b.pixels).enumerate() {
        let block = index / SIDE / 4 * (SIDE / 4) + index % SIDE / 4;
        for channel in 0..3 {
            errors[3 * block + channel] += (f64::from(a[channel]) - f64::from(b[channel])) / 16.0;
        }
    }
    errors
}

/// The peak signal-to-noise ratio in dB.
fn psnr(errors: &[f64]) -> f64 {
    let mean_square = errors.iter().map(|error| error * error).sum::<f64>() / errors.len() as f64;
    10.0 * (255.0 * 255.0 / mean_square).log10()
}

fn repeated(node: &str, count: u32, step: &str) -> String {
    format!("(children: [{node}], repeat: (count: {count}, step: [{step}]))")
}

#[test]
fn each_shortcut_stays_near_the_exact_picture_and_is_the_same_on_any_machine() {
    let cubes = "(shape: Cube, color: \"red\"), (shape: Cube(size: 0.5), color: \"accent\", transform: [Translate(0, 1, 0)])";
    let lattice = repeated(&repeated(cubes, 37, "Translate(2, 0, 0)"), 45, "Translate(0, 0, 2)");
    let wiggle = "(shape: Bezier(points: [(0, 0), (1, 2), (2, -2), (3, 0)])), (shape: Bezier(points: [(0, 0), (0, 1)]))";
    let wiggles = repeated(&repeated(wiggle, 110, "Translate(1.3, 0.1, 0)"), 110, "Translate(0, 1.1, 0)");
    let torus = "(shape: Torus(segments: 240, sides: 120))".to_owned();
    let spiral = "(shape: Curve(x: \"t * cos(t)\", y: \"t * sin(t)\", t: (0, 40), steps: 30000))".to_owned();
    let cases = [
        (&lattice, Style::Wire),
        (&lattice, Style::Hidden),
        (&lattice, Style::Shaded),
        (&wiggles, Style::Wire),
        (&torus, Style::Wire),
        (&torus, Style::Hidden),
        (&torus, Style::Shaded),
        (&spiral, Style::Wire),
    ];
    for (nodes, style) in cases {
        let scene = scene(&format!("(nodes: [{nodes}])"));
        let view = View::new(&scene).with_style(style).zoom(1.2);
        let exact = View { tuning: Tuning { approximates: false, ..view.tuning }, ..view.clone() };
        let ((expected, exact_stats), (found, stats)) =
            (picture(&scene, &exact, 1), picture(&scene, &view, 1));
        let (name, psnr) = (&nodes[..60.min(nodes.len())], psnr(&errors(&expected, &found)));
        assert!(psnr >= 30.0, "{name} {style:?}: {psnr} dB");

        let other_machine = picture(&scene, &view.clone().at_simd_level(SimdLevel::Baseline), 5);
        assert!(other_machine.0 == found && other_machine.1 == stats, "{name} {style:?}");

        assert_eq!(Fate::ALL.iter().map(|&fate| stats.segments.of(fate)).sum::<u64>(), stats.segments.total);
        if scene.world.root.counts.curves == 0 {
            assert_eq!(stats, exact_stats, "{name} {style:?}");
        } else {
            assert!(stats.segments.total >= scene.world.root.counts.segments);
            assert_eq!(stats.hulls, exact_stats.hulls);
        }
    }
}

#[test]
fn a_shortcut_adds_no_pop_or_shimmer_as_the_camera_moves() {
    let lattice = repeated(&repeated("(shape: Cube)", 45, "Translate(2, 0, 0)"), 45, "Translate(0, 0, 2)");
    let torus = "(shape: Torus(segments: 160, sides: 80))".to_owned();
    for (nodes, style) in [(&lattice, Style::Wire), (&torus, Style::Wire), (&torus, Style::Shaded)] {
        let scene = scene(&format!("(nodes: [{nodes}])"));
        let error_at = |step: i32| {
            let view = View::new(&scene).with_style(style).orbit(step.into(), 0.0).zoom(1.15_f64.powi(step));
            let exact = View { tuning: Tuning { approximates: false, ..view.tuning }, ..view.clone() };
            errors(&picture(&scene, &exact, 1).0, &picture(&scene, &view, 1).0)
        };
        // What the eye sees as a pop is a change of the error from one frame to the next.
        let frames: Vec<Vec<f64>> = (-2..10).map(error_at).collect();
        for (step, pair) in frames.windows(2).enumerate() {
            let change: Vec<f64> = pair[0].iter().zip(&pair[1]).map(|(old, new)| new - old).collect();
            assert!(psnr(&change) >= 30.0, "{style:?}, step {step}: {} dB", psnr(&change));
        }
    }
}

#[test]
fn merging_keeps_every_copy_in_its_place() {
    let row = repeated("(shape: Cube(size: 0.5), transform: [RotateZ(30)])", 100, "Translate(1, 0, 0)");
    let scene = scene(&format!("(nodes: [{}])", repeated(&row, 37, "RotateY(3), Translate(0, 1, 0)")));
    let [original, merged] = [&scene.world, scene.world.batched()];
    assert!(merged.root.counts.nodes < 20, "{:?}", merged.root.counts);
    assert_eq!((merged.root.counts.segments, merged.root.counts.faces), (12 * 3700, 6 * 3700));
    let [original, merged] =
        [original, merged].map(|world| world.extent(0.0, &glam::DMat4::IDENTITY, 1_000_000));
    assert!(original.min.abs_diff_eq(merged.min, 1e-9) && original.max.abs_diff_eq(merged.max, 1e-9));
}
