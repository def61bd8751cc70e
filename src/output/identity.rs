//! Telling whether two names, or a name and a stream, are one file.

pub(crate) use system::{can_replace, is_same_file, standard_stream};

#[cfg(unix)]
mod system {
    use std::fs::{File, Metadata};
    use std::io;
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;
    use std::path::Path;

    fn is_same(a: &Metadata, b: &Metadata) -> bool {
        a.dev() == b.dev() && a.ino() == b.ino()
    }

    pub(crate) fn is_same_file(a: &Path, b: &Path) -> bool {
        a.metadata().is_ok_and(|a| a.is_file() && b.metadata().is_ok_and(|b| is_same(&a, &b)))
    }

    /// Standard output or standard error, if it goes to `path`.
    pub(crate) fn standard_stream(path: &Path) -> Option<File> {
        let named = path.metadata().ok()?;
        let streams = [io::stdout().as_fd().try_clone_to_owned(), io::stderr().as_fd().try_clone_to_owned()];
        streams
            .into_iter()
            .flatten()
            .map(File::from)
            .find(|stream| stream.metadata().is_ok_and(|open| is_same(&open, &named)))
    }

    /// Whether `new` can replace `old` with no loss: `old` has no other links, and the same owner and group.
    pub(crate) fn can_replace(new: &Metadata, old: &Metadata) -> bool {
        old.nlink() == 1 && new.uid() == old.uid() && new.gid() == old.gid()
    }
}

#[cfg(not(unix))]
mod system {
    use std::fs::{File, Metadata};
    use std::path::Path;

    pub(crate) fn is_same_file(a: &Path, b: &Path) -> bool {
        a.canonicalize().is_ok_and(|a| a.is_file() && b.canonicalize().is_ok_and(|b| a == b))
    }

    /// A file that a Windows shell redirects to is locked, and cannot be opened a second time.
    pub(crate) fn standard_stream(_: &Path) -> Option<File> {
        None
    }

    pub(crate) fn can_replace(_: &Metadata, _: &Metadata) -> bool {
        true
    }
}
