//! Where an editor should open.

use super::State;
use crate::error::printable;
use crate::scene::Source;
use crate::tui::action::Panel;
use crate::world::SourcePosition;

impl State {
    /// The place of the error, or else of the tree's selected node, or else the top of the scene.
    /// Returns `None` if that place is not in a text file.
    pub(in crate::tui) fn place_to_edit(&self) -> Option<SourcePosition> {
        let mut files = self.files.iter().chain(self.themes.file()).map(|file| &file.path);
        if let Some(error) = self.current_error() {
            let file = files.find(|path| Some(printable(path.display()).as_str()) == error.file())?;
            let file = file.as_path().into();
            return Some(SourcePosition { file, line: error.line()?, column: error.column()? });
        }
        let document = self.document.as_ref()?;
        let Source::File(path) = self.source() else { return None };
        let top = SourcePosition { file: path.as_path().into(), line: 1, column: 1 };
        if self.tool_panel != Some(Panel::Tree) {
            return document.scene.style.map(|_| top);
        }
        // A part of an included model has no origin, so take that of its nearest ancestor that has one.
        let rows = document.tree.rows(&document.scene.world);
        let mut node = &document.scene.world.root;
        let mut origin = None;
        for &index in &rows[document.cursor.min(rows.len() - 1)].indices {
            node = &node.parts.children[index];
            origin = node.parts.origin.as_ref().or(origin);
        }
        origin.cloned()
    }
}
