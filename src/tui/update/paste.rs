//! Opening the files that a paste names. A file that is dropped on a terminal arrives as one.

use std::path::PathBuf;

use percent_encoding::percent_decode_str;

use super::files;
use crate::scene::Source;
use crate::tui::state::State;

/// Longer text is no list of paths, and not worth a look at the disk for each word.
const LONGEST: usize = 1 << 16;

pub(super) fn open(state: &mut State, text: &str) {
    let sources = &mut state.options.sources;
    let add = |path: PathBuf| {
        let is_same = |source: &Source| matches!(source, Source::File(open) if open.canonicalize().ok() == path.canonicalize().ok());
        sources.iter().position(is_same).unwrap_or_else(|| {
            sources.push(Source::File(path));
            sources.len() - 1
        })
    };
    let indices: Vec<usize> = named_files(text.trim()).into_iter().map(add).collect();
    match indices.first() {
        Some(&index) if index == state.file => state.say("That file is open already"),
        Some(&index) => files::go_to(state, index),
        None => state.say("What was pasted names no file"),
    }
}

/// Terminals give a path a line, or words quoted as for a shell. Each has to name a file.
fn named_files(text: &str) -> Vec<PathBuf> {
    if text.len() > LONGEST {
        return Vec::new();
    }
    let lines =
        || text.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty()).map(file).collect();
    let words = || shell_words::split(text).ok()?.iter().map(|word| file(word)).collect();
    Option::or_else(lines(), words).unwrap_or_default()
}

fn file(name: &str) -> Option<PathBuf> {
    let local_url = name.strip_prefix("file://").map(|rest| rest.strip_prefix("localhost").unwrap_or(rest));
    let path = match (local_url.filter(|path| path.starts_with('/')), name.strip_prefix("~/")) {
        (Some(path), _) => PathBuf::from(&*percent_decode_str(path).decode_utf8().ok()?),
        (None, Some(path)) => std::env::home_dir()?.join(path),
        (None, None) => PathBuf::from(name),
    };
    path.is_file().then_some(path)
}
