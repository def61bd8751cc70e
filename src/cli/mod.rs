//! The `clipview` command, for the binary to call. Nothing else here is public.

mod animation;
mod args;
mod bench;
mod check;
mod compare;
mod format;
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
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::error::{Error, printable};
use crate::raster::Size;
use crate::scene::{Loader, Scene, Source, examples};
use crate::{output, tui};
use args::{Arguments, Command, ViewerArguments};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Outcome {
    Done = 0,
    Different = 1,
    BadInput = 2,
}

/// Does what the process's arguments ask for, and returns its exit status.
pub fn run() -> ExitCode {
    let words = order::command_first(env::args_os().collect(), &Arguments::command());
    let outcome = dispatch(Arguments::parse_from(words)).unwrap_or_else(|error| {
        complain(&error);
        Outcome::BadInput
    });
    ExitCode::from(outcome as u8)
}

fn dispatch(arguments: Arguments) -> Result<Outcome, Error> {
    if let Some(threads) = arguments.threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global().map_err(Error::new)?;
    }
    match arguments.command {
        None => open_viewer(&arguments.viewer),
        Some(Command::Render(arguments)) => render::run(&arguments),
        Some(Command::Check(arguments)) => check::run(&arguments),
        Some(Command::Test(arguments)) => test::run(&arguments),
        Some(Command::Bench(arguments)) => bench::run(&arguments),
        Some(Command::New { file }) => {
            let file = output::create([file], examples::text(examples::STARTER)?.as_bytes())?;
            print(&format!(
                "Wrote {0}. Run `clipview {0}`, then edit it and save.\n",
                printable(file.display())
            ))
        }
        Some(Command::Examples { name: None }) => print(&examples::list()),
        Some(Command::Examples { name: Some(name) }) => print(examples::text(&name)?),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "clipview", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
        Some(Command::Man) => print(&man::page().map_err(Error::new)?),
    }
}

fn open_viewer(arguments: &ViewerArguments) -> Result<Outcome, Error> {
    let sources = match arguments.files.is_empty() {
        true => vec![examples::source(examples::DEMO)?],
        false => {
            arguments.files.iter().map(|file| input::source(file)).collect::<Result<Vec<Source>, Error>>()?
        }
    };
    if let Some(size) = still_size() {
        let theme = input::theme(&arguments.picture)?;
        for source in &sources {
            print(&render::plain_text(source, &arguments.picture, &theme, size)?)?;
        }
        return Ok(Outcome::Done);
    }
    let theme = arguments.picture.theme.as_deref().map(input::theme_source).transpose()?;
    let farewell = tui::run(arguments.options(sources, theme)?)?;
    print(&farewell)
}

/// The size of the frame to print in place of the viewer, if there is no terminal that could show that.
fn still_size() -> Option<Size> {
    let Size { columns, rows } = render::DEFAULT_SIZE;
    if !io::stdout().is_terminal() {
        return Some(render::DEFAULT_SIZE);
    }
    let room = env::var_os("TERM").is_some_and(|name| name == "dumb").then(tui::Measure::take)?.size;
    Some(Size::clamped(columns.min(room.columns), rows.min(room.rows)))
}

/// Loads, and passes the warnings on.
fn load(source: &Source) -> Result<Scene, Error> {
    let scene = Loader::default().load(source)?;
    scene.warnings().for_each(warn);
    Ok(scene)
}

/// With standard error gone there is nowhere left to say anything.
fn warn(warning: &str) {
    let _ = writeln!(io::stderr(), "warning: {warning}");
}

fn complain(error: &Error) {
    error.mistakes().for_each(|mistake| _ = writeln!(io::stderr(), "error: {mistake}"));
}

fn print(text: &str) -> Result<Outcome, Error> {
    print_bytes(text.as_bytes())
}

fn print_bytes(bytes: &[u8]) -> Result<Outcome, Error> {
    let mut out = io::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()).or_else(output::ignore_closed_pipe) {
        Ok(()) => Ok(Outcome::Done),
        Err(error) => Err(Error::new(format_args!("cannot write to standard output: {error}"))),
    }
}
