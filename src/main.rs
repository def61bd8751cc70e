//! The `clipview` command.

fn main() -> std::process::ExitCode {
    clipview::cli::run()
}
