//! Live reload.

use std::fs;
use std::thread::sleep;
use std::time::Duration;

use super::fixtures::{cubes, picture};
use super::pty::{Terminal, command, eventually};
use crate::common::{BINARY, folder_with};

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
        let text = fs::read_to_string(&status).unwrap();
        text.split_once("VmRSS:").unwrap().1.split_whitespace().next().unwrap().parse().unwrap()
    };

    let mut settled = 0;
    for save in 0..1000 {
        // Leaking this scene would cost a megabyte on each load.
        let heavy = cubes(save % 5).replace("Cube", "Torus(segments: 100, sides: 100)");
        fs::write(&path, [&heavy[..], &heavy[..40], &cubes(save % 9)][save as usize % 3]).unwrap();
        terminal.press(["h", "+", "j", "-"][save as usize % 4]);
        if save % 50 == 0 {
            terminal.resize(1 + (save % 79) as u16, 1 + (save % 23) as u16);
        }
        sleep(Duration::from_millis(if save % 4 == 0 { 25 } else { 1 }));
        if save == 300 {
            settled = kilobytes();
        }
    }
    terminal.resize(80, 24);
    fs::write(&path, cubes(7)).unwrap();
    terminal.press("r");
    terminal.expect_that(|text| picture(text) == expected && !text.contains("Error"));
    assert!(kilobytes() < settled + 20_000, "from {settled} kB to {} kB", kilobytes());
}

#[test]
fn a_model_that_changes_faster_than_it_loads_is_still_shown() {
    let folder = folder_with("a.ron", &cubes(1));
    let [path, draft] = ["a.ron", "draft"].map(|name| folder.path().join(name));
    let terminal = Terminal::viewer(folder.path(), &["a.ron", "--poll"]);
    terminal.expect("Segments 12");
    // The definition is slow to build, and costs nothing to draw.
    let slow = "(title: \"Slow\", defs: {\"unused\": (shape: Torus(segments: 1000, sides: 600))}, nodes: [(shape: Cube)])";
    assert!(eventually(|| {
        fs::write(&draft, slow).unwrap();
        fs::rename(&draft, &path).unwrap();
        terminal.text().contains("Slow")
    }));
}

#[test]
fn reload_survives_the_current_folder_being_made_again() {
    for arguments in [&["a.ron"][..], &["a.ron", "--poll"]] {
        let parent = tempfile::tempdir().unwrap();
        let folder = parent.path().join("build");
        let make = |count: u32| {
            fs::create_dir(&folder).unwrap();
            fs::write(folder.join("a.ron"), cubes(count)).unwrap();
        };
        make(1);
        let terminal = Terminal::viewer(&folder, arguments);
        terminal.expect("Segments 12");
        fs::remove_dir_all(&folder).unwrap();
        terminal.expect("no such file");
        make(2);
        terminal.expect("Segments 24");
        fs::rename(&folder, parent.path().join("old")).unwrap();
        make(3);
        terminal.expect("Segments 36");
    }
}

#[test]
fn polling_sees_a_write_that_keeps_the_size_and_the_time() {
    let folder = folder_with("a.ron", &cubes(1));
    let path = folder.path().join("a.ron");
    let modified = fs::metadata(&path).unwrap().modified().unwrap();
    let terminal = Terminal::viewer(folder.path(), &["a.ron", "--poll"]);
    terminal.expect("Segments 12");
    // Some file systems keep times to the second.
    sleep(Duration::from_millis(1100));
    fs::write(&path, cubes(2)).unwrap();
    fs::File::open(&path).unwrap().set_modified(modified).unwrap();
    terminal.expect("Segments 24");
}

#[test]
fn commenting_out_the_only_node_and_back_keeps_the_view() {
    for camera in ["", "camera: Perspective(fov: 30),", "camera: Orthographic(eye: (3, 4, 9)),"] {
        let scene = |comment: &str| format!("({camera} nodes: [\n{comment}(shape: Cube(size: 3))\n])");
        let folder = folder_with("a.ron", &scene(""));
        let mut terminal = Terminal::viewer(folder.path(), &["a.ron"]);
        terminal.expect("Segments 12");
        terminal.press("hhk-g");
        terminal.expect("global clip off");
        let moved = picture(&terminal.text());
        fs::write(folder.path().join("a.ron"), scene("//")).unwrap();
        terminal.expect("no geometry");
        fs::write(folder.path().join("a.ron"), scene("")).unwrap();
        terminal.expect_that(|text| picture(text) == moved);
    }
}

#[test]
fn the_editor_opens_at_the_error_or_the_chosen_node_and_has_the_keyboard() {
    let folder = folder_with("a.ron", "(nodes: [\n(shape: Cube),\n(shape: Cub)])");
    let editor = "echo \"editing $*\"; read word; sed -i.old \"s/Cub)/$word)/\" \"$2\"";
    fs::write(folder.path().join("editor"), editor).unwrap();
    let mut command = command(folder.path(), BINARY, &["a.ron"]);
    command.env("EDITOR", "sh editor");
    let mut terminal = Terminal::start(command);
    terminal.expect("Ctrl-E go to the error");
    terminal.press("\x05");
    terminal.expect("editing +3 ./a.ron");
    terminal.press("Cube\n");
    terminal.expect("Segments 24");
    terminal.press("T\x05");
    terminal.expect("editing +2 ./a.ron");
    terminal.press("q\n");
    terminal.expect("Space hide");
}
