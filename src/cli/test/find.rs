//! Which pictures are to be tested, and where their snapshots are.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::error::Error;

const EXTENSION: &str = "snap.txt";

/// One picture to test.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Subject {
    pub(super) file: PathBuf,
    pub(super) name: Option<String>,
}

impl Subject {
    /// A model keeps its extension, so that `part.stl` and `part.ron` differ.
    pub(super) fn snapshot(&self) -> PathBuf {
        let mut path = self.file.clone();
        match &self.name {
            Some(name) => path.as_mut_os_string().push(format!("@{name}")),
            None if is_ron(&path) => return path.with_extension(EXTENSION),
            None => {}
        }
        path.with_added_extension(EXTENSION)
    }

    /// What `path` is the snapshot of, if it is one. That file may be gone.
    fn of_snapshot(path: &Path) -> Option<Self> {
        let stem = path.file_name()?.to_str()?.strip_suffix(EXTENSION)?.strip_suffix('.')?;
        let subject = |file: &str, name: Option<&str>| Self {
            file: path.with_file_name(file),
            name: name.map(str::to_owned),
        };
        let unnamed =
            [format!("{stem}.ron"), format!("{stem}.RON"), stem.to_owned()].map(|file| subject(&file, None));
        let named = stem.rsplit_once('@').map(|(file, name)| subject(file, Some(name)));
        // A file may have an @ in its own name.
        let existing = unnamed.iter().find(|subject| subject.file.is_file() && subject.snapshot() == path);
        Some(
            existing
                .cloned()
                .or(named)
                .unwrap_or_else(|| unnamed[if stem.contains('.') { 2 } else { 0 }].clone()),
        )
    }
}

/// Every snapshot under `paths` or of a file among them, and each scene or named file that has none.
/// With a `name`, it is the snapshot of that name of each of those files.
pub(super) fn subjects(paths: &[PathBuf], name: Option<&str>) -> Result<Vec<Subject>, Error> {
    let mut found = Vec::new();
    for path in paths {
        if path.is_dir() {
            walk(path, &mut found)?;
            continue;
        }
        found.push(path.clone());
        let beside = fs::read_dir(folder_of(path))
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| path.with_file_name(entry.file_name()));
        let own_name = path.file_name().unwrap_or_default().as_encoded_bytes();
        let may_be_own = |other: &PathBuf| {
            other.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(own_name))
        };
        found.extend(
            beside
                .filter(may_be_own)
                .filter(|other| Subject::of_snapshot(other).is_some_and(|subject| subject.file == *path)),
        );
    }
    let mut subjects: Vec<Subject> = found.iter().filter_map(|path| Subject::of_snapshot(path)).collect();
    let has_snapshot: FxHashSet<PathBuf> = subjects.iter().map(|subject| subject.file.clone()).collect();
    let files = found
        .into_iter()
        .filter(|path| Subject::of_snapshot(path).is_none())
        .map(|file| Subject { file, name: None });
    subjects
        .extend(files.filter(|subject| !has_snapshot.contains(&subject.file) || subject.snapshot().exists()));
    if let Some(name) = name {
        subjects.iter_mut().for_each(|subject| subject.name = Some(name.to_owned()));
    }
    let mut seen = FxHashSet::default();
    subjects.retain(|subject| {
        let snapshot = subject.snapshot();
        seen.insert((folder_of(&snapshot).canonicalize().ok(), snapshot.file_name().map(OsStr::to_owned)))
    });
    subjects.sort();
    Ok(subjects)
}

fn folder_of(path: &Path) -> PathBuf {
    Path::new(".").join(path.parent().unwrap_or(Path::new("")))
}

/// Collects RON files and snapshots. Skips hidden entries, build folders, and links to folders, which might form a cycle.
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
        } else if (is_ron(&path) || Subject::of_snapshot(&path).is_some()) && !path.is_dir() {
            found.push(path);
        }
    }
    Ok(())
}

fn is_ron(path: &Path) -> bool {
    path.extension().is_some_and(|extension: &OsStr| extension.eq_ignore_ascii_case("ron"))
}
