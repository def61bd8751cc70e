//! Which way up, and which way round, a model is first shown.

use glam::DVec3;

use crate::world::{Shape, World};

/// The axis that points up in a model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Up {
    #[default]
    Y,
    Z,
}

impl Up {
    pub(crate) const ALL: [Self; 2] = [Self::Y, Self::Z];

    pub(crate) fn vector(self) -> DVec3 {
        if self == Self::Y { DVec3::Y } else { DVec3::Z }
    }

    pub(crate) fn name(self) -> &'static str {
        if self == Self::Y { "y" } else { "z" }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Stance {
    pub(crate) up: Up,
    pub(crate) faces_away: bool,
}

/// In a simpler model flat sides are common, and say nothing.
const LEAST_FACES: usize = 10_000;
const SAMPLED_FACES: usize = 4000;
/// Shares of the whole surface.
const BASE: f64 = 0.02;
const WALL: f64 = 0.15;
/// How many times as large as its rival a flat side has to be.
const CLEARLY: f64 = 4.0;

impl Stance {
    pub(crate) fn upright(up: Up) -> Self {
        Self { up, faces_away: false }
    }

    /// OBJ and PLY do not say what is up. A detailed model that has a flat base under Z, and none
    /// under Y, stands on it; one that would show only a blank wall is seen from its other side.
    pub(crate) fn guess(world: &World) -> Self {
        let Some(Shape::Mesh(mesh)) = &world.root.parts.shape else { return Self::default() };
        if mesh.faces.len() < LEAST_FACES {
            return Self::default();
        }
        let (hull, faces) = (mesh.hull(), Vec::from_iter(mesh.sample_faces(SAMPLED_FACES)));
        let total: f64 = faces.iter().map(|[_, normal]| normal.length()).sum();
        let share_at = |side: DVec3, axis: usize| {
            let lies_there = |&&[corner, normal]: &&[DVec3; 2]| {
                (corner[axis] - side[axis]).abs() <= 0.02 * hull.size()[axis]
                    && normal[axis].abs() >= 0.99 * normal.length()
            };
            faces.iter().filter(lies_there).map(|[_, normal]| normal.length()).sum::<f64>() / total
        };
        let [under_y, under_z, facing] =
            [share_at(hull.min, 1), share_at(hull.min, 2), share_at(hull.max, 2)];
        match under_z > BASE.max(CLEARLY * under_y) && under_z < 2.0 * WALL {
            true => Self::upright(Up::Z),
            false => Self { up: Up::Y, faces_away: facing > WALL.max(CLEARLY * under_z) },
        }
    }
}
