//! The manual stays true: its scenes and themes load, its links lead somewhere, and it names every option.

use std::fs;
use std::path::PathBuf;

use crate::common::long_options;

fn pages() -> impl Iterator<Item = PathBuf> {
    let docs = fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.is_file()).chain(["README.md".into()])
}

#[test]
fn every_ron_example_loads() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("example.ron");
    let mut count = 0;
    for page in pages() {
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
fn every_link_leads_to_a_file_and_a_heading() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        for link in text
            .split("](")
            .skip(1)
            .map(|rest| rest.split(')').next().unwrap())
            .filter(|link| !link.contains("://"))
        {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let content = fs::read(&target).unwrap_or_else(|_| panic!("{}: {link}", page.display()));
            let is_heading = |line: &str| {
                line.starts_with('#')
                    && line.trim_matches(['#', ' ']).to_lowercase().replace(' ', "-") == anchor
            };
            assert!(
                anchor.is_empty() || String::from_utf8_lossy(&content).lines().any(is_heading),
                "{}: {link}",
                page.display()
            );
        }
    }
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
