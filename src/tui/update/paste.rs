//! Opening the files that a paste names. A file that is dropped on a terminal arrives as a paste of its path.

use std::path::PathBuf;

use percent_encoding::percent_decode_str;

use super::files;
use crate::scene::Source;
use crate::tui::state::State;

/// A longer paste is not taken for a list of paths, which would cost a look at the disk for each word.
const MAX_PASTE_BYTES: usize = 1 << 16;

pub(super) fn open(state: &mut State, text: &str) {
    let sources = &mut state.options.sources;
    let paths = named_files(text.trim()).unwrap_or_default();
    let indices: Vec<usize> = paths.into_iter().map(|path| find_or_add(sources, path)).collect();
    match indices.first() {
        Some(&index) if index == state.file => state.show_notice("That file is open already"),
        Some(&index) => files::go_to(state, index),
        None => state.show_notice("What was pasted names no file"),
    }
}

fn find_or_add(sources: &mut Vec<Source>, path: PathBuf) -> usize {
    let real_path = path.canonicalize().ok();
    let is_same =
        |source: &Source| matches!(source, Source::File(open) if open.canonicalize().ok() == real_path);
    sources.iter().position(is_same).unwrap_or_else(|| {
        sources.push(Source::File(path));
        sources.len() - 1
    })
}

/// Terminals paste one path per line, or words quoted as for a shell. Returns `None` unless each is a file.
fn named_files(text: &str) -> Option<Vec<PathBuf>> {
    if text.len() > MAX_PASTE_BYTES {
        return None;
    }
    let lines = text.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty());
    let by_line: Option<Vec<PathBuf>> = lines.map(file).collect();
    by_line.or_else(|| shell_words::split(text).ok()?.iter().map(|word| file(word)).collect())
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
