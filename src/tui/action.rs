//! What a key can ask for.

use glam::{DVec2, dvec2};

use crate::camera::{DepthPlane, Side};
use crate::difference::Shown;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    Left,
    Right,
    Up,
    Down,
}

impl Direction {
    pub(super) fn vector(self) -> DVec2 {
        match self {
            Self::Left => dvec2(-1.0, 0.0),
            Self::Right => dvec2(1.0, 0.0),
            Self::Up => dvec2(0.0, 1.0),
            Self::Down => dvec2(0.0, -1.0),
        }
    }
}

/// Forwards or backwards, in whatever is being changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum StepDirection {
    Forward = 1,
    Back = -1,
}

impl StepDirection {
    pub(super) fn sign(self) -> f64 {
        f64::from(self as i8)
    }

    /// The index after or before `index` among `count`, wrapping at the ends.
    pub(super) fn cycle(self, index: usize, count: usize) -> usize {
        let unwrapped = if self == Self::Forward { index + 1 } else { index + count.max(1) - 1 };
        unwrapped.checked_rem(count).unwrap_or(0)
    }

    /// The element of `all` after or before `current`, wrapping at the ends.
    pub(super) fn among<T: Copy + PartialEq>(self, all: &[T], current: T) -> T {
        all[self.cycle(all.iter().position(|&value| value == current).unwrap_or(0), all.len())]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    Orbit(Direction),
    Pan(Direction),
    Zoom(StepDirection),
    Dolly(StepDirection),
    Fit,
    Reset,
    LookFrom(Side),
    Projection,
    Spin,
    UpAxis,
    Style(StepDirection),
    HiddenLines,
    Marker(StepDirection),
    Theme,
    Statistics,
    Play,
    Time(StepDirection),
    ZClip,
    GlobalClip,
    Algorithm,
    Push(DepthPlane, StepDirection),
    Fates,
    Observer,
    Steer,
    Hulls,
    HullLevel,
    Segment(StepDirection),
    Tree,
    Section,
    FlipSection,
    SlideSection(StepDirection),
    Ruler,
    InRuler(RulerAction),
    Model,
    Ground,
    Flaws,
    InTree(TreeAction),
    Compare,
    ShowVersion(Shown),
    FrameChange(StepDirection),
    Parameters,
    InSliders(SliderAction),
    File(StepDirection),
    Export,
    Edit,
    ShowCamera,
    Help,
    Close,
    Quit,
    Suspend,
    Repaint,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Panel {
    Statistics,
    Segment,
    Tree,
    Model,
    Ruler,
    Parameters,
    Difference,
}

impl Action {
    /// The panel that has to be open for this action. That panel's keys then override all others.
    pub(super) fn panel(self) -> Option<Panel> {
        match self {
            Self::InTree(_) => Some(Panel::Tree),
            Self::InRuler(_) => Some(Panel::Ruler),
            Self::InSliders(_) => Some(Panel::Parameters),
            Self::ShowVersion(_) | Self::FrameChange(_) => Some(Panel::Difference),
            _ => None,
        }
    }

    /// Whether the setting's new value is shown as a notice.
    pub(super) fn is_announced(self) -> bool {
        use Action::{Algorithm, HiddenLines, Marker, Steer, Theme, UpAxis};
        matches!(self, Theme | HiddenLines | Marker(_) | UpAxis | Algorithm | Steer)
    }

    /// Whether this action's key is usually held down, so that more frames are likely to follow.
    pub(super) fn is_motion(self) -> bool {
        use Action::{Dolly, InSliders, Orbit, Pan, Push, SlideSection, Time, Zoom};
        matches!(
            self,
            Orbit(_) | Pan(_) | Zoom(_) | Dolly(_) | Time(_) | Push(..) | SlideSection(_) | InSliders(_)
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TreeAction {
    Move(Direction),
    Hide,
    Alone,
    Frame,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum RulerAction {
    Hop(Direction),
    Leap(Direction),
    Pick,
    Unpick,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SliderAction {
    Choose(StepDirection),
    Nudge(StepDirection),
    Leap(StepDirection),
    Reset,
}
