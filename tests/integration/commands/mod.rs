//! The commands, as a script would use them.

#[cfg(unix)]
mod files;
mod pixels;
mod plots;
mod snapshots;

use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::common::{Run, command, folder_with, long_options, run, run_in_empty_folder};

const LINE: &str = r#"(
    title: "a<b & \u{1b}c",
    camera: Orthographic(eye: (0, 0, 5), height: 2, near: 0, far: 10),
    nodes: [(name: "cart\"", children: [(shape: Polyline(points: [(0, 0), (0, 9)]), color: "red")])],
)"#;

#[test]
fn json_has_the_paths_in_clip_space_and_the_counters() {
    let report: Value =
        serde_json::from_str(&run_in_empty_folder("render - --format json", LINE).out).unwrap();
    assert_eq!(report["paths"], json!([{"node": "cart\"/0", "points": [[0.5, 0.5, 0.5], [0.5, 1.0, 0.5]]}]));
    assert_eq!(report["stats"]["segments"]["clipped"], 1);
    assert_eq!(report["stats"]["hulls"], json!({"tested": 1, "accept": 0, "reject": 0, "straddle": 1}));
}

#[test]
fn check_gives_an_editor_every_mistake_with_its_own_file() {
    let folder = folder_with("a.ron", "(nodes: [\n(shape: File(\"b.ron\")),\n  (color: \"rde\")])");
    fs::write(folder.path().join("b.ron"), "(nodes: [(shape: Cube(size: 0))])").unwrap();
    let Run { status, out, errors } = run(&folder, "check a.ron --json", "");
    let report: Value = serde_json::from_str(&out).unwrap();
    let places: Vec<Value> = report["errors"]
        .as_array()
        .unwrap()
        .iter()
        .map(|error| json!([error["file"], error["line"], error["column"]]))
        .collect();
    assert_eq!(places, [json!(["a.ron", 3, 11]), json!(["b.ron", 1, 23])]);
    assert_eq!((status, errors.matches("error: ").count()), (2, 2));
    assert!(errors.contains("(color: \"rde\")") && errors.contains("included from a.ron:2"), "{errors}");
}

#[test]
fn svg_escapes_the_title_and_has_a_background_only_if_asked() {
    let folder = TempDir::new().unwrap();
    assert_eq!(run(&folder, "render - --size 40x20 -o a.SVG", LINE).status, 0);
    let svg = fs::read_to_string(folder.path().join("a.SVG")).unwrap();
    assert!(svg.contains("<title>a&lt;b &amp; \u{fffd}c</title>") && !svg.contains("<rect"), "{svg}");
    assert!(svg.contains("<g stroke=\"#ff0000\"") && svg.contains("M600 0L600 600"), "{svg}");
    let themed = run(&folder, "render - --format svg --background --theme night", LINE).out;
    assert!(themed.contains("fill=\"#14161f\""));
    assert_eq!(folder.path().read_dir().unwrap().count(), 1, "no temporary file is left");
}

#[test]
fn a_hidden_line_svg_seldom_lifts_the_pen() {
    let torus = "(nodes: [(shape: Torus(segments: 60, sides: 30))])";
    let svg = run_in_empty_folder("render - --format svg --style hidden", torus).out;
    assert!(svg.matches('M').count() * 10 < svg.matches('L').count());
}

#[test]
fn compare_exits_with_1_for_a_difference() {
    let folder = TempDir::new().unwrap();
    run(&folder, "render tower -o tower.txt", "");
    assert_eq!(run(&folder, "render tower --compare tower.txt", "").status, 0);
    let different = run(&folder, "render tower --compare tower.txt --orbit -20,0", "");
    assert!(different.status == 1 && different.out.contains("Cells that differ"));
}

#[test]
fn compare_ignores_blank_rows_that_were_trimmed_but_no_others() {
    let folder = TempDir::new().unwrap();
    for name in ["a.txt", "a.ansi"] {
        let path = folder.path().join(name);
        run(&folder, &format!("render - --size 9x9 -o {name}"), LINE);
        let frame = fs::read_to_string(&path).unwrap();
        let trimmed = frame.trim_end_matches(['\n', ' ', '\u{2800}']);
        assert_eq!(trimmed.lines().count(), 5);
        for (text, status) in [(trimmed, 0), (trimmed.rsplit_once('\n').unwrap().0, 1)] {
            fs::write(&path, text).unwrap();
            let compared = run(&folder, &format!("render - --size 9x9 --compare {name}"), LINE);
            assert_eq!(compared.status, status, "{name}");
        }
    }
}

#[test]
fn colours_follow_the_environment() {
    let folder = TempDir::new().unwrap();
    let ansi = |variables: &[(&str, &str)]| {
        let output = command(&folder, "render demo --format ansi")
            .env_remove("COLORTERM")
            .env_remove("WT_SESSION")
            .envs(variables.iter().copied())
            .output();
        String::from_utf8(output.unwrap().stdout).unwrap()
    };
    assert!(ansi(&[("COLORTERM", "truecolor")]).contains(";38;2;"));
    assert!(ansi(&[("TERM", "xterm-256color")]).contains(";38;5;"));
    assert!(ansi(&[("TERM", "vt100")]).contains(";33m"));
    assert!(!ansi(&[("TERM", "xterm"), ("NO_COLOR", "1")]).contains(";3"));
}

#[test]
#[cfg(unix)]
fn a_personal_theme_is_found_by_its_name() {
    let folder = TempDir::new().unwrap();
    fs::create_dir_all(folder.path().join("clipview/themes")).unwrap();
    fs::write(folder.path().join("clipview/themes/mine.ron"), "(colors: {background: \"#010203\"})").unwrap();
    assert!(
        run(&folder, "render demo --theme mine --format ansi --colors true", "").out.contains("48;2;1;2;3")
    );
}

#[test]
fn check_reports_every_file_and_fails_if_one_is_bad() {
    let folder = folder_with("bad.ron", "(nodes: [\n(shape: Cueb)])");
    let checked = run(
        &folder,
        "check bad.ron - --json",
        "(nodes: [(shape: Cube(size: 2)), (shape: Points([(5, 0)]))])",
    );
    assert_eq!(checked.status, 2);
    assert!(
        checked.errors.starts_with("error: bad.ron:2:9: unknown shape `Cueb`; did you mean `Cube`?"),
        "{}",
        checked.errors
    );
    let bounds = json!({"min": [-1.0, -1.0, -1.0], "max": [5.0, 1.0, 1.0]});
    let expected = json!({"file": "standard input", "bounds": bounds, "segments": 12, "faces": 6, "points": 1,
        "unit": null, "area": 24.0, "volume": 8.0, "open_edges": 0, "non_manifold_edges": 0});
    let lines: Vec<Value> = checked.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!((&lines[0]["errors"][0]["column"], &lines[1..]), (&json!(9), &[expected][..]));
}

#[test]
fn bad_usage_exits_with_2_and_says_why() {
    let folder = folder_with("a.svg", include_str!("../../fixtures/drawing.svg"));
    for (arguments, words) in [
        ("render demo --size 60000x60000", "limit"),
        ("render demo --zoom 0", "more than 0"),
        ("render demo --theme nihgt", "did you mean `night`"),
        ("render demo -o absent/a.txt", "folder does not exist"),
        ("render demo -o a.jpg", "does not write"),
        ("render a.svg -o a.svg", "not overwritten"),
        ("render .", "a folder"),
        ("tower render", "a command comes before its files"),
        ("--poll render tower", "unexpected argument '--poll'"),
        ("rendr", "did you mean `render`"),
    ] {
        let Run { status, errors, .. } = run(&folder, arguments, "");
        assert!(status == 2 && errors.contains(words), "{arguments}: {errors}");
    }
}

#[test]
fn new_writes_a_scene_that_loads_and_never_overwrites() {
    let folder = TempDir::new().unwrap();
    assert_eq!([run(&folder, "new a.ron", "").status, run(&folder, "check a.ron", "").status], [0, 0]);
    fs::write(folder.path().join("a.ron"), "mine").unwrap();
    assert_eq!(run(&folder, "new a.ron", "").status, 2);
    assert_eq!(fs::read_to_string(folder.path().join("a.ron")).unwrap(), "mine");
}

#[test]
fn without_a_terminal_the_viewer_prints_one_frame() {
    let folder = TempDir::new().unwrap();
    assert_eq!(run(&folder, "--size 30x9", "").out, run(&folder, "render demo --size 30x9", "").out);
}

#[test]
fn a_closed_pipe_ends_render_quietly() {
    let mut child =
        command(&TempDir::new().unwrap(), "render demo --size 600x300").current_dir(".").spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn bench_completions_and_the_manual_page_print_what_they_promise() {
    let folder = TempDir::new().unwrap();
    let report: Value =
        serde_json::from_str(&run(&folder, "bench demo --frames 3 --json --threads 1", "").out).unwrap();
    assert!(report["frames"] == 3 && report["median_ms"].is_f64() && report["load_ms"].is_f64());
    assert!(run(&folder, "completions bash", "").out.contains("--no-global-clip"));
    assert!(run(&folder, "man", "").out.contains(".TH clipview"));
}

#[test]
fn options_may_stand_before_the_command() {
    let folder = TempDir::new().unwrap();
    for (before, command) in [
        ("--threads 2", "render tower"),
        ("--size=30x9 --orbit -20,5 --fates --format json", "render tower"),
        ("-o - --theme night", "render tower"),
        ("--json", "check tower"),
    ] {
        let [early, late] = [format!("{before} {command}"), format!("{command} {before}")]
            .map(|line| run(&folder, &line, ""));
        assert!(early.status == 0 && early.out == late.out, "{before}: {}", early.errors);
    }
    fs::write(folder.path().join("check"), LINE).unwrap();
    assert_eq!(run(&folder, "--size 9x9 check", "").out, run(&folder, "render - --size 9x9", LINE).out);
}

#[test]
fn the_manual_page_has_each_commands_options_under_its_name() {
    let page = run_in_empty_folder("man", "").out.replace("\\-", "-");
    for command in ["render", "check", "bench", "new", "examples", "completions"] {
        let heading = format!("\"CLIPVIEW {}\"", command.to_uppercase());
        let section = page.split(".SH ").find(|section| section.starts_with(&heading)).expect(command);
        for option in long_options(command) {
            assert!(section.contains(&option), "{command} {option}");
        }
    }
}
