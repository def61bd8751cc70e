//! The viewer from end to end: keys, reloading, signals and the terminal's state.

#![cfg(unix)]

mod pty;

use std::fs;
use std::io::Read;
use std::thread::sleep;
use std::time::Duration;

use rustix::process::Signal;
use tempfile::TempDir;

use pty::{BINARY, Terminal, command, eventually};

/// Twelve segments a cube.
fn cubes(count: u32) -> String {
    format!(
        "(camera: Perspective(eye: (3, 4, 9)), nodes: [(shape: Cube, repeat: (count: {count}, step: [Translate(0.1, 0.1, 0)]))])"
    )
}

fn folder_with(name: &str, contents: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join(name), contents).unwrap();
    folder
}

fn picture(text: &str) -> String {
    text.replace(|char| !('\u{2801}'..='\u{28ff}').contains(&char) && char != '\n', " ")
        .lines()
        .map(|line| line.trim_end().to_owned() + "\n")
        .collect()
}

#[test]
fn keys_and_the_mouse_move_the_picture_and_an_idle_viewer_sends_nothing() {
    let folder = folder_with("a.ron", &cubes(1));
    let mut terminal = Terminal::viewer(folder.path(), &["a.ron"]);
    terminal.expect("global accept 12 100%");
    terminal.expect("Frame");
    let home = picture(&terminal.text());
    for moves in ["\x1b[C", "k", "+", "\x1b[<0;9;9M\x1b[<32;15;9M\x1b[<0;15;9m", "\x1b[<64;9;9M"] {
        terminal.press(moves);
        terminal.expect_that(|text| picture(text) != home);
        terminal.press("r");
        terminal.expect_that(|text| picture(text) == home);
    }
    terminal.press("g");
    terminal.expect("trivial accept 12 100%");

    sleep(Duration::from_millis(300));
    let sent = terminal.received().len();
    sleep(Duration::from_millis(300));
    assert_eq!(terminal.received().len(), sent);

    terminal.press("eeyq");
    assert!(terminal.expect_exit().success());
    terminal.expect("camera: Perspective(eye: (3, 4, 9)");
    assert!(["a-1.svg", "a-2.svg"].iter().all(|name| folder.path().join(name).is_file()));
}

#[test]
fn every_way_of_saving_reloads_with_events_and_with_polling() {
    for arguments in [&["a.ron"][..], &["a.ron", "--poll"]] {
        let folder = folder_with("a.ron", "(nodes: [(shpe: Cube)])");
        let [path, other] = ["a.ron", "other"].map(|name| folder.path().join(name));
        let terminal = Terminal::viewer(folder.path(), arguments);
        terminal.expect("did you mean `shape`");

        fs::write(&path, cubes(1)).unwrap();
        terminal.expect("Segments 12");
        fs::write(&other, cubes(2)).unwrap();
        fs::rename(&other, &path).unwrap();
        terminal.expect("Segments 24");
        fs::rename(&path, &other).unwrap();
        fs::write(&path, cubes(3)).unwrap();
        terminal.expect("Segments 36");
        fs::remove_file(&path).unwrap();
        terminal.expect("no such file");
        fs::write(&path, &cubes(4)[..45]).unwrap();
        terminal.expect("ends too soon");
        terminal.expect("Segments 36");
        fs::write(&path, cubes(4)).unwrap();
        terminal.expect_that(|text| text.contains(" 48") && !text.contains("Error"));
    }
}

#[test]
fn included_files_link_targets_and_the_theme_reload() {
    let folder = folder_with("theme.ron", "(colors: {line: \"#ff0102\"})");
    let at = |name: &str| folder.path().join(name);
    fs::create_dir(at("elsewhere")).unwrap();
    fs::write(at("elsewhere/real.ron"), "(nodes: [(shape: File(\"parts/a.obj\"))])").unwrap();
    std::os::unix::fs::symlink(at("elsewhere/real.ron"), at("link.ron")).unwrap();
    let terminal = Terminal::viewer(folder.path(), &["link.ron", "--theme", "theme.ron"]);
    terminal.expect("a.obj: no such file");

    fs::create_dir(at("parts")).unwrap();
    fs::write(at("parts/a.obj"), "v 0 0 0\nv 1 0 0\nv 0 1 0\nl 1 2\n").unwrap();
    terminal.expect("Segments 1");
    fs::write(at("parts/a.obj"), "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n").unwrap();
    terminal.expect("Segments 3");
    fs::write(at("elsewhere/real.ron"), cubes(5)).unwrap();
    terminal.expect("Segments 60");
    fs::write(at("theme.ron"), "(colors: {line: \"#ff0304\"})").unwrap();
    assert!(eventually(|| terminal.received().contains("255;3;4")));
}

#[test]
fn the_terminal_is_given_back_however_the_viewer_ends() {
    let endings: [fn(&mut Terminal); 4] = [
        |terminal| terminal.press("q"),
        |terminal| terminal.press("\x03"),
        |terminal| terminal.signal(Signal::TERM),
        |terminal| terminal.signal(Signal::INT),
    ];
    for end in endings {
        let mut terminal = Terminal::viewer(".".as_ref(), &[]);
        assert!(terminal.screen().alternate_screen() && terminal.screen().hide_cursor());
        end(&mut terminal);
        terminal.expect_exit();
        terminal.expect_given_back();
    }
}

#[test]
fn ctrl_z_suspends_and_going_on_redraws() {
    let mut terminal = Terminal::viewer(".".as_ref(), &[]);
    terminal.expect("Segments");
    terminal.press("\x1a");
    terminal.expect_given_back();
    assert!(eventually(|| {
        terminal.signal(Signal::CONT);
        sleep(Duration::from_millis(50));
        terminal.screen().alternate_screen()
    }));
    terminal.expect("Segments");
    terminal.press("q");
    assert!(terminal.expect_exit().success());
}

#[test]
fn the_viewer_ends_when_its_terminal_closes_even_if_no_signal_says_so() {
    for is_controlling in [true, false] {
        let pair = portable_pty::native_pty_system().openpty(pty::size(80, 24)).unwrap();
        let mut command = command(".".as_ref(), BINARY, &[]);
        command.set_controlling_tty(is_controlling);
        let mut child = pair.slave.spawn_command(command).unwrap();
        pair.master.try_clone_reader().unwrap().read_exact(&mut [0; 200]).unwrap();
        drop(pair);
        assert!(eventually(|| child.try_wait().unwrap().is_some()));
    }
}

#[test]
fn keys_come_from_the_terminal_when_the_model_comes_from_a_pipe() {
    let folder = folder_with("a.ron", &cubes(2));
    let mut terminal = Terminal::start(command(folder.path(), "sh", &["-c", "cat a.ron | \"$0\" -", BINARY]));
    terminal.expect("Segments 24");
    terminal.press("q");
    assert!(terminal.expect_exit().success());
}

#[test]
fn a_circle_is_round_in_the_cells_that_the_terminal_reports() {
    let folder = folder_with("a.ron", "(nodes: [(shape: Circle)])");
    let terminal = Terminal::viewer(folder.path(), &["a.ron"]);
    let is_as_wide_as_high = |text: &str, cell_aspect: f64| {
        let picture = picture(text);
        let rows = picture.lines().filter(|line| !line.is_empty()).count();
        let columns = picture.lines().map(|line| line.trim().chars().count()).max().unwrap_or(0);
        rows > 10 && (columns as f64 - cell_aspect * rows as f64).abs() <= 3.0
    };
    terminal.expect_that(|text| is_as_wide_as_high(text, 2.0));
    terminal.report_pixels(800, 288);
    terminal.expect_that(|text| is_as_wide_as_high(text, 1.2));
}

#[test]
fn control_characters_from_files_never_reach_the_terminal() {
    let name = "\x1b]2;evil\x07.ron";
    let folder = folder_with(
        name,
        r#"(title: "\u{1b}]2;evil\u{7}", nodes: [(name: "\u{9b}evil\u{1b}c", shape: Cube)])"#,
    );
    let mut terminal = Terminal::viewer(folder.path(), &[name]);
    terminal.expect("Segments");
    terminal.press("T");
    terminal.expect("Scene tree");
    fs::write(folder.path().join(name), "(\x1b]2;evil\x07").unwrap();
    terminal.expect("Error");
    assert!(
        ["\x1b]", "\x07", "\u{9b}", "\x1bc"].iter().all(|control| !terminal.received().contains(control))
    );
}

#[cfg(target_os = "linux")]
#[test]
fn after_a_thousand_saves_the_picture_is_the_last_and_memory_has_not_grown() {
    let folder = folder_with("a.ron", &cubes(7));
    let path = folder.path().join("a.ron");
    let mut terminal = Terminal::viewer(folder.path(), &["a.ron"]);
    terminal.expect("Segments 84");
    terminal.expect("Frame");
    let expected = picture(&terminal.text());
    let status = format!("/proc/{}/status", terminal.child.process_id().unwrap());
    let kilobytes = || -> u64 {
        fs::read_to_string(&status)
            .unwrap()
            .split("VmRSS:")
            .nth(1)
            .unwrap()
            .split_whitespace()
            .next()
            .unwrap()
            .parse()
            .unwrap()
    };

    let mut settled = 0;
    for save in 0..1000 {
        // A leak of one of these a load would be a megabyte each time.
        let heavy = cubes(save % 5).replace("Cube", "Torus(segments: 100, sides: 100)");
        fs::write(&path, [&heavy[..], &heavy[..40], &cubes(save % 9)][save as usize % 3]).unwrap();
        terminal.press(["h", "+", "j", "-"][save as usize % 4]);
        if save % 50 == 0 {
            terminal.resize(1 + (save % 79) as u16, 1 + (save % 23) as u16);
        }
        sleep(Duration::from_millis(if save % 4 == 0 { 25 } else { 1 }));
        settled = if save == 300 { kilobytes() } else { settled };
    }
    terminal.resize(80, 24);
    fs::write(&path, cubes(7)).unwrap();
    terminal.press("r");
    terminal.expect_that(|text| picture(text) == expected && !text.contains("Error"));
    assert!(kilobytes() < settled + 20_000, "from {settled} kB to {} kB", kilobytes());
}
