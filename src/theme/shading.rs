//! The colours of lit surfaces. `light` runs from 0 for no light to 1 for full light.

use super::contrast::opposite;
use super::{BLACK, ColorMode, Theme, WHITE};
use crate::color::{Paint, Rgb, Role, SECTION_ROLES};

/// The fraction of its colour that a surface keeps without any light.
const AMBIENT: f32 = 0.3;

impl Theme {
    /// The theme for shading with block glyphs. In 256 colours only the greys make a smooth ramp, and a ramp
    /// between two hues would show bands of other hues, so such a ramp is turned grey.
    pub(crate) fn for_blocks(&self) -> Self {
        const BRIGHTEST: f32 = 0.85;
        let mut theme = self.clone();
        let strongest =
            |role: Role| self.rgb(role).and_then(|Rgb(rgb)| (0..3).max_by_key(|&channel| rgb[channel]));
        if self.mode == ColorMode::Indexed && strongest(Role::Cool) != strongest(Role::Warm) {
            for role in [Role::Cool, Role::Warm, Role::Ink] {
                theme.colors[role as usize] =
                    self.rgb(role).map(|rgb| BLACK.mix(WHITE, rgb.luma().min(BRIGHTEST)));
            }
        }
        theme
    }

    /// Gooch's shading: from cool to warm rather than from dark to light, so lines show everywhere.
    #[inline]
    pub(crate) fn shade_rgb(&self, paint: Paint, light: f32) -> Rgb {
        let tone = self.rgb(Role::Cool).unwrap_or(BLACK).mix(self.rgb(Role::Warm).unwrap_or(WHITE), light);
        let own = match paint {
            Paint::Role(Role::Line) => None,
            Paint::Role(Role::Fade) => return self.receding_rgb(light),
            // A cut must not be taken for a face.
            Paint::Role(role) if SECTION_ROLES.contains(&role) => {
                return self.lit_rgb(paint, 0.65 + 0.35 * light);
            }
            Paint::Role(role) => self.rgb(role),
            Paint::Rgb(rgb) => Some(rgb),
        };
        own.map_or(tone, |own| tone.mix(BLACK.mix(own, 0.5 + 0.5 * light), 0.5))
    }

    /// As [`Self::shade_rgb`], but any paint other than the default keeps its hue, and only darkens.
    #[inline]
    pub(crate) fn lit_rgb(&self, paint: Paint, light: f32) -> Rgb {
        let own = match paint {
            Paint::Role(Role::Line) => return self.shade_rgb(paint, light),
            Paint::Role(_) => self.line_rgb(paint, self.known_background()),
            Paint::Rgb(own) => own,
        };
        BLACK.mix(own, AMBIENT + (1.0 - AMBIENT) * light)
    }

    /// The colour of a faded surface: near the background, with just enough shading to show its shape.
    fn receding_rgb(&self, light: f32) -> Rgb {
        let background = self.known_background().or(self.rgb(Role::Fade)).unwrap_or(BLACK);
        let far = opposite(background);
        background.mix(far, 0.08 + 0.2 * if far == WHITE { light } else { 1.0 - light })
    }
}
