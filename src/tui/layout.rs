//! Where each part of the screen goes.

use ratatui::layout::{Position, Rect};

pub(super) use super::action::Panel;
use crate::inspect::Pane;

pub(super) const PANES: [Pane; 2] = [Pane::Camera, Pane::Observer];

/// The least width that is worth giving to a picture beside a panel, and to each of two pictures.
const LEAST_PICTURE: u16 = 24;
const LEAST_HALF: u16 = 40;

impl Panel {
    /// With its border and its margins.
    fn width(self) -> u16 {
        match self {
            Self::Statistics | Self::Model | Self::Ruler => 33,
            Self::Segment | Self::Tree => 41,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Layout {
    pub(super) header: Rect,
    /// Between the header and the hints.
    pub(super) body: Rect,
    /// The body less the panel.
    pub(super) pictures: Rect,
    pub(super) panel: Option<Rect>,
    pub(super) camera: Option<Rect>,
    pub(super) observer: Option<Rect>,
    pub(super) hints: Rect,
}

impl Layout {
    pub(super) fn new(screen: Rect, panel: Option<Panel>, has_observer: bool) -> Self {
        let bar = u16::from(screen.height >= 5);
        let body = Rect { y: bar, height: screen.height - 2 * bar, ..screen };
        // A panel that was asked for is shown even if that leaves no picture.
        let panel = panel
            .filter(|&panel| panel != Panel::Statistics || screen.width >= panel.width() + LEAST_PICTURE);
        let pictures = Rect { width: body.width.saturating_sub(panel.map_or(0, Panel::width)), ..body };
        let half = pictures.width.saturating_sub(1) / 2;
        let (camera, observer) = match has_observer {
            false => (Some(pictures), None),
            true if half < LEAST_HALF => (None, Some(pictures)),
            true => (
                Some(Rect { width: half, ..pictures }),
                Some(Rect { x: half + 1, width: pictures.width - half - 1, ..pictures }),
            ),
        };
        Self {
            header: Rect { height: bar, ..screen },
            body,
            pictures,
            panel: panel.map(|_| Rect { x: pictures.right(), width: body.width - pictures.width, ..body }),
            camera,
            observer,
            hints: Rect { y: body.bottom(), height: bar, ..screen },
        }
    }

    pub(super) fn shown(&self, pane: Pane) -> Option<Rect> {
        if pane == Pane::Camera { self.camera } else { self.observer }
    }

    /// The camera has a shape even while the observer has all the room.
    pub(super) fn area_of(&self, pane: Pane) -> Rect {
        self.shown(pane).unwrap_or(self.pictures)
    }

    pub(super) fn pane_at(&self, position: Position) -> Option<Pane> {
        let holds = |area: Option<Rect>| area.is_some_and(|area| area.contains(position));
        holds(self.camera).then_some(Pane::Camera).or(holds(self.observer).then_some(Pane::Observer))
    }
}
