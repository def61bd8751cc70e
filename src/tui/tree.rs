//! The keys of the scene tree.

use super::keymap::{TreeAction, Way};
use super::stage::Stage;
use crate::inspect::Outline;

impl Stage {
    pub(super) fn act_in_tree(&mut self, action: TreeAction) {
        let rows = self.outline.rows(&self.scene.world);
        self.cursor = self.cursor.min(rows.len() - 1);
        let row = &rows[self.cursor];
        match action {
            TreeAction::Move(Way::Up) => self.cursor = self.cursor.saturating_sub(1),
            TreeAction::Move(Way::Down) => self.cursor = (self.cursor + 1).min(rows.len() - 1),
            TreeAction::Move(Way::Right) => self.outline.unfold(row),
            TreeAction::Move(Way::Left) if self.outline.is_unfolded(row) => self.outline.fold(row),
            TreeAction::Move(Way::Left) => {
                self.cursor = rows[..self.cursor]
                    .iter()
                    .rposition(|above| above.depth < row.depth)
                    .unwrap_or(self.cursor);
            }
            TreeAction::Hide => self.outline.toggle_hidden(row),
            TreeAction::Alone => self.outline.toggle_alone(row),
            TreeAction::Frame => self.view.camera.fit(&Outline::isolate(&self.scene.world, row)),
        }
        self.apply_outline();
    }
}
