//! The themes that a key steps through, and the one in use.

use std::path::{Path, PathBuf};

use crate::error::{Error, printable};
use crate::scene::Watched;
use crate::theme::{ColorMode, Theme};

pub(crate) struct Themes {
    /// The last that loaded well.
    pub(crate) current: Theme,
    pub(crate) error: Option<Error>,
    /// Names or paths; the first is in use.
    choices: Vec<PathBuf>,
    file: Option<Watched>,
}

impl Themes {
    /// A theme file with a mistake can be fixed while the viewer runs. One that does not exist is refused.
    pub(crate) fn new(first: &Path, mode: ColorMode) -> Result<Self, Error> {
        let mut choices: Vec<PathBuf> = Theme::names().into_iter().map(PathBuf::from).collect();
        match choices.iter().position(|choice| choice == first) {
            Some(position) => choices.rotate_left(position),
            None => choices.insert(0, first.to_owned()),
        }
        let mut themes = Self { current: Theme::default().in_mode(mode), error: None, choices, file: None };
        themes.reload();
        match &themes.error {
            Some(error) if themes.file.as_ref().is_none_or(|file| !file.path.is_file()) => Err(error.clone()),
            _ => Ok(themes),
        }
    }

    pub(crate) fn name(&self) -> String {
        printable(self.choices[0].file_stem().unwrap_or_default().display())
    }

    pub(crate) fn file(&self) -> Option<&Watched> {
        self.file.as_ref()
    }

    pub(crate) fn next(&mut self) {
        self.choices.rotate_left(1);
        self.file = None;
        self.reload();
    }

    pub(crate) fn reload(&mut self) {
        let path = self.file.take().map(|file| file.path).or_else(|| Theme::file_of(&self.choices[0]));
        self.file = path.as_deref().map(Watched::now);
        match Theme::load(path.as_ref().unwrap_or(&self.choices[0])) {
            Ok(theme) => (self.current, self.error) = (theme.in_mode(self.current.mode()), None),
            Err(error) => self.error = Some(error),
        }
    }
}
