//! Which files are scenes to be tested, and where their snapshots are.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::error::Error;

const SNAPSHOT: &str = "snap.txt";

/// Each once. A file that is named is taken whatever its format, unless it is a snapshot that a `*` has matched.
pub(super) fn scenes(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
    let mut found = Vec::new();
    for path in paths {
        if path.is_dir() {
            walk(path, &mut found)?;
        } else if !path.to_string_lossy().ends_with(&format!(".{SNAPSHOT}")) {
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

/// What is hidden is passed over, as is a folder of build products and a link to a folder, which might lead in a circle.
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

/// A model keeps its extension, so that `part.stl` and `part.ron` do not share one.
pub(super) fn snapshot_of(scene: &Path) -> PathBuf {
    if is_ron(scene) { scene.with_extension(SNAPSHOT) } else { scene.with_added_extension(SNAPSHOT) }
}
