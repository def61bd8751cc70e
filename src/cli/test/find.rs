//! Which files are scenes to be tested, and where their snapshots are.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::error::Error;

const EXTENSION: &str = "snap.txt";

/// The scenes in `paths`, without duplicates. A file that is named outright may have any format, but a
/// snapshot is skipped, since a shell's `*` matches those too.
pub(super) fn scenes(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
    let mut found = Vec::new();
    for path in paths {
        if path.is_dir() {
            walk(path, &mut found)?;
        } else if !path.to_string_lossy().ends_with(&format!(".{EXTENSION}")) {
            found.push(path.clone());
        }
    }
    let mut seen = FxHashSet::default();
    found.retain(|scene| {
        let folder = scene.parent().and_then(|folder| Path::new(".").join(folder).canonicalize().ok());
        seen.insert(folder.zip(scene.file_name()).map_or(scene.clone(), |(folder, name)| folder.join(name)))
    });
    Ok(found)
}

/// Collects RON files. Skips hidden entries, build folders, and links to folders, which might form a cycle.
fn walk(folder: &Path, found: &mut Vec<PathBuf>) -> Result<(), Error> {
    let unreadable = |error: std::io::Error| {
        Error::new(format_args!("cannot read the folder: {}", error.kind())).in_file(folder.display())
    };
    for entry in fs::read_dir(folder).map_err(unreadable)? {
        let entry = entry.map_err(unreadable)?;
        let path = if folder == Path::new(".") { entry.file_name().into() } else { entry.path() };
        if entry.file_name().as_encoded_bytes().starts_with(b".") {
            continue;
        }
        if entry.file_type().map_err(unreadable)?.is_dir() && !path.join("CACHEDIR.TAG").exists() {
            walk(&path, found)?;
        } else if is_ron(&path) && !path.is_dir() {
            found.push(path);
        }
    }
    Ok(())
}

fn is_ron(path: &Path) -> bool {
    path.extension().is_some_and(|extension: &OsStr| extension.eq_ignore_ascii_case("ron"))
}

/// The path of a scene's snapshot. A model keeps its extension, so that `part.stl` and `part.ron` differ.
pub(super) fn snapshot_of(scene: &Path) -> PathBuf {
    if is_ron(scene) { scene.with_extension(EXTENSION) } else { scene.with_added_extension(EXTENSION) }
}
