//! Pipes, links and redirections, as a shell sets them up.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::process::Command;

use tempfile::TempDir;

/// Runs `script` in a new folder, and fails at its first failing line. The file `frame` holds what `render` prints.
#[track_caller]
fn shell(script: &str) {
    const NOBODY: u32 = 65534;
    let folder = TempDir::new().unwrap();
    let script =
        format!("render() {{ ./clipview render tower --size 20x8 \"$@\"; }}; render > frame\n{script}");
    let mut bash = Command::new("bash");
    bash.args(["-exc", &script]).current_dir(&folder);
    // No permission stops root. Another user may not reach the binary where it is.
    if rustix::process::geteuid().is_root() {
        bash.uid(NOBODY).gid(NOBODY);
        fs::set_permissions(&folder, Permissions::from_mode(0o777)).unwrap();
    }
    assert!(
        Command::new("cp").arg(env!("CARGO_BIN_EXE_clipview")).arg(folder.path()).status().unwrap().success()
    );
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
