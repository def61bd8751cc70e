//! Writing files, with respect for what is there and so that none is left half written.

mod identity;

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};
use std::iter;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

pub(crate) use identity::is_same_file;

use crate::error::Error;
use identity::{can_stand_in, standard_stream};

/// Puts `contents` where a shell's `> path` would.
pub(crate) fn replace(path: &Path, contents: &[u8]) -> Result<(), Error> {
    let write = || {
        // It is written where it stands, so that nothing is lost from a file that is being appended to.
        if let Some(mut stream) = standard_stream(path) {
            return stream.write_all(contents);
        }
        let is_stream =
            |existing: &Metadata| !existing.is_file() || links(path).any(|link| is_descriptor(&link));
        let target = links(path).last().unwrap_or_default();
        match fs::metadata(path) {
            Ok(existing) if is_stream(&existing) => {
                File::options().append(true).open(path)?.write_all(contents)
            }
            Ok(existing) => replace_file(&target, &existing, contents),
            Err(error) if error.kind() == ErrorKind::NotFound => {
                Ok(draft(&target, contents)?.persist(&target).map(drop)?)
            }
            Err(error) => Err(error),
        }
    };
    write().or_else(ignore_closed_pipe).map_err(|error| unwritable(path, &error))
}

/// A reader that has stopped reading, as `head` does, is no error.
pub(crate) fn ignore_closed_pipe(error: io::Error) -> io::Result<()> {
    if error.kind() == ErrorKind::BrokenPipe { Ok(()) } else { Err(error) }
}

/// `path`, and then each path that it leads to by symbolic links. The last need not exist.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    /// More than any system follows, so that it only ends a loop.
    const MOST: usize = 100;
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    iter::successors(Some(path.to_owned()), follow).take(MOST)
}

/// Whether it names a file that the shell has opened for us, as in `-o /dev/fd/3 3>> log`.
fn is_descriptor(path: &Path) -> bool {
    path.starts_with("/dev/fd") || path.starts_with("/proc/self/fd")
}

/// By renaming a draft over it, unless that cannot be done or would not leave the same file in all but contents.
fn replace_file(path: &Path, existing: &Metadata, contents: &[u8]) -> io::Result<()> {
    if existing.permissions().readonly() {
        return Err(ErrorKind::PermissionDenied.into());
    }
    let mut file = File::options().write(true).open(path)?;
    let is_renamed = draft(path, contents).is_ok_and(|draft| {
        draft.as_file().metadata().is_ok_and(|new| can_stand_in(&new, existing))
            && draft.as_file().set_permissions(existing.permissions()).is_ok()
            && draft.persist(path).is_ok()
    });
    if is_renamed { Ok(()) } else { overwrite(&mut file, existing.len(), contents) }
}

/// What makes the file longer is written first, so that a full disk leaves it as it was.
fn overwrite(file: &mut File, old_length: u64, contents: &[u8]) -> io::Result<()> {
    let (head, tail) = contents.split_at(old_length.min(contents.len() as u64) as usize);
    file.seek(SeekFrom::Start(old_length))?;
    file.write_all(tail).inspect_err(|_| drop(file.set_len(old_length)))?;
    file.rewind()?;
    file.write_all(head)?;
    file.set_len(contents.len() as u64)
}

/// Writes the first of `paths` that does not exist yet, and returns it.
pub(crate) fn create(paths: impl IntoIterator<Item = PathBuf>, contents: &[u8]) -> Result<PathBuf, Error> {
    let mut refusal = Error::new("there is no name to write to");
    for path in paths {
        if fs::symlink_metadata(&path).is_err() {
            match draft(&path, contents).and_then(|draft| Ok(draft.persist_noclobber(&path)?)) {
                Ok(_) => return Ok(path),
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                Err(error) => return Err(unwritable(&path, &error)),
            }
        }
        refusal = Error::new("this file exists already, and was left as it is").in_file(path.display());
    }
    Err(refusal)
}

/// A temporary file beside `path`, so that renaming it is atomic.
fn draft(path: &Path, contents: &[u8]) -> io::Result<NamedTempFile> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut file =
        tempfile::Builder::new().prefix(".clipview-").make_in(folder, |path| File::create_new(path))?;
    file.write_all(contents)?;
    Ok(file)
}

fn unwritable(path: &Path, error: &io::Error) -> Error {
    let cause = if error.kind() == ErrorKind::NotFound {
        "its folder does not exist".to_owned()
    } else {
        error.kind().to_string()
    };
    Error::new(format_args!("cannot write the file: {cause}")).in_file(path.display())
}
