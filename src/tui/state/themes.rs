//! The themes that a key steps through, and the one in use.

use crate::color::Rgb;
use crate::error::{Error, printable};
use crate::scene::WatchedFile;
use crate::theme::{ColorMode, Theme, ThemeSource};

pub(crate) struct Themes {
    /// The last theme that loaded without error.
    pub(crate) current: Theme,
    pub(crate) error: Option<Error>,
    /// The themes in the order of stepping. The first is in use.
    choices: Vec<ThemeSource>,
    file: Option<WatchedFile>,
    terminal_background: Option<Rgb>,
}

impl Themes {
    /// A theme file with a mistake can be fixed while the viewer runs. One that does not exist is refused.
    pub(crate) fn new(first: &ThemeSource, mode: ColorMode) -> Result<Self, Error> {
        let mut choices: Vec<ThemeSource> =
            Theme::names().into_iter().map(|name| ThemeSource::Named(name.into())).collect();
        match choices.iter().position(|choice| choice == first) {
            Some(position) => choices.rotate_left(position),
            None => choices.insert(0, first.to_owned()),
        }
        let current = Theme::default().in_mode(mode);
        let mut themes = Self { current, error: None, choices, file: None, terminal_background: None };
        themes.reload();
        match &themes.error {
            Some(error) if themes.file.as_ref().is_none_or(|file| !file.path.is_file()) => Err(error.clone()),
            _ => Ok(themes),
        }
    }

    pub(crate) fn name(&self) -> String {
        printable(self.choices[0].name().file_stem().unwrap_or_default().display())
    }

    pub(crate) fn file(&self) -> Option<&WatchedFile> {
        self.file.as_ref()
    }

    pub(crate) fn set_terminal(&mut self, background: Option<Rgb>) {
        self.terminal_background = background;
        self.current = self.current.clone().on_terminal(background);
    }

    pub(crate) fn next(&mut self) {
        self.choices.rotate_left(1);
        self.file = None;
        self.reload();
    }

    pub(crate) fn reload(&mut self) {
        let path = self.file.take().map(|file| file.path).or_else(|| self.choices[0].file());
        self.file = path.as_deref().map(WatchedFile::now);
        match path.map_or_else(|| self.choices[0].load(), Theme::load) {
            Ok(theme) => {
                self.current = theme.in_mode(self.current.mode()).on_terminal(self.terminal_background);
                self.error = None;
            }
            Err(error) => self.error = Some(error),
        }
    }
}
