//! Writing files so that links, owners and permissions survive, and no file is left half written.

mod identity;

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};
use std::iter;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

pub(crate) use identity::is_same_file;

use crate::error::Error;
use identity::{can_replace, standard_stream};

/// Puts `contents` where a shell's `> path` would.
pub(crate) fn replace(path: &Path, contents: &[u8]) -> Result<(), Error> {
    write(path, contents).or_else(ignore_closed_pipe).map_err(|error| unwritable(path, &error))
}

fn write(path: &Path, contents: &[u8]) -> io::Result<()> {
    // A standard stream is written at its current position, so that `>> log` loses nothing.
    if let Some(mut stream) = standard_stream(path) {
        return stream.write_all(contents);
    }
    let target = links(path).last().unwrap_or_default();
    match fs::metadata(path) {
        Ok(existing) if !existing.is_file() || links(path).any(|link| is_descriptor(&link)) => {
            File::options().append(true).open(path)?.write_all(contents)
        }
        Ok(existing) => replace_file(&target, &existing, contents),
        Err(error) if error.kind() == ErrorKind::NotFound => {
            write_temporary(&target, contents)?.persist(&target)?;
            Ok(())
        }
        Err(error) => Err(error),
    }
}

/// A reader that has stopped reading, as `head` does, is no error.
pub(crate) fn ignore_closed_pipe(error: io::Error) -> io::Result<()> {
    if error.kind() == ErrorKind::BrokenPipe { Ok(()) } else { Err(error) }
}

/// `path`, and then each path that it leads to by symbolic links. The last need not exist.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    /// More links than any system follows, so that the limit only ends a cycle.
    const MAX_LINKS: usize = 100;
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS)
}

/// Whether `path` names a file that the shell has opened for us, as in `-o /dev/fd/3 3>> log`.
fn is_descriptor(path: &Path) -> bool {
    path.starts_with("/dev/fd") || path.starts_with("/proc/self/fd")
}

/// Renames a temporary file over `path`. Writes in place if that fails, or would change more than contents.
fn replace_file(path: &Path, existing: &Metadata, contents: &[u8]) -> io::Result<()> {
    if existing.permissions().readonly() {
        return Err(ErrorKind::PermissionDenied.into());
    }
    let mut file = File::options().write(true).open(path)?;
    let is_renamed = write_temporary(path, contents).is_ok_and(|temporary| {
        temporary.as_file().metadata().is_ok_and(|new| can_replace(&new, existing))
            && temporary.as_file().set_permissions(existing.permissions()).is_ok()
            && temporary.persist(path).is_ok()
    });
    if is_renamed { Ok(()) } else { overwrite(&mut file, existing.len(), contents) }
}

/// Overwrites in place. The bytes past the old end go first, so that a full disk leaves the file as it was.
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
            match write_temporary(&path, contents)
                .and_then(|temporary| Ok(temporary.persist_noclobber(&path)?))
            {
                Ok(_) => return Ok(path),
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                Err(error) => return Err(unwritable(&path, &error)),
            }
        }
        refusal = Error::new("this file exists already, and was left as it is").in_file(path.display());
    }
    Err(refusal)
}

/// Writes a temporary file beside `path`, so that renaming it to `path` is atomic.
fn write_temporary(path: &Path, contents: &[u8]) -> io::Result<NamedTempFile> {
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
