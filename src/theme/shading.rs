//! The colours of surfaces in the light, which runs from 0 to 1.

use super::contrast::opposite;
use super::{BLACK, ColorMode, Theme, WHITE};
use crate::color::{Paint, Rgb, Role};

/// The share of its colour that a surface keeps without any light.
const UNLIT: f32 = 0.3;

impl Theme {
    /// For shading in cells. Of 256 colours only the greys are a fine ramp: from one hue to another, the
    /// nearest colours would be bands of others.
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
            Paint::Role(Role::Section) => return self.lit_rgb(paint, 0.65 + 0.35 * light),
            Paint::Role(role) => self.rgb(role),
            Paint::Rgb(rgb) => Some(rgb),
        };
        own.map_or(tone, |own| tone.mix(BLACK.mix(own, 0.5 + 0.5 * light), 0.5))
    }

    /// As [`Self::shade_rgb`], but a colour of its own keeps its hue.
    #[inline]
    pub(crate) fn lit_rgb(&self, paint: Paint, light: f32) -> Rgb {
        match paint {
            Paint::Role(Role::Line) => self.shade_rgb(paint, light),
            Paint::Role(_) => BLACK.mix(self.line_rgb(paint, self.ground()), UNLIT + (1.0 - UNLIT) * light),
            Paint::Rgb(own) => BLACK.mix(own, UNLIT + (1.0 - UNLIT) * light),
        }
    }

    /// Near the background, with just enough light to show a shape.
    fn receding_rgb(&self, light: f32) -> Rgb {
        let ground = self.ground().or(self.rgb(Role::Fade)).unwrap_or(BLACK);
        let far = opposite(ground);
        ground.mix(far, 0.08 + 0.2 * if far == WHITE { light } else { 1.0 - light })
    }
}
