//! Which keys the help lists, and how they fall into columns.

use super::State;
use crate::tui::action::Action;
use crate::tui::keymap::{Binding, GROUPS};

pub(in crate::tui) const HELP_COLUMN_WIDTH: u16 = 38;
pub(in crate::tui) const HELP_GUTTER: u16 = 2;

/// The bindings of a group that would do something now.
pub(in crate::tui) struct HelpGroup {
    pub(in crate::tui) title: &'static str,
    pub(in crate::tui) bindings: Vec<&'static Binding>,
}

/// The height of a column, with `gap` lines between its groups.
fn height(column: &[HelpGroup], gap: usize) -> usize {
    column.iter().map(|group| 1 + group.bindings.len() + gap).sum::<usize>().saturating_sub(gap)
}

impl State {
    fn is_applicable(&self, action: Action) -> bool {
        let document = self.document.as_ref();
        match action {
            Action::File(_) => self.options.sources.len() > 1,
            Action::Edit => self.place_to_edit().is_some(),
            Action::Play => document.is_some_and(|document| document.is_animated()),
            Action::Parameters => document.is_some_and(|document| !document.scene.parameters().is_empty()),
            Action::Compare => {
                self.options.baseline.is_some()
                    || document.is_some_and(|document| document.previous.is_some())
            }
            Action::Steer => self.options.observer,
            Action::UpAxis => document.is_some_and(|document| document.scene.camera.is_none()),
            Action::SlideSection(_) => document
                .is_some_and(|document| document.section.is_some() || !document.scene.layers.is_empty()),
            _ => action.panel().is_none_or(|own| self.tool_panel == Some(own)),
        }
    }

    /// The help in two columns of about the same height if they fit, and otherwise in one.
    pub(in crate::tui) fn help_columns(&self) -> Vec<Vec<HelpGroup>> {
        let applies = |binding: &&Binding| binding.action().is_some_and(|action| self.is_applicable(action));
        let groups = GROUPS.iter().map(|group| HelpGroup {
            title: group.title,
            bindings: group.bindings.iter().filter(applies).collect(),
        });
        let mut left: Vec<HelpGroup> = groups.filter(|group| !group.bindings.is_empty()).collect();
        let height_if_split = |&count: &usize| height(&left[..count], 0).max(height(&left[count..], 0));
        if self.screen().width >= 2 * HELP_COLUMN_WIDTH + HELP_GUTTER
            && let Some(count) = (1..left.len()).min_by_key(height_if_split)
        {
            let right = left.split_off(count);
            return vec![left, right];
        }
        vec![left]
    }

    /// The height of the longer column.
    pub(in crate::tui) fn help_height(&self, gap: usize) -> usize {
        self.help_columns().iter().map(|column| height(column, gap)).max().unwrap_or(0)
    }

    /// How many lines do not fit, and have to be scrolled to.
    pub(in crate::tui) fn help_overflow(&self) -> usize {
        self.help_height(0).saturating_sub(self.layout().body.height.into())
    }
}
