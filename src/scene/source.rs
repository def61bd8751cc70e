//! Where a scene comes from, and the state of each file when it was read.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::printable;
use crate::import::Stamp;

#[derive(Clone, Debug)]
pub(crate) enum Source {
    File(PathBuf),
    Bytes { name: String, bytes: Arc<[u8]> },
}

impl Source {
    /// Contents that come from no file. Messages call them "scene".
    pub(super) fn unnamed(bytes: &[u8]) -> Self {
        Self::Bytes { name: "scene".to_owned(), bytes: bytes.into() }
    }

    pub(crate) fn path(&self) -> &Path {
        match self {
            Self::File(path) => path,
            Self::Bytes { name, .. } => Path::new(name),
        }
    }

    /// The file's name, without its folder.
    pub(crate) fn name(&self) -> String {
        printable(self.path().file_name().unwrap_or(self.path().as_os_str()).display())
    }
}

/// A file's path and its stamp from just before it was read, so that a later change can be noticed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct WatchedFile {
    pub(crate) path: PathBuf,
    pub(crate) stamp: Stamp,
}

impl WatchedFile {
    pub(crate) fn now(path: &Path) -> Self {
        Self { path: path.to_owned(), stamp: Stamp::of(path) }
    }

    pub(crate) fn has_changed(&self) -> bool {
        Stamp::of(&self.path) != self.stamp
    }
}
