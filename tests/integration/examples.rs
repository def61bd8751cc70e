//! A picture of every example scene.

use clipview::{Canvas, Scene, View, render};

use crate::common::run_in_empty_folder;

#[test]
fn every_example_is_built_in_and_looks_as_it_did() {
    let listing = run_in_empty_folder("examples", "").out;
    let paths = std::fs::read_dir("scenes").unwrap().map(|entry| entry.unwrap().path());
    for path in paths.filter(|path| path.extension().unwrap() == "ron") {
        let name = path.file_stem().unwrap().to_str().unwrap();
        assert!(listing.lines().any(|line| line.starts_with(&format!("{name} "))), "{name}");

        let scene = Scene::load(&path).unwrap();
        let mut canvas = Canvas::new(64, 20).unwrap();
        let stats = render(&scene, &View::new(&scene).at_time(0.5), &mut canvas);
        let counts = serde_json::to_string(&stats.segments).unwrap();
        insta::assert_snapshot!(name, format!("{canvas}{counts}"), name);
    }
}
