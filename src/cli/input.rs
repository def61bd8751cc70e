//! Reading the files that the command line names. These may be pipes, unlike the files that a scene names.

use std::fs::File;
use std::io;
use std::path::Path;
use std::sync::Arc;

use clap::CommandFactory;

use super::args::{Arguments, InputArguments, PictureArguments};
use super::console::warn;
use crate::error::{Error, nearest};
use crate::import::{read_file, read_stream};
use crate::pipeline::OpenedScene;
use crate::scene::{Loader, Scene, Source, examples};
use crate::theme::{Theme, ThemeSource};

/// A file, a pipe, standard input for `-`, or else a built-in example.
pub(super) fn source(file: &Path) -> Result<Source, Error> {
    if file == Path::new("-") {
        let name = "standard input".to_owned();
        let bytes = read_stream(io::stdin().lock()).map_err(|error| error.in_file(&name))?;
        return Ok(Source::Bytes { name, bytes: Arc::from(bytes) });
    }
    if file.is_file() {
        return Ok(Source::File(file.to_owned()));
    }
    if is_pipe(file) {
        // Includes are relative to the name, so a descriptor gets no folder, and they use the current one.
        let is_descriptor = file.starts_with("/dev") || file.starts_with("/proc");
        let name = match file.file_name() {
            Some(descriptor) if is_descriptor => format!("pipe {}", descriptor.display()),
            _ => file.display().to_string(),
        };
        return Ok(Source::Bytes { name, bytes: Arc::from(read(file)?) });
    }
    examples::source(&file.to_string_lossy()).map_err(|_| {
        let error = read_file(file).err().unwrap_or_else(|| Error::new("no such file"));
        with_advice(error.in_file(file.display()), file)
    })
}

/// Loads a scene, and prints its warnings.
pub(super) fn load(source: &Source, input: &InputArguments) -> Result<Scene, Error> {
    let scene = Loader::with_options(input.options()).load(source)?;
    scene.warnings().for_each(warn);
    Ok(scene)
}

/// Loads a scene and makes the view that the options ask for, and prints the warnings of both.
pub(super) fn open(source: &Source, picture: &PictureArguments) -> Result<OpenedScene, Error> {
    let overrides = picture.overrides();
    let OpenedScene { scene, view } = overrides.open(&load(source, &picture.input)?)?;
    if let Some(warning) = overrides.warning(&scene, &view) {
        warn(&format!("{}: {warning}", scene.title()));
    }
    Ok(OpenedScene { scene, view })
}

pub(super) fn theme_source(name: &Path) -> Result<ThemeSource, Error> {
    if !is_pipe(name) {
        return Ok(ThemeSource::Named(name.to_owned()));
    }
    Theme::parse(&read(name)?).map(ThemeSource::Piped).map_err(|error| error.in_file(name.display()))
}

pub(super) fn theme(picture: &PictureArguments) -> Result<Theme, Error> {
    let source = picture.theme.as_deref().map(theme_source).transpose()?.unwrap_or_default();
    Ok(source.load()?.in_mode(picture.color_mode()))
}

/// Adds a suggestion to `error`, since a bare word that names no file may be a misspelt command or example.
fn with_advice(error: Error, file: &Path) -> Error {
    let command = Arguments::command();
    let names = command.get_subcommands().map(clap::Command::get_name).chain(examples::names());
    match nearest(&file.to_string_lossy(), names) {
        Some(name) if file == Path::new(name) && !file.exists() => {
            error.with_note("a command comes before its files")
        }
        Some(name) if file.extension().is_none() && !file.exists() => {
            error.with_note(format_args!("did you mean `{name}`?"))
        }
        _ => error,
    }
}

pub(super) fn read(file: &Path) -> Result<Vec<u8>, Error> {
    let cannot_open = |error: io::Error| Error::new(format_args!("cannot read the pipe: {error}"));
    let bytes = if is_pipe(file) {
        File::open(file).map_err(cannot_open).and_then(read_stream)
    } else {
        read_file(file)
    };
    bytes.map_err(|error| error.in_file(file.display()))
}

#[cfg(unix)]
fn is_pipe(file: &Path) -> bool {
    use std::os::unix::fs::FileTypeExt;
    file.metadata().is_ok_and(|metadata| metadata.file_type().is_fifo())
}

#[cfg(not(unix))]
fn is_pipe(_: &Path) -> bool {
    false
}
