//! The manual stays true: its scenes and themes load, and it names every option.

use std::fs;

use crate::common::long_options;

#[test]
fn every_ron_example_loads() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("example.ron");
    let mut count = 0;
    let pages =
        fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_file());
    for page in pages.chain(["README.md".into()]) {
        for block in fs::read_to_string(&page).unwrap().split("```ron").skip(1) {
            fs::write(&path, block.split("```").next().unwrap()).unwrap();
            let loaded = if block.trim_start().starts_with("Theme") {
                clipview::Theme::load(&path).map(drop)
            } else {
                clipview::Scene::load(&path).map(drop)
            };
            loaded.unwrap_or_else(|error| panic!("{}: {error}", page.display()));
            count += 1;
        }
    }
    assert!(count >= 4);
}

#[test]
fn every_option_is_in_the_manual() {
    let manual = fs::read_to_string("docs/commands.md").unwrap();
    for command in ["", "render", "check", "test", "diff", "bench"] {
        for option in long_options(command) {
            assert!(manual.contains(&option), "{option}");
        }
    }
}
