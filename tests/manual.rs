//! The manual stays true: its scenes and themes load, and it names every option.

use std::fs;
use std::process::Command;

#[test]
fn every_ron_example_loads() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut count) = (folder.path().join("example.ron"), 0);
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
    for command in [&[][..], &["render"], &["check"], &["test"], &["bench"]] {
        let help =
            Command::new(env!("CARGO_BIN_EXE_clipview")).args(command).arg("--help").output().unwrap().stdout;
        for option in
            String::from_utf8(help).unwrap().split([' ', '\n', ',']).filter(|word| word.starts_with("--"))
        {
            assert!(manual.contains(option), "{option}");
        }
    }
}
