//! From a terminal's replies to the way that it is sent pixels.

use glam::uvec2;

use super::{Capabilities, Graphics, Host, PixelMode, Protocol};
use crate::color::Rgb;
use crate::raster::Size;

fn parsed(replies: &str) -> Capabilities {
    let mut capabilities = Capabilities::default();
    for reply in replies.split(' ') {
        capabilities.apply_reply(reply);
    }
    capabilities
}

fn mode(requested: Graphics, host: Host, replies: &str) -> Option<PixelMode> {
    PixelMode::choose(requested, host, &parsed(replies), Size::clamped(80, 24), None)
}

#[test]
fn the_best_protocol_that_is_known_to_work_is_chosen() {
    use Graphics::{Auto, Only};
    use Host::{Multiplexer, Terminal, TmuxWithSixel};
    use Protocol::{Iterm2, Kitty, Sixel};
    for (requested, host, replies, protocol) in [
        (Auto, Terminal, "", None),
        (Auto, Terminal, "[6;20;10t [?4;22c", None),
        (Auto, Terminal, "_Gi=31;OK [6;20;10t [?62;4c", Some(Kitty)),
        (Auto, Terminal, "_Gi=31;ENOTSUP [6;20;10t [?62;4c", Some(Sixel)),
        (Auto, Terminal, "[6;0;0t [?62;4c", None),
        (Auto, Terminal, "_Gi=31;OK P>|WezTerm [?65;4c", Some(Iterm2)),
        (Auto, Multiplexer, "[6;20;10t [?1;2;4c", None),
        (Auto, Terminal, "P>|tmux [6;20;10t [?1;2;4c", None),
        (Auto, Terminal, "P>|Zellij(4301) [6;20;10t [?62;4c", None),
        (Auto, TmuxWithSixel, "P>|tmux [6;20;10t [?1;2;4c", Some(Sixel)),
        (Auto, TmuxWithSixel, "P>|tmux [6;20;10t [?1;2c", None),
        (Auto, TmuxWithSixel, "P>|Zellij(4301) [6;20;10t [?62;4c", None),
        (Only(Kitty), Multiplexer, "", None),
        (Only(Sixel), Multiplexer, "", Some(Sixel)),
        (Only(Iterm2), Terminal, "_Gi=31;OK", Some(Iterm2)),
        (Graphics::None, Terminal, "_Gi=31;OK", None),
    ] {
        let chosen = mode(requested, host, replies).map(|mode| mode.protocol);
        assert_eq!(chosen, protocol, "{requested:?} {host:?} {replies}");
    }
}

#[test]
fn sixel_keeps_to_the_terminals_limits() {
    let mode = mode(Graphics::Auto, Host::Terminal, "[4;480;800t [?1;0;16S [?2;0;1000;500S [?63;4c").unwrap();
    assert_eq!((mode.cell, mode.sixel_colors, mode.largest), (uvec2(10, 20), 16, uvec2(100, 25)));
}

#[test]
fn a_background_has_any_number_of_digits_and_nonsense_is_ignored() {
    for (color, rgb) in [
        ("rgb:1414/1616/1f1f", Some([0x14, 0x16, 0x1f])),
        ("rgba:f/80/000/ffff", Some([255, 0x80, 0])),
        ("rgb:00000000f/0/0", None),
        ("rgb:1//é", None),
        ("?", None),
    ] {
        assert_eq!(parsed(&format!("]11;{color}")).background, rgb.map(Rgb), "{color}");
    }
    assert_eq!(parsed("[ [?c [;;t [6;99999999999;1t [?2;0;0;0S [?1;3;0S [é"), Capabilities::default());
}
