//! Fitting the default theme's mid-tones to a terminal whose background is known.

use crate::color::Rgb;
#[cfg(feature = "cli")]
use crate::color::Role;

pub(crate) const WHITE: Rgb = Rgb([255; 3]);
pub(crate) const BLACK: Rgb = Rgb([0; 3]);

/// Black or white, whichever contrasts more with `background`.
pub(super) fn opposite(background: Rgb) -> Rgb {
    if background.luma() > 0.5 { BLACK } else { WHITE }
}

/// Adapts `rgb`, a default colour that was chosen to suit any background, to this `background`.
#[cfg(feature = "cli")]
pub(super) fn fitted(role: Role, rgb: Rgb, background: Rgb) -> Rgb {
    match role {
        Role::Fade => background,
        // These colour faces, or lines on faces, so the background does not matter to them.
        Role::Cool | Role::Warm | Role::Ink => rgb,
        Role::Muted => with_min_contrast(rgb, background, 0.55),
        _ => with_min_contrast(rgb, background, 0.63),
    }
}

/// Adjusts a line's colour to show against `face`, for a line whose colour carries a meaning.
pub(crate) fn over_face(rgb: Rgb, face: Rgb) -> Rgb {
    with_min_contrast(rgb, face, 0.62)
}

/// Lightens or darkens `rgb` until its luma is at least `contrast` of the way from `background` to its opposite.
pub(super) fn with_min_contrast(rgb: Rgb, background: Rgb, contrast: f32) -> Rgb {
    let opposite = opposite(background);
    let reached = (rgb.luma() - background.luma()) / (opposite.luma() - background.luma());
    if reached < contrast { rgb.mix(opposite, (contrast - reached) / (1.0 - reached)) } else { rgb }
}
