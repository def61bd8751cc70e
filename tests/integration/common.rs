//! Helpers for running the `clipview` command in a temporary folder.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_clipview");

/// The exit status, standard output and standard error of a finished command.
pub struct Run {
    pub status: i32,
    pub out: String,
    pub errors: String,
}

pub fn folder_with(name: &str, contents: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join(name), contents).unwrap();
    folder
}

/// `arguments` are split at white space. `folder` is both the current folder and the configuration folder.
pub fn command(folder: &TempDir, arguments: &str) -> Command {
    let mut command = Command::new(BINARY);
    command.args(arguments.split_whitespace()).current_dir(folder);
    command.env("XDG_CONFIG_HOME", folder.path()).env_remove("NO_COLOR");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn run(folder: &TempDir, arguments: &str, input: &str) -> Run {
    let mut child = command(folder, arguments).spawn().unwrap();
    // The write fails if the command has already refused its arguments and ended.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code().unwrap(), out: text(output.stdout), errors: text(output.stderr) }
}

pub fn run_in_empty_folder(arguments: &str, input: &str) -> Run {
    run(&TempDir::new().unwrap(), arguments, input)
}

/// The long options that `clipview SUBCOMMAND --help` lists.
pub fn long_options(subcommand: &str) -> Vec<String> {
    let help = run_in_empty_folder(&format!("{subcommand} --help"), "").out;
    help.split([' ', '\n', ',']).filter(|word| word.starts_with("--")).map(str::to_owned).collect()
}
