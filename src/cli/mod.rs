//! The `clipview` command, for the binary to call. Nothing else here is public.

mod animation;
mod args;
mod bench;
mod check;
mod compare;
mod console;
mod diff;
mod figures;
mod format;
mod inline;
mod input;
mod man;
mod order;
mod pixels;
mod progress;
mod render;
mod still;
mod svg;
mod test;

use std::env;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{ArgMatches, CommandFactory, FromArgMatches};

use crate::error::{Error, printable};
use crate::raster::Size;
use crate::scene::{Source, examples};
use crate::{output, tui};
use args::{Arguments, Command, ViewerArguments};
use console::{Outcome, print, print_error};
use still::DEFAULT_SIZE;

/// Does what the process's arguments ask for, and returns its exit status.
pub fn run() -> ExitCode {
    let words = order::command_first(env::args_os().collect(), &Arguments::command());
    let outcome = dispatch(&Arguments::command().get_matches_from(words)).unwrap_or_else(|error| {
        print_error(&error);
        Outcome::BadInput
    });
    ExitCode::from(outcome as u8)
}

fn dispatch(matches: &ArgMatches) -> Result<Outcome, Error> {
    let arguments = Arguments::from_arg_matches(matches).map_err(Error::new)?;
    if let Some(threads) = arguments.threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global().map_err(Error::new)?;
    }
    match arguments.command {
        None => open_viewer(&arguments.files, &arguments.viewer)?,
        Some(Command::Render(arguments)) => return render::run(&arguments),
        Some(Command::Check(arguments)) => return check::run(&arguments),
        Some(Command::Test(mut arguments)) => {
            arguments.typed_options =
                matches.subcommand_matches("test").map(test::typed_options).unwrap_or_default();
            return test::run(&arguments);
        }
        Some(Command::Diff(arguments)) => return diff::run(&arguments),
        Some(Command::Bench(arguments)) => bench::run(&arguments)?,
        Some(Command::New { file }) => {
            let file = output::create([file], examples::text(examples::STARTER)?.as_bytes())?;
            let name = printable(file.display());
            print(&format!("Wrote {name}. Run `clipview {name}`, then edit it and save.\n"))?;
        }
        Some(Command::Examples { name: None }) => print(&examples::list())?,
        Some(Command::Examples { name: Some(name) }) => print(examples::text(&name)?)?,
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "clipview", &mut script);
            print(&String::from_utf8_lossy(&script))?;
        }
        Some(Command::Man) => print(&man::page().map_err(Error::new)?)?,
    }
    Ok(Outcome::Done)
}

fn open_viewer(files: &[PathBuf], arguments: &ViewerArguments) -> Result<(), Error> {
    let sources = if files.is_empty() {
        vec![examples::source(examples::DEMO)?]
    } else {
        files.iter().map(|file| input::source(file)).collect::<Result<Vec<Source>, Error>>()?
    };
    if let Some(size) = still_size() {
        let theme = input::theme(&arguments.picture)?;
        for source in &sources {
            print(&render::text_frame(source, &arguments.picture, &theme, size)?)?;
        }
        return Ok(());
    }
    let theme = arguments.picture.theme.as_deref().map(input::theme_source).transpose()?;
    print(&tui::run(arguments.options(sources, theme)?)?)
}

/// The size of the frame to print in place of the viewer, or `None` if the terminal can run the viewer.
fn still_size() -> Option<Size> {
    if !io::stdout().is_terminal() {
        return Some(DEFAULT_SIZE);
    }
    if env::var_os("TERM")? != "dumb" {
        return None;
    }
    let Size { columns, rows } = tui::TerminalMetrics::query().size;
    Some(Size::clamped(columns.min(DEFAULT_SIZE.columns), rows.min(DEFAULT_SIZE.rows)))
}
