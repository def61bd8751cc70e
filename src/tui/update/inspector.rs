//! What the keys do in the inspector.

use crate::inspect::{Findings, Pane, Pick, SceneTree, Section};
use crate::tui::action::{Action, Direction, Panel, StepDirection, TreeAction};
use crate::tui::state::{Document, State};

pub(super) fn act(state: &mut State, action: Action) {
    let Some(document) = &mut state.document else { return };
    let tools = &mut state.options.tools;
    let layers = &document.scene.layers;
    if matches!(action, Action::SlideSection(_)) && document.section.is_none() {
        document.section = Section::at_layer(layers, layers.len().saturating_sub(1));
    }
    match (action, &mut document.section) {
        (Action::Fates, _) => tools.fates ^= true,
        (Action::Observer, _) => state.options.observer ^= true,
        (Action::Steer, _) => {
            let was_observer = state.options.observer && document.steered == Pane::Observer;
            document.steered = if was_observer { Pane::Camera } else { Pane::Observer };
            state.options.observer = true;
        }
        (Action::Hulls, _) => tools.hull_level = tools.hull_level.xor(Some(0)),
        (Action::HullLevel, _) => tools.hull_level = Some(next_level(tools.hull_level, &document.findings)),
        (Action::Segment(step), _) => {
            let was_open = state.tool_panel.replace(Panel::Segment) == Some(Panel::Segment);
            let next = if was_open { next_segment(tools.pick, &document.findings, step) } else { 0 };
            tools.pick = Some(Pick::Nth(next as u64));
        }
        (Action::Tree, _) => state.toggle(Panel::Tree),
        (Action::InTree(action), _) => act_in_tree(document, action),
        (Action::Section, section) => {
            *section = Section::cycle(*section, &document.world, layers, &document.view.camera)
        }
        (Action::FlipSection, Some(section)) => section.flip(),
        (Action::SlideSection(step), Some(section)) => section.slide(step.sign(), layers),
        (Action::FlipSection | Action::SlideSection(_), None) => {
            state.show_notice("Press x for a section plane")
        }
        _ => {}
    }
}

/// The next deeper hull level, wrapping to the top. `hull_levels` is 0 until a frame has been traced.
fn next_level(level: Option<usize>, findings: &Findings) -> usize {
    let exists = |next: &usize| *next < findings.hull_levels || findings.hull_levels == 0;
    level.and_then(|level| level.checked_add(1)).filter(exists).unwrap_or(0)
}

/// The index of the next or previous segment among those that needed interpolation.
fn next_segment(pick: Option<Pick>, findings: &Findings, step: StepDirection) -> usize {
    let count = findings.stats.segments.interpolated() as usize;
    match (pick, &findings.picked) {
        // Keys can come faster than frames.
        (Some(Pick::Nth(asked)), _) => step.cycle(asked as usize, count),
        (_, Some(picked)) if step == StepDirection::Forward && !picked.fate.needed_interpolation() => {
            picked.ordinal as usize
        }
        (_, Some(picked)) => step.cycle(picked.ordinal as usize, count),
        (_, None) => 0,
    }
}

fn act_in_tree(document: &mut Document, action: TreeAction) {
    let rows = document.tree.rows(&document.scene.world);
    document.cursor = document.cursor.min(rows.len() - 1);
    let row = &rows[document.cursor];
    match action {
        TreeAction::Move(Direction::Up) => document.cursor = document.cursor.saturating_sub(1),
        TreeAction::Move(Direction::Down) => document.cursor = (document.cursor + 1).min(rows.len() - 1),
        TreeAction::Move(Direction::Right) => document.tree.unfold(row),
        TreeAction::Move(Direction::Left) if document.tree.is_unfolded(row) => document.tree.fold(row),
        TreeAction::Move(Direction::Left) => {
            let parent = rows[..document.cursor].iter().rposition(|above| above.depth < row.depth);
            document.cursor = parent.unwrap_or(document.cursor);
        }
        TreeAction::Hide => document.tree.toggle_hidden(row),
        TreeAction::Alone => document.tree.toggle_alone(row),
        TreeAction::Frame => document.view.camera.fit(&SceneTree::isolate(&document.scene.world, row)),
    }
    document.apply_tree();
}
