//! Where an editor should open.

use super::State;
use crate::error::printable;
use crate::scene::Source;
use crate::tui::layout::Panel;
use crate::world::Origin;

impl State {
    /// At the error, or at the node that is chosen in the tree, or else at the top of the scene. None if that is in no
    /// text file.
    pub(in crate::tui) fn place_to_edit(&self) -> Option<Origin> {
        let mut files = self.files.iter().chain(self.themes.file()).map(|file| &file.path);
        if let Some(error) = self.error.as_ref().or(self.themes.error.as_ref()) {
            let file = files.find(|path| Some(printable(path.display()).as_str()) == error.file())?;
            return Some(Origin {
                file: file.as_path().into(),
                line: error.line()?,
                column: error.column()?,
            });
        }
        let (document, Source::File(path)) = (self.document.as_ref()?, self.source()) else { return None };
        let top = Origin { file: path.as_path().into(), line: 1, column: 1 };
        if self.tool_panel != Some(Panel::Tree) {
            return document.scene.style.map(|_| top);
        }
        // A part of a model is in no scene, but the node that includes it is.
        let rows = document.tree.rows(&document.scene.world);
        let way = rows[document.cursor.min(rows.len() - 1)].indices.iter().scan(
            &document.scene.world.root,
            |node, &index| {
                *node = &node.parts.children[index];
                Some(node.parts.origin.as_ref())
            },
        );
        way.flatten().last().cloned()
    }
}
