//! Which keys the help lists, and how they fall into columns and pages.

use super::State;
use crate::tui::action::Action;
use crate::tui::keymap::{Binding, GROUPS, Tier};

pub(in crate::tui) const HELP_COLUMN_WIDTH: u16 = 37;
pub(in crate::tui) const HELP_GUTTER: u16 = 4;

#[derive(Clone, Copy)]
pub(in crate::tui) enum HelpLine {
    Title(&'static str),
    Key(&'static Binding),
    Blank,
}

type Column = Vec<HelpLine>;
/// The columns that stand side by side.
pub(in crate::tui) type HelpPage = Vec<Column>;

/// Fills columns of at most `height` lines. A group is split only if no column could hold it.
fn pack(groups: &[Column], height: usize) -> Vec<Column> {
    let mut columns: Vec<Column> = Vec::new();
    for part in groups.iter().flat_map(|group| group.chunks(height)) {
        match columns.last_mut() {
            Some(last) if last.len() + 1 + part.len() <= height => {
                last.extend([&[HelpLine::Blank], part].concat())
            }
            _ => columns.push(part.to_vec()),
        }
    }
    columns
}

/// As few pages as will hold `groups`, with their columns as even as whole groups allow.
fn paginate(groups: &[Column], height: usize, columns_per_page: usize) -> Vec<HelpPage> {
    let page_count = |height: usize| pack(groups, height).len().div_ceil(columns_per_page);
    let tallest = groups.iter().map(Vec::len).max().unwrap_or(1);
    let even_height = (tallest..height).find(|&lower| page_count(lower) == page_count(height));
    pack(groups, even_height.unwrap_or(height)).chunks(columns_per_page).map(Vec::from).collect()
}

impl State {
    fn is_applicable(&self, action: Action) -> bool {
        let document = self.document.as_ref();
        match action {
            Action::File(_) => self.options.sources.len() > 1,
            Action::Edit => self.place_to_edit().is_some(),
            Action::Play | Action::Time(_) => document.is_some_and(|document| document.is_animated()),
            Action::Parameters => document.is_some_and(|document| !document.scene.parameters().is_empty()),
            Action::Compare => {
                self.options.baseline.is_some()
                    || document.is_some_and(|document| document.previous.is_some())
            }
            Action::Steer => self.options.observer,
            Action::UpAxis => document.is_some_and(|document| document.scene.camera.is_none()),
            Action::FlipSection => document.is_some_and(|document| document.section.is_some()),
            Action::SlideSection(_) => document
                .is_some_and(|document| document.section.is_some() || !document.scene.layers.is_empty()),
            _ => action.panel().is_none_or(|own| self.tool_panel == Some(own)),
        }
    }

    /// The groups of one tier, each with the keys that would do something now.
    fn help_groups(&self, tier: Tier) -> Vec<Column> {
        let applies = |binding: &&Binding| binding.action().is_some_and(|action| self.is_applicable(action));
        let lines = GROUPS.iter().filter(|group| group.tier == tier).map(|group| -> Column {
            let keys = group.bindings.iter().filter(applies).map(HelpLine::Key);
            [HelpLine::Title(group.title)].into_iter().chain(keys).collect()
        });
        lines.filter(|lines| lines.len() > 1).collect()
    }

    /// The whole help on one page if it fits, and otherwise the basic keys first. There is at least one page.
    pub(in crate::tui) fn help_pages(&self) -> Vec<HelpPage> {
        let body = self.layout().body;
        let columns_per_page =
            ((body.width + HELP_GUTTER).saturating_sub(2) / (HELP_COLUMN_WIDTH + HELP_GUTTER)).clamp(1, 3);
        let pages = |groups: &[Column]| paginate(groups, body.height.max(1).into(), columns_per_page.into());
        let tiers = [Tier::Basic, Tier::Advanced].map(|tier| self.help_groups(tier));
        let together = pages(&tiers.concat());
        if together.len() == 1 { together } else { tiers.iter().flat_map(|groups| pages(groups)).collect() }
    }
}
