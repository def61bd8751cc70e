//! Where a scene comes from, and how a file stood when it was read.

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

/// A file as it was just before it was read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Watched {
    pub(crate) path: PathBuf,
    pub(crate) stamp: Stamp,
}

impl Watched {
    pub(crate) fn now(path: &Path) -> Self {
        Self { path: path.to_owned(), stamp: Stamp::of(path) }
    }

    pub(crate) fn has_changed(&self) -> bool {
        Stamp::of(&self.path) != self.stamp
    }
}
