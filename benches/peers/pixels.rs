//! Dense `Wire` in pixels on one thread, beside tiny-skia's anti-aliased hairlines and vello_cpu's strokes.

use std::hint::black_box;
use std::path::Path;
use std::process::Command;

use vello_cpu::color::palette::css::WHITE;
use vello_cpu::kurbo::{BezPath, Cap, Stroke};
use vello_cpu::{RenderContext, Resources};

use crate::common::{median_step, rounds};
use crate::models::Model;
use crate::renderers::{DOTS, Orbit, Peer};

const WIDTH: u16 = 1600;
const HEIGHT: u16 = 800;
const STEPS: u32 = 8;
/// How many lines a peer gets in one path, so that the cost of setting up a path is shared.
const BATCH: usize = 1024;

type Line = [[f64; 2]; 2];

pub(crate) fn table(models: impl Iterator<Item = Model>) {
    println!("Wire in {WIDTH}x{HEIGHT} pixels, one thread, in ms a frame\n");
    println!("| Model | clipview | tiny-skia | vello_cpu | Times the faster peer |\n|---|--:|--:|--:|--:|");
    models.for_each(|model| row(&model));
    println!();
}

fn row(model: &Model) {
    let orbit = Orbit::fitted(model, STEPS);
    let scene = tempfile::Builder::new().suffix(".ron").tempfile().expect("a temporary file");
    std::fs::write(&scene, orbit.scene_source(model)).expect("the scene is written");
    // The peers are timed without the projection, which is in clipview's time.
    let frames: Vec<Vec<Line>> = (0..STEPS).map(|step| projected(model, orbit, step)).collect();
    let (mut skia, mut vello) = (TinySkia::new(), Vello::new());
    let [ours, hairlines, strokes] = rounds(|contender| match contender {
        0 => clipview_ms(scene.path()),
        1 => median_step(STEPS, &mut |step| skia.draw(&frames[step as usize])),
        _ => median_step(STEPS, &mut |step| vello.draw(&frames[step as usize])),
    });
    for bytes in [skia.pixmap.data(), vello.pixmap.data_as_u8_slice()] {
        assert!(bytes.iter().any(|&byte| byte != 0), "{}: a peer drew nothing", model.name);
    }
    let ratio = hairlines.min(strokes) / ours;
    println!("| {} | {ours:.2} | {hairlines:.2} | {strokes:.2} | {ratio:.1} |", model.name);
}

/// The model's edges at a step of the orbit, in pixels from the top left corner.
fn projected(model: &Model, orbit: Orbit, step: u32) -> Vec<Line> {
    let [width, height] = [WIDTH, HEIGHT].map(f64::from);
    let to_pixels = |[x, y]: [f64; 2]| [(0.5 + x / DOTS[0]) * width, (0.5 - y / DOTS[1]) * height];
    Peer::default().lines(model, orbit, step).map(|line| line.map(to_pixels)).collect()
}

/// The median frame of an orbit, by `clipview bench`. The library does not export its bitmap.
fn clipview_ms(scene: &Path) -> f64 {
    let output = Command::new(env!("CARGO_BIN_EXE_clipview"))
        .args(["bench", "--style", "wire", "--colors", "true", "--threads", "1", "--json"])
        .args([format!("--pixels={WIDTH}x{HEIGHT}"), format!("--frames={STEPS}")])
        .arg(scene)
        .output()
        .expect("clipview starts");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let report: serde_json::Value = serde_json::from_slice(&output.stdout).expect("the report is JSON");
    report["median_ms"].as_f64().expect("the report has a median")
}

struct TinySkia {
    pixmap: tiny_skia::Pixmap,
}

impl TinySkia {
    fn new() -> Self {
        Self { pixmap: tiny_skia::Pixmap::new(WIDTH.into(), HEIGHT.into()).expect("the size is valid") }
    }

    fn draw(&mut self, lines: &[Line]) {
        let mut paint = tiny_skia::Paint { anti_alias: true, ..Default::default() };
        paint.set_color(tiny_skia::Color::WHITE);
        let hairline = tiny_skia::Stroke { width: 0.0, ..Default::default() };
        self.pixmap.data_mut().fill(0);
        for batch in lines.chunks(BATCH) {
            let mut builder = tiny_skia::PathBuilder::with_capacity(2 * batch.len(), 2 * batch.len());
            for &[[x1, y1], [x2, y2]] in batch {
                builder.move_to(x1 as f32, y1 as f32);
                builder.line_to(x2 as f32, y2 as f32);
            }
            let path = builder.finish().expect("the lines are finite");
            self.pixmap.stroke_path(&path, &paint, &hairline, tiny_skia::Transform::identity(), None);
        }
        black_box(&self.pixmap);
    }
}

struct Vello {
    context: RenderContext,
    resources: Resources,
    pixmap: vello_cpu::Pixmap,
}

impl Vello {
    fn new() -> Self {
        Self {
            context: RenderContext::new(WIDTH, HEIGHT),
            resources: Resources::new(),
            pixmap: vello_cpu::Pixmap::new(WIDTH, HEIGHT),
        }
    }

    fn draw(&mut self, lines: &[Line]) {
        self.context.reset();
        self.context.set_paint(WHITE);
        // Butt caps are the cheapest. The default caps are round.
        self.context.set_stroke(Stroke::new(1.0).with_caps(Cap::Butt));
        let mut path = BezPath::new();
        for batch in lines.chunks(BATCH) {
            path.truncate(0);
            for &[[x1, y1], [x2, y2]] in batch {
                path.move_to((x1, y1));
                path.line_to((x2, y2));
            }
            self.context.stroke_path(&path);
        }
        self.context.flush();
        self.context.render(black_box(&mut self.pixmap), &mut self.resources);
    }
}
