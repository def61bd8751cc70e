//! Where each part of the screen goes.

use ratatui::layout::{Position, Rect};

use crate::inspect::Pane;

/// The least width that is worth giving to a picture beside a panel, and to each of two pictures.
const LEAST_PICTURE: u16 = 24;
const LEAST_HALF: u16 = 40;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Layout {
    pub(super) header: Rect,
    /// Between the header and the hints.
    pub(super) body: Rect,
    /// The body less the panel.
    pub(super) stage: Rect,
    pub(super) panel: Option<Rect>,
    pub(super) camera: Option<Rect>,
    pub(super) observer: Option<Rect>,
    pub(super) hints: Rect,
}

/// A panel that is to be shown.
#[derive(Clone, Copy)]
pub(super) struct PanelNeed {
    pub(super) width: u16,
    /// One that was asked for is shown even if that leaves no picture.
    pub(super) is_optional: bool,
}

impl Layout {
    pub(super) fn new(screen: Rect, panel: Option<PanelNeed>, has_observer: bool) -> Self {
        let bar = u16::from(screen.height >= 5);
        let body = Rect { y: bar, height: screen.height - 2 * bar, ..screen };
        let panel = panel.filter(|need| !need.is_optional || screen.width >= need.width + LEAST_PICTURE);
        let stage = Rect { width: body.width.saturating_sub(panel.map_or(0, |need| need.width)), ..body };
        let half = stage.width.saturating_sub(1) / 2;
        let (camera, observer) = match has_observer {
            false => (Some(stage), None),
            true if half < LEAST_HALF => (None, Some(stage)),
            true => (
                Some(Rect { width: half, ..stage }),
                Some(Rect { x: half + 1, width: stage.width - half - 1, ..stage }),
            ),
        };
        Self {
            header: Rect { height: bar, ..screen },
            body,
            stage,
            panel: panel.map(|_| Rect { x: stage.right(), width: body.width - stage.width, ..body }),
            camera,
            observer,
            hints: Rect { y: body.bottom(), height: bar, ..screen },
        }
    }

    /// The camera has a shape even while the observer has the whole stage.
    pub(super) fn area_of(&self, pane: Pane) -> Rect {
        if pane == Pane::Camera { self.camera } else { self.observer }.unwrap_or(self.stage)
    }

    pub(super) fn pane_at(&self, position: Position) -> Option<Pane> {
        let holds = |area: Option<Rect>| area.is_some_and(|area| area.contains(position));
        holds(self.camera).then_some(Pane::Camera).or(holds(self.observer).then_some(Pane::Observer))
    }
}
