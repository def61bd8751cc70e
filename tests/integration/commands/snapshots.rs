//! `clipview test`.

use std::fs;

use tempfile::TempDir;

use crate::common::{command, run};

#[test]
fn snapshots_are_written_only_when_asked_and_never_for_a_broken_scene() {
    let folder = TempDir::new().unwrap();
    let write = |name: &str, text: &str| {
        fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
        fs::write(folder.path().join(name), text).unwrap();
    };
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).ok();
    let test = |arguments: &str| {
        let run = run(&folder, &format!("test {arguments}"), "");
        (run.status, run.out.lines().last().unwrap_or_default().split(';').next().unwrap().to_owned())
    };
    assert_eq!(test("").0, 2, "there is nothing to test");
    write("top.ron", r#"(nodes: [(shape: File("parts/a.b.ron")), (shape: Label(text: "top"))])"#);
    write("parts/a.b.ron", "(nodes: [(shape: Cube)])");
    write("parts/theme.ron", r#"(colors: {line: "red"})"#);
    write(".hidden/broken.ron", "(");

    assert_eq!(test(""), (1, "2 scenes: 2 without a snapshot".into()));
    assert_eq!(read("top.snap.txt"), None);
    assert_eq!(test("--update . top.ron"), (0, "2 scenes: 2 written".into()));
    assert_eq!(read("parts/a.b.snap.txt").unwrap(), run(&folder, "render parts/a.b.ron", "").out);
    assert_eq!(test("parts top.ron top.snap.txt"), (0, "2 scenes: 2 passed".into()));

    let saved = read("top.snap.txt");
    write("parts/a.b.ron", "(nodes: [(shape: Cone)])");
    assert_eq!(test(""), (1, "2 scenes: 2 different".into()));
    assert!(run(&folder, "test top.ron", "").out.contains("Cells that differ"));
    write("top.ron", "(nodes: [(shape: Cub)])");
    assert_eq!(test("--update"), (2, "2 scenes: 1 written, 1 with errors".into()));
    assert_eq!(read("top.snap.txt"), saved);
    assert_eq!(test("nowhere").0, 2);
}

#[test]
fn the_examples_pass() {
    let scenes = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("scenes");
    let output = command(&TempDir::new().unwrap(), "test").arg(scenes).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
}
