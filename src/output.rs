//! Writing files so that none is ever seen half written.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::error::Error;

/// Puts `contents` in the place of whatever `path` held.
pub(crate) fn replace(path: &Path, contents: &str) -> Result<(), Error> {
    let write = || match fs::metadata(path) {
        // A pipe or a device cannot be renamed over.
        Ok(existing) if !existing.is_file() => fs::write(path, contents),
        Ok(existing) => {
            let real_path = fs::canonicalize(path)?;
            let draft = draft(&real_path, contents)?;
            draft.as_file().set_permissions(existing.permissions())?;
            Ok(draft.persist(real_path).map(drop)?)
        }
        Err(_) => Ok(draft(path, contents)?.persist(path).map(drop)?),
    };
    write().map_err(|error| unwritable(path, &error))
}

/// Writes the first of `paths` that does not exist yet, and returns it.
pub(crate) fn create(paths: impl IntoIterator<Item = PathBuf>, contents: &str) -> Result<PathBuf, Error> {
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
fn draft(path: &Path, contents: &str) -> io::Result<NamedTempFile> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut file =
        tempfile::Builder::new().prefix(".clipview-").make_in(folder, |path| File::create_new(path))?;
    file.write_all(contents.as_bytes())?;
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
