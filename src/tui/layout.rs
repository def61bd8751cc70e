//! Where each part of the screen goes.

use ratatui::layout::{Position, Rect};

use super::action::Panel;
use crate::inspect::Pane;

pub(super) const PANES: [Pane; 2] = [Pane::Camera, Pane::Observer];

/// The statistics panel is dropped if it would leave the picture fewer columns than this.
const MIN_PICTURE_WIDTH: u16 = 24;
/// The camera and the observer stand side by side only if each gets this many columns.
const MIN_PANE_WIDTH: u16 = 40;

impl Panel {
    /// The width in columns, including the border and the margins.
    fn width(self) -> u16 {
        match self {
            Self::Statistics | Self::Model | Self::Ruler | Self::Parameters | Self::Difference => 33,
            Self::Segment | Self::Tree => 41,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct ScreenLayout {
    pub(super) header: Rect,
    /// The area between the header and the hints.
    pub(super) body: Rect,
    /// The body less the panel.
    pub(super) pictures: Rect,
    pub(super) panel: Option<Rect>,
    pub(super) camera: Option<Rect>,
    pub(super) observer: Option<Rect>,
    pub(super) hints: Rect,
}

impl ScreenLayout {
    pub(super) fn new(screen: Rect, panel: Option<Panel>, has_observer: bool) -> Self {
        let bar = u16::from(screen.height >= 5);
        let body = Rect { y: bar, height: screen.height - 2 * bar, ..screen };
        // A panel that was asked for is shown even if that leaves no picture.
        let panel = panel
            .filter(|&panel| panel != Panel::Statistics || screen.width >= panel.width() + MIN_PICTURE_WIDTH);
        let pictures = Rect { width: body.width.saturating_sub(panel.map_or(0, Panel::width)), ..body };
        let half = pictures.width.saturating_sub(1) / 2;
        let (camera, observer) = if !has_observer {
            (Some(pictures), None)
        } else if half < MIN_PANE_WIDTH {
            (None, Some(pictures))
        } else {
            let right = Rect { x: half + 1, width: pictures.width - half - 1, ..pictures };
            (Some(Rect { width: half, ..pictures }), Some(right))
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

    /// The panel less its border and its margins.
    pub(super) fn panel_content(&self) -> Option<Rect> {
        self.panel.map(|panel| {
            Rect { x: panel.x + 2, width: panel.width.saturating_sub(3), ..panel }.intersection(panel)
        })
    }

    pub(super) fn shown(&self, pane: Pane) -> Option<Rect> {
        if pane == Pane::Camera { self.camera } else { self.observer }
    }

    /// The area that a pane is rendered for. The camera needs one even while the observer fills the screen.
    pub(super) fn area_of(&self, pane: Pane) -> Rect {
        self.shown(pane).unwrap_or(self.pictures)
    }

    pub(super) fn pane_at(&self, position: Position) -> Option<Pane> {
        PANES.into_iter().find(|&pane| self.shown(pane).is_some_and(|area| area.contains(position)))
    }
}
