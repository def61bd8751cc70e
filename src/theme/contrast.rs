//! Fitting the default theme's mid-tones to a terminal whose background is known.

use crate::color::{Rgb, Role};

pub(crate) const WHITE: Rgb = Rgb([255; 3]);
pub(crate) const BLACK: Rgb = Rgb([0; 3]);

pub(super) fn opposite(background: Rgb) -> Rgb {
    if background.luma() > 0.5 { BLACK } else { WHITE }
}

/// The colour that takes the place of `rgb`, which was chosen to do for any background.
pub(super) fn fitted(role: Role, rgb: Rgb, background: Rgb) -> Rgb {
    match role {
        Role::Fade => background,
        // These lie on faces, or are faces.
        Role::Cool | Role::Warm | Role::Ink => rgb,
        Role::Muted => set_off(rgb, background, 0.55),
        _ => set_off(rgb, background, 0.63),
    }
}

/// For a line whose colour has a meaning, and so has to be seen on any face.
pub(crate) fn over_face(rgb: Rgb, face: Rgb) -> Rgb {
    set_off(rgb, face, 0.62)
}

/// Lightens or darkens `rgb` until it is at least `share` of the way from the background to its opposite.
pub(super) fn set_off(rgb: Rgb, background: Rgb, share: f32) -> Rgb {
    let opposite = opposite(background);
    let reached = (rgb.luma() - background.luma()) / (opposite.luma() - background.luma());
    if reached < share { rgb.mix(opposite, (share - reached) / (1.0 - reached)) } else { rgb }
}
