//! Reading from the file system: regular files only, so that nothing blocks or goes on for ever.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use flate2::read::MultiGzDecoder;

use crate::error::Error;
use crate::limits;

#[cfg(unix)]
use std::os::unix::fs::MetadataExt;

pub(crate) fn read_file(path: &Path) -> Result<Vec<u8>, Error> {
    let metadata = fs::metadata(path).map_err(unreadable)?;
    if metadata.is_dir() {
        return Err(Error::new("this is a folder, not a file"));
    }
    if !metadata.is_file() {
        return Err(Error::new("this is not a regular file"));
    }
    if metadata.len() > limits::FILE_BYTES {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    // Stop at the reported length: a kernel file, as in /proc, can report a length of 0 and never end.
    File::open(path)
        .and_then(|file| file.take(metadata.len()).read_to_end(&mut bytes))
        .map_err(unreadable)?;
    Ok(bytes)
}

#[cfg(feature = "cli")]
pub(crate) fn read_stream(stream: impl Read) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    stream.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() as u64 > limits::FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
}

/// Decompresses `bytes` if they are gzip, as SVGZ is, and otherwise returns them unchanged.
pub(crate) fn without_gzip(bytes: Vec<u8>) -> Result<Vec<u8>, Error> {
    if bytes.starts_with(b"\x1f\x8b\x08") {
        read_unpacked(MultiGzDecoder::new(&bytes[..]), limits::UNPACKED_BYTES)
    } else {
        Ok(bytes)
    }
}

/// Reads a decompressor to its end, and fails if it gives more than `max_bytes`.
pub(super) fn read_unpacked(decoder: impl Read, max_bytes: u64) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    decoder
        .take(max_bytes + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| Error::new(format_args!("the compressed data is truncated or damaged: {error}")))?;
    if bytes.len() as u64 > max_bytes { Err(Error::new(limits::unpacks_past(max_bytes))) } else { Ok(bytes) }
}

fn too_large() -> Error {
    Error::new(format_args!("the file is past the limit of {} bytes", limits::grouped(limits::FILE_BYTES)))
}

fn unreadable(error: io::Error) -> Error {
    match error.kind() {
        ErrorKind::NotFound => Error::new("no such file"),
        _ => Error::new(format_args!("cannot read the file: {error}")),
    }
}

/// Resolves the path `written` against the folder of the file `from`. Either slash separates folders.
pub(crate) fn relative_path(from: &Path, written: &str) -> Result<PathBuf, Error> {
    let written = written.replace('\\', "/");
    if written.contains("://") || written.starts_with("//") {
        return Err(Error::new(format_args!("`{written}` is on the network, and only local files are read")));
    }
    Ok(from.parent().unwrap_or(Path::new("")).join(written))
}

/// Enough about a file to tell that it has changed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Stamp {
    /// The path with symbolic links followed, or `None` if the file is missing.
    pub(crate) real_path: Option<PathBuf>,
    length: u64,
    modified: Option<SystemTime>,
    /// Differs for a file that was put in the place of another, even one of the same age.
    created: Option<SystemTime>,
    /// Differs after any write, even one that sets the time of modification back, as `cp -p` does.
    #[cfg(unix)]
    status_changed: [i64; 2],
}

impl Stamp {
    pub(crate) fn of(path: &Path) -> Self {
        let Ok(metadata) = fs::metadata(path) else { return Self::default() };
        Self {
            real_path: fs::canonicalize(path).ok(),
            length: metadata.len(),
            modified: metadata.modified().ok(),
            created: metadata.created().ok(),
            #[cfg(unix)]
            status_changed: [metadata.ctime(), metadata.ctime_nsec()],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unpacking_stops_at_the_limit() {
        assert_eq!(read_unpacked(io::repeat(7).take(1000), 1000).unwrap().len(), 1000);
        assert!(read_unpacked(io::repeat(7), 1000).unwrap_err().cause().contains("limit of 1,000 bytes"));
    }
}
