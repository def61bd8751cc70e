//! Where a theme comes from.

use std::path::{Path, PathBuf};

use super::Theme;
use crate::error::Error;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ThemeSource {
    /// A theme's name, or the path of its file.
    Named(PathBuf),
    /// A theme that was read from a pipe, and is kept because a pipe cannot be read twice.
    Piped(Theme),
}

impl Default for ThemeSource {
    fn default() -> Self {
        Self::Named("default".into())
    }
}

impl ThemeSource {
    pub(crate) fn load(&self) -> Result<Theme, Error> {
        match self {
            Self::Named(name) => Theme::load(name),
            Self::Piped(theme) => Ok(theme.clone()),
        }
    }

    pub(crate) fn name(&self) -> &Path {
        match self {
            Self::Named(name) => name,
            Self::Piped(_) => Path::new("pipe"),
        }
    }

    pub(crate) fn file(&self) -> Option<PathBuf> {
        match self {
            Self::Named(name) => Theme::file_of(name),
            Self::Piped(_) => None,
        }
    }
}
