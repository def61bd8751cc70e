//! `clipview test` and `clipview diff`.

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

fn cube(size: f64, label: &str) -> String {
    format!(
        r#"(params: {{"k": 1}}, nodes: [(shape: Cube(size: "k * {size}")), (shape: Label(text: "{label}"))])"#
    )
}

#[test]
fn a_named_snapshot_replays_its_options_and_tells_what_changed() {
    let folder = TempDir::new().unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    let test = |arguments: &str| run(&folder, &format!("test {arguments}"), "");
    write("a.ron", &cube(1.0, "old words"));
    assert_eq!(
        test("a.ron --name top --view top --size 40x10 --set k=2 --no-global-clip --update").status,
        0
    );
    let saved = fs::read_to_string(folder.path().join("a.ron@top.snap.txt")).unwrap();
    let picture = run(&folder, "render a.ron --view top --size 40x10", "").out;
    assert!(saved.contains("size: 2 x 2 x 2\narea: 24\nvolume: 8\n") && saved.ends_with(&picture), "{saved}");
    for arguments in ["", "a.ron", "--size 9x9", "a.ron@top.snap.txt", "a.ron --name top"] {
        assert_eq!(test(arguments).out, "1 scene: 1 passed\n", "{arguments}");
    }

    write("a.ron", &cube(25.4, "old words"));
    let grown = test("");
    assert!(
        grown.status == 1
            && grown.out.contains("size in x changed from 2 to 50.8 (+48.8, 25.4 times as much)"),
        "{}",
        grown.out
    );
    write("a.ron", &cube(1.0, "new"));
    assert!(test("").out.contains(r#"Labels changed from "old words" to "new"."#));

    for option in ["-o stolen.txt", "--theme=night", "--update", "--help", "other.ron"] {
        write("a.ron@top.snap.txt", &saved.replace("--no-global-clip", option));
        let refused = test("--update");
        assert!(
            refused.status == 2 && refused.errors.contains("a.ron@top.snap.txt:2:"),
            "{option}: {}",
            refused.errors
        );
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}

#[test]
fn every_snapshot_is_tested_or_named() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("part@2.obj");
    fs::write(&path, "v 0 0 0\nv 1 2 0\nl 1 2").unwrap();
    assert_eq!(run(&folder, "test part@2.obj --size 30x8 --update", "").status, 0);
    assert_eq!(run(&folder, "test --size 30x8", "").status, 0);
    assert!(
        run(&folder, "test", "")
            .out
            .contains(":\nOnly the size of the canvas differs: the snapshot is 30x8, and this is 80x24.\n")
    );
    fs::write(&path, "v 0 0 0\nl 1 2").unwrap();
    assert_eq!(run(&folder, "test", "").status, 2);
    fs::remove_file(&path).unwrap();
    let gone = run(&folder, "test --update", "");
    assert!(gone.status == 1 && gone.out.contains("part@2.obj.snap.txt is a snapshot of"), "{}", gone.out);
}

#[test]
fn diff_reports_by_its_status_in_json_and_in_a_picture() {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("new.ron"), cube(3.0, "a")).unwrap();
    fs::write(folder.path().join("empty"), "").unwrap();
    let diff = |arguments: &str| {
        let run = run(&folder, &format!("diff {arguments} --json"), &cube(2.0, "a"));
        (run.status, serde_json::from_str::<serde_json::Value>(&run.out).unwrap())
    };
    let (status, report) = diff("- new.ron -o change.svg");
    assert_eq!((status, &report["old"]["volume"], &report["new"]["volume"]), (1, &8.0.into(), &27.0.into()));
    assert!((report["distance"].as_f64().unwrap() - 0.75_f64.sqrt()).abs() < 1e-3, "{report}");
    assert!(fs::read_to_string(folder.path().join("change.svg")).unwrap().contains("<path"));
    assert_eq!([diff("- new.ron --tolerance 0.9").0, diff("new.ron new.ron").0], [0, 0]);
    let (status, added) = diff("empty new.ron");
    assert!(status == 1 && added["old"].is_null() && added["distance"].is_null());
    assert_eq!(run(&folder, "diff new.ron empty -o new.ron", "").status, 2);
}
