//! clipview beside its peers: `cargo bench --bench peers -- [TABLE...] [MODEL.obj...]`.
//!
//! The tables are `wire`, `pixels`, `styles`, `loading` and `growth`. If none is named, all are printed.
//! `pixels` needs `--features peers`, which builds tiny-skia and vello_cpu.
//! `QUICK=1` in the environment runs fewer rounds, and leaves the torus of 10M edges out of `wire`.

#[path = "../common/mod.rs"]
mod common;
mod models;
#[cfg(feature = "peers")]
mod pixels;
mod renderers;

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use clipview::{Scene, Style, View};
use ratatui::buffer::Buffer;
use rayon::{ThreadPool, ThreadPoolBuilder};

use common::{is_quick, median_step, race, rounds};
use models::{Model, parse_with_tobj};
use renderers::{AREA, Clipview, Orbit, Peer};

const TABLES: &[&str] = &["wire", "pixels", "styles", "loading", "growth"];
const ZOOM: f64 = 10.0;
const MIN_LIKENESS: f64 = 0.75;
const CHECK: &[&str] = &["check"];
const HIDDEN_SVG: &[&str] = &["render", "--style", "hidden", "--format", "svg", "--size", "200x50"];

fn main() {
    // Cargo adds the flag `--bench`.
    let (tables, files): (Vec<String>, Vec<String>) = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with("--"))
        .partition(|word| TABLES.contains(&word.as_str()));
    let is_wanted = |table: &str| tables.is_empty() || tables.iter().any(|name| name == table);
    let paths: Vec<PathBuf> = files
        .iter()
        .map(|file| {
            std::fs::canonicalize(file)
                .unwrap_or_else(|_| panic!("{file} is not a file or one of {TABLES:?}"))
        })
        .collect();
    let pools =
        [1, 2].map(|threads| ThreadPoolBuilder::new().num_threads(threads).build().expect("threads start"));
    let generated: [fn() -> Model; 5] = [
        || Model::torus("torus 100k", 316, 158),
        || Model::torus("torus 1M", 1000, 500),
        || Model::torus("torus 10M", 3162, 1581),
        || Model::city(100),
        || Model::torus("torus 1k", 32, 16),
    ];
    let models = |indices: &'static [usize]| {
        paths.iter().map(|path| Model::obj(path)).chain(indices.iter().map(|&index| generated[index]()))
    };

    if is_wanted("wire") {
        println!("Wire, in ms a frame\n");
        println!(
            "| Model | View | clipview | 2 threads | wrfm-raster | ratatui | Times wrfm-raster | With 2 threads |\n|---|---|--:|--:|--:|--:|--:|--:|"
        );
        models(if is_quick() { &[0, 1, 3, 4] } else { &[0, 1, 2, 3, 4] })
            .for_each(|model| wire(&model, &pools));
        println!();
    }
    if is_wanted("pixels") {
        #[cfg(feature = "peers")]
        pixels::table(models(&[4, 0, 1]));
        #[cfg(not(feature = "peers"))]
        eprintln!("The table of pixels needs `--features peers`.\n");
    }
    if is_wanted("styles") {
        println!(
            "Styles, fitted, one thread, in ms a frame\n\n| Model | Wire | Points | Hidden | Outline | Shaded | wrfm-raster's wireframe |\n|---|--:|--:|--:|--:|--:|--:|"
        );
        models(&[0, 1]).for_each(|model| pools[0].install(|| styles(&model)));
        println!();
    }
    if is_wanted("loading") {
        println!(
            "Loading, in ms\n\n| Model | To the first Wire frame | tobj, parsing alone | `check` | `render` of a Hidden SVG |\n|---|--:|--:|--:|--:|"
        );
        paths.iter().for_each(|path| load(path));
        println!();
    }
    if is_wanted("growth") {
        println!("Growth, in ms\n\n| What | 100k edges | 1M | 10M |\n|---|--:|--:|--:|");
        growth(&[0, 1, 2].map(|size| generated[size]()), &pools);
    }
}

fn wire(model: &Model, pools: &[ThreadPool; 2]) {
    let steps = if model.wires.edges.len() > 2_000_000 { 8 } else { 24 };
    let mut orbit = Orbit::fitted(model, steps);
    let scene = orbit.scene(model);
    let view = View::new(&scene);
    let (mut one, mut two, mut wrfm, mut ratatui) =
        (Clipview::new(), Clipview::new(), Peer::default(), Peer::default());
    let mut cells = Buffer::empty(AREA);
    for (name, zoom) in [("fitted", 1.0), ("zoomed", ZOOM)] {
        orbit.zoom = zoom;
        one.frame(&scene, &view, orbit, 1);
        let (same, turned) = (
            likeness(&one.cells, &wrfm.wrfm(model, orbit, 1)),
            likeness(&one.cells, &wrfm.wrfm(model, orbit, 2)),
        );
        // The times mean nothing unless both draw the same thing. Rounding makes sparse lines differ in
        // many cells, so a picture is held to be much more like its twin than like one that has turned.
        let can_turn_unseen = zoom > 1.0 || model.name.starts_with("torus");
        let least = if can_turn_unseen { MIN_LIKENESS } else { turned.midpoint(1.0) };
        assert!(same > least, "{}: {same} alike, and {turned} if turned", model.name);
        let [ours, shared, peer, plain] = race_in(
            [&pools[0], &pools[1], &pools[0], &pools[0]],
            steps,
            [
                &mut |step| one.frame(&scene, &view, orbit, step),
                &mut |step| two.frame(&scene, &view, orbit, step),
                &mut |step| drop(black_box(wrfm.wrfm(model, orbit, step))),
                &mut |step| ratatui.ratatui(model, orbit, step, &mut cells),
            ],
        );
        println!(
            "| {} | {name} | {ours:.3} | {shared:.3} | {peer:.3} | {plain:.3} | {:.1} | {:.1} |",
            model.name,
            peer / ours,
            peer / shared
        );
    }
}

/// Of the cells that either has lit, the share that both have.
fn likeness(ours: &Buffer, theirs: &[String]) -> f64 {
    let pairs = ours.content.iter().zip(theirs.iter().flat_map(|line| line.chars()));
    let lit: Vec<[bool; 2]> = pairs
        .map(|(ours, theirs)| [ours.symbol() != " ", theirs != ' '])
        .filter(|lit| lit.contains(&true))
        .collect();
    lit.iter().filter(|lit| **lit == [true; 2]).count() as f64 / lit.len() as f64
}

/// As [`race`], with each contender on its own threads.
fn race_in<const N: usize>(
    pools: [&ThreadPool; N],
    steps: u32,
    mut contenders: [&mut (dyn FnMut(u32) + Send); N],
) -> [f64; N] {
    rounds(|index| pools[index].install(|| median_step(steps, contenders[index])))
}

fn styles(model: &Model) {
    let orbit = Orbit::fitted(model, 24);
    let scene = orbit.scene(model);
    let mut frames =
        [Style::Wire, Style::Points, Style::Hidden, Style::Outline, Style::Shaded].map(|style| {
            let (mut clipview, view, scene) = (Clipview::new(), View::new(&scene).with_style(style), &scene);
            move |step: u32| clipview.frame(scene, &view, orbit, step)
        });
    let [wire, points, hidden, outline, shaded] = &mut frames;
    let mut peer = Peer::default();
    let times = race(
        orbit.steps,
        [wire, points, hidden, outline, shaded, &mut |step| drop(black_box(peer.wrfm(model, orbit, step)))],
    );
    print_row(&model.name, &times);
}

fn load(path: &Path) {
    let mut clipview = Clipview::new();
    let mut first_frame = |_: u32| {
        let scene = Scene::load(path).expect("the model loads");
        clipview.draw(&scene, &View::new(&scene).with_style(Style::Wire));
    };
    let mut parse = |_: u32| drop(black_box(parse_with_tobj(path)));
    let times =
        race(3, [&mut first_frame, &mut parse, &mut |_| run(CHECK, path), &mut |_| run(HIDDEN_SVG, path)]);
    print_row(&path.file_stem().unwrap_or_default().to_string_lossy(), &times);
}

/// The sizes take turns, so that their ratios hold even if the machine's speed does not.
fn growth(models: &[Model; 3], pools: &[ThreadPool; 2]) {
    let mut frames = models.each_ref().map(|model| {
        let orbit = Orbit::fitted(model, 12);
        let (scene, mut clipview) = (orbit.scene(model), Clipview::new());
        let view = View::new(&scene);
        move |step: u32| clipview.frame(&scene, &view, orbit, step)
    });
    for (name, pool) in ["A fitted Wire frame", "The same on 2 threads"].into_iter().zip(pools) {
        let [small, medium, large] = &mut frames;
        print_row(name, &pool.install(|| race(12, [small, medium, large])));
    }
    let folder = tempfile::tempdir().expect("a temporary folder");
    let [small, medium, large] = models.each_ref().map(|model| {
        let path = folder.path().join(format!("{}.ron", model.name));
        std::fs::write(&path, format!("(nodes: [{}])", model.node)).expect("the scene is written");
        path
    });
    print_row(
        "`check`",
        &race(1, [&mut |_| run(CHECK, &small), &mut |_| run(CHECK, &medium), &mut |_| run(CHECK, &large)]),
    );
    print_row(
        "`render` of a Hidden SVG",
        &race(1, [&mut |_| run(HIDDEN_SVG, &small), &mut |_| run(HIDDEN_SVG, &medium)]),
    );
}

/// The whole command, in a process of its own.
fn run(arguments: &[&str], path: &Path) {
    let status =
        Command::new(env!("CARGO_BIN_EXE_clipview")).args(arguments).arg(path).stdout(Stdio::null()).status();
    assert!(status.is_ok_and(|status| status.success()));
}

fn print_row(name: &str, times: &[f64]) {
    let cell = |time: &f64| format!(" {time:.0$} |", if *time < 20.0 { 2 } else { 0 });
    println!("| {name} |{}", times.iter().map(cell).collect::<String>());
}
