//! The standard views.

use glam::{DMat3, DVec3};

use super::{ProjectionKind, Up, ViewCamera, view_axes};
use crate::world::World;

/// A side from which a scene is seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Side {
    /// Looking along -Z if Y is up, and along +Y if Z is up.
    Front,
    /// Opposite the front.
    Back,
    /// Looking along +X.
    Left,
    /// Looking along -X.
    Right,
    /// From above, with X to the right.
    Top,
    /// From below.
    Bottom,
    /// Equally from the front, the right and the top.
    Iso,
}

impl Side {
    #[cfg(feature = "cli")]
    pub(crate) const ALL: [Self; 7] =
        [Self::Front, Self::Back, Self::Left, Self::Right, Self::Top, Self::Bottom, Self::Iso];

    #[cfg(feature = "cli")]
    pub(crate) fn name(self) -> &'static str {
        ["front", "back", "left", "right", "top", "bottom", "iso"][self as usize]
    }
}

impl ViewCamera {
    /// A parallel view that is filled by the world.
    pub(crate) fn standard(side: Side, world: &World, up: Up) -> Self {
        let mut camera = Self::looking_at(DVec3::ZERO, DVec3::ONE, up.vector(), 1.0);
        camera.kind = ProjectionKind::Parallel;
        camera.look_from(side);
        camera.frame(world.all_poses().unwrap_or(world), 1);
        camera
    }

    /// Turns about the pivot to face `side`. [`Side::Iso`] also makes the projection parallel.
    pub(crate) fn look_from(&mut self, side: Side) {
        let up = self.up;
        let front = if up.z.abs() > 0.9 { DVec3::NEG_Y } else { DVec3::Z };
        let level = view_axes(front.reject_from_normalized(up), up);
        let DMat3 { x_axis: right, z_axis: front, .. } = level;
        self.turn_to(match side {
            Side::Front => level,
            Side::Back => view_axes(-front, up),
            Side::Left => view_axes(-right, up),
            Side::Right => view_axes(right, up),
            Side::Top => view_axes(up, -front),
            Side::Bottom => view_axes(-up, front),
            Side::Iso => view_axes(front + right + up, up),
        });
        if side == Side::Iso {
            self.kind = ProjectionKind::Parallel;
        }
    }
}
