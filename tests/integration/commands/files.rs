//! Pipes, links and redirections, as a shell sets them up.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::process::Command;

use tempfile::TempDir;

use crate::common::BINARY;

/// Runs `script` in a new folder, and fails at its first failing line. The file `frame` holds what `render` prints.
#[track_caller]
fn shell(script: &str) {
    const NOBODY: u32 = 65534;
    let folder = TempDir::new().unwrap();
    let script =
        format!("render() {{ ./clipview render tower --size 20x8 \"$@\"; }}; render > frame\n{script}");
    let mut bash = Command::new("bash");
    bash.args(["-exc", &script]).current_dir(&folder);
    // Root ignores permissions, so the script runs as nobody, with a copy of the binary that it can reach.
    if rustix::process::geteuid().is_root() {
        bash.uid(NOBODY).gid(NOBODY);
        fs::set_permissions(&folder, Permissions::from_mode(0o777)).unwrap();
    }
    assert!(Command::new("cp").arg(BINARY).arg(folder.path()).status().unwrap().success());
    let output = bash.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn a_pipe_that_is_named_is_read() {
    shell(
        r#"./clipview examples tower > tower.ron
        ./clipview render <(cat tower.ron) --size 20x8 --compare <(cat frame)
        echo '(nodes: [(shape: File("tower.ron"))])' | ./clipview check /dev/stdin
        mkfifo fifo
        timeout 30 cp tower.ron fifo > /dev/null 2>&1 &
        ./clipview --size 20x8 fifo | cmp - frame
        echo '(nodes: [(shape: File("fifo"))])' | ./clipview check - 2>&1 | grep 'not a regular file'"#,
    );
}

#[test]
fn a_read_only_file_is_refused() {
    shell(
        "echo mine > a; chmod 444 a
        render -o a 2> errors || test $? = 2
        grep 'a: cannot write the file: permission denied' errors
        test $(cat a) = mine",
    );
}

#[test]
fn a_writable_file_in_a_read_only_folder_is_written() {
    shell(
        "mkdir locked; echo short > locked/short; seq 1000 > locked/long
        chmod 555 locked; trap 'chmod 755 locked' EXIT
        for file in locked/*; do render -o $file; cmp $file frame; done",
    );
}

#[test]
fn links_stay_links() {
    shell(
        "mkdir sub; ln -s second sub/first; ln -s ../target sub/second
        render -o sub/first
        test -L sub/first; test -L sub/second; cmp target frame
        echo old > a; ln a b
        render -o a
        cmp b frame
        ln -s loop loop
        render -o loop || test $? = 2
        test -L loop",
    );
}

#[test]
fn the_input_is_not_overwritten_under_another_name() {
    shell(
        "./clipview new a.ron; ln a.ron b
        ./clipview render a.ron -o b 2>&1 | grep 'not overwritten'",
    );
}

#[test]
fn a_file_that_is_being_appended_to_is_never_replaced() {
    shell(
        "echo first > log
        render -o /dev/stdout >> log
        render -o log >> log
        (set +x; ./clipview render tower --size 20x8 -o /dev/stderr 2>> log)
        render -o /dev/fd/3 3>> log
        (echo first; cat frame frame frame frame) | cmp - log",
    );
}

#[test]
fn a_theme_may_come_from_a_pipe() {
    shell(
        "echo '(colors: {background: \"#123456\"})' | render --theme /dev/stdin --format svg --background | grep '#123456'",
    );
}
