//! Themes: a colour for each role, and how colours reach a terminal that may have few.

mod contrast;
mod mode;
mod shading;
#[cfg(feature = "cli")]
mod source;

#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;
use ratatui::style::Color;
use serde::Deserialize;

pub(crate) use contrast::{BLACK, WHITE, over_face};
pub(crate) use mode::ColorMode;
#[cfg(feature = "cli")]
pub(crate) use source::ThemeSource;

use crate::built_in::{BuiltIn, built_in};
use crate::color::{Paint, Rgb, Role, unknown_color};
use crate::error::{Error, suggestion};
use crate::import::{decode, read_file};
use crate::notation::{Version, from_ron};
#[cfg(feature = "cli")]
use contrast::fitted;
use contrast::{opposite, with_min_contrast};

/// The first theme is the default, and sets every role. The others are laid over it.
const BUILT_IN: &[BuiltIn] =
    built_in!["themes": "default", "night", "paper", "phosphor", "blueprint", "colorblind"];

/// How a line looks on a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ink {
    pub(crate) color: Color,
    pub(crate) is_dim: bool,
}

impl Ink {
    pub(crate) const fn undimmed(color: Color) -> Self {
        Self { color, is_dim: false }
    }
}

type RoleColors = [Option<Rgb>; Role::ALL.len()];

/// The colours that a picture is shown in.
#[derive(Clone, Debug, PartialEq)]
pub struct Theme {
    /// The colours as the theme's file gives them. `None` stands for the terminal's own colour.
    unfitted: RoleColors,
    /// The colours in use: `unfitted`, adapted to the terminal's background.
    colors: RoleColors,
    /// The terminal's background, if it is known.
    terminal: Option<Rgb>,
    mode: ColorMode,
}

#[derive(Deserialize)]
#[serde(rename = "Theme", deny_unknown_fields)]
struct ThemeFile {
    #[serde(default, rename = "version")]
    _version: Version,
    #[serde(default)]
    colors: BTreeMap<Role, ThemeColor>,
}

#[derive(Deserialize)]
#[serde(try_from = "String")]
struct ThemeColor(Option<Rgb>);

impl TryFrom<String> for ThemeColor {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        match Rgb::parse(&text) {
            None if !text.eq_ignore_ascii_case("terminal") => Err(unknown_color(&text, &["terminal"])),
            color => Ok(Self(color)),
        }
    }
}

impl Default for Theme {
    fn default() -> Self {
        let colors = [None; Role::ALL.len()];
        let blank = Self { unfitted: colors, colors, terminal: None, mode: ColorMode::True };
        blank.overlaid(BUILT_IN[0].text).expect("a test reads every built-in theme")
    }
}

impl Theme {
    /// A built-in or personal theme by its name, or a theme file by its path.
    ///
    /// # Errors
    /// If there is no such theme, or the file has a mistake.
    pub fn load(name_or_path: impl AsRef<Path>) -> Result<Self, Error> {
        let name = name_or_path.as_ref();
        if let Some(path) = Self::file_of(name) {
            let theme = read_file(&path).and_then(|bytes| Self::parse(&bytes));
            return theme.map_err(|error| error.in_file(path.display()));
        }
        let name = name.to_string_lossy();
        if let Some(known) = BUILT_IN.iter().find(|known| known.name.eq_ignore_ascii_case(&name)) {
            return Self::default().overlaid(known.text);
        }
        let hint = suggestion(&name, Self::names().iter().map(String::as_str));
        Err(Error::new(format_args!("there is no theme or file called `{name}`{hint}")))
    }

    pub(crate) fn parse(contents: &[u8]) -> Result<Self, Error> {
        Self::default().overlaid(&decode(contents)?)
    }

    /// The file that a path, or the name of a personal theme, refers to. `None` for any other name.
    fn file_of(name: &Path) -> Option<PathBuf> {
        if name.extension().is_some() || name.components().count() > 1 {
            return Some(name.to_owned());
        }
        personal_folder().map(|folder| folder.join(name).with_extension("ron")).filter(|path| path.is_file())
    }

    /// The built-in themes, and then the user's own.
    pub(crate) fn names() -> Vec<String> {
        let files =
            personal_folder().and_then(|folder| folder.read_dir().ok()).into_iter().flatten().flatten();
        let stem = |path: PathBuf| Some(path.file_name()?.to_str()?.strip_suffix(".ron")?.to_owned());
        let mut personal: Vec<String> = files.filter_map(|file| stem(file.path())).collect();
        personal.retain(|name| !name.contains('.') && BUILT_IN.iter().all(|known| known.name != name));
        personal.sort();
        BUILT_IN.iter().map(|known| known.name.to_owned()).chain(personal).collect()
    }

    fn overlaid(mut self, text: &str) -> Result<Self, Error> {
        for (role, ThemeColor(color)) in from_ron::<ThemeFile>(text)?.colors {
            self.unfitted[role as usize] = color;
        }
        Ok(Self { colors: self.unfitted, ..self })
    }

    /// Adapts the roles that still have their default colours to `background`, unless the theme sets its own.
    #[cfg(feature = "cli")]
    pub(crate) fn on_terminal(self, background: Option<Rgb>) -> Self {
        let mut colors = self.unfitted;
        if let (None, Some(background)) = (self.rgb(Role::Background), background) {
            for ((color, default), &role) in colors.iter_mut().zip(Self::default().unfitted).zip(Role::ALL) {
                if *color == default {
                    *color = default.map(|rgb| fitted(role, rgb, background));
                }
            }
        }
        Self { colors, terminal: background, ..self }
    }

    /// The colour behind the picture: the theme's background, or else the terminal's if that is known.
    pub(crate) fn known_background(&self) -> Option<Rgb> {
        self.rgb(Role::Background).or(self.terminal)
    }

    #[cfg(feature = "cli")]
    pub(crate) fn in_mode(self, mode: ColorMode) -> Self {
        Self { mode, ..self }
    }

    #[cfg(feature = "cli")]
    pub(crate) fn mode(&self) -> ColorMode {
        self.mode
    }

    /// Fading and shading need more than 16 colours.
    pub(crate) fn can_blend(&self) -> bool {
        self.mode >= ColorMode::Indexed
    }

    pub(crate) fn rgb(&self, role: Role) -> Option<Rgb> {
        self.colors[role as usize]
    }

    pub(crate) fn color(&self, role: Role) -> Color {
        // Sixteen colours cannot match a background, and text that suits it may not suit the terminal's.
        if self.mode == ColorMode::Basic && matches!(role, Role::Background | Role::Text) {
            return Color::Reset;
        }
        self.rgb(role).map_or(Color::Reset, |rgb| self.nearest_color(rgb))
    }

    /// The depth-cued ink of a line. `distance` runs from 0 for the nearest lines to 1 for the farthest.
    pub(crate) fn ink(&self, paint: Paint, distance: f32) -> Ink {
        let rgb = match (paint, self.rgb(Role::Background)) {
            (Paint::Role(role), _) => self.rgb(role),
            (Paint::Rgb(_), Some(background)) => Some(self.line_rgb(paint, Some(background))),
            (Paint::Rgb(rgb), None) => on_any_background(rgb).map(|lifted| {
                self.terminal.map_or(lifted, |background| self.line_rgb(paint, Some(background)))
            }),
        };
        let fade = if self.can_blend() { self.rgb(Role::Fade) } else { None };
        let faded = rgb.zip(fade).map(|(rgb, fade)| rgb.mix(fade, 0.6 * distance));
        // The dim attribute fades towards the terminal's background even when we do not know that colour.
        let needs_dim = faded.is_none() || self.known_background().is_none();
        Ink {
            color: faded.or(rgb).map_or(Color::Reset, |rgb| self.nearest_color(rgb)),
            is_dim: needs_dim && distance > 0.9,
        }
    }

    /// The colour of `paint`, changed if it would be lost against `background`.
    pub(crate) fn on_background(&self, paint: Paint, background: Rgb) -> Rgb {
        let opposite = opposite(background);
        let rgb = match paint {
            Paint::Role(role) => self.rgb(role).unwrap_or(opposite),
            Paint::Rgb(rgb) => rgb,
        };
        if (rgb.luma() - background.luma()).abs() < 0.15 { rgb.mix(opposite, 0.6) } else { rgb }
    }

    /// The colour of a line on `background`. `None` asks for a colour that shows on any background.
    pub(crate) fn line_rgb(&self, paint: Paint, background: Option<Rgb>) -> Rgb {
        /// The least contrast at which a line of dots can be read.
        const THIN_LINE: f32 = 0.42;
        /// A fallback that shows on both black and white.
        const GREY: Rgb = Rgb([128; 3]);
        match (paint, background) {
            (Paint::Rgb(_), Some(background)) => {
                with_min_contrast(self.on_background(paint, background), background, THIN_LINE)
            }
            (_, Some(background)) => self.on_background(paint, background),
            (Paint::Role(role), None) => self.rgb(role).unwrap_or(GREY),
            (Paint::Rgb(rgb), None) => on_any_background(rgb).unwrap_or(GREY),
        }
    }

    /// The colour nearest to `rgb` that the terminal can show.
    pub(crate) fn nearest_color(&self, rgb: Rgb) -> Color {
        match self.mode.color(rgb) {
            // The yellow of the 16-colour palette cannot be read on a light background.
            Color::Yellow if self.terminal.is_some_and(|background| opposite(background) == BLACK) => {
                Color::Reset
            }
            color => color,
        }
    }
}

/// Lightens a very dark colour. Near-black and near-white give `None`, for the terminal's own text colour.
fn on_any_background(rgb: Rgb) -> Option<Rgb> {
    match rgb.luma() {
        luma if rgb.is_grey() && !(0.25..0.9).contains(&luma) => None,
        luma if luma < 0.3 => Some(rgb.mix(WHITE, (0.3 - luma) / (1.0 - luma))),
        _ => Some(rgb),
    }
}

fn personal_folder() -> Option<PathBuf> {
    Some(etcetera::choose_base_strategy().ok()?.config_dir().join("clipview").join("themes"))
}
