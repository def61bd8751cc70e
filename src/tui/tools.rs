//! What the keys do in the inspector.

use super::keymap::{Action, Step, TreeAction, Way};
use super::stage::Stage;
use super::state::{Panel, State};
use crate::inspect::{Findings, Pane, Pick, SceneTree, Section};

impl State {
    pub(super) fn act_in_inspector(&mut self, action: Action) {
        let Some(stage) = &mut self.stage else { return };
        let tools = &mut self.options.tools;
        match (action, &mut stage.section) {
            (Action::Fates, _) => tools.fates ^= true,
            (Action::Observer, _) => self.options.observer ^= true,
            (Action::Steer, _) => {
                let was_observer = self.options.observer && stage.steered == Pane::Observer;
                stage.steered = if was_observer { Pane::Camera } else { Pane::Observer };
                self.options.observer = true;
            }
            (Action::Hulls, _) => tools.hull_level = tools.hull_level.xor(Some(0)),
            (Action::HullLevel, _) => tools.hull_level = Some(next_level(tools.hull_level, &stage.findings)),
            (Action::Segment(step), _) => {
                let was_open = self.tool_panel.replace(Panel::Segment) == Some(Panel::Segment);
                let next = if was_open { next_segment(tools.pick, &stage.findings, step) } else { 0 };
                tools.pick = Some(Pick::Nth(next as u64));
            }
            (Action::Tree, _) => {
                self.tool_panel = Some(Panel::Tree).filter(|&tree| self.tool_panel != Some(tree))
            }
            (Action::InTree(action), _) => stage.act_in_tree(action),
            (Action::Section, section) => {
                *section = Section::after(*section, &stage.world, &stage.view.camera)
            }
            (Action::FlipSection, Some(section)) => section.flip(),
            (Action::SlideSection(step), Some(section)) => section.slide(step.sign()),
            (Action::FlipSection | Action::SlideSection(_), None) => self.say("Press x for a section plane"),
            _ => {}
        }
    }
}

/// One deeper, or the top again. Until a frame has been traced, it is not known how deep they go.
fn next_level(level: Option<usize>, findings: &Findings) -> usize {
    let exists = |next: &usize| *next < findings.hull_levels || findings.hull_levels == 0;
    level.and_then(|level| level.checked_add(1)).filter(exists).unwrap_or(0)
}

/// Among the segments that needed interpolation.
fn next_segment(pick: Option<Pick>, findings: &Findings, step: Step) -> usize {
    let count = (findings.stats.segments.clipped + findings.stats.segments.nontrivial_reject) as usize;
    match (pick, &findings.picked) {
        // Keys can come faster than frames.
        (Some(Pick::Nth(asked)), _) => step.cycle(asked as usize, count),
        (_, Some(picked)) if step == Step::On && !picked.fate.needed_interpolation() => {
            picked.ordinal as usize
        }
        (_, Some(picked)) => step.cycle(picked.ordinal as usize, count),
        (_, None) => 0,
    }
}

impl Stage {
    fn act_in_tree(&mut self, action: TreeAction) {
        let rows = self.tree.rows(&self.scene.world);
        self.cursor = self.cursor.min(rows.len() - 1);
        let row = &rows[self.cursor];
        match action {
            TreeAction::Move(Way::Up) => self.cursor = self.cursor.saturating_sub(1),
            TreeAction::Move(Way::Down) => self.cursor = (self.cursor + 1).min(rows.len() - 1),
            TreeAction::Move(Way::Right) => self.tree.unfold(row),
            TreeAction::Move(Way::Left) if self.tree.is_unfolded(row) => self.tree.fold(row),
            TreeAction::Move(Way::Left) => {
                self.cursor = rows[..self.cursor]
                    .iter()
                    .rposition(|above| above.depth < row.depth)
                    .unwrap_or(self.cursor);
            }
            TreeAction::Hide => self.tree.toggle_hidden(row),
            TreeAction::Alone => self.tree.toggle_alone(row),
            TreeAction::Frame => self.view.camera.fit(&SceneTree::isolate(&self.scene.world, row)),
        }
        self.apply_tree();
    }
}
