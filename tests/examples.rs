//! A picture of every example scene.

use clipview::{Canvas, Scene, View, render};

#[test]
fn every_example_is_built_in_and_looks_as_it_did() {
    let listing =
        std::process::Command::new(env!("CARGO_BIN_EXE_clipview")).arg("examples").output().unwrap().stdout;
    for path in std::fs::read_dir("scenes")
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().unwrap() == "ron")
    {
        let name = path.file_stem().unwrap().to_str().unwrap();
        assert!(
            String::from_utf8_lossy(&listing).lines().any(|line| line.starts_with(&format!("{name} "))),
            "{name}"
        );

        let scene = Scene::load(&path).unwrap();
        let mut canvas = Canvas::new(64, 20).unwrap();
        let stats = render(&scene, &View::new(&scene).at_time(0.5), &mut canvas);
        insta::assert_snapshot!(
            name,
            format!("{canvas}{}", serde_json::to_string(&stats.segments).unwrap()),
            name
        );
    }
}
