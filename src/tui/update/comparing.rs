//! Showing the difference from another version: the one before the last save, or the one that `diff` was given.

use crate::difference::Shown;
use crate::geometry::Mesh;
use crate::scene::Scene;
use crate::style::Style;
use crate::tui::action::{Action, Panel, StepDirection};
use crate::tui::jobs::{CompareRequest, CompareResponse};
use crate::tui::options::Baseline;
use crate::tui::state::{Comparison, Document, Effect, State};
use crate::world::{Node, World};

/// The margin around a change that is framed, as a fraction of the whole scene's diagonal.
const MARGIN: f64 = 0.03;

pub(super) fn act(state: &mut State, action: Action) {
    let Some(document) = &mut state.document else { return };
    match (action, &mut document.comparison) {
        (Action::Compare, None) => start(state),
        (Action::Compare, Some(_)) if state.tool_panel != Some(Panel::Difference) => {
            state.tool_panel = Some(Panel::Difference)
        }
        (Action::Compare, Some(comparison)) => {
            document.view.style = comparison.earlier_style;
            (document.comparison, state.tool_panel) = (None, None);
            document.apply_tree();
        }
        (Action::ShowVersion(shown), Some(comparison)) => {
            comparison.shown = shown;
            document.apply_tree();
        }
        (Action::FrameChange(step), _) => frame_change(document, step),
        _ => {}
    }
}

/// Asks for the difference, or for a new one if the file has been loaded again.
pub(super) fn start(state: &mut State) {
    let Some(document) = &mut state.document else { return };
    let current = document.scene.clone();
    let (old, new) = match (&state.options.baseline, &document.previous) {
        (Some(Baseline::Old(old)), _) => (Scene::clone(old), current),
        (Some(Baseline::Deleted), _) => (current, Scene::empty()),
        (None, Some(previous)) => (previous.clone(), current),
        (None, None) => {
            return state.show_notice("Once the file has been saved again, this shows what changed");
        }
    };
    if document.comparison.is_none() {
        state.tool_panel = Some(Panel::Difference);
    }
    document.comparison.get_or_insert(Comparison {
        difference: None,
        shown: Shown::Both,
        place: None,
        earlier_style: document.view.style,
    });
    state.comparisons += 1;
    let (serial, time, tolerance) = (state.comparisons, document.view.time, state.options.tolerance);
    state.effects.push(Effect::Compare(Box::new(CompareRequest { serial, old, new, time, tolerance })));
}

pub(super) fn take(state: &mut State, CompareResponse { serial, result }: CompareResponse) {
    let Some(document) = state.document.as_mut().filter(|_| serial == state.comparisons) else { return };
    let Some(comparison) = &mut document.comparison else { return };
    match result {
        Ok(difference) => {
            if comparison.difference.is_none() {
                document.view.style = Some(Style::Shaded);
                // The first view was fitted to one version, and has to hold both.
                if state.options.baseline.is_some() {
                    document.home = state.options.overrides.view(&difference.scene(&document.scene)).camera;
                    document.view.camera = document.home;
                }
            }
            (comparison.difference, comparison.place) = (Some(difference), None);
        }
        Err(error) => {
            document.view.style = comparison.earlier_style;
            (document.comparison, state.tool_panel, state.notice) = (None, None, Some(error.to_string()));
        }
    }
    document.apply_tree();
    state.invalidate();
}

fn frame_change(document: &mut Document, step: StepDirection) {
    let Some(Comparison { difference: Some(difference), place, .. }) = &mut document.comparison else {
        return;
    };
    let count = difference.places.len();
    let next = step.cycle(
        place.unwrap_or(if step == StepDirection::Forward { count.saturating_sub(1) } else { 0 }),
        count,
    );
    let Some(hull) = difference.places.get(next) else { return };
    *place = Some(next);
    let around = hull.grown(MARGIN * document.world.hull().size().length());
    document.view.camera.fit(&World::new(Node::of(Mesh::polylines([around.corners()]))));
}
