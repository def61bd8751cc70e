//! How each setting reads, in the help and in the status line.

use super::keymap::Action;
use super::state::{Panel, State};
use crate::camera::ProjectionKind;
use crate::clip::ZClip;
use crate::inspect::{Pane, Section};

impl State {
    /// How the setting that `action` changes stands now.
    pub(super) fn setting(&self, action: Action) -> Option<String> {
        let on_or_off = |is_on: bool| if is_on { "on" } else { "off" };
        let stage = self.stage.as_ref();
        let text = match action {
            Action::Projection if stage?.view.camera.kind == ProjectionKind::Parallel => "parallel",
            Action::Projection => "perspective",
            Action::UpAxis => self.options.overrides.stance(&stage?.scene).up.name(),
            Action::Spin => on_or_off(self.is_spinning),
            Action::Style(_) => stage?.style().name(),
            Action::Theme => return Some(self.themes.name()),
            Action::Marker => self.options.marker.name(),
            Action::Panel => on_or_off(self.shows_statistics),
            Action::Play if self.is_playing => "playing",
            Action::Play => "paused",
            Action::GlobalClip => on_or_off(stage?.view.global_clip),
            Action::ZClip => on_or_off(stage?.view.z_clip == ZClip::On),
            Action::Algorithm => stage?.view.algorithm.name(),
            Action::Fates => on_or_off(self.options.tools.fates),
            Action::Observer => on_or_off(self.options.observer),
            Action::Steer if self.steered() == Pane::Observer => "observer",
            Action::Steer => "camera",
            Action::Hulls => {
                return Some(
                    self.options.tools.hull_level.map_or("off".to_owned(), |level| format!("depth {level}")),
                );
            }
            Action::Segment(_) => on_or_off(self.tool_panel == Some(Panel::Segment)),
            Action::Tree => on_or_off(self.tool_panel == Some(Panel::Tree)),
            Action::Section => stage?.section.as_ref().map_or("off", Section::name),
            _ => return None,
        };
        Some(text.to_owned())
    }
}
