//! Tests that every theme has enough contrast on the backgrounds that it may meet.

use super::*;

/// The contrast ratio of WCAG 2.
fn contrast(a: Rgb, b: Rgb) -> f64 {
    let linear = |channel: u8| ((f64::from(channel) / 255.0 + 0.055) / 1.055).powf(2.4);
    let luminance = |Rgb([r, g, b]): Rgb| 0.2126 * linear(r) + 0.7152 * linear(g) + 0.0722 * linear(b) + 0.05;
    luminance(a).max(luminance(b)) / luminance(a).min(luminance(b))
}

#[test]
fn every_built_in_theme_reads_well_on_its_background_or_else_on_black_and_on_white() {
    let unseen = [Role::Background, Role::Fade, Role::Cool, Role::Warm, Role::Ink];
    for BuiltIn { name, text } in BUILT_IN {
        let theme = Theme::default().overlaid(text).unwrap();
        for background in theme.rgb(Role::Background).map_or(vec![BLACK, WHITE], |own| vec![own]) {
            for &role in Role::ALL.iter().filter(|role| !unseen.contains(role)) {
                assert!(
                    theme.rgb(role).is_none_or(|rgb| contrast(rgb, background) >= 3.0),
                    "{name}: {role:?} on {background:?}"
                );
            }
        }
    }
}

#[test]
fn black_shows_on_a_dark_terminal() {
    assert_eq!(Theme::default().ink(Paint::Rgb(BLACK), 0.0).color, Color::Reset);
    let night = Theme::default().overlaid(BUILT_IN[1].text).unwrap();
    let background = night.rgb(Role::Background).unwrap();
    assert!(contrast(night.on_background(Paint::Rgb(BLACK), background), background) > 4.5);
}

#[test]
fn a_misspelt_role_is_placed_and_put_right() {
    let error = Theme::default().overlaid("Theme(colors: {\n acent: \"red\" })").unwrap_err();
    assert_eq!((error.line(), error.cause()), (Some(2), "unknown role `acent`; did you mean `accent`?"));
}

#[test]
fn the_default_theme_is_fitted_to_a_known_terminal_and_leaves_its_background_alone() {
    for background in [BLACK, WHITE, Rgb([0x28, 0x2c, 0x34]), Rgb([0xfd, 0xf6, 0xe3])] {
        let theme = Theme::default().on_terminal(Some(background));
        for role in [Role::Line, Role::Accent, Role::Error, Role::AxisY, Role::Clipped, Role::Muted] {
            assert!(contrast(theme.rgb(role).unwrap(), background) >= 4.2, "{role:?} on {background:?}");
        }
        assert_eq!([theme.known_background(), theme.rgb(Role::Fade)], [Some(background); 2]);
        assert_eq!(theme.color(Role::Background), Color::Reset);
        assert_eq!(theme.on_terminal(None), Theme::default());
    }
}

#[test]
fn what_a_theme_says_holds_on_any_terminal() {
    let night = Theme::load("night").unwrap();
    assert_eq!(night.clone().on_terminal(Some(WHITE)).known_background(), night.rgb(Role::Background));
    let navy = Theme::default().overlaid("(colors: { line: \"navy\" })").unwrap();
    assert_eq!(navy.on_terminal(Some(BLACK)).rgb(Role::Line), Rgb::parse("navy"));
}

#[test]
fn sixteen_colours_have_no_yellow_on_a_light_terminal() {
    let accent = |background| {
        Theme::default().in_mode(ColorMode::Basic).on_terminal(Some(background)).color(Role::Accent)
    };
    assert_eq!([accent(BLACK), accent(WHITE)], [Color::Yellow, Color::Reset]);
}

#[test]
fn a_dark_line_is_lifted_off_a_dark_terminal_and_a_light_one_off_a_light_face() {
    let theme = Theme::default().on_terminal(Some(BLACK));
    let Rgb([red, green, blue]) = theme.line_rgb(Paint::Rgb(Rgb([0, 100, 0])), theme.known_background());
    assert!(Rgb([red, green, blue]).luma() > 0.41 && green > red + 50 && red == blue);
    assert!(over_face(WHITE, Rgb([200; 3])).luma() < 0.31);
}
