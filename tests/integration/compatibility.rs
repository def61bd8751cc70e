//! Files of format version 1 must always load, with no warning. The fixtures must never be edited.

use clipview::{Canvas, Scene, Theme, View, render};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Color;
use ratatui::widgets::Widget;

#[test]
fn version_1_scenes_open_whole() {
    for name in [
        "version-1-scene",
        "version-1-included",
        "version-1-phigs",
        "version-1-shapes",
        "version-1-parameters",
    ] {
        let scene = Scene::load(format!("tests/fixtures/{name}.ron")).unwrap();
        assert_eq!(scene.warnings().count(), 0);
        let mut canvas = Canvas::new(
            if name.starts_with("version-1-s") || name.ends_with("parameters") { 96 } else { 40 },
            24,
        )
        .unwrap();
        render(&scene, &View::new(&scene).at_time(1.0), &mut canvas);
        insta::assert_snapshot!(name, canvas, name);
    }
}

#[test]
fn a_version_1_theme_gives_its_colours() {
    let theme = Theme::load("tests/fixtures/version-1-theme.ron").unwrap();
    let scene =
        Scene::parse("(nodes: [(shape: Polyline(points: [(0, 0), (1, 0)]), color: \"accent\")])").unwrap();
    let mut canvas = Canvas::new(1, 1).unwrap();
    let mut cells = Buffer::empty(Rect::new(0, 0, 1, 1));
    render(&scene, &View::new(&scene), &mut canvas);
    canvas.picture(&theme).render(cells.area, &mut cells);
    assert_eq!([cells[(0, 0)].fg, cells[(0, 0)].bg], [Color::Rgb(255, 215, 0), Color::Rgb(16, 16, 24)]);
}
